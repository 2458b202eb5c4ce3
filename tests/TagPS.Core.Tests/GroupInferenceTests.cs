using TagPS.Reports;

namespace TagPS.Tests;

/// <summary>Groups after the fit: tests, averages, windows, scenarios and figures.</summary>
public class GroupInferenceTests
{
    private static readonly TagModel Half = new() { ReportingRate = 0.5 };
    private static readonly TagModel Separate = Half with { FishingMortality = "Sex*Year", NaturalMortality = "Sex" };

    private static RecoveryMatrix Males => Sexes.SelectGroups(Levels("Sex", "M"));

    [Fact]
    public void The_fit_of_a_group_with_its_own_rates_is_that_of_its_own_analysis()
    {
        var (tests, alone) = (Separate.Fit(Sexes).TestFitByGroup(), Half.Fit(Males).TestFit());
        Assert.Equal(["Sex=F", "Sex=M", null], tests.Select(test => test.Group));
        Near(alone.ChiSquare, tests[1].ChiSquare, 1e-5);
        Assert.Equal(alone.DegreesOfFreedom, tests[1].DegreesOfFreedom);
        Near(tests[2].ChiSquare, tests[0].ChiSquare + tests[1].ChiSquare, 1e-9);
    }

    [Fact]
    public void A_label_that_the_model_needs_shows_as_a_pattern()
    {
        Assert.Equal("Group", Half.Fit(Sexes).TestFit().Patterns[0].Kind);
        Assert.Empty((Half with { NaturalMortality = "Sex" }).Fit(Sexes).TestFit().Patterns);
        Assert.Equal(["Sex=F", "Sex=M"], Half.Fit(Sexes).GetResiduals().Select(cell => cell.Group).Distinct());
    }

    [Fact]
    public void Mixing_tests_of_groups_with_their_own_rates_add_up()
    {
        var tests = MixingByLikelihood.TestByGroup(Sexes, Separate with { Kind = ModelKind.NonMixed });
        Near(
            MixingByLikelihood.Test(Males, Half with { Kind = ModelKind.NonMixed }).Statistic,
            tests[1].Statistic,
            1e-6
        );
        Near(tests[2].Statistic, tests[0].Statistic + tests[1].Statistic, 1e-6);
    }

    [Fact]
    public void The_spatial_test_keeps_groups_that_live_apart_in_their_own_tables()
    {
        // Each sex has mixed exactly, but the sexes live apart and were tagged in different years.
        RegionReturn[] Returns(string sex, int old, int fresh, int bay) =>
            [
                .. from tags in new[] { (Year: 1, Count: old), (Year: 2, Count: fresh) }
                from region in new[] { (Name: "Bay", Share: bay), (Name: "Sea", Share: 10 - bay) }
                select new RegionReturn(tags.Year, 2, region.Name, tags.Count * region.Share) { Group = sex },
            ];
        RegionReturn[] returns = [.. Returns("Sex=F", 20, 5, 8), .. Returns("Sex=M", 5, 20, 2)];
        Assert.Equal(
            [("Sex=F", 1), ("Sex=M", 1), (null, 2)],
            MixingByRegion.Test(returns).Select(test => (test.Group, test.DegreesOfFreedom))
        );
        Near(0, MixingByRegion.Test(returns)[^1].Statistic, 1e-9);
        Assert.True(MixingByRegion.Test(returns.Select(row => row with { Group = null })).Single().PValue < 0.001);
    }

    [Fact]
    public void A_shared_rate_is_averaged_with_each_groups_own()
    {
        var rows = ModelComparison.Compare(
            [(Half with { NaturalMortality = "Lake" }).Fit(Lakes), Half.Fit(Lakes)],
            cHat: 30
        );
        var expected = rows.Sum(row =>
            row.Weight * row.Fit.Estimates.Single(rate => rate.Name is "M" or "M[Lake=West]").Estimate!.Value
        );
        var average = ModelAveraging.Average(rows).Row("M[Lake=West]");
        Near(expected, average.Estimate, 1e-12);
        Assert.Equal(("Lake=West", "simulated-lakes-and-sexes.csv"), (average.Group, average.Data));
    }

    [Fact]
    public void A_window_may_lack_a_level_that_its_formula_names()
    {
        var data = Sexes.Rebuild(Sexes.Rows().Where(row => row.Labels["Sex"] == "F" || row.Year < 1999));
        var last = (Half with { NaturalMortality = "Sex(F; M=0.3)" }).Windows(data, 3).Last();
        Near(Half.Fit(data.SelectYears(2000)).LogLikelihood, last.Model.Fit(last.Data).LogLikelihood, 1e-8);
    }

    [Fact]
    public void A_scenario_simulates_groups_and_a_pooled_rate_is_held_to_their_mean()
    {
        var truth = Half with { FishingMortality = 0.3, NaturalMortality = "Sex(F=0.2; M=0.4)" };
        var scenario = TagScenario.Create(
            truth,
            new StudyDesign
            {
                Tagged = [20_000],
                Years = 4,
                Groups = Levels("Sex", "F", "M"),
            }
        );
        Assert.Equal(
            Math.Round(10_000 * 0.5 * 0.3 / 0.7 * (1 - Math.Exp(-0.7))),
            scenario.Expected.Cohorts.First(cohort => cohort.Group == "Sex=M").Recovered[0]
        );
        var male = Simulator
            .Run(scenario, options: new SimulationOptions { Replicates = 200 })
            .Single(row => row is { Parameter: "NaturalMortality", Group: "Sex=M" });
        Near(0.4, male.Mean, 4 * male.StandardDeviation!.Value / Math.Sqrt(200));
        Near(0.3, scenario.Measure([Half]).Single(row => row.Name == "M").Truth, 1e-12);
    }

    [Fact]
    public void A_fitted_sum_keeps_its_rates_in_a_scenario_without_its_base_group()
    {
        var fit = (Half with { FishingMortality = "Sex + Year" }).Fit(Sexes);
        var rows = TagScenario.Create(fit, new StudyDesign { Tagged = [1000], Groups = Levels("Sex", "M") }).Measure();
        Near(fit.Row("F[1999, Sex=M]").Estimate!.Value, rows.Single(row => row.Name == "F[1999, Sex=M]").Truth, 1e-12);
        Refuses(
            "UnknownTruth",
            () => TagScenario.Create(fit, new StudyDesign { Groups = Levels("Sex", "U") }),
            "Sex=U"
        );
    }

    [Fact]
    public void Plots_have_a_panel_for_each_group_and_the_report_keeps_labels_as_text()
    {
        var data = MatrixOperations.Join(
            Trout.WithLabel("Lake", "<b>North"),
            Matrix("lake-trout-unmixed.csv").WithLabel("Lake", "South")
        );
        var results = new Results
        {
            Fits = [(Published with { FishingMortality = "Lake + Year" }).Fit(data), Published.Fit(data)],
        };
        Assert.All([PlotKind.Estimates, PlotKind.Residuals], kind =>
            Assert.Equal(
                ["Lake=<b>North", "Lake=South"],
                System
                    .Xml.Linq.XElement.Parse(results.ToSvg(kind))
                    .Descendants()
                    .Where(node => !node.HasElements)
                    .Select(node => node.Value)
                    .Where(text => text.StartsWith("Lake=", StringComparison.Ordinal))
            )
        );
        var page = TagReport.ToHtml(results);
        Assert.DoesNotContain("<b>", page);
        Assert.Contains("in each group", page);
    }

    [OutsideFact]
    public void Two_million_mallards_go_from_file_to_report()
    {
        var fit = new TagModel
        {
            Kind = ModelKind.Brownie1,
            Survival = "Sex + Age + Year",
            RecoveryRate = "Sex + Age + Year",
        }.Fit(OutsideData.Matrix("mallard-sex-age.csv"));
        Assert.Contains("age 0, Sex=Male", TagReport.ToHtml(new Results { Fits = [fit] }));
    }
}
