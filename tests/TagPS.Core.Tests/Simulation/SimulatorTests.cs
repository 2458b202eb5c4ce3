namespace TagPS.Tests;

public class SimulatorTests
{
    private static readonly TagModel Truth = new()
    {
        FishingMortality = Rate.Known(0.2, 0.3, 0.25, 0.45),
        NaturalMortality = 0.2,
        ReportingRate = 0.5,
    };
    private static readonly TagScenario Scenario = TagScenario.Create(Truth, new StudyDesign { Tagged = [1000] });
    private static readonly TagModel[] Rivals =
    [
        Scenario.DefaultModel(),
        Scenario.DefaultModel() with
        {
            Kind = ModelKind.NonMixed,
        },
    ];

    /// <summary>One cohort and one cell, so the estimate is a binomial proportion.</summary>
    private static TagScenario Proportion(int tags, double chance) =>
        TagScenario.Create(
            new TagModel { Kind = ModelKind.Brownie1, RecoveryRate = chance },
            new StudyDesign { Tagged = [tags] }
        );

    [Fact]
    public void The_summary_of_a_proportion_has_its_closed_form()
    {
        const int Replicates = 40_000;
        var row = Simulator
            .Run(Proportion(2000, 0.3), options: new SimulationOptions { Replicates = Replicates })
            .Single();
        var deviation = Math.Sqrt(0.3 * 0.7 / 2000);
        Near(0, row.Bias, 4 * deviation / Math.Sqrt(Replicates));
        Near(100 * deviation / 0.3, row.RelativeSE, 4 * 100 * deviation / 0.3 / Math.Sqrt(2 * Replicates));
        Near(deviation, row.MeanStandardError, 0.001 * deviation);
        Near(deviation, row.Rmse, 4 * deviation / Math.Sqrt(2 * Replicates));
        Near(0.95, row.Coverage, 0.006);
    }

    [Fact]
    public void Fits_at_a_bound_and_fits_that_fail_are_counted()
    {
        var bounded = Simulator
            .Run(Proportion(10, 0.1), options: new SimulationOptions { Replicates = 10_000 })
            .Single();
        Near(Math.Pow(0.9, 10), bounded.AtBound / 10_000.0, 4 * 0.0048);
        var warnings = new List<string>();
        var failed = Simulator.Run(
            Scenario,
            [Rivals[0] with { MaxIterations = 1 }],
            new SimulationOptions { Replicates = 20 },
            new Work { Warning = warnings.Add }
        )[0];
        Assert.Equal((20, null), (failed.Failed, failed.Mean));
        Assert.Contains("20 of 20", Assert.Single(warnings));
    }

    [Fact]
    public void Results_do_not_depend_on_threads_or_on_how_a_run_is_split()
    {
        var options = new SimulationOptions
        {
            Replicates = 300,
            Seed = 9,
            ThrottleLimit = 1,
        };
        var whole = Simulator.Run(Scenario, Rivals, options);
        Assert.Equal(whole, Simulator.Run(Scenario, Rivals, options with { ThrottleLimit = 4 }));
        Assert.NotEqual(whole, Simulator.Run(Scenario, Rivals, options with { Seed = 10 }));

        var joined = new RawReplicates();
        foreach (
            var slice in new[]
            {
                options with
                {
                    Replicates = 120,
                },
                options with
                {
                    FirstReplicate = 101,
                    Replicates = 200,
                },
            }
        )
        {
            foreach (
                var row in RawReplicates
                    .Rows(new Simulator(Scenario, Rivals, slice, Work.Quiet), Work.Quiet)
                    .Select(row => row.ToDictionary())
            )
            {
                joined.Add(column =>
                    Convert.ToString(row[column], System.Globalization.CultureInfo.GetCultureInfo("de-DE"))
                );
            }
        }
        Assert.Equal(whole, joined.Summarise(Work.Quiet));
        Assert.Equal(20, joined.Repeats);
    }

    [Fact]
    public void A_replicate_is_the_fit_of_its_drawn_matrix()
    {
        var scenario = TagScenario.Create(
            Truth with
            {
                PlantedTags = [80],
                CatchReleaseRate = 0.1,
                SurveyedFraction = [0.1],
                Selectivity = Rate.Known(0.5, 1),
            },
            new StudyDesign
            {
                Tagged = [3001],
                HighReward = [100],
                Ages = [1, 2],
                PartLengths = [0.25, 0.75],
            }
        );
        var (options, model) = (
            new SimulationOptions { Replicates = 1, FirstReplicate = 77 },
            scenario.DefaultModel() with
            {
                ReportingRate = "Constant",
                ByYear = true,
            }
        );
        var (data, planted) = Simulator.Draw(scenario, options).Single();
        var fit = (model with { PlantedTags = [80], PlantedReturned = planted }).Fit(data);
        Assert.Equal(
            [1501, 1500, 50, 50],
            data.Cohorts.Where(cohort => cohort.Year == 1).Select(cohort => cohort.Tagged)
        );
        Assert.All(Simulator.Run(scenario, [model], options), row =>
            Assert.Equal(fit.Row(row.Name).Estimate, row.Mean)
        );
    }

    [Fact]
    public void AIC_picks_a_needless_model_as_often_as_chi_square_exceeds_twice_its_degrees_of_freedom()
    {
        var rows = Simulator.Run(Scenario, Rivals, new SimulationOptions { Replicates = 10_000 });
        Near(FitStatistics.PValue(6, 3)!.Value, rows.First(row => row.Model == "NonMixed").Selected, 4 * 0.0032);
        Assert.DoesNotContain(rows, row => row is { Model: "AIC-selected", Name: "F[1]" });
        Assert.Equal(0.3, rows.Single(row => row is { Model: "NonMixed", Name: "F*[2]" }).Truth);
    }

    [Fact]
    public void A_constant_stands_for_each_year_in_the_AIC_selected_estimator()
    {
        var rows = Simulator.Run(
            Scenario,
            [Rivals[0] with { FishingMortality = "Constant" }, Rivals[0]],
            new SimulationOptions { Replicates = 20 }
        );
        Assert.Equal(
            [0.2, 0.3, 0.25, 0.45],
            rows.Where(row => row is { Model: "AIC-selected", Parameter: "FishingMortality" }).Select(row => row.Truth)
        );
    }

    [Fact]
    public void A_plan_is_warned_of_confounding_and_of_a_reporting_rate_taken_as_known()
    {
        var warnings = new List<string>();
        Scenario.Measure([Rivals[0] with { NaturalMortality = "Year" }], work: new Work { Warning = warnings.Add });
        TagScenario
            .Create(Truth with { PlantedTags = [50] }, new StudyDesign { Tagged = [100] })
            .Measure(work: new Work { Warning = warnings.Add });
        Assert.Collection(
            warnings,
            first => Assert.Contains("cannot be separated", first),
            second => Assert.Contains("-ReportingRate Constant", second)
        );
    }

    [Fact]
    public void The_default_model_frees_the_rates_and_keeps_the_rest()
    {
        var truth = Truth with
        {
            NaturalMortality = "Age(1=0.4; 2+=0.2)",
            Selectivity = Rate.Known(0.4, 1, 1, 0.7),
            Season = TagSeason.MidYear,
        };
        Assert.Equal(
            "-FishingMortality Year -NaturalMortality 'Age(1; 2+)' -ReportingRate 0.5 -Selectivity 'Age(1; 2=1; 3=1; "
                + "4+)' -Season MidYear",
            TagScenario.Create(truth, new StudyDesign { Tagged = [900], Ages = [1, 2] }).DefaultModel().Settings
        );
    }

    [Fact]
    public void A_truth_must_be_complete() =>
        Refuses(
            "UnknownTruth",
            () => TagScenario.Create(Truth with { ReportingRate = null }, new StudyDesign { Tagged = [10] }),
            "-ReportingRate"
        );

    [Fact]
    public void A_fit_serves_as_the_truth_with_its_reporting_rate_known()
    {
        var fit = new TagModel().Fit(Matrix("simulated-high-reward.csv"));
        var scenario = TagScenario.Create(fit);
        Assert.Equal(fit.Predicted, scenario.Predicted);
        Assert.Equal([fit.Row("lambda").Estimate!.Value], scenario.DefaultModel().ReportingRate!.Values!);
        Assert.Equal(fit.Row("M").Estimate, scenario.Measure().Single(row => row.Name == "M").Truth);
        Refuses("UnknownTruth", () => TagScenario.Create(fit, new StudyDesign { Years = 9 }), "F[2003]");
    }

    [Fact]
    public void Expected_error_and_tags_needed_for_a_proportion_have_their_closed_forms()
    {
        var row = Proportion(500, 0.3).Measure(targetCV: 0.05).Single();
        Near(Math.Sqrt(0.3 * 0.7 / 500), row.StandardError, 1e-7);
        Assert.Equal((0, (long)Math.Ceiling(0.7 / 0.3 / 0.0025)), (row.Bias, row.TagsNeeded));
    }

    [Fact]
    public void Planted_tags_set_a_floor_that_more_releases_cannot_pass()
    {
        ExpectedEstimate Measure(int tags, double target) =>
            TagScenario
                .Create(Truth with { PlantedTags = [50] }, new StudyDesign { Tagged = [tags] })
                .Measure([new TagModel()], target, (_, name) => name == "F[2]")
                .Single();
        var needed = (int)Measure(1000, 0.15).TagsNeeded!;
        Assert.InRange(Measure(needed, 0.15).RelativeSE!.Value, 14.98, 15);
        Assert.True(Measure(1000, 0.05).TagsNeeded > needed * 9);
    }

    [Fact]
    public void Bias_and_power_without_simulation_match_Waterhouse()
    {
        // Chapter 3, table 4: F* is three quarters of F, and the mixed model gives M = 0.163.
        var truth = Truth with
        {
            Kind = ModelKind.PartialMixing,
            MixingTime = [0.5],
            ReportingRate = 1,
            UnmixedFishingMortality = Rate.Known(0.15, 0.225, 0.1875),
        };
        var scenario = TagScenario.Create(
            truth,
            new StudyDesign { Tagged = [1000, 1000, 1000], PartLengths = [0.5, 0.5] }
        );
        Near(
            -0.0373,
            scenario.Measure([new TagModel { ReportingRate = 1 }]).Single(row => row.Name == "M").Bias,
            0.001
        );
        // AIC picks the delayed model 93.1% of the time, and AIC is the test that rejects above 6 on 3 df.
        Near(0.931, scenario.MeasurePower(alpha: FitStatistics.PValue(6, 3)!.Value).Power, 4 * 0.0025);
        Near(0.05, Scenario.MeasurePower().Power, 1e-6);
    }
}
