namespace TagPS.Tests;

/// <summary>Priors, random terms, warnings, checks and saving of Bayesian fits.</summary>
public class BayesFitTests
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
    public void Defaults_are_the_stated_ones_and_a_name_overrules_a_word()
    {
        var heat = new Dictionary<string, YearSeries> { ["Heat"] = new([2, 4, 6, 8, 10]) };
        var model = new TagModel
        {
            Effort = [new(null, 200)],
            NaturalMortality = "Trend(Heat)",
            Covariate = heat,
            ReportingRate = "Year(1960=0.18; 1961) + Random(Year)",
        };
        var priors = PriorChoice
            .For(new Plan(model, Trout), new Dictionary<string, string>())
            .Select(prior => $"{prior.Quantity.Name} {prior.Prior}");
        var given = PriorChoice.For(
            new Plan(Published, Trout),
            new Dictionary<string, string> { ["F[1961]"] = "Gamma(2, 4)", ["fishingmortality"] = "HalfNormal(1)" }
        );

        // The covariate's SD is the root of 10.
        Assert.Equal(
            [
                "q Uniform(0, 0.025)",
                "M intercept Normal(-1.5, 2)",
                "M slope Normal(0, 0.632456)",
                "lambda intercept Logistic(0, 1)",
                "lambda effect[1961] Normal(0, 2)",
                "lambda SD HalfNormal(1)",
            ],
            priors
        );
        Assert.Equal(
            ["HalfNormal(1)", "Gamma(2, 4)", "HalfNormal(1)", "HalfNormal(1)", "HalfNormal(1)", "Uniform(0, 5)"],
            given.Select(prior => $"{prior.Prior}")
        );
    }

    [Theory]
    [InlineData("Uniform(0.3, 1)", "presses")]
    [InlineData("Normal(0.5, 0.05)", "pull M far")]
    public void Prior_that_the_data_contradict_draws_a_warning(string prior, string phrase) =>
        Assert.Contains(
            Published
                .FitBayes(
                    Matrix("lake-trout.csv"),
                    new BayesOptions { Priors = new Dictionary<string, string> { ["M"] = prior } }
                )
                .Warnings,
            warning => warning.Contains(phrase, StringComparison.Ordinal)
        );

    [Fact]
    public void Shedding_is_not_told_from_a_random_M()
    {
        var fit = (Published with { NaturalMortality = "Random(Year)", SheddingRateFormula = "Constant" }).FitBayes(
            Trout
        );

        Assert.Equal("RestsOnPrior", fit.Estimates.Row("L").Status);
    }

    [Theory]
    [InlineData("M", "Cauchy(0, 1)", "LogNormal(meanlog, sdlog)")]
    [InlineData("M", "Normal(0,2, 0,1)", "decimal points")]
    [InlineData("M", "Normal(0.2, 0)", "above 0")]
    [InlineData("M", "Uniform(1, 0)", "lower end")]
    [InlineData("M", "Uniform(-2, -1)", "no mass")]
    [InlineData("M", "Normal(-5, 0.1)", "no mass")]
    [InlineData("Mortality", "Beta(1, 1)", "NaturalMortality")]
    [InlineData("ReportingRate", "Beta(1, 1)", "is known")]
    [InlineData("FishingMortality", "Beta(1, 1)", "FishingMortalityIntercept")]
    [InlineData("FishingMortalityIntercept", "Beta(2, 2)", "Normal prior")]
    [InlineData("FishingMortalityEffect", "Normal(0, 1)", "from its SD")]
    public void Bad_prior_is_refused_with_its_cure(string key, string prior, string cure) =>
        Refuses(
            "InvalidPrior",
            () =>
                RandomF.FitBayes(Trout, new BayesOptions { Priors = new Dictionary<string, string> { [key] = prior } }),
            key,
            cure
        );

    [Theory]
    [InlineData("Sex*Random(Year)", "Random(Year*Sex)")]
    [InlineData("Random(Year)*Age(0)", "Random(Year*Sex)")]
    [InlineData("Random", "Random(Year)")]
    [InlineData("Random(Year + Sex)", "Random(Year*Sex)")]
    [InlineData("Random(Trend(Year))", "term of its own")]
    [InlineData("Year + Random(Year)", "Keep one")]
    [InlineData("Random(Year; SD=-1)", "above 0")]
    [InlineData("0.4 +- 0.1 + Random(Year)", "outside estimate")]
    public void Bad_random_term_is_refused_with_its_cure(string formula, string cure) =>
        Refuses("InvalidRate", () => Rate.Parse(formula), cure);

    [Theory]
    [InlineData("Sex + Random(Year*Sex)", "Sex + Year*Sex")]
    [InlineData("0.6 + Random(Year; SD=0.3)", "Year")]
    [InlineData("Sex(F=0.2; M=0.3) + Random(Year(1-3; 4+)) + Random(Lake)", "Sex(F; M) + Year(1-3; 4+) + Lake")]
    public void Random_terms_read_back_and_maximum_likelihood_refuses_them(string formula, string withFixedEffects)
    {
        Assert.Equal(formula, Rate.Parse(formula).ToString());
        Refuses(
            "RandomEffects",
            () => new TagModel { FishingMortality = formula }.Fit(Lakes),
            "Invoke-TagBayesFit",
            withFixedEffects
        );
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
    public void Rates_that_the_data_leave_to_their_priors_are_named()
    {
        var confounded = new TagModel { Kind = ModelKind.Brownie1 }.FitBayes(
            Parse("Year,Tagged,1,2,3\n1,500,50,30,18\n2,500,,50,30")
        );
        var unbounded = new TagModel { ReportingRate = 0.2, NaturalMortality = 0.2 }.FitBayes(
            Parse("Year,Tagged,1\n1,500,110")
        );
        var tight = Published.FitBayes(
            Trout,
            new BayesOptions { Priors = new Dictionary<string, string> { ["M"] = "Normal(0.11, 0.002)" } }
        );

        Assert.Contains(confounded.Warnings, warning => warning.Contains("S[2] and f[3] cannot be separated"));
        Assert.Equal(
            ["RestsOnPrior", "Derived"],
            [confounded.Estimates.Row("f[3]").Status, confounded.Estimates.Row("S[2]*f[3]").Status]
        );
        Assert.Contains(unbounded.Warnings, warning => warning.Contains("F[1] presses"));
        Assert.Contains("prior of M", Assert.Single(tight.Warnings));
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
