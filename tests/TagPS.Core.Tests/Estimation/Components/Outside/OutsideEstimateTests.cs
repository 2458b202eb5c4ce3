namespace TagPS.Tests;

/// <summary>A rate that is given with its standard error.</summary>
public class OutsideEstimateTests
{
    private static readonly TagModel Brownie = new() { Kind = ModelKind.Brownie3 };

    [Fact]
    public void A_tiny_error_gives_the_fit_with_a_known_rate()
    {
        var (known, measured) = (
            Published.Fit(Trout),
            (Published with { ReportingRate = "0.18 +- 0.000001" }).Fit(Trout)
        );
        Near(known.LogLikelihood, measured.LogLikelihood, 1e-6);
        Near(known.Row("M").StandardError!.Value, measured.Row("M").StandardError, 1e-5);
        Assert.Equal(known.ParameterCount + 1, measured.ParameterCount);
        Assert.Equal(known.DegreesOfFreedom, measured.DegreesOfFreedom);
    }

    [Fact]
    public void Relative_variances_add_when_the_returns_measure_only_a_product()
    {
        var product = Brownie.Fit(Trout).Row("f");
        var rate = (Brownie with { TagRetentionFormula = "0.8 +- 0.04" }).Fit(Trout).Row("f");
        var relative = Math.Sqrt(
            Math.Pow((product.StandardError / product.Estimate)!.Value, 2) + Math.Pow(0.04 / 0.8, 2)
        );
        Near(product.Estimate!.Value / 0.8, rate.Estimate, 1e-7);
        Near(relative, rate.StandardError / rate.Estimate, 1e-6);
    }

    [Fact]
    public void The_variance_of_shedding_adds_to_that_of_M()
    {
        var total = Published.Fit(Trout).Row("M");
        var natural = (Published with { SheddingRateFormula = "0.05 +- 0.02" }).Fit(Trout).Row("M");
        Near(total.Estimate!.Value - 0.05, natural.Estimate, 1e-6);
        Near(double.Hypot(total.StandardError!.Value, 0.02), natural.StandardError, 1e-6);
    }

    [Fact]
    public void A_bootstrap_draws_the_estimate_afresh()
    {
        var fit = (Brownie with { TagRetentionFormula = "0.8 +- 0.04" }).Fit(Trout);
        var row = fit.GetEstimates(new IntervalOptions { Method = IntervalMethod.Bootstrap, Replicates = 4000 })
            .Row("rho");
        Near(0.8 - (1.96 * 0.04), row.Lower, 0.006);
        Near(0.8 + (1.96 * 0.04), row.Upper, 0.006);
    }

    [Fact]
    public void A_simulation_draws_it_afresh_and_its_intervals_cover()
    {
        var truth = new TagModel
        {
            FishingMortality = 0.3,
            NaturalMortality = 0.3,
            ReportingRate = "0.5 +- 0.04",
        };
        var rows = Simulator.Run(
            TagScenario.Create(truth, new StudyDesign { Tagged = [2000], Years = 4 }),
            options: new SimulationOptions { Replicates = 4000 }
        );
        Near(0.04, rows.Single(row => row.Name == "lambda").StandardDeviation, 0.002);
        Near(0.95, rows.Single(row => row.Name == "M").Coverage, 0.015);
    }

    [Fact]
    public void A_known_rate_draws_a_note_and_no_warning()
    {
        var fit = Published.Fit(Trout);
        Assert.Empty(fit.Warnings);
        Assert.Contains("leave out its uncertainty", Assert.Single(fit.Notes));
        Assert.Empty((Published with { ReportingRate = "0.18 +- 0.01" }).Fit(Trout).Notes);
    }

    [Fact]
    public void Fits_with_different_estimates_are_not_compared() =>
        Refuses(
            "DifferentData",
            () =>
                ModelComparison.Compare([
                    (Published with { ReportingRate = "0.18 +- 0.04" }).Fit(Trout),
                    (Published with { ReportingRate = "0.2 +- 0.04" }).Fit(Trout),
                ]),
            "outside estimates are data too"
        );
}
