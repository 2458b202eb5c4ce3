using TagPS.Data;

namespace TagPS.Files;

/// <summary>
/// Reads returns of double-tagged animals by their time at large: a row for each animal or count, or a column for one
/// tag and one for two.
/// </summary>
internal static class DoubleTagTable
{
    public static readonly ColumnNames Names = new(
        "YearsAtLarge YearsAtLiberty YearsOut",
        "MonthsAtLarge MonthsAtLiberty MonthsOut",
        "DaysAtLarge DaysAtLiberty DaysOut",
        "TagsAtRecovery TagsAtRecapture TagsAtReturn TagsLeft TagsRemaining TagsRetained",
        "TagsAtRelease TagsAtTagging",
        "OneTag 1Tag",
        "TwoTags 2Tags BothTags",
        "Count N Freq Frequency"
    );

    /// <summary>These could count the animals of a row, but as well number an animal, or its captures.</summary>
    private static readonly string[] DoubtfulCounts = ["number", "no", "total", "returns", "recoveries", "recaptures"];

    private const string Layout =
        "Give YearsAtLarge (or MonthsAtLarge or DaysAtLarge), TagsAtRecovery and optionally Count; or a time, "
        + "OneTag and TwoTags.";

    private static readonly (string Column, double InYear)[] Times =
    [
        ("YearsAtLarge", 1),
        ("MonthsAtLarge", 12),
        ("DaysAtLarge", DoubleTagReturn.DaysInYear),
    ];

    /// <summary>Whether a table is of this kind, and not one of dated records.</summary>
    public static bool Is(Table table) =>
        table.FindHeader(Names.Score).Cells is var headers
        && Names.Score(headers) > 0
        && !RecordHeaders.HasReleaseDate(headers)
        && RecordHeaders.Names.FindAll(headers, "Date").Length
            + RecordHeaders.Names.FindAll(headers, "ReleaseYear").Length
            == 0;

    public static List<DoubleTagReturn> Read(Table table, bool skipInvalid, Work work)
    {
        var header = table.FindHeader(Names.Score);
        int Find(string column) => Names.Find(table, header, column);
        var (time, inYear) = Times
            .Select(each => (Column: Find(each.Column), each.InYear))
            .FirstOrDefault(each => each.Column >= 0, (-1, 1));
        var (one, two, count, atRelease) = (Find("OneTag"), Find("TwoTags"), Find("Count"), Find("TagsAtRelease"));
        count = count >= 0 && Names.IsUsual(header[count]) ? count : -1;
        time = time >= 0 ? time : Names.Require(table, header, "YearsAtLarge", Layout);
        var tags = one >= 0 && two >= 0 ? -1 : Names.Require(table, header, "TagsAtRecovery", Layout);
        var (returns, skipped) = (new List<DoubleTagReturn>(), new List<TagPSException>());
        foreach (
            var row in table.Rows.Where(row =>
                row.Line > header.Line && !CellReader.IsTotal(row[0]) && !row.IsNote(time, tags, one)
            )
        )
        {
            try
            {
                table.CheckWidth(row, header.Cells.Length);
                var years = CellReader.Number(row[time]) / inYear is >= 0 and <= Limits.Years and var value
                    ? value
                    : throw table.Error(
                        row,
                        "InvalidTime",
                        $"{header[time]} is {Words.QuoteOrBlank(row[time])}. "
                            + "Write a time from 0 up, or leave the row out with -SkipInvalid."
                    );
                returns.AddRange(
                    atRelease >= 0 && Tags(row, atRelease) == 1 ? NoneOfTwo(row)
                    : tags < 0
                        ?
                        [
                            new(years, 1, table.Count(row, one, header[one])),
                            new(years, 2, table.Count(row, two, header[two])),
                        ]
                    : [new(years, Tags(row, tags), count < 0 ? 1 : table.Count(row, count, header[count]))]
                );
            }
            catch (TagPSException fault) when (skipInvalid)
            {
                skipped.Add(fault);
            }
        }

        if (skipped is [var first, ..])
        {
            work.Warn(
                FindingKind.FaultyRecords,
                table.Name,
                $"Left out for faults: {Words.Count(skipped.Count, "row")}. The first is at {first.Message}"
            );
        }

        WarnOfUnreadCounts(table, header, isCounted: count >= 0 || tags < 0, work);
        return returns;

        int Tags(TableRow row, int column) =>
            CellReader.ParseTagCount(row[column])
            ?? throw table.Error(
                row,
                "InvalidTagCount",
                $"{header[column]} is {Words.QuoteOrBlank(row[column])}. "
                    + "Write 1 or 2, or leave the row out with -SkipInvalid."
            );

        // An animal that was given one tag says nothing here.
        DoubleTagReturn[] NoneOfTwo(TableRow row) =>
            tags < 0 || Tags(row, tags) == 1
                ? []
                : throw table.Error(
                    row,
                    "TooManyTags",
                    "two tags came back, but the animal was given only one. Correct one of the numbers."
                );
    }

    private static void WarnOfUnreadCounts(Table table, TableRow header, bool isCounted, Work work)
    {
        static bool MayCount(string cell) =>
            DoubtfulCounts.Contains(ColumnNames.Key(cell)) || RecordHeaders.MayBe(cell).Contains("Count");
        if (
            !isCounted
            && header.Cells.FirstOrDefault(cell =>
                Names.Of(cell) is "Count" || (Names.Of(cell) is null && MayCount(cell))
            )
                is { } unread
        )
        {
            work.Warn(
                FindingKind.UnusedColumn,
                unread,
                $"{table.Name}: column {Words.Quote(unread)} is not used, so each row is one animal.",
                "If it counts animals, head it Count."
            );
        }
    }
}
