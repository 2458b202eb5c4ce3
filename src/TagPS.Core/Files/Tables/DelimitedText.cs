using System.Text;

namespace TagPS.Files;

/// <summary>
/// Opens text whose cells are separated by commas, semicolons, tabs, bars or spaces, and finds out which.
/// </summary>
internal static class DelimitedText
{
    /// <param name="score">
    /// How many known column names a row has. The delimiter is the one that finds the best header.
    /// </param>
    public static Table FromFile(
        string path,
        long mostBytes,
        Func<string[], int> score,
        CancellationToken cancellation = default
    )
    {
        using var stream = TextFile.Open(path, mostBytes, cancellation);
        var encoding = TextFile.DetectEncoding(stream);
        return Read(
            Path.GetFileName(path),
            () => new StreamReader(TextFile.Open(path, mostBytes, cancellation), encoding, true, 1 << 16),
            score
        );
    }

    public static Table FromText(string name, string text, Func<string[], int> score) =>
        Read(name, () => new StringReader(text), score);

    private static Table Read(string name, Func<TextReader> open, Func<string[], int> score)
    {
        var lines = OpeningLines(name, open);
        int Score(char delimiter) =>
            lines.Max(line => score(Array.ConvertAll(line.Split(delimiter), cell => cell.Trim('"', ' '))));
        var best = ",;\t|".MaxBy(delimiter => (Score(delimiter), lines.Sum(line => line.AsSpan().Count(delimiter))));
        // Spaces inside headers and cells are common, so they separate only when nothing else does.
        var isDoubtful = Score(best) < 2 && (best == ',' || 2 * lines.Count(line => line.Contains(best)) < lines.Count);
        bool IsSpacedHeader(string line, string below) =>
            !line.Contains(best) && score(SplitAtSpaces(line)) >= 2 && SplitAtSpaces(below).Length >= 2;
        // The last line has none below it, so it is given a row of two cells.
        var linesBelow = lines.Skip(1).Append("a b");
        var isSpaced = isDoubtful && lines.Zip(linesBelow).Any(pair => IsSpacedHeader(pair.First, pair.Second));
        return isSpaced
            ? new Table(name, Dittos.Fill(SpacedRows(open)), ' ')
            : new Table(name, Dittos.Fill(DelimitedRows.Read(name, open, best)), best);
    }

    private static List<string> OpeningLines(string name, Func<TextReader> open)
    {
        using var reader = open();
        var buffer = new char[1 << 15];
        var opening = new StringBuilder();
        var isText = true;
        var lineLength = 0;
        // A line is read whole, so one without an end must be found first.
        for (int length; isText && (length = reader.ReadBlock(buffer)) > 0; )
        {
            var block = buffer.AsSpan(0, length);
            lineLength = block.ContainsAny('\n', '\r') ? 0 : lineLength + length;
            isText =
                lineLength < DelimitedRows.LongestRow && !(opening.Length == 0 && block.TrimEnd('\0').Contains('\0'));
            opening.Append(opening.Length < 1 << 18 ? block : []);
        }
        if (!isText)
        {
            throw new TagPSException("NotText", $"{name} is not a text file or a workbook. Save it as CSV or .xlsx.");
        }
        var lines = opening
            .ToString()
            .Split(['\r', '\n'], Table.MostTitleRows + 1, StringSplitOptions.RemoveEmptyEntries);
        return [.. lines.Take(Table.MostTitleRows).DefaultIfEmpty("")];
    }

    private static string[] SplitAtSpaces(string line) =>
        Array.ConvertAll(line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries), cell =>
            cell.Length > 1 ? cell.Trim('"') : cell
        );

    private static IEnumerable<TableRow> SpacedRows(Func<TextReader> open)
    {
        using var reader = open();
        for (var line = 1; reader.ReadLine() is { } text; line++)
        {
            if (new TableRow(line, SplitAtSpaces(text)) is { IsBlank: false } row)
            {
                yield return row;
            }
        }
    }
}
