namespace TagPS.Tests;

/// <summary>Models that differ only in a table have settings that differ.</summary>
public class TableSummaryTests
{
    private static readonly FishingEffort[] Effort =
    [
        new(2020, 10, Gear: "Net"),
        new(2021, 13, Gear: "Net"),
        new(2020, 2000, Gear: "Line"),
        new(2021, 3000, Gear: "Line"),
    ];

    [Fact]
    public void Settings_give_the_mean_of_each_group() =>
        Assert.StartsWith("-Effort (4 rows, mean Line 2500, Net 11.5, checksum ", SettingsOf(Effort));

    [Fact]
    public void Tables_with_the_same_means_differ_but_the_order_of_rows_makes_no_difference()
    {
        Assert.NotEqual(SettingsOf(Effort), SettingsOf(Effort.Select(row => row with { Year = 4041 - row.Year })));
        Assert.Equal(SettingsOf(Effort), SettingsOf(Enumerable.Reverse(Effort)));
    }

    [Fact]
    public void Covariates_by_group_are_told_apart()
    {
        static string Settings(double depth)
        {
            CovariateValue row = new(null, depth, new Dictionary<string, string> { ["Lake"] = "North" });
            var covariate = new Dictionary<string, YearSeries> { ["Depth"] = new([]) { Rows = [row] } };
            return new TagModel { Covariate = covariate }.Settings;
        }

        Assert.NotEqual(Settings(20), Settings(20.001));
    }

    private static string SettingsOf(IEnumerable<FishingEffort> effort) =>
        new TagModel { Effort = [.. effort] }.Settings;
}
