using System.Globalization;

namespace TagPS.Simulation;

/// <summary>
/// Replicates as flat rows that survive CSV and remoting, and the joining of such rows into a summary.
/// </summary>
internal sealed class RawReplicates
{
    private readonly Dictionary<string, Run> runs = [];

    /// <summary>Rows that repeated an earlier seed and replicate, and were counted once.</summary>
    public long Repeats { get; private set; }

    public static IEnumerable<IEnumerable<(string Name, object? Value)>> Rows(Simulator simulator, Work work)
    {
        var layout = simulator.Layout;
        var number = simulator.Options.FirstReplicate;
        var columns = layout.Columns().ToArray();
        var json = layout.ToJson();
        foreach (var results in simulator.Replicates(work))
        {
            yield return
            [
                ("Scenario", layout.Scenario),
                ("Seed", simulator.Options.Seed),
                ("Replicate", number++),
                .. results
                    .ToArray()
                    .Select(
                        (value, i) =>
                            (
                                columns[i].Name,
                                double.IsNaN(value) ? null
                                : i == 0 ? layout.Models[(int)value].Name
                                : columns[i].IsFlag ? (object)(value == 1)
                                : value
                            )
                    ),
                (SimulationLayout.Column, json),
            ];
        }
    }

    /// <param name="cell">The text of a column of the row, or null if there is no such column.</param>
    public void Add(Func<string, string?> cell)
    {
        var json = cell(SimulationLayout.Column) ?? "";
        if (!runs.TryGetValue(json, out var run))
        {
            var layout = SimulationLayout.FromJson(json);
            runs[json] = run = new Run(
                layout,
                [.. layout.Columns().Select(column => column.Name)],
                new SummaryBuilder(layout),
                []
            );
        }
        var results = run
            .Columns.Select(
                (column, i) =>
                    (Text: cell(column)?.Trim(), i) switch
                    {
                        (null, _) => throw Fault(
                            column,
                            "is missing. Export each scenario to a file of its own, "
                                + "since a CSV file has one set of columns."
                        ),
                        ("" or "NA", _) => double.NaN,
                        (var name, 0) => Array.FindIndex(run.Layout.Models, model =>
                            model.Competes && model.Name.Trim() == name
                        )
                            is >= 0
                                and var model
                            ? model
                            : throw Fault(column, "names no model. Use the rows as they were written."),
                        var (text, _) when bool.TryParse(text, out var flag) => flag ? 1 : 0,
                        // Export-Csv writes decimal commas in some cultures, but never thousands separators.
                        var (text, _) => double.TryParse(
                            text.Replace(',', '.'),
                            NumberStyles.Float,
                            CultureInfo.InvariantCulture,
                            out var number
                        )
                            ? number
                            : throw Fault(column, "is not a number. Use the rows as they were written."),
                    }
            )
            .ToArray();
        if (cell("Replicate") is not { } replicate || run.Seen.Add((cell("Seed"), replicate)))
        {
            run.Summary.Add(results);
        }
        else
        {
            Repeats++;
        }

        TagPSException Fault(string column, string fault) =>
            new(
                "InvalidInput",
                $"Replicate {cell("Replicate")} of {run.Layout.Scenario}: column {Words.Quote(column)} {fault}"
            );
    }

    public IEnumerable<SimulationSummary> Summarise(Work work) =>
        runs.Values.SelectMany(run =>
            run.Summary.Build(string.Join(", ", run.Seen.Select(row => row.Seed).Distinct()), work)
        );

    private sealed record Run(
        SimulationLayout Layout,
        string[] Columns,
        SummaryBuilder Summary,
        HashSet<(string? Seed, string Replicate)> Seen
    );
}
