namespace TagPS.Tests;

public class TagEstimateTests
{
    [Fact]
    public void Derived_rates_follow_from_F_and_M_with_delta_method_errors()
    {
        var fit = Published.Fit(Trout);
        var (f, m) = (fit.Row("F[1961]").Estimate!.Value, fit.Row("M").Estimate!.Value);
        var error = Math.Sqrt(
            fit.Covariance["F[1961]", "F[1961]"] + fit.Covariance["M", "M"] + (2 * fit.Covariance["F[1961]", "M"])
        );
        Near(f + m, fit.Row("Z[1961]").Estimate, 1e-12);
        Near(error, fit.Row("Z[1961]").StandardError, 1e-12);
        Near(Math.Exp(-f - m) * error, fit.Row("S[1961]").StandardError, 1e-12);
        Near(Math.Exp(-m / 2) * f / (f + (m / 2)) * (1 - Math.Exp(-f - (m / 2))), fit.Row("u[1961]").Estimate, 1e-12);
    }
}
