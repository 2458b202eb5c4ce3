using System.Collections;
using TagPS.Data;
using TagPS.Files;

namespace TagPS.Commands;

/// <summary>Turns the arguments that name labels and levels into the library's types.</summary>
internal static class GroupArguments
{
    /// <summary>A table such as @{ Sex = 'F', 'M' }.</summary>
    public static Dictionary<string, IReadOnlyList<string>>? Levels(IDictionary? table) =>
        Arguments.Map<IReadOnlyList<string>>(
            table,
            (levels, _) => Arguments.Items(levels).ConvertAll(Arguments.Text),
            "-Group"
        );

    public static MatrixLabel[]? OfMatrix(object[]? groupBy) =>
        groupBy is null
            ? null
            :
            [
                .. Entries(groupBy)
                    .Select(entry =>
                        entry.Source switch
                        {
                            null => new MatrixLabel(entry.Name),
                            string column => new MatrixLabel(entry.Name, column),
                            _ => throw new TagPSException(
                                "InvalidSetting",
                                $"-GroupBy {entry.Name} must name a column of the matrix. "
                                    + "Script blocks are for ConvertTo-RecoveryMatrix."
                            ),
                        }
                    ),
            ];

    /// <param name="piped">Gives the record in hand as it was piped, with any properties that were added to it.</param>
    public static RecordLabel[] OfRecords(object[]? groupBy, Func<PSObject?> piped) =>
        groupBy is null
            ? []
            :
            [
                .. Entries(groupBy)
                    .Select(entry =>
                    {
                        if (entry.Source is ScriptBlock block)
                        {
                            var script = new RecordScript(block, $"-GroupBy {entry.Name}");
                            return new RecordLabel(entry.Name, record =>
                                Arguments.Text(script.Evaluate(record, piped()))
                            )
                            {
                                Columns = RecordScript.Properties(block),
                            };
                        }
                        var column = entry.Source is null ? entry.Name : Arguments.Text(entry.Source);
                        string? LevelOf(TagRecord record) =>
                            RecordProperties.Added(piped(), column) is { } added
                                ? Arguments.Text(added.Value)
                                : record.Release!.GetLabel(column);
                        return new RecordLabel(entry.Name, LevelOf) { Columns = [column] };
                    }),
            ];

    /// <summary>
    /// The group that a key such as 'Lake=North, Sex=F' stands for. A bare level goes under an empty name.
    /// </summary>
    public static Dictionary<string, string> OfKey(string key)
    {
        var labels = new Dictionary<string, string>(LabelText.Equality);
        foreach (
            var sides in (key.Contains('=') ? key.Split(',') : [key]).Select(label =>
                label.Split('=', 2, StringSplitOptions.TrimEntries)
            )
        )
        {
            labels[sides.Length == 1 ? "" : sides[0]] = sides[^1];
        }
        return labels;
    }

    /// <summary>
    /// A row's columns but for the given ones, any of which may turn out to be a label; null if it has no others.
    /// </summary>
    public static Dictionary<string, string>? OfRow(object row, params string[] except)
    {
        var others = Arguments
            .Fields(row)
            .Where(field => field.Name.Length > 0 && !except.Contains(field.Name, StringComparer.OrdinalIgnoreCase))
            .ToList();
        return others.Count == 0
            ? null
            : others.ToDictionary(field => field.Name, field => Arguments.Text(field.Value).Trim());
    }

    /// <summary>
    /// Each label's name, with the column or script block that gives it if that is not the column of its name.
    /// </summary>
    private static IEnumerable<(string Name, object? Source)> Entries(object[] groupBy) =>
        Arguments
            .Items(groupBy)
            .SelectMany(item =>
                item switch
                {
                    IDictionary table => Arguments
                        .Fields(table)
                        .Select(field => (field.Name, Arguments.Unwrap(field.Value))),
                    ScriptBlock block => throw new TagPSException(
                        "InvalidSetting",
                        $"-GroupBy needs a name for its script block. Write -GroupBy @{{ Size = {{{block}}} }}."
                    ),
                    _ => [(Arguments.Text(item), null)],
                }
            );
}
