using TagPS.Data;

namespace TagPS.Reports;

/// <summary>The counts of a study, and the account of how they were read.</summary>
internal static class DataTables
{
    private const int MostListed = 50;

    public static IEnumerable<Block?> Of(RecoveryMatrix data, int mostCounts)
    {
        var counts = data.Cohorts.Sum(cohort => (long)cohort.Counts.Length);
        return counts <= mostCounts
            ? [Whole(data), .. Account(data)]
            : [ByReleaseYear(data, counts), ByGroup(data), .. Account(data)];
    }

    private static Table Whole(RecoveryMatrix data)
    {
        var matrix = new MatrixTable(data);
        Entry Read(string text, int column)
        {
            if (matrix.LabelColumns.Contains(column) || text.EndsWith('+') || LabelText.Number(text) is not { } number)
            {
                return column >= matrix.FirstPeriod ? Entry.Whole(null) : text;
            }

            return text.Contains('.') ? Entry.Fixed(number, 3) : Entry.Whole((long)number);
        }

        var caption =
            $"{data}. Each row is a release, and each column of counts a "
            + $"{(data.PartsPerYear > 1 ? "part of a year" : "year")} of returns.";
        return new Table(
            "Data",
            caption,
            matrix.Rows[0],
            [.. matrix.Rows.Skip(1).Select(row => row.Select(Read).ToArray())]
        )
        {
            RepeatedColumns = matrix.FirstPeriod,
        };
    }

    private static Table ByReleaseYear(RecoveryMatrix data, long counts) =>
        Totals(
            "Data by year",
            $"{data}. Its {Words.Count(counts)} counts are too many to print, so they are added up by year of release.",
            "Year",
            data.Releases.GroupBy(cohort => cohort.Year)
                .OrderBy(year => year.Key)
                .Select(year => (Entry.Whole(year.Key), year.ToList())),
            data
        );

    private static Table? ByGroup(RecoveryMatrix data) =>
        data.Labels.Count == 0
            ? null
            : Totals(
                "Data by group",
                "The same by group."
                    + (
                        data.GroupLabels.Length > MostListed
                            ? $" These are the first {MostListed} of {Words.Count(data.GroupLabels.Length)}."
                            : ""
                    ),
                "Group",
                data.Releases.GroupBy(cohort => cohort.Group)
                    .Take(MostListed)
                    .Select(group => ((Entry)group.Key, group.ToList())),
                data
            );

    private static Table Totals(
        string name,
        string caption,
        string key,
        IEnumerable<(Entry Key, List<Cohort> Cohorts)> sets,
        RecoveryMatrix data
    ) =>
        new(
            name,
            caption,
            [key, "Tagged", "Returned in the year of release", "Returned later", "Returned (%)"],
            [
                .. sets.Select(set =>
                {
                    var tagged = set.Cohorts.Sum(cohort => (long)cohort.Tagged);
                    var returned = set.Cohorts.Sum(cohort => (long)cohort.Counts.Sum());
                    var early = set.Cohorts.Sum(cohort =>
                        (long)cohort.Counts.Take(data.PartsPerYear * data.Outcomes.Length).Sum()
                    );
                    return new[]
                    {
                        set.Key,
                        Entry.Whole(tagged),
                        Entry.Whole(early),
                        Entry.Whole(returned - early),
                        Entry.Fixed(100.0 * returned / tagged, 1),
                    };
                }),
            ]
        );

    private static IEnumerable<Block?> Account(RecoveryMatrix data) =>
        [
            .. data.Account.Files.Count == 0
                ? []
                : data.Account.Sentences().Take(MostListed).Select(sentence => new Paragraph(sentence)),
            new Bullets(
                [.. data.Account.Warnings.Take(MostListed).Select(warning => new Point("", warning))],
                AreCautions: true
            ),
            new Table(
                "Records left out",
                "The records that the counts leave out."
                    + (
                        data.Skipped.Count > MostListed
                            ? $" These are the first {MostListed} of {Words.Count(data.Skipped.Count)}."
                            : ""
                    ),
                ["Kind", "Where and why"],
                [.. data.Skipped.Take(MostListed).Select(row => new Entry[] { row.Kind, row.Message })]
            ),
        ];
}
