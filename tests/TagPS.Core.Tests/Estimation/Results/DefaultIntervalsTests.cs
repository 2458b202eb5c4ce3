namespace TagPS.Tests;

public class DefaultIntervalsTests
{
    private static readonly TagModel HalfReported = new() { ReportingRate = 0.5 };

    private static RecoveryMatrix SmallM => MatrixFile.Read(DataFile("cautions/small-m.csv")).Single();

    [Fact]
    public void A_small_M_has_the_limits_of_its_profile()
    {
        var m = HalfReported.Fit(SmallM).Row("M");
        Assert.Equal(0, m.Lower);
        Near(0.121, m.Upper, 0.0005);
    }

    [Theory]
    [InlineData("0.18 +- 0.04", 0.269)]
    [InlineData("0.145", 0.052)]
    public void A_reporting_rate_that_leaves_M_near_0_gives_it_its_profile(string reporting, double upper)
    {
        var m = new TagModel { ReportingRate = reporting }
            .Fit(Matrix("lake-trout.csv"))
            .Row("M");
        Assert.Equal(0, m.Lower);
        Near(upper, m.Upper, 0.0005);
    }

    [Theory]
    [InlineData(0.8, 1)]
    [InlineData(0.99, 2.5)]
    public void Fixing_M_at_its_default_limit_costs_the_critical_deviance(double level, double cHat)
    {
        var fit = HalfReported.Fit(SmallM);
        var m = fit.GetEstimates(new IntervalOptions { Level = level, CHat = cHat }).Row("M");
        var held = (HalfReported with { NaturalMortality = m.Upper!.Value }).Fit(SmallM);
        var critical = cHat * MathNet.Numerics.Distributions.ChiSquared.InvCDF(1, level);
        Near(critical, 2 * (fit.LogLikelihood - held.LogLikelihood), 0.002);
    }

    [Fact]
    public void A_rate_that_carries_M_to_its_bound_has_its_profile_too()
    {
        var fit = HalfReported.Fit(SmallM);
        var profiled = fit.GetEstimates(new IntervalOptions { Method = IntervalMethod.Profile }).Row("S[2]");
        Near(profiled.Lower!.Value, fit.Row("S[2]").Lower, 1e-4);
        Near(profiled.Upper!.Value, fit.Row("S[2]").Upper, 1e-4);
    }

    [Fact]
    public void Wald_by_name_stays_on_the_log_scale()
    {
        var wald = new IntervalOptions { Method = IntervalMethod.Wald };
        Near(1446, HalfReported.Fit(SmallM).GetEstimates(wald).Row("M").Upper, 1);
    }

    [Theory]
    [InlineData(2, "Profile")]
    [InlineData(12, "Wald")]
    [InlineData(100, "Wald")]
    [InlineData(197, "Profile")]
    public void A_proportion_is_profiled_only_near_0_or_1(int returns, string interval)
    {
        int[] counts = [returns];
        var fit = new TagModel { Kind = ModelKind.Brownie1 }.Fit(RecoveryMatrix.Create([200], [counts]));
        Assert.Equal(interval, fit.Row("f[1]").Interval);
    }

    [Fact]
    public void Limits_from_the_error_alone_are_near_the_profile()
    {
        var fit = HalfReported.Fit(SmallM);
        var m = fit.Row("M");
        var ofM = NearBounds.Approximate(m.Source.Quantity, m.Estimate!.Value, 1.96 * m.StandardError!.Value);
        Assert.Equal(0, ofM.Lower);
        Near(0.121, ofM.Upper, 0.01);

        // The profile of a Poisson count of 1 runs from 0.057 to 4.40.
        var ofOne = NearBounds.Approximate(fit.Row("F[1]").Source.Quantity, 1, 1.96);
        Near(0.057, ofOne.Lower, 0.02);
        Near(4.40, ofOne.Upper, 0.15);
    }
}
