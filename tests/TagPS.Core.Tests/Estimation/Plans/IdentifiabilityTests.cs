namespace TagPS.Tests;

public class IdentifiabilityTests
{
    [Fact]
    public void F_and_M_by_year_are_confounded_in_the_last_year()
    {
        var fit = new TagModel { ReportingRate = 0.18, NaturalMortality = "Year" }.Fit(Trout);
        Assert.Equal(9, fit.ParameterCount);
        Assert.Equal(
            ["F[1964]", "M[1964]", "Z[1964]", "S[1964]"],
            fit.Estimates.Where(row => row.Status == "Confounded").Select(row => row.Name)
        );
        Assert.All(fit.Estimates.Where(row => row.Status == "Confounded"), row =>
            Assert.Null(row.Estimate ?? row.StandardError)
        );
        Assert.Equal("Derived", fit.Row("u[1964]").Status);
        Assert.Contains(
            "F and M cannot be separated in 1964: hold M constant (-NaturalMortality Constant).",
            fit.Warnings
        );
    }

    [Fact]
    public void Estimable_products_stand_in_for_confounded_rates()
    {
        // With one release, each product is just a cell's share of the tags.
        var fit = new TagModel { Kind = ModelKind.Brownie1 }.Fit(
            RecoveryMatrix.Create(
                [1000],
                [
                    [100, 60, 20],
                ]
            )
        );
        Assert.Equal(3, fit.ParameterCount);
        Near(0.06, fit.Row("S[1]*f[2]").Estimate, 1e-8);
        Near(Math.Sqrt(0.02 * 0.98 / 1000), fit.Row("S[1]*S[2]*f[3]").StandardError, 1e-7);
    }

    [Fact]
    public void A_year_without_releases_confounds_the_survivals_on_either_side()
    {
        var fit = new TagModel { Kind = ModelKind.Brownie1 }.Fit(Matrix("simulated-years-without-releases.csv"));
        Assert.Equal(
            ["Confounded", "Confounded", "Derived", "Derived"],
            new[] { "S[1997]", "S[1998]", "S[1997]*S[1998]", "S[1997]*f[1998]" }.Select(name => fit.Row(name).Status)
        );
    }

    [Fact]
    public void A_confounded_reporting_rate_leaves_survival_and_recovery_rates()
    {
        var (fit, brownie) = (
            new TagModel { NaturalMortality = "Year" }.Fit(Trout),
            new TagModel { Kind = ModelKind.Brownie1 }.Fit(Trout)
        );
        Assert.Equal((9, "Confounded"), (fit.ParameterCount, fit.Row("lambda").Status));
        Near(brownie.Row("S[1961]").Estimate!.Value, fit.Row("S[1961]").Estimate, 1e-6);
        Near(brownie.Row("S[1961]").StandardError!.Value, fit.Row("S[1961]").StandardError, 1e-5);
        Near(brownie.Row("f[1962]").Estimate!.Value, fit.Row("f[1962]").Estimate, 1e-6);
    }
}
