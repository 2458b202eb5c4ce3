namespace TagPS.Inference;

/// <summary>The findings of the test of mixing by region. Each can be made for one year, or for many at once.</summary>
internal static class RegionFindings
{
    /// <param name="years">Those in which it holds; none if it holds for the study as a whole.</param>
    public static Finding Of(string kind, IEnumerable<int> years)
    {
        var named = years.Distinct().Select(year => $"{year}").ToList();
        var subject = named.Count == 0 ? "" : Words.List(named, most: 200);
        return kind switch
        {
            FindingKind.SmallExpectedCounts => new Finding(
                kind,
                subject,
                $"Expected counts are small in {subject}, so the P-value may be off.",
                "Use -Exact, or -MergeRegion."
            ),
            FindingKind.YatesNotUsed => new Finding(
                kind,
                subject,
                $"-Yates applies only to two groups in two regions, so it was not used for {subject}.",
                "Use -Exact, or -MergeRegion."
            ),
            FindingKind.NotMixed => NotMixed(subject),
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };
    }

    private static Finding NotMixed(string years)
    {
        var when = years.Length == 0 ? "" : $" in {years}";
        return new Finding(
            FindingKind.NotMixed,
            years.Length == 0 ? "All years" : years,
            $"New tags had not mixed among the regions{when}.",
            "To estimate movement, and rates for each region, "
                + "count the records with ConvertTo-RecoveryMatrix -ByRegion and fit that."
        );
    }
}
