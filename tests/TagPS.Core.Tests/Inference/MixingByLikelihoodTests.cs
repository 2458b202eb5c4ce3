namespace TagPS.Tests;

public class MixingByLikelihoodTests
{
    [Theory]
    [InlineData("lake-trout-5-years.csv", 1.61)]
    [InlineData("lake-trout-unmixed.csv", 25.22)]
    public void Likelihood_ratio_matches_the_paper(string file, double statistic)
    {
        var test = MixingByLikelihood.Test(Matrix(file), Published with { Kind = ModelKind.NonMixed });
        Near(statistic, test.Statistic, 0.005);
        Assert.Equal((4, 44 + (statistic > 2 ? 11 : 0)), (test.DegreesOfFreedom, test.Observed["1960", "1961"]));
    }

    [Fact]
    public void Partial_mixing_is_tested_too()
    {
        var data = Matrix("lake-trout-halves-delayed.csv");
        var test = MixingByLikelihood.Test(
            data,
            new TagModel
            {
                Kind = ModelKind.PartialMixing,
                MixingTime = [0.5],
                ReportingRate = 0.18,
            }
        );
        Near(
            2
                * (
                    -2357.2514
                    - new TagModel { ReportingRate = 0.18 }
                        .Fit(data)
                        .LogLikelihood
                ),
            test.Statistic,
            0.002
        );
        Assert.Equal(5, test.DegreesOfFreedom);
    }

    [Fact]
    public void Fits_that_differ_in_something_else_are_not_a_test_of_mixing() =>
        Refuses(
            "NotNested",
            () =>
                MixingByLikelihood.Test(
                    Published.Fit(Trout),
                    (Published with { FishingMortality = "Constant" }).Fit(Trout)
                ),
            "new tags"
        );
}
