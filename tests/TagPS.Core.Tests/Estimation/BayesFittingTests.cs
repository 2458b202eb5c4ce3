namespace TagPS.Tests;

/// <summary>Seeds, warnings, checks and saving of Bayesian fits.</summary>
public class BayesFittingTests
{
    private static readonly TagModel RandomF = new() { ReportingRate = 0.18, FishingMortality = "Random(Year)" };

    [Fact]
    public void Seed_gives_the_same_draws_on_any_number_of_threads()
    {
        IReadOnlyList<double> Draws(int seed, int threads) =>
            RandomF.FitBayes(Trout, new BayesOptions { Seed = seed, ThrottleLimit = threads }).GetDraws("M");

        Assert.Equal(Draws(7, 1), Draws(7, 4));
        Assert.NotEqual(Draws(7, 1), Draws(8, 1));
    }

    [Fact]
    public void Shedding_is_not_told_from_a_random_M()
    {
        var fit = (Published with { NaturalMortality = "Random(Year)", SheddingRateFormula = "Constant" }).FitBayes(
            Trout
        );

        Assert.Equal("RestsOnPrior", fit.Estimates.Row("L").Status);
    }

    [Fact]
    public void Too_many_draws_are_refused_before_sampling() =>
        Refuses(
            "LimitExceeded",
            () => RandomF.FitBayes(Trout, new BayesOptions { Draws = int.MaxValue }),
            "25,000,000"
        );

    [Fact]
    public void Short_run_says_that_it_has_not_converged_and_its_cure_works()
    {
        var fit = Published.FitBayes(Trout, new BayesOptions { Draws = 30 });

        Assert.False(fit.Converged);
        Assert.Contains("-Draws 1000", fit.Warnings[0]);
        Assert.All(fit.Estimates.Where(row => row.Status != "Fixed"), row => Assert.Equal("NotConverged", row.Status));
        Assert.Empty(Published.FitBayes(Trout, new BayesOptions { Draws = 1000 }).Warnings);
    }

    [Fact]
    public void Waic_is_close_to_aic_and_the_check_sees_non_mixing()
    {
        TagModel[] models = [Published, Published with { Kind = ModelKind.NonMixed }];
        var fits = Array.ConvertAll(models, model => model.FitBayes(Matrix("lake-trout-unmixed.csv")));
        var ranking = BayesComparison.Compare(fits);

        // Hoenig et al. (1998b), table 6: log-likelihoods of -1985.3 and -1972.7, with 6 and 10 parameters.
        Near(3965.4, ranking[0].WAIC, 2);
        Near(3982.6, ranking[1].WAIC, 2);
        Assert.True(fits[0].TestFit() is { LackOfFitPValue: < 0.01, Patterns: [{ Kind: "Diagonal" }, ..] });
        Assert.True(fits[1].TestFit().LackOfFitPValue > 0.1);
    }

    [Fact]
    public void Saved_fit_opens_with_the_same_draws_and_an_altered_one_is_refused()
    {
        using var folder = new ScratchFolder();
        var model = new TagModel
        {
            ReportingRate = "0.18 +- 0.02",
            Effort = [new(null, 370)],
            Catchability = "Random(Year)",
        };
        var fit = model.FitBayes(
            Trout,
            new BayesOptions
            {
                Seed = 3,
                Priors = new Dictionary<string, string> { ["M"] = "LogNormal(-2, 1)" },
            }
        );
        FitFile.WriteAll(folder["fits.json"], [fit, Published.Fit(Trout)]);
        var again = Assert.IsType<TagBayesFit>(FitFile.ReadAll(folder["fits.json"])[0]);
        var altered = folder.Write(
            "altered.json",
            File.ReadAllText(folder["fits.json"]).Replace("\"Tagged\": 1048", "\"Tagged\": 1148")
        );

        Assert.Equal(fit.Estimates, again.Estimates);
        Assert.Equal(fit.GetDraws("q intercept"), again.GetDraws("q intercept"));
        Assert.Equal(fit.Priors.Select(prior => $"{prior}"), again.Priors.Select(prior => $"{prior}"));
        Assert.Equal(fit.TestFit().LackOfFitPValue, again.TestFit().LackOfFitPValue);
        Refuses("InvalidFitFile", () => FitFile.ReadAll(altered), "WAIC");
    }

    [Fact]
    public void Scenario_draws_its_random_years_afresh_and_judges_each_replicate_by_its_own()
    {
        var truth = new TagModel
        {
            FishingMortality = "0.3 + Random(Year; SD=0.4)",
            NaturalMortality = 0.2,
            ReportingRate = 0.5,
        };
        var scenario = TagScenario.Create(truth, new StudyDesign { Tagged = [20_000], Years = 4 });
        var f = Simulator
            .Run(scenario, options: new SimulationOptions { Replicates = 2000 })
            .Single(row => row.Name == "F[2]");

        // The mean of a lognormal, within four Monte Carlo errors.
        Near(0.3 * Math.Exp(0.08), f.Truth, 0.012);
        Near(0.95, f.Coverage, 0.02);
        Near(f.MeanStandardError!.Value, f.Rmse, 0.002);
        Refuses("RandomEffects", () => Simulator.Run(scenario, [RandomF]), "-DataOnly");
        Refuses(
            "UnknownTruth",
            () =>
                TagScenario.Create(
                    truth with
                    {
                        FishingMortality = "0.3 + Random(Year)",
                    },
                    new StudyDesign { Tagged = [100], Years = 4 }
                ),
            "SD="
        );
    }
}
