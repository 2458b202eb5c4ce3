namespace TagPS.Tests;

public class GoodnessOfFitTests
{
    [Fact]
    public void A_model_that_fits_has_no_patterns_and_its_bootstrap_agrees_with_chi_square()
    {
        // Hoenig et al. (1998b), table 4: chi-square 8.13 on 9 df, P = 0.52.
        var test = Published.Fit(Trout).TestFit(bootstrap: 2000);
        Near(0.52, test.PValue, 0.005);
        Near(8.13 / 9, test.CHat, 0.001);
        Near(0.52, test.BootstrapPValue, 0.04);
        Near(8.13 / 9, test.BootstrapCHat, 0.04);
        Assert.Empty(test.Patterns);
    }

    [Fact]
    public void Pooling_and_deviance_follow_their_definitions()
    {
        // Known rates expect 8, 4, 2, 1 and 0.5, and 64.5 never seen; the last three merge.
        var fit = new TagModel
        {
            Kind = ModelKind.Brownie3,
            Survival = 0.5,
            RecoveryRate = 0.1,
        }.Fit(
            RecoveryMatrix.Create(
                [80],
                [
                    [10, 4, 0, 2, 0],
                ]
            )
        );
        var test = fit.TestFit();
        Near((4 / 8.0) + 0 + 2 + 1 + 0.5 + (0.25 / 64.5), test.ChiSquare, 1e-9);
        Near((4 / 8.0) + 0 + (2.25 / 3.5) + (0.25 / 64.5), test.PooledChiSquare, 1e-9);
        Near(2 * ((10 * Math.Log(10 / 8.0)) + (2 * Math.Log(2)) + (64 * Math.Log(64 / 64.5))), test.Deviance, 1e-9);
        Assert.Equal((5, 3), (test.DegreesOfFreedom, test.PooledDegreesOfFreedom));
        Near(test.ChiSquare, fit.GetResiduals(includeNeverSeen: true).Sum(cell => cell.Residual * cell.Residual), 1e-9);
    }

    [Fact]
    public void Non_mixing_and_fouling_show_on_the_diagonal()
    {
        var unmixed = Published.Fit(Matrix("lake-trout-unmixed.csv")).TestFit().Patterns[0];
        Assert.Equal(("Diagonal", -1), (unmixed.Kind, Math.Sign(unmixed.Score)));
        var fouled = new TagModel { Kind = ModelKind.Brownie1 }
            .Fit(Matrix("lake-trout-halves-fouled.csv"))
            .TestFit()
            .Patterns[0];
        Assert.Equal(("Diagonal", 1), (fouled.Kind, Math.Sign(fouled.Score)));
    }

    [Theory]
    [InlineData("Row", 3)]
    [InlineData("Column", 4)]
    public void One_odd_release_or_year_is_named(string kind, int year)
    {
        var rows = Enumerable
            .Range(1, 6)
            .Select(i =>
                Enumerable
                    .Range(i, 7 - i)
                    .Select(j => (int)(400 * Math.Pow(0.6, j - i) * ((kind == "Row" ? i : j) == year ? 0.7 : 1)))
                    .ToArray()
            );
        var pattern = new TagModel { Kind = ModelKind.Brownie3 }
            .Fit(RecoveryMatrix.Create([.. Enumerable.Repeat(4000, 6)], [.. rows]))
            .TestFit()
            .Patterns.Single();
        Assert.Equal((kind, year), (pattern.Kind, pattern.Year));
    }

    [OutsideFact]
    public void Sparse_peregrine_counts_are_not_called_overdispersed()
    {
        var model = new TagModel
        {
            Kind = ModelKind.Seber,
            Survival = "Age(0; 1+)",
            ReportingRate = "Trend(Year)",
        };
        var test = model.Fit(OutsideData.Matrix("peregrine.csv")).TestFit();
        Near(9.2, test.CHat, 0.05);
        Assert.InRange(test.Overdispersion!.Value, 0.7, 1.4);
    }
}
