namespace TagPS.Files;

/// <summary>
/// The headers that people use for each column of one layout. A header is usual if it is one of those listed, whatever
/// its case, spaces, punctuation and closing remark in brackets. It is likely if it says the same as one of them in
/// other words.
/// </summary>
internal sealed class ColumnNames
{
    /// <summary>No header is as long as this, and working out the sense of a paragraph takes time.</summary>
    private const int LongestHeader = 80;

    private readonly Dictionary<string, (string Column, int Rank)> usual = [];
    private readonly Lazy<Dictionary<string, string>> likely;
    private readonly Dictionary<string, string[]> given = [];

    /// <param name="columns">
    /// Each column's own name, then its usual headers in order of preference, with spaces between them. Those after a
    /// bar are only likely.
    /// </param>
    public ColumnNames(params string[] columns)
    {
        Columns = Array.ConvertAll(columns, names => names.Split(' ')[0]);
        foreach (var names in columns)
        {
            var column = names.Split(' ')[0];
            foreach (var name in names.Split('|')[0].Split(' ', StringSplitOptions.RemoveEmptyEntries))
            {
                usual.Add(Key(name), (column, usual.Count));
            }
        }
        // Most files have only usual headers, and need not wait for the sense of all the others.
        likely = new(() => Senses(columns));
    }

    private ColumnNames(ColumnNames names, Dictionary<string, string[]> given)
    {
        Columns = names.Columns;
        usual = names.usual;
        likely = names.likely;
        this.given = given;
    }

    public string[] Columns { get; }

    public static string Key(string header) =>
        string.Concat(header.Split('(')[0].Replace("#", "no", StringComparison.Ordinal).Where(char.IsLetterOrDigit))
            .ToLowerInvariant();

    public static string Show(TableRow header) =>
        Words.List(
            header.Cells.Where(cell => !string.IsNullOrWhiteSpace(cell)).Select(cell => Words.Quote(cell.Trim())),
            most: 100
        );

    /// <summary>These names, except that each of the given columns has only the headers given for it.</summary>
    public ColumnNames With(Dictionary<string, string[]> headers) => new(this, headers);

    /// <summary>The column that a header stands for, or null.</summary>
    public string? Of(string header)
    {
        var named = given.FirstOrDefault(column =>
            column.Value.Contains(header.Trim(), StringComparer.OrdinalIgnoreCase)
        );
        if (named.Key is not null)
        {
            return named.Key;
        }
        if (header.Length > LongestHeader || !header.Any(char.IsLetter) || header.Contains('%'))
        {
            return null;
        }
        var key = Key(header);
        var found = usual.GetValueOrDefault(key).Column
            ?? likely.Value.GetValueOrDefault(HeaderWords.Sense(header))
            ?? likely.Value.GetValueOrDefault(key);
        return found is not null && given.ContainsKey(found) ? null : found;
    }

    public bool IsUsual(string header) => usual.ContainsKey(Key(header));

    public int Score(string[] headers) => headers.Select(Of).OfType<string>().Distinct().Count();

    /// <summary>
    /// The positions of the headers that stand for a column, the most usual first, and the likely ones last.
    /// </summary>
    public int[] FindEvery(string[] headers, string column) =>
        [
            .. Enumerable
                .Range(0, headers.Length)
                .Where(i => Of(headers[i]) == column)
                .OrderBy(i => IsUsual(headers[i]) ? usual[Key(headers[i])].Rank : int.MaxValue),
        ];

    /// <summary>The same, but with the likely headers only if there is no usual one.</summary>
    public int[] FindAll(string[] headers, string column)
    {
        var found = FindEvery(headers, column);
        return Array.FindAll(found, i => IsUsual(headers[i])) is [_, ..] sure ? sure : found;
    }

    /// <summary>
    /// The position of a column, or -1. Two candidates are an error unless just one has the column's own name.
    /// </summary>
    public int Find(Table table, TableRow header, string column) =>
        FindAll(header.Cells, column) switch
        {
            [] => -1,
            [var first, var second, ..] when Key(header[first]) != Key(column) || Key(header[second]) == Key(column) =>
                throw table.Error(
                    header,
                    "AmbiguousColumn",
                    $"both {Words.Quote(header[first])} and {Words.Quote(header[second])} "
                        + $"could be the {column} column. Rename one of them."
                ),
            var found => found[0],
        };

    public int Require(Table table, TableRow header, string column, string layout) =>
        Find(table, header, column) is >= 0 and var found
            ? found
            : throw table.Error(header, "MissingColumn", $"there is no {column} column among {Show(header)}. {layout}");

    private static Dictionary<string, string> Senses(string[] columns)
    {
        var senses = new Dictionary<string, string>();
        foreach (var names in columns.Select(names => names.Split([' ', '|'], StringSplitOptions.RemoveEmptyEntries)))
        {
            foreach (var name in names)
            {
                senses.TryAdd(HeaderWords.Sense(name), names[0]);
                senses.TryAdd(Key(name), names[0]);
            }
        }
        return senses;
    }
}
