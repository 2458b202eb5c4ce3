namespace TagPS.Tests;

public class TruthfulFitTests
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

    [Fact]
    public void Without_recoveries_F_is_at_zero_and_M_gets_no_number()
    {
        var fit = Published.Fit(
            RecoveryMatrix.Create(
                [50, 50, 50],
                [
                    [0, 0, 0],
                    [0, 0],
                    [0],
                ]
            )
        );
        Assert.True(fit.Converged);
        Assert.Equal((0, "AtBound"), (fit.Row("F[1]").Estimate, fit.Row("F[1]").Status));
        Assert.Equal((null, "Confounded"), (fit.Row("M").Estimate, fit.Row("M").Status));
        Assert.Equal(4, fit.ParameterCount);
    }

    [Fact]
    public void A_cohort_that_all_came_back_keeps_its_probabilities_within_1()
    {
        var fit = new TagModel { Kind = ModelKind.Brownie1 }.Fit(
            RecoveryMatrix.Create(
                [4, 100],
                [
                    [3, 1],
                    [30],
                ]
            )
        );
        Assert.True(fit.Converged);
        Near(0.75, fit.Row("f[1]").Estimate, 1e-4);
        Near(0.25 / 0.3, fit.Row("S[1]").Estimate, 1e-4);
        Assert.Contains(fit.Warnings, warning => warning.Contains("every tag of cohort 1"));
        Assert.Equal(
            "AtBound",
            new TagModel { Kind = ModelKind.Brownie1 }
                .Fit(
                    RecoveryMatrix.Create(
                        [10],
                        [
                            [10],
                        ]
                    )
                )
                .Row("f[1]")
                .Status
        );
    }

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

    [Fact]
    public void Windows_reproduce_the_stability_analysis()
    {
        // Hoenig et al. (1998a), figure 1.
        List<TagFit> Fits(int years) =>
            [
                .. new TagModel()
                    .Windows(Matrix("lake-trout.csv"), years)
                    .Select(window => window.Model.Fit(window.Data)),
            ];
        Assert.Equal([0.155, 0.297], Fits(9).Select(fit => Math.Round(fit.Row("lambda").Estimate!.Value, 3)));
        Assert.Equal(("Mixed 1960-1967", "AtBound"), (Fits(8)[0].Name, Fits(8)[0].Row("M").Status));
    }

    [Fact]
    public void A_window_takes_its_own_years_from_a_list()
    {
        var last = (Published with { ReportingRate = Rate.Known(0.1, 0.15, 0.2, 0.25, 0.3) }).Windows(Trout, 3).Last();
        Near(
            (Published with { ReportingRate = Rate.Known(0.2, 0.25, 0.3) }).Fit(Trout.SelectYears(1962)).LogLikelihood,
            last.Model.Fit(last.Data).LogLikelihood,
            1e-9
        );
    }
}
