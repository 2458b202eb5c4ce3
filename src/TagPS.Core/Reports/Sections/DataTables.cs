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

        var period = data.PartsPerYear > 1 ? "part of a year" : "year";
        var caption = $"{data}. Each row is a release, and each column of counts a {period} of returns.";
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

    private static Table ByReleaseYear(RecoveryMatrix data, long counts)
    {
        var years = data.Releases.GroupBy(cohort => cohort.Year).OrderBy(year => year.Key);
        var rows = years.Select(year => Totals(Entry.Whole(year.Key), year, data));
        var caption =
            $"{data}. Its {Words.Count(counts)} counts are too many to print, so they are added up by year of release.";
        return new Table("Data by year", caption, TotalsHeader("Year"), [.. rows]);
    }

    private static Table? ByGroup(RecoveryMatrix data)
    {
        if (data.Labels.Count == 0)
        {
            return null;
        }
        var groups = data.Releases.GroupBy(cohort => cohort.Group).Take(MostListed);
        var rows = groups.Select(group => Totals(group.Key, group, data));
        var caption = "The same by group." + Excerpt.First(MostListed, data.GroupLabels.Length);
        return new Table("Data by group", caption, TotalsHeader("Group"), [.. rows]);
    }

    private static string[] TotalsHeader(string key) =>
        [key, "Tagged", "Returned in the year of release", "Returned later", "Returned (%)"];

    private static Entry[] Totals(Entry key, IEnumerable<Cohort> cohorts, RecoveryMatrix data)
    {
        var cellsPerYear = data.PartsPerYear * data.Outcomes.Length;
        var tagged = cohorts.Sum(cohort => (long)cohort.Tagged);
        var returned = cohorts.Sum(cohort => (long)cohort.Counts.Sum());
        var early = cohorts.Sum(cohort => (long)cohort.Counts.Take(cellsPerYear).Sum());
        return
        [
            key,
            Entry.Whole(tagged),
            Entry.Whole(early),
            Entry.Whole(returned - early),
            Entry.Fixed(100.0 * returned / tagged, 1),
        ];
    }

    private static IEnumerable<Block?> Account(RecoveryMatrix data)
    {
        var sentences = data.Account.Files.Count == 0 ? [] : data.Account.Sentences().Take(MostListed);
        var warnings = data.Account.Warnings.Take(MostListed).Select(warning => new Point("", warning));
        var skipped = data.Skipped.Take(MostListed).Select(row => new Entry[] { row.Kind, row.Message });
        var caption = "The records that the counts leave out." + Excerpt.First(MostListed, data.Skipped.Count);
        return
        [
            .. sentences.Select(sentence => new Paragraph(sentence)),
            new Bullets([.. warnings], AreCautions: true),
            new Table("Records left out", caption, ["Kind", "Where and why"], [.. skipped]),
        ];
    }
}
