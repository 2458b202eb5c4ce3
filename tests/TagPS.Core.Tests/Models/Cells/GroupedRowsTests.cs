namespace TagPS.Tests;

/// <summary>Effort and covariates for levels that the data do not have.</summary>
public class GroupedRowsTests
{
    private static readonly string[] LakeNames = ["North", "South", "West"];

    [Fact]
    public void Effort_for_a_region_that_does_not_exist_is_named()
    {
        var data = Matrix("simulated-regions.csv");

        var fit = WithEffort("Region", [.. data.Regions, "Ocean"]).Fit(data);

        var finding = Assert.Single(fit.Findings, each => each.Kind == "UnusedLevel");
        Assert.Equal("Ocean", finding.Subject);
        Assert.Contains(fit.Warnings, warning => warning.Contains("'Ocean'", StringComparison.Ordinal));
        Assert.Contains("UnusedLevel", fit.Row("M").Cautions);
        Assert.Empty(WithEffort("Region", [.. data.Regions]).Fit(data).Warnings);
    }

    [Fact]
    public void Covariate_for_a_level_that_does_not_exist_is_named_once()
    {
        var depths = LakeNames.Append("Nort").Select((lake, i) => new CovariateValue(null, i, In("Lake", lake)));
        var model = new TagModel
        {
            ReportingRate = 0.5,
            FishingMortality = "Year + Trend(Depth)",
            NaturalMortality = "Trend(Depth)",
            Covariate = new Dictionary<string, YearSeries> { ["Depth"] = new([]) { Rows = [.. depths] } },
        };

        Assert.Contains("'Nort'", Assert.Single(model.Fit(Lakes).Warnings));
    }

    [Fact]
    public void Error_for_a_missing_level_names_its_misspelling() =>
        Refuses("WrongLength", () => WithEffort("Lake", "Nort", "South", "West").Fit(Lakes), "Lake=North", "'Nort'");

    [Fact]
    public void Selection_takes_the_table_of_the_whole_study_even_when_it_is_saved()
    {
        using var folder = new ScratchFolder();
        var selection = Lakes.SelectGroups(Levels("Lake", "North", "West")).PoolGroups("Sex").SelectYears(1998);
        var fit = WithEffort("Lake", LakeNames).Fit(selection);
        FitFile.Write(folder["fit.json"], [fit]);

        Assert.Empty(UnusedLevels(fit));
        Assert.Empty(UnusedLevels(FitFile.Read(folder["fit.json"])[0]));
        Assert.Equal(["East"], UnusedLevels(WithEffort("Lake", [.. LakeNames, "East"]).Fit(selection)));

        static IEnumerable<string> UnusedLevels(TagFit fit) =>
            fit.Findings.Where(finding => finding.Kind == "UnusedLevel").Select(finding => finding.Subject);
    }

    private static Dictionary<string, string> In(string label, string level) => new() { [label] = level };

    private static TagModel WithEffort(string label, params string[] levels) =>
        new()
        {
            ReportingRate = 0.5,
            Effort = [.. levels.Select(level => new FishingEffort(null, 10) { Labels = In(label, level) })],
            Catchability = label,
        };
}
