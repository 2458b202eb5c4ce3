namespace TagPS.Tests;

public class IntervalsTests
{
    private const double Critical = 3.841458820694124;
    private static readonly IntervalOptions Profile = new() { Method = IntervalMethod.Profile };

    [Theory]
    [InlineData("lake-trout-5-years.csv", 0.0421, 0.1804)]
    [InlineData("lake-trout-unmixed.csv", 0, 0.1143)]
    public void Profile_of_M_matches_the_reference(string file, double lower, double upper)
    {
        var m = Published.Fit(Matrix(file)).GetEstimates(Profile, row => row.Name == "M").Single();
        Near(lower, m.Lower, lower == 0 ? 0 : 0.00005);
        Near(upper, m.Upper, 0.00005);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2.5)]
    public void Fixing_a_rate_at_its_profile_limit_costs_the_critical_deviance(double cHat)
    {
        var model = Published with { ReportingRate = 0.12 };
        var fit = model.Fit(Trout);
        var m = fit.GetEstimates(Profile with { CHat = cHat }).Row("M");
        Assert.Equal(("AtBound", 0), (m.Status, m.Lower));
        Near(
            Critical * cHat,
            2 * (fit.LogLikelihood - (model with { NaturalMortality = m.Upper!.Value }).Fit(Trout).LogLikelihood),
            0.002
        );
    }

    [Fact]
    public void Profile_of_a_derived_rate_is_that_of_the_same_rate_as_a_parameter()
    {
        // With F and M constant, the model is Brownie3 in other parameters.
        var derived = (Published with { FishingMortality = "Constant" })
            .Fit(Trout)
            .GetEstimates(Profile)
            .Row("S[1962]");
        var direct = new TagModel { Kind = ModelKind.Brownie3 }
            .Fit(Trout)
            .GetEstimates(Profile)
            .Row("S");
        Near(direct.Lower!.Value, derived.Lower, 1e-5);
        Near(direct.Upper!.Value, derived.Upper, 1e-5);
    }

    [Fact]
    public void Profile_of_a_binomial_without_successes_has_its_closed_form()
    {
        var f = new TagModel { Kind = ModelKind.Brownie1 }
            .Fit(
                RecoveryMatrix.Create(
                    [200],
                    [
                        [0],
                    ]
                )
            )
            .GetEstimates(Profile)
            .Row("f[1]");
        Near(1 - Math.Exp(-Critical / 400), f.Upper, 1e-6);
    }

    [Fact]
    public void A_rate_without_an_upper_limit_says_so()
    {
        // 17 of 100 is within chance of the 18 that total harvest would bring.
        var fit = (Published with { NaturalMortality = 0.0 }).Fit(
            RecoveryMatrix.Create(
                [100],
                [
                    [17],
                ]
            )
        );
        Assert.Equal(double.PositiveInfinity, fit.GetEstimates(Profile).Row("F[1]").Upper);
    }

    [Fact]
    public void Wald_intervals_use_the_log_and_logit_scales_and_widen_with_overdispersion()
    {
        var rows = Published
            .Fit(Trout)
            .GetEstimates(
                new IntervalOptions
                {
                    Method = IntervalMethod.Wald,
                    CHat = 4,
                    Level = 0.9,
                }
            );
        var (m, s) = (rows.Row("M"), rows.Row("S[1960]"));
        Near(2 * 0.03522, m.StandardError, 0.0001);
        Near(m.Estimate!.Value * Math.Exp(1.6448536 * m.StandardError!.Value / m.Estimate.Value), m.Upper, 1e-6);
        var survival = s.Estimate!.Value;
        Near(
            Math.Log(survival / (1 - survival)) - (1.6448536 * s.StandardError!.Value / (survival * (1 - survival))),
            Math.Log(s.Lower!.Value / (1 - s.Lower.Value)),
            1e-6
        );
    }

    [Fact]
    public void Bootstrap_of_a_binomial_gives_its_quantiles_and_repeats_with_its_seed()
    {
        var fit = new TagModel { Kind = ModelKind.Brownie1 }.Fit(
            RecoveryMatrix.Create(
                [10_000],
                [
                    [3000],
                ]
            )
        );
        var options = new IntervalOptions
        {
            Method = IntervalMethod.Bootstrap,
            Replicates = 4000,
            Seed = 5,
        };
        var f = fit.GetEstimates(options).Row("f[1]");
        // The 2.5% quantile of 4,000 draws has a standard error of 0.042 standard deviations.
        var deviation = Math.Sqrt(0.3 * 0.7 / 10_000);
        Near(0.3 - (1.96 * deviation), f.Lower, 4 * 0.042 * deviation);
        Near(0.3 + (1.96 * deviation), f.Upper, 4 * 0.042 * deviation);
        Assert.Equal(f, fit.GetEstimates(options).Row("f[1]"));
    }

    [Fact]
    public void Long_work_can_be_cancelled()
    {
        using var stop = new CancellationTokenSource();
        var options = new IntervalOptions { Method = IntervalMethod.Bootstrap, Replicates = int.MaxValue };
        Assert.ThrowsAny<OperationCanceledException>(() =>
            Published
                .Fit(Trout)
                .GetEstimates(options, work: new Work { Cancellation = stop.Token, Progress = _ => stop.Cancel() })
        );
    }
}
