namespace TagPS.Tests;

/// <summary>
/// Expected values are from Hoenig et al. (1998b) and Latour et al. (2001), with the misprints of docs/validation.md
/// corrected.
/// </summary>
public class MixingByRegionTests
{
    /// <summary>Latour's figure 2.</summary>
    private static readonly RegionReturn[] FourRegions =
    [
        .. new[] { 6, 2, 5, 1 }.Select((count, i) => new RegionReturn(null, 2, $"{"ABCD"[i]}", count)),
        .. new[] { 2, 5, 2, 5 }.Select((count, i) => new RegionReturn(2, 2, $"{"ABCD"[i]}", count)),
    ];

    [Fact]
    public void Hypothetical_study_matches_the_paper()
    {
        var second = Regions("hypothetical")[0];
        Assert.Equal((2, 66.5, 3), (second.Year, Math.Round(second.Statistic, 1), second.DegreesOfFreedom));
        Near(22.6, second.Expected["Pre-2", "1"], 0.05);
        Near(second.Statistic, second.Residual.Values.Sum(row => row.Sum(residual => residual * residual)), 1e-9);
        var third = Regions("hypothetical", new SpatialOptions { ByCohort = true })[1];
        Assert.Equal((3, 67.1, 6), (third.Year, Math.Round(third.Statistic, 1), third.DegreesOfFreedom));
    }

    [Theory]
    [InlineData("striped-bass-458mm", new[] { 2.2, 2.8, 0.2, 2.7, 0.6, 8.7, 13.0, 2.0, 1.8 })]
    [InlineData("striped-bass-711mm", new[] { 1.3, 2.3, 2.0, 2.3, 1.3, 5.3, 7.2, 1.2, 1.9 })]
    public void Striped_bass_match_the_paper(string name, double[] printed)
    {
        var years = Regions(name);
        Assert.Equal(printed, years.Select(year => Math.Round(year.Statistic, 1)));
        var combined = Regions(name, new SpatialOptions { Combined = true }).Single();
        Near(years.Sum(year => year.Statistic), combined.Statistic, 1e-9);
        Assert.Equal((null, 18), (combined.Year, combined.DegreesOfFreedom));
    }

    [Fact]
    public void Signs_match_table_6()
    {
        var combined = Regions("striped-bass-711mm", new SpatialOptions { Combined = true }).Single();
        Assert.Equal(
            ["--+", "-++", "++-", "+--", "+--", "++-", "+--", "-++", "++-"],
            combined.Signs!.Values.Select(row => string.Concat(row.Select(sign => sign > 0 ? '+' : '-')))
        );
        // Six of nine: 2 x (1 + 9 + 36 + 84) / 512.
        Near(260 / 512.0, combined.SignTests!["Chesapeake Bay", "PValue"], 1e-12);
        Assert.Contains("1996", Assert.Single(combined.Warnings));
    }

    [Theory]
    [InlineData("", 7.24, 0.06)]
    [InlineData("CD", 3.36, 0.19)]
    [InlineData("AB", 4.02, 0.13)]
    [InlineData("AC", 7.22, 0.03)]
    [InlineData("BD", 2 * ((4 / 4.0) + (12.25 / 6.5) + (2.25 / 3.5)), 0.03)]
    [InlineData("AB CD", 0, 1)]
    [InlineData("AC BD", 5.17, 0.02)]
    public void Merged_regions_match_table_7(string merges, double statistic, double pValue)
    {
        var regions = merges
            .Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .ToDictionary(name => name, name => (IReadOnlyList<string>)[.. name.Select(c => $"{c}")]);
        var test = MixingByRegion
            .Test(FourRegions, new SpatialOptions { MergeRegion = regions, Yates = regions.Count == 2 })
            .Single();
        Near(statistic, test.Statistic, 0.005);
        Near(pValue, test.PValue, 0.005);
    }

    [Fact]
    public void Monte_Carlo_P_value_is_the_hypergeometric_tail()
    {
        var options = new SpatialOptions
        {
            Exact = true,
            Replicates = 100_000,
            MergeRegion = new Dictionary<string, IReadOnlyList<string>>
            {
                ["West"] = ["A", "C"],
                ["East"] = ["B", "D"],
            },
        };
        var exact =
            2
            * Enumerable
                .Range(11, 4)
                .Sum(count => MathNet.Numerics.Distributions.Hypergeometric.PMF(28, 15, 14, count));
        var test = MixingByRegion.Test(FourRegions, options).Single();
        Near(exact, test.PValue, 4 * Math.Sqrt(exact / 100_000));
        Assert.Contains("-ByRegion", Assert.Single(test.Warnings));
        Assert.Equal(test.PValue, MixingByRegion.Test(FourRegions, options).Single().PValue);
    }

    [Fact]
    public void After_shows_when_new_tags_have_mixed()
    {
        RegionReturn[] returns =
        [
            new(2, 2, "Near", 60, 0.1),
            new(2, 2, "Near", 20, 0.7),
            new(2, 2, "Far", 20, 0.7),
            new(1, 2, "Near", 30, 0.6),
            new(1, 2, "Far", 30, 0.6),
        ];
        var tests = MixingByRegion.Test(returns, new SpatialOptions { After = [0, 0.5] });
        Assert.Equal([(0, true), (0.5, false)], tests.Select(test => (test.After!.Value, test.PValue < 0.05)));
        Refuses("MissingDates", () => MixingByRegion.Test(FourRegions, new SpatialOptions { After = [0.5] }));
    }

    private static IReadOnlyList<MixingTest> Regions(string name, SpatialOptions? options = null) =>
        MixingByRegion.Test(RegionFile.Read(ReferenceFile($"regions-{name}.csv")), options);
}
