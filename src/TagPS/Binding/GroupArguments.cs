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
        groupBy is null ? null : [.. Entries(groupBy).Select(entry => MatrixLabelOf(entry.Name, entry.Source))];

    /// <param name="piped">Gives the record in hand as it was piped, with any properties that were added to it.</param>
    public static RecordLabel[] OfRecords(object[]? groupBy, Func<PSObject?> piped) =>
        groupBy is null ? [] : [.. Entries(groupBy).Select(entry => RecordLabelOf(entry.Name, entry.Source, piped))];

    /// <summary>
    /// The group that a key such as 'Lake=North, Sex=F' stands for. A bare level goes under an empty name.
    /// </summary>
    public static Dictionary<string, string> OfKey(string key)
    {
        var labels = new Dictionary<string, string>(LabelText.Equality);
        string[] pieces = key.Contains('=') ? key.Split(',') : [key];
        foreach (var piece in pieces)
        {
            var sides = piece.Split('=', 2, StringSplitOptions.TrimEntries);
            labels[sides.Length == 1 ? "" : sides[0]] = sides[^1];
        }
        return labels;
    }

    /// <summary>
    /// A row's other columns, any of which may be a label; null if it has only the columns that are excepted.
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
        Arguments.Items(groupBy).SelectMany(EntriesOf);

    private static IEnumerable<(string Name, object? Source)> EntriesOf(object? item) =>
        item switch
        {
            IDictionary table => Arguments.Fields(table).Select(field => (field.Name, Arguments.Unwrap(field.Value))),
            ScriptBlock block => throw new TagPSException(
                "InvalidSetting",
                $"-GroupBy needs a name for its script block. Write -GroupBy @{{ Size = {{{block}}} }}."
            ),
            _ => [(Arguments.Text(item), null)],
        };

    private static MatrixLabel MatrixLabelOf(string name, object? source) =>
        source switch
        {
            null => new MatrixLabel(name),
            string column => new MatrixLabel(name, column),
            _ => throw new TagPSException(
                "InvalidSetting",
                $"-GroupBy {name} must name a column of the matrix. Script blocks are for ConvertTo-RecoveryMatrix."
            ),
        };

    private static RecordLabel RecordLabelOf(string name, object? source, Func<PSObject?> piped)
    {
        if (source is ScriptBlock block)
        {
            var script = new RecordScript(block, $"-GroupBy {name}");
            string Evaluate(TagRecord record) => Arguments.Text(script.Evaluate(record, piped()));
            return new RecordLabel(name, Evaluate) { Columns = RecordScript.Properties(block) };
        }

        var column = source is null ? name : Arguments.Text(source);
        string? LevelOf(TagRecord record) =>
            RecordProperties.Added(piped(), column) is { } added
                ? Arguments.Text(added.Value)
                : record.Release!.GetLabel(column);
        return new RecordLabel(name, LevelOf) { Columns = [column] };
    }
}
