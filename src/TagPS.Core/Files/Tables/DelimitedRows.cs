using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;

namespace TagPS.Files;

/// <summary>
/// Cuts delimited text into rows. Most lines are simply split, which takes half the time of parsing them. The rest go
/// to the parser, once it is clear that their quotes belong together and have not swallowed the rows between them.
/// </summary>
internal sealed class DelimitedRows(string name, TextReader reader, char delimiter)
{
    public const int LongestRow = 1 << 20;

    private CsvConfiguration? configuration;
    private string? next = reader.ReadLine();
    private int linesRead;
    private int firstLine;
    private int widthAbove;

    public static IEnumerable<TableRow> Read(string name, Func<TextReader> open, char delimiter)
    {
        using var reader = open();
        var rows = new DelimitedRows(name, reader, delimiter);
        while (rows.NextRow() is { } row)
        {
            if (!row.IsBlank)
            {
                yield return row;
            }
        }
    }

    /// <summary>Dates, counts and tag numbers are mostly digits, and prose is not.</summary>
    private static bool IsFigure(string cell) =>
        cell.Trim() is [_, ..] text && 3 * text.Count(char.IsAsciiDigit) >= text.Length;

    private TableRow? NextRow()
    {
        firstLine = linesRead + 1;
        if (NextLine() is not { } text)
        {
            return null;
        }
        var cells = text.Split(delimiter);
        if (text.Contains('"') && !TryUnquote(cells))
        {
            cells = Parse(text);
        }
        widthAbove = cells.Length > 1 ? cells.Length : widthAbove;
        return new TableRow(firstLine, cells);
    }

    private string? NextLine()
    {
        var line = next;
        next = line is null ? null : reader.ReadLine();
        linesRead++;
        return line;
    }

    /// <summary>
    /// Takes the quotes off cells that need none. False if a quoted cell may run on past its piece of the line.
    /// </summary>
    private bool TryUnquote(string[] pieces)
    {
        for (var i = 0; i < pieces.Length; i++)
        {
            switch (pieces[i].AsSpan().Trim())
            {
                case ['"', .. var inner, '"'] when !inner.Contains('"'):
                    pieces[i] = inner.ToString();
                    break;
                case ['"'] when LeavesWholeRows(pieces):
                    break;
                case ['"', ..]:
                    return false;
            }
        }
        return true;
    }

    /// <summary>A quote on its own is a ditto mark if this line and the next are whole rows without it.</summary>
    private bool LeavesWholeRows(string[] pieces) =>
        pieces.Length == widthAbove
        && (string.IsNullOrWhiteSpace(next) || next.AsSpan().Count(delimiter) + 1 >= widthAbove);

    private string[] Parse(string opening)
    {
        var text = new StringBuilder(opening);
        for (var isOpen = EndsInsideQuotes(opening, false); isOpen; )
        {
            var line = (text.Length < LongestRow ? NextLine() : null) ?? throw OpenQuote();
            text.Append('\n').Append(line);
            isOpen = EndsInsideQuotes(line, true);
        }
        configuration ??= new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = delimiter.ToString(),
            BufferSize = 256,
            ProcessFieldBufferSize = 64,
            TrimOptions = TrimOptions.Trim,
            // A stray quote, as in 18" fish, is harmless unless it has swallowed the lines after it.
            BadDataFound = bad => _ = bad.Field.Contains('\n') ? throw OpenQuote() : 0,
        };
        var row = text.ToString();
        using var parser = new CsvParser(new StringReader(row), configuration);
        var cells = parser.Read() ? parser.Record! : [];
        return linesRead > firstLine && HasSwallowedRows(row, cells) ? throw OpenQuote() : cells;
    }

    private bool EndsInsideQuotes(string line, bool isInside)
    {
        var isAtStart = !isInside;
        for (var i = 0; i < line.Length; i++)
        {
            if (isInside && line.AsSpan(i).StartsWith("\"\""))
            {
                i++;
            }
            else if (line[i] == '"')
            {
                isInside = isAtStart;
                isAtStart = false;
            }
            else if (!isInside)
            {
                isAtStart = line[i] == delimiter || (isAtStart && line[i] == ' ');
            }
        }
        return isInside;
    }

    /// <summary>
    /// Two stray quotes make one legal cell of all the rows between them. Such lines have figures where the row has
    /// them.
    /// </summary>
    private bool HasSwallowedRows(string row, string[] cells)
    {
        var longCell = Array.FindIndex(cells, cell => cell.Contains('\n'));
        var figures = Enumerable
            .Range(0, cells.Length)
            .Where(column => column != longCell && IsFigure(cells[column]))
            .ToList();
        bool IsRow(string[] pieces) =>
            pieces.Length > Math.Max(longCell, 1)
            && 2 * figures.Count(column => column < pieces.Length && IsFigure(pieces[column])) > figures.Count;
        return row.Split('\n').Count(line => IsRow(line.Split(delimiter))) > 1;
    }

    private TagPSException OpenQuote() =>
        new(
            "InvalidQuote",
            $"{name}, line {firstLine}: a quote opens here and is not closed where the cell ends. "
                + "Close it, or remove it."
        );
}
