using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using TagPS.Data;

namespace TagPS.Files;

/// <summary>
/// What a matrix knows beyond its counts, as notes above an exported table. A seal ties them to the counts, so that
/// they are not believed once either has been edited.
/// </summary>
/// <param name="Doubts">The findings of the reading.</param>
internal sealed record StudyNotes(StudyFacts Facts, int? YearStartMonth, SavedFinding[] Doubts)
{
    /// <summary>
    /// Import-Csv drops the notes, but gives its rows the type that a first line names. That shows them to be lost.
    /// </summary>
    public const string CsvType = "TagPS.CountsWithNotes";

    private const string Opening = "# TagPS ";
    private const string SealNote = Opening + "seal ";
    private const string FactsNote = Opening + "facts ";

    /// <summary>Together these keep within a spreadsheet's cell, and within the lines searched for a header.</summary>
    private const int LongestLine = 4000;
    private const int MostLines = 50;

    private static readonly JsonSerializerOptions Json = new()
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    };

    /// <summary>The notes for a matrix; empty if it has nothing to keep, and null if it has too much.</summary>
    public static List<string>? Lines(RecoveryMatrix data)
    {
        // A loss or a lateness that the whole study can bear may still tell in a part of it.
        var timings = LateReleases.TimingsOf(data);
        var hasLateCohort = Array.Exists(timings, timing =>
            LateReleases.AreTelling([timing], ReleaseAssumption.AtStart)
        );
        var returns = SkippedReturns.TalliesOf(data);
        var kinds = data.Findings.Select(finding => finding.Kind).Except([FindingKind.UnmatchedRegions]).ToList();
        var hasLoss = GroupFacts.Of(data).Exists(part => part.Returns.Length > 0);
        if (kinds.Count == 0 && !hasLateCohort && !hasLoss)
        {
            return [];
        }
        var notes = new StudyNotes(
            data.Origin.Facts with
            {
                Timings = timings,
                Returns = returns,
            },
            data.Account.YearStartMonth,
            [.. data.Account.Findings.Select(SavedFinding.Of)]
        );
        var text = AsOneCell(JsonSerializer.Serialize(notes, Json));
        if (text.Length > MostLines * LongestLine)
        {
            return null;
        }
        var summary = kinds.Count == 0 ? "" : $": {string.Join(" + ", kinds)}";
        return
        [
            $"{Opening}keeps here what these counts do not show{summary}",
            SealNote + Seal(data, text),
            .. text.Chunk(LongestLine).Select(piece => FactsNote + new string(piece)),
        ];
    }

    /// <summary>The matrix with what the notes of its table say, if there are any and they still hold.</summary>
    public static RecoveryMatrix Restore(RecoveryMatrix data, Table table, Work work)
    {
        var rows = table.Rows.Take(Table.MostTitleRows).ToList();
        var noted = rows.FindAll(row => Says(row, FactsNote) || Says(row, SealNote));
        if (noted.Count == 0)
        {
            return data;
        }
        string After(string opening) =>
            string.Concat(noted.Where(row => Says(row, opening)).Select(row => row.Text[opening.Length..]));
        var text = After(FactsNote);
        if (After(SealNote) != Seal(data, text) || Parse(text) is not { } notes)
        {
            work.Warn(
                FindingKind.OutdatedNotes,
                table.Name,
                $"{table.Place(noted[0])}: the counts or these notes have changed since the file was exported, "
                    + "so what the notes say of the records is not used.",
                "Export the matrix again from its records, or delete the lines that start with '# TagPS'."
            );
            return data.WithFacts(new StudyFacts { Returns = [] });
        }
        var account = data.Account with
        {
            YearStartMonth = notes.YearStartMonth,
            Findings = [.. notes.Doubts.Select(doubt => doubt.Restore())],
        };

        // If a level has been renamed, what was known of it may be true of any group.
        var facts = notes.Facts.Regrouped(scope =>
            scope.LeftIn(data).Groups.Length == scope.Groups.Length ? scope : GroupScope.All
        );
        return data.WithFacts(facts).WithAccount(account);
    }

    /// <summary>The matrix of rows that came without the notes of their file, with a finding that says so.</summary>
    public static RecoveryMatrix Dropped(RecoveryMatrix data, Work work)
    {
        var finding = new Finding(
            FindingKind.NotesDropped,
            data.Name,
            "These rows come from a file whose notes say what the counts do not show, "
                + "such as skipped returns or a short last year. "
                + "Those notes were not read, so a fit cannot warn of it.",
            "Give the file itself to Import-RecoveryMatrix, without Import-Csv."
        );
        work.Warn(finding);
        return data.WithAccount(data.Account with { Findings = [.. data.Account.Findings, finding] });
    }

    private static bool Says(TableRow row, string opening) => row.Text.StartsWith(opening, StringComparison.Ordinal);

    /// <summary>
    /// JSON without quotes, spaces or separators, which a spreadsheet saves as it finds it. The serializer writes the
    /// characters that stand in for them only as codes, so the change can be undone.
    /// </summary>
    private static string AsOneCell(string json) =>
        json.Replace('"', '\'').Replace(',', '&').Replace(' ', '+').Replace(";", @"\u003B").Replace("|", @"\u007C");

    private static StudyNotes? Parse(string cell)
    {
        try
        {
            var json = cell.Replace('\'', '"').Replace('&', ',').Replace('+', ' ');
            return JsonSerializer.Deserialize<StudyNotes>(json, Json) is { Facts: not null, Doubts: not null } notes
                ? notes
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    /// <summary>It leaves out the labels and the order of the rows, which a reader is free to change.</summary>
    private static string Seal(RecoveryMatrix data, string notes)
    {
        var rows = data.Rows()
            .Where(row => row.Tagged > 0)
            .Select(row => $"{row.Tagged}:{string.Join(',', row.Counts)}")
            .Order(StringComparer.Ordinal);
        var digest = SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', rows.Append(notes))));
        return Convert.ToHexString(digest, 0, 8);
    }
}
