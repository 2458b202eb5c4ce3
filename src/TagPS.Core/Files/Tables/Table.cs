namespace TagPS.Files;

/// <summary>A row of a file, with the line on which it starts.</summary>
internal readonly record struct TableRow(int Line, string[] Cells)
{
    /// <summary>A cell without its padding; empty if the row is too short, or the column is -1.</summary>
    public string this[int column] =>
        (uint)column >= (uint)Cells.Length
            ? ""
            : Cells[column] switch
            {
                "" or [> ' ' and < '\u0080', .., > ' ' and < '\u0080'] => Cells[column],
                var padded => padded.Trim(),
            };

    /// <summary>The whole row as a sentence, for a title or a note.</summary>
    public string Text => string.Join(' ', Cells.Select(cell => cell.Trim()).Where(cell => cell.Length > 0));

    public bool IsBlank => this[0].Length == 0 && Array.TrueForAll(Cells, string.IsNullOrWhiteSpace);
}

/// <summary>Rows of text cells from delimited text, a worksheet or objects. Blank rows are left out.</summary>
/// <param name="Delimiter">A space for text split at any white space, and null where there is no delimiter.</param>
/// <param name="Unit">What a row is called in messages.</param>
internal sealed record Table(string Name, IEnumerable<TableRow> Rows, char? Delimiter = null, string Unit = "line")
{
    /// <summary>Titles and notes may come before the header, but not more of them than this.</summary>
    public const int MostTitleRows = 100;

    /// <summary>The name of the worksheet, in a workbook that has several.</summary>
    public string? Sheet { get; init; }

    /// <summary>The days to add to a date that is a bare number, in a workbook that counts them from 1904.</summary>
    public int SerialOffset { get; init; }

    public string Place(TableRow row) => $"{Name}, {Unit} {row.Line}";

    public TagPSException Error(TableRow row, string id, string message) => new(id, $"{Place(row)}: {message}");

    /// <summary>What follows the given words in a note among the opening rows; null if there is no such note.</summary>
    public string? Note(string opening) =>
        Rows.Take(MostTitleRows)
            .Select(row => string.Join(' ', row.Cells))
            .FirstOrDefault(text => text.StartsWith(opening, StringComparison.OrdinalIgnoreCase))
            ?[opening.Length..];

    /// <summary>The first of the opening rows that has the most known column names.</summary>
    public TableRow FindHeader(Func<string[], int> score)
    {
        var rows = Rows.Take(MostTitleRows).ToList();
        if (rows.Count == 0)
        {
            throw new TagPSException("EmptyFile", $"{Name} is empty. It needs a header and at least one row.");
        }
        // Where no name is known, the row with the most words is the best guess.
        (int Known, int Worded) Rank(TableRow row)
        {
            var known = score(row.Cells);
            return (known, known == 0 ? row.Cells.Count(cell => cell.Any(char.IsLetter)) : 0);
        }
        return rows.MaxBy(Rank);
    }

    /// <summary>A value beyond the last header usually means that the row has slipped sideways.</summary>
    public void CheckWidth(TableRow row, int columns)
    {
        if (row.Cells.Length > columns && row.Cells.Skip(columns).Any(cell => !string.IsNullOrWhiteSpace(cell)))
        {
            throw Error(
                row,
                "InvalidShape",
                $"there are {row.Cells.Length} values but only {columns} columns. "
                    + "Remove the extra ones, or put a value that holds the separator in quotes, as in \"1,048\"."
            );
        }
    }
}
