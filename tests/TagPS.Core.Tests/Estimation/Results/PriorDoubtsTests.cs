namespace TagPS.Tests;

/// <summary>Rows that rest on their priors say so, whether they are the fit's own or derived from it.</summary>
public class PriorDoubtsTests
{
    [Fact]
    public void Derived_row_rests_on_the_prior_that_its_rate_rests_on()
    {
        var priors = new Dictionary<string, string> { ["F[1963]"] = "LogNormal(-0.5, 0.02)" };
        var fit = (Published with { NaturalMortality = 0.12 }).FitBayes(Trout, new BayesOptions { Priors = priors });

        var doubted = Derive(fit, "u[1963]");
        var sound = Derive(fit, "u[1961]");

        Assert.Equal("RestsOnPrior", doubted.Status);
        Assert.Contains("F[1963]", doubted.Note);
        Assert.Contains("RestsOnPrior", doubted.Cautions);
        Assert.Equal("Derived", sound.Status);
        Assert.Null(sound.Note);
        Assert.Empty(sound.Cautions);
    }

    [Fact]
    public void Derived_row_of_a_short_run_has_not_converged()
    {
        var row = Derive(Published.FitBayes(Trout, new BayesOptions { Draws = 30 }), "u[1963]");

        Assert.Equal("NotConverged", row.Status);
        Assert.Contains("NotConverged", row.Cautions);
    }

    [Theory]
    [InlineData("Random(Year)", "Constant", "Uniform(0, 5)")]
    [InlineData("Year", null, "Uniform(0, 5)")]
    [InlineData("Constant", null, "Uniform(0, 0.4)")]
    public void Every_row_that_rests_on_a_prior_has_a_caution(string natural, string? shedding, string priorOfF)
    {
        var model = Published with
        {
            NaturalMortality = natural,
            SheddingRateFormula = shedding is null ? null : Rate.Parse(shedding),
        };
        var priors = new Dictionary<string, string> { ["F"] = priorOfF };
        var fit = model.FitBayes(Trout, new BayesOptions { Priors = priors });

        var resting = fit.Estimates.Where(row => row.Status == "RestsOnPrior").ToList();

        Assert.NotEmpty(resting);
        Assert.All(resting, row => Assert.Matches("RestsOnPrior|PressesOnPrior|Confounded", row.Cautions));
    }

    private static TagEstimate Derive(TagBayesFit fit, string name) =>
        fit.Derive([fit.Estimates.Row(name).Source.Quantity], new IntervalOptions(), Work.Quiet)[0].Row;
}
