namespace TagPS.Tests;

public class FitFindingsTests
{
    [Fact]
    public void Only_a_reporting_rate_without_outside_data_is_called_weak()
    {
        Assert.Contains(new TagModel().Fit(Matrix("lake-trout.csv")).Warnings, warning =>
            warning.Contains("returns alone")
        );
        Assert.Empty(new TagModel().Fit(Matrix("simulated-high-reward.csv")).Warnings);
        Assert.Empty(Published.Fit(Trout).Warnings);
    }

    [Fact]
    public void A_fit_that_fails_gives_no_numbers_and_is_never_compared_silently()
    {
        var (failed, good) = ((Published with { MaxIterations = 1, Name = "Hasty" }).Fit(Trout), Published.Fit(Trout));
        Assert.False(failed.Converged);
        Assert.Equal((null, "Failed"), (failed.Row("M").Estimate, failed.Row("M").Status));
        Refuses("NotConverged", () => ModelComparison.Compare([failed, good]), "Hasty");
        Refuses("NotConverged", () => failed.TestFit());
        var warnings = new List<string>();
        Assert.Same(
            good,
            ModelComparison.Compare([failed, good], work: new Work { Warning = warnings.Add }).Single().Fit
        );
        Assert.Contains("Hasty", Assert.Single(warnings));
    }
}
