using TagPS.Inference;

namespace TagPS.Reports;

/// <summary>The table of tests of mixing, and the maps of those by region.</summary>
internal static class MixingSection
{
    private const int MostRows = 60,
        MostMaps = 4;

    public static IEnumerable<Block?> Of(List<MixingTest> tests)
    {
        // The verdict already gives the figures of a single test.
        if (tests.Count > 1)
        {
            yield return TableOf(tests);
        }
        var runs = tests.Where(test => test.IsSpatial).GroupBy(test => (test.Run, test.After));
        foreach (var run in runs.Take(MostMaps))
        {
            yield return Picture.Of(DiagnosticPlots.Regions([.. run]));
        }
    }

    private static Table TableOf(List<MixingTest> tests)
    {
        var caption =
            "Tests of mixing. A small P says that new tags differ from old ones."
            + (tests.Count > MostRows ? $" These are the first {MostRows} of {tests.Count}." : "");
        string[] header = ["Test", "Data", "Year", "Chi-square", "df", "P"];
        return new Table("Mixing", caption, header, [.. tests.Take(MostRows).Select(Row)]).WithoutEmptyColumns();
    }

    private static Entry[] Row(MixingTest test) =>
        [
            Name(test),
            test.Group ?? test.Run.Subject,
            Entry.Whole(test.Year),
            Entry.Fixed(test.Statistic, 2),
            Entry.Whole(test.DegreesOfFreedom),
            Entry.PValue(test.PValue),
        ];

    private static string Name(MixingTest test) =>
        test switch
        {
            { IsSpatial: false } => $"Compared with {test.Alternative}",
            { After: { } after } => $"By region, after {Words.Number(after)}",
            _ => "By region",
        };
}
