namespace TagPS;

/// <summary>A table of numbers with named rows and columns, read by position or by name.</summary>
public sealed class LabelledTable
{
    internal LabelledTable(IEnumerable<string> rows, IEnumerable<string> columns, Func<int, int, double> value)
    {
        Rows = rows.ToReadOnly();
        Columns = columns.ToReadOnly();
        Values = Rows.Select((_, r) => Columns.Select((_, c) => value(r, c)).ToReadOnly()).ToReadOnly();
    }

    public IReadOnlyList<string> Rows { get; }

    public IReadOnlyList<string> Columns { get; }

    /// <summary>The numbers, row by row.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Values { get; }

    public double this[int row, int column] => Values[row][column];

    public double this[string row, string column] => Values[Position(Rows, row)][Position(Columns, column)];

    /// <summary>The table as text of the given width.</summary>
    public string ToText(int width = 80)
    {
        var whole = Values.All(row => row.All(double.IsInteger));
        string[][] cells =
        [
            ["", .. Columns],
            .. Rows.Select(
                (name, r) => Values[r].Select(x => whole ? Words.Fixed(x, 0) : Words.Rate(x)).Prepend(name).ToArray()
            ),
        ];
        return string.Join(Environment.NewLine, TextGrid.Lines(cells, 1, width, 0));
    }

    /// <summary>The whole table on one line, so that it survives in a CSV cell.</summary>
    public override string ToString()
    {
        string Entry(int row, int column) => $"{Columns[column]}={Words.Number(Math.Round(this[row, column], 6))}";
        string Entries(int row) => string.Join(", ", Columns.Select((_, column) => Entry(row, column)));
        return string.Join("; ", Rows.Select((name, row) => $"{name}: {Entries(row)}"));
    }

    private static int Position(IReadOnlyList<string> names, string name) =>
        names.ToList().IndexOf(name) is >= 0 and var found
            ? found
            : throw new TagPSException(
                "UnknownName",
                $"The table has no {Words.Quote(name)}. Use {Words.List(names, "or")}."
            );
}
