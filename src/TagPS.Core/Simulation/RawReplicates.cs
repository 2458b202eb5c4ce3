using System.Globalization;

namespace TagPS.Simulation;

/// <summary>
/// Replicates as flat rows that survive CSV and remoting, and the joining of such rows into a summary.
/// </summary>
internal sealed class RawReplicates
{
    private const int SelectedColumn = 0;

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
            var values = results.ToArray().Select((value, i) => (columns[i].Name, Shown(value, i)));
            yield return
            [
                ("Scenario", layout.Scenario),
                ("Seed", simulator.Options.Seed),
                ("Replicate", number++),
                .. values,
                (SimulationLayout.Column, json),
            ];
        }

        object? Shown(double value, int column) =>
            value switch
            {
                double.NaN => null,
                _ when column == SelectedColumn => layout.Models[(int)value].Name,
                _ when columns[column].IsFlag => value == 1,
                _ => value,
            };
    }

    /// <param name="cell">The text of a column of the row, or null if there is no such column.</param>
    public void Add(Func<string, string?> cell)
    {
        var run = RunOf(cell(SimulationLayout.Column) ?? "");
        var results = Enumerable.Range(0, run.Columns.Length).Select(i => Read(run, i, cell)).ToArray();
        if (cell("Replicate") is not { } replicate || run.Seen.Add((cell("Seed"), replicate)))
        {
            run.Summary.Add(results);
        }
        else
        {
            Repeats++;
        }
    }

    public IEnumerable<SimulationSummary> Summarise(Work work) =>
        runs.Values.SelectMany(run =>
            run.Summary.Build(string.Join(", ", run.Seen.Select(row => row.Seed).Distinct()), work)
        );

    private static double Read(Run run, int column, Func<string, string?> cell)
    {
        var name = run.Columns[column];
        var text = cell(name)?.Trim()
            ?? throw Fault(
                "is missing. Export each scenario to a file of its own, since a CSV file has one set of columns."
            );
        if (text is "" or "NA")
        {
            return double.NaN;
        }
        if (column == SelectedColumn)
        {
            var selected = Array.FindIndex(run.Layout.Models, model => model.Competes && model.Name.Trim() == text);
            return selected >= 0 ? selected : throw Fault("names no model. Use the rows as they were written.");
        }
        if (bool.TryParse(text, out var flag))
        {
            return flag ? 1 : 0;
        }

        // Export-Csv writes decimal commas in some cultures, but never thousands separators.
        return double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? number
            : throw Fault("is not a number. Use the rows as they were written.");

        TagPSException Fault(string fault) =>
            new(
                "InvalidInput",
                $"Replicate {cell("Replicate")} of {run.Layout.Scenario}: column {Words.Quote(name)} {fault}"
            );
    }

    private Run RunOf(string json)
    {
        if (!runs.TryGetValue(json, out var run))
        {
            var layout = SimulationLayout.FromJson(json);
            var columns = layout.Columns().Select(column => column.Name);
            run = new Run(layout, [.. columns], new SummaryBuilder(layout), Seen: []);
            runs[json] = run;
        }
        return run;
    }

    private sealed record Run(
        SimulationLayout Layout,
        string[] Columns,
        SummaryBuilder Summary,
        HashSet<(string? Seed, string Replicate)> Seen
    );
}
