namespace TagPS.Tests;

public class GroupScenarioTests
{
    private static readonly TagModel Half = new() { ReportingRate = 0.5 };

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
}
