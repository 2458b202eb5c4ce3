namespace TagPS.Tests;

public class PriorTests
{
    private static readonly TagModel RandomF = new() { ReportingRate = 0.18, FishingMortality = "Random(Year)" };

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
}
