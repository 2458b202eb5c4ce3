using System.Text.RegularExpressions;

namespace TagPS.Files;

/// <summary>Takes footnote marks off the figures of a matrix, and tells the user what each note says.</summary>
internal static partial class Footnotes
{
    private const string RaisedDigits = "⁰¹²³⁴⁵⁶⁷⁸⁹";

    public static string Strip(string cell) =>
        MayBeMarked(cell) && Marked().Match(cell) is { Success: true } marked && !IsLetter(marked)
            ? marked.Groups["figure"].Value
            : cell;

    /// <summary>Whether a row is a note that opens with its mark.</summary>
    public static bool IsNote(TableRow row)
    {
        var opensWithSymbol = row.Text is ['*' or '†' or '‡' or '§', ..];
        if (opensWithSymbol && row.Text.Any(char.IsLetter) && row.Cells.Count(IsFigure) < 2)
        {
            return true;
        }
        // Or the mark has a cell of its own, and the next holds a sentence.
        return row[0].Length == 1
            && row[1].AsSpan().Count(' ') >= 2
            && row.Cells.Skip(2).All(string.IsNullOrWhiteSpace);
    }

    /// <summary>The row with bare figures in the given columns.</summary>
    /// <param name="notes">The rows in which to look for what a mark stands for.</param>
    public static TableRow Strip(
        Table table,
        TableRow row,
        IEnumerable<int> columns,
        IReadOnlyList<TableRow> notes,
        Work work
    )
    {
        foreach (var column in columns)
        {
            if (!MayBeMarked(row[column]) || Marked().Match(row[column]) is not { Success: true } marked)
            {
                continue;
            }
            var note = Find(marked.Groups["mark"].Value, notes);
            // Without its note, 196l is more likely a slip than a footnote.
            if (note is null && IsLetter(marked))
            {
                continue;
            }
            var figure = marked.Groups["figure"].Value;
            work.Warn(
                FindingKind.FootnoteMark,
                table.Place(row),
                $"{table.Place(row)}: {Words.Quote(row[column])} has a footnote mark, and is read as {figure}.",
                note is null ? "Check what the mark means." : $"The note says {Words.Quote(note)}."
            );
            row = row with { Cells = [.. row.Cells.Select((cell, i) => i == column ? figure : cell)] };
        }
        return row;
    }

    private static bool MayBeMarked(string cell) => cell is [.., < '0' or > '9'] || cell.Contains('^');

    private static bool IsFigure(string cell) => CellReader.Whole(cell.Trim()) is not null;

    private static bool IsLetter(Match marked) => marked.Groups["mark"].Value is [>= 'a' and <= 'z'];

    private static string? Find(string mark, IReadOnlyList<TableRow> notes)
    {
        var plain = Lower(mark);
        var wordEnd = plain is [>= 'a' and <= 'z'] ? @"\b" : "";
        var opening = new Regex($"^{Regex.Escape(plain)}(?![*0-9]){wordEnd}");
        return notes.Select(note => note.Text).FirstOrDefault(text => opening.IsMatch(Lower(text)));
    }

    /// <summary>Text with its raised digits lowered, and without the brackets or carets around a mark.</summary>
    private static string Lower(string text)
    {
        static char OnTheLine(char c) => RaisedDigits.IndexOf(c) is >= 0 and var digit ? (char)('0' + digit) : c;
        var bare = string.Concat(text.Where(c => c is not ('(' or ')' or '[' or ']')).Select(OnTheLine));
        return bare.Replace("^", text.Length > 3 ? " " : "", StringComparison.Ordinal).Trim();
    }

    [GeneratedRegex(
        @"^(?<figure>.*[0-9]) ?(?<mark>[*†‡§]+|[⁰¹²³⁴-⁹ᵃᵇᶜᵈᵉ]+|\^\w{1,2}|\^[*†‡§]+|\([a-z]\)|\[\w\]|[a-z])$"
    )]
    private static partial Regex Marked();
}
