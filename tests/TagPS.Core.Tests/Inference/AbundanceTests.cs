namespace TagPS.Tests;

public class AbundanceTests
{
    private static readonly TagModel Brownie = new() { Kind = ModelKind.Brownie1 };
    private readonly List<string> warnings = [];

    private Work Listening => new() { Warning = warnings.Add };

    [Fact]
    public void One_year_is_Lincolns_estimator_with_all_three_errors()
    {
        var fit = Brownie.Fit(
            RecoveryMatrix.Create(
                [1000],
                [
                    [100],
                ]
            )
        );
        var row = Abundance
            .Estimate(fit, [new(1, 5000) { StandardError = 250 }], "0.5 +- 0.04", work: Listening)
            .Single();

        Near(5000 * 0.5 / 0.1, row.Estimate, 1e-3);
        Near(25_000 * Math.Sqrt((0.9 / 100) + (0.05 * 0.05) + (0.08 * 0.08)), row.StandardError, 1e-3);
        Assert.InRange(25_000, row.Lower!.Value, row.Upper!.Value);
        Assert.Empty(warnings);
    }

    [Fact]
    public void Its_posterior_is_that_of_one_over_a_beta()
    {
        // f is Beta(101, 901), and the mean of 1 / f is (a + b - 1) / (a - 1).
        var fit = Brownie.FitBayes(
            RecoveryMatrix.Create(
                [1000],
                [
                    [100],
                ]
            ),
            new BayesOptions { Draws = 4000 }
        );
        var row = Abundance.Estimate(fit, [new(1, 5000)], 0.5).Single();

        Near(2500 * 1001.0 / 100, row.Estimate, 100);
        Near(2500 / MathNet.Numerics.Distributions.Beta.InvCDF(101, 901, 0.025), row.Upper, 300);
    }

    [Fact]
    public void Each_region_is_divided_by_its_own_Baranov_rate()
    {
        var fit = new TagModel { ReportingRate = 0.5 }.Fit(Matrix("simulated-regions.csv"));
        var (f, m) = (fit.Row("F[1999, Region=Coast]").Estimate!.Value, fit.Row("M").Estimate!.Value);
        var row = Abundance
            .Estimate(fit, [new(1999, 700) { Labels = new Dictionary<string, string> { ["Region"] = "coast" } }])
            .Single();

        Near(700 / (f / (f + m) * (1 - Math.Exp(-f - m))), row.Estimate, 1e-6);
        Assert.Equal(("Abundance", 1999, "Region=Coast"), (row.Parameter, row.Year, row.Group));
        Refuses("MissingColumn", () => Abundance.Estimate(fit, [new(1999, 700)]), "varies by Region");
    }

    [Theory]
    [InlineData(4)]
    [InlineData(0)]
    public void A_weak_exploitation_rate_draws_a_warning(int returns)
    {
        Abundance.Estimate(
            Brownie.Fit(
                RecoveryMatrix.Create(
                    [1000],
                    [
                        [returns],
                    ]
                )
            ),
            [new(1, 5000)],
            0.5,
            work: Listening
        );

        Assert.Contains("too weak to divide by", Assert.Single(warnings));
    }

    [Fact]
    public void Each_group_of_a_finite_model_can_have_its_own_reporting_rate()
    {
        var sexes = MatrixOperations.Join([
            RecoveryMatrix
                .Create(
                    [1000],
                    [
                        [100],
                    ]
                )
                .WithLabel("Sex", "F"),
            RecoveryMatrix
                .Create(
                    [1000],
                    [
                        [50],
                    ]
                )
                .WithLabel("Sex", "M"),
        ]);
        var fit = (Brownie with { RecoveryRate = "Sex" }).Fit(sexes);
        Harvest Of(string sex) => new(1, 5000) { Labels = new Dictionary<string, string> { ["Sex"] = sex } };
        var rows = Abundance.Estimate(fit, [Of("F"), Of("M")], "Sex(F=0.5; M=0.2 +- 0.03)");
        Near(5000 * 0.5 / 0.1, rows[0].Estimate, 1e-3);
        Near(25_000 * Math.Sqrt(0.9 / 100), rows[0].StandardError, 1e-3);
        Near(5000 * 0.2 / 0.05, rows[1].Estimate, 1e-3);
        Near(20_000 * Math.Sqrt((0.95 / 50) + (0.15 * 0.15)), rows[1].StandardError, 1e-3);
        Refuses("InvalidRate", () => Abundance.Estimate(fit, [Of("M")], "Sex(F=0.5; *)"), "without a value");
        Refuses(
            "MissingColumn",
            () => Abundance.Estimate(Brownie.Fit(sexes), [new(1, 5000)], "Sex(F=0.5; M=0.2)"),
            "varies by Sex"
        );
    }

    [Fact]
    public void The_reporting_rate_is_given_just_once()
    {
        Refuses("MissingSetting", () => Abundance.Estimate(Brownie.Fit(Trout), [new(1961, 5000)]), "-ReportingRate");
        Refuses(
            "UnusedSetting",
            () => Abundance.Estimate(Published.Fit(Trout), [new(1961, 5000)], 0.2),
            "-ReportingRate"
        );
    }
}
