using System.Text;
using System.Text.RegularExpressions;

namespace TagPS.Files;

/// <summary>
/// A MARK file taken apart: its statements of data, and the settings in its comments and in RMark's opening statements.
/// </summary>
internal sealed partial class MarkText
{
    private static readonly char[] Separators = [' ', '\t', '=', '\u00A0', '\u001A'];

    /// <summary>
    /// MARK's names for dead recoveries. Histories of other kinds can look the same, and mean something else.
    /// </summary>
    private static readonly string[] DeadRecoveries = ["Brownie", "Dead", "Recovery", "Recoveries", "Seber"];

    private readonly StringBuilder settings = new();

    public MarkText(string name, string text, Work work)
    {
        File = new Table(name, []);
        var code = WithoutComments(text.ReplaceLineEndings("\n"));
        var statements = Split(code, out var unended);
        if (unended is { } line)
        {
            work.Warn(
                FindingKind.MissingSemicolon,
                name,
                $"{name}, line {line}: the semicolon is missing, "
                    + "so the end of the line is taken as the end of the row.",
                "MARK itself needs the semicolons."
            );
        }
        // What follows the data in a file that RMark wrote is the model.
        var data = statements.TakeWhile(statement => !EndOfData().IsMatch(statement.Text)).ToList();
        data.FindAll(IsSetting).ForEach(Note);
        Statements = data.FindAll(statement => !IsSetting(statement));
        OtherStatements = statements.Count - Statements.Count;
        if (Statements.Count == 0)
        {
            throw new TagPSException("EmptyFile", $"{name} is empty. It needs a recovery matrix or LDLD histories.");
        }
    }

    public Table File { get; }

    public List<TableRow> Statements { get; }

    public int OtherStatements { get; }

    public static int? FirstYearIn(string comment) => Noted("first year", comment);

    /// <summary>The number in a setting such as "groups=2"; null if the file has no such setting.</summary>
    public int? Noted(string name) => Noted(name, settings.ToString());

    public string NameOfGroup(int group)
    {
        var label = GroupLabel()
            .Matches(settings.ToString())
            .FirstOrDefault(match => match.Groups[1].Value == $"{group}");
        return label?.Groups[2].Value.Trim() ?? $"group {group}";
    }

    public TagPSException Fault(TableRow row, string message) => File.Error(row, "InvalidMarkFile", message);

    private static int? Noted(string name, string text) =>
        Setting()
            .Matches(text)
            .Where(match => match.Groups[1].Value.Equals(name, StringComparison.OrdinalIgnoreCase))
            .Select(match => (int?)CellReader.Whole(match.Groups[2].Value))
            .FirstOrDefault();

    private static bool IsSetting(TableRow statement) => SettingOpening().IsMatch(statement[0]);

    /// <summary>
    /// A statement ends at a semicolon; or at the end of its line, if the file has no semicolons or a history starts
    /// the next.
    /// </summary>
    private static List<TableRow> Split(string code, out int? unended)
    {
        var statements = new List<TableRow>();
        var words = new List<string>();
        var start = 0;
        var lines = code.Split('\n');
        var hasSemicolons = code.Contains(';');
        bool IsHistory(string word) => word.Length >= 4 && word.All(c => c is '0' or '1');
        unended = null;
        for (var line = 1; line <= lines.Length; line++)
        {
            var pieces = lines[line - 1].Split(';');
            for (var i = 0; i < pieces.Length; i++)
            {
                var more = pieces[i].Split(Separators, StringSplitOptions.RemoveEmptyEntries);
                var startsHistory =
                    words.Count > 1
                    && more.Length > 1
                    && more[0].Length == words[0].Length
                    && IsHistory(words[0])
                    && IsHistory(more[0]);
                if (words.Count > 0 && more.Length > 0 && (!hasSemicolons || startsHistory))
                {
                    unended ??= start;
                    End();
                }
                start = words.Count == 0 ? line : start;
                words.AddRange(more);
                if (i < pieces.Length - 1)
                {
                    End();
                }
            }
        }
        End();
        return statements;

        void End()
        {
            if (words.Count > 0)
            {
                statements.Add(new TableRow(start, [.. words]));
            }
            words.Clear();
        }
    }

    /// <summary>Comments give way to the line breaks that they held, so that line numbers stay right.</summary>
    private string WithoutComments(string text)
    {
        var pieces = text.Split("/*");
        var code = new StringBuilder(pieces[0]);
        foreach (var (piece, i) in pieces.Select((piece, i) => (piece, i)).Skip(1))
        {
            var end = piece.IndexOf("*/", StringComparison.Ordinal);
            if (end < 0 && i == pieces.Length - 1)
            {
                var line = code.ToString().AsSpan().Count('\n') + 1;
                throw new TagPSException(
                    "InvalidMarkFile",
                    $"{File.Name}, line {line}: a comment opens here and never closes. End it with */."
                );
            }
            var comment = end < 0 ? piece : piece[..end];
            settings.Append(comment).Append('\n');
            code.Append(' ').Append('\n', comment.AsSpan().Count('\n')).Append(end < 0 ? "" : piece[(end + 2)..]);
        }
        return code.ToString();
    }

    private void Note(TableRow statement)
    {
        string? After(string word) =>
            statement
                .Cells.SkipWhile(cell => !cell.Equals(word, StringComparison.OrdinalIgnoreCase))
                .ElementAtOrDefault(1);
        if (statement[0].StartsWith("glabel", StringComparison.OrdinalIgnoreCase))
        {
            settings.Append(statement[0]).Append('=').AppendJoin(' ', statement.Cells.Skip(1)).Append('\n');
        }
        else if (
            statement[0].Equals("time", StringComparison.OrdinalIgnoreCase)
            && statement.Cells.Skip(2).Any(cell => CellReader.Number(cell) != 1)
        )
        {
            throw Fault(
                statement,
                "the time intervals are not all 1, and TagPS reads these histories as whole years. "
                    + "Give the counts as a table, with a column for each year."
            );
        }
        else if (statement[1].Equals("chmatrix", StringComparison.OrdinalIgnoreCase))
        {
            if (After("etype") is { } kind && !DeadRecoveries.Contains(kind, StringComparer.OrdinalIgnoreCase))
            {
                throw Fault(
                    statement,
                    $"the data are of MARK's type {Words.Quote(kind)}. "
                        + "TagPS reads dead recoveries: etype=Brownie or etype=Dead."
                );
            }
            settings.Append("groups=").Append(After("groups")).Append(";\n");
        }
    }

    [GeneratedRegex(@"^(proc$|time$|glabel\(|icovariates?$|strata$)", RegexOptions.IgnoreCase)]
    private static partial Regex SettingOpening();

    [GeneratedRegex(@"^proc (estimate|stop)\b", RegexOptions.IgnoreCase)]
    private static partial Regex EndOfData();

    [GeneratedRegex(@"glabel\(([0-9]+)\)\s*=((?:(?!,?\s*glabel)[^;\n])*)", RegexOptions.IgnoreCase)]
    private static partial Regex GroupLabel();

    [GeneratedRegex(@"\b(first year|groups|labels)\s*=\s*([0-9]{1,4})\b", RegexOptions.IgnoreCase)]
    private static partial Regex Setting();
}
