namespace TagPS.Tests;

public class EngineTests
{
    [Fact]
    public void Probabilities_lie_between_0_and_1_for_random_combinations_of_features()
    {
        foreach (var study in Studies(300))
        {
            Assert.All(study.Probabilities, probability => Assert.InRange(probability, 0, 1));
            Assert.All(study.Plan.Releases, (_, r) =>
                Assert.InRange(study.Probabilities[study.Plan.CellStart[r]..study.Plan.CellStart[r + 1]].Sum(), 0, 1)
            );
        }
    }

    [Fact]
    public void Log_likelihood_is_the_sum_over_the_cells()
    {
        foreach (var study in Studies(300))
        {
            var plain = FitStatistics
                .Multinomials(study.Plan, study.Counts, study.Probabilities)
                .Select(
                    (cells, r) =>
                        cells.Sum(cell =>
                            cell.Observed > 0
                                ? cell.Observed * Math.Log(cell.Expected / study.Plan.Releases[r].Tagged)
                                : 0
                        )
                )
                .Sum();
            var (plan, truths) = (study.Plan, study.Plan.MeasuredValues(study.Truth));
            plain -= truths
                .Select(
                    (truth, k) =>
                        Math.Pow((truth - study.Counts[plan.Cells + k]) / plan.OutsideOf(plan.Measured[k]).Error, 2) / 2
                )
                .Sum();
            Near(plain, Loaded(study, study.Counts).Evaluate(study.Truth), 1e-9 * (1 + Math.Abs(plain)));
        }
    }

    [Fact]
    public void Exact_gradient_and_information_match_numerical_ones()
    {
        foreach (var study in Studies(300))
        {
            var likelihood = Loaded(study, study.Counts);
            var size = study.Truth.Length;
            (double Value, double[] Gradient) At(int i, double shift)
            {
                var point = study.Truth.ToArray();
                point[i] += shift;
                var value = likelihood.Evaluate(point);
                likelihood.Differentiate(InformationKind.Observed);
                return (value, likelihood.Gradient.ToArray());
            }
            for (var i = 0; i < size; i++)
            {
                var step =
                    1e-5
                    * Math.Max(Math.Abs(study.Truth[i]), study.Plan.Parameters[i].Role == ParameterRole.Rate ? 0 : 1);
                var (up, down, here) = (At(i, step), At(i, -step), At(i, 0));
                // A central difference is good to about the square of its step, plus rounding over its step.
                Near(
                    (up.Value - down.Value) / (2 * step),
                    here.Gradient[i],
                    (1e-6 * Math.Abs(here.Gradient[i]))
                        + (1e-14 * (Math.Abs(here.Value) + study.Plan.Paths.Data.TotalTagged) / step)
                );
                for (var j = 0; j < size; j++)
                {
                    var exact = likelihood.Information[i, j];
                    Near(
                        (down.Gradient[j] - up.Gradient[j]) / (2 * step),
                        exact,
                        (1e-6 * Math.Abs(exact))
                            + (1e-13 * (Math.Abs(here.Gradient[j]) + study.Plan.Paths.Data.TotalTagged) / step)
                    );
                }
            }
        }
    }

    [Fact]
    public void Expected_information_is_the_observed_information_of_expected_counts()
    {
        foreach (var study in Studies(100))
        {
            var likelihood = Loaded(study, study.Plan.ExpectedCounts(study.Probabilities));
            var observed = new SquareMatrix(study.Truth.Length);
            likelihood.Evaluate(study.Truth);
            likelihood.Differentiate(InformationKind.Observed);
            likelihood.Information.CopyTo(observed);
            likelihood.Differentiate(InformationKind.Expected);
            Assert.All(study.Truth, (_, i) =>
                Assert.All(study.Truth, (_, j) =>
                    Near(
                        observed[i, j],
                        likelihood.Information[i, j],
                        1e-7 * (1 + Math.Sqrt(Math.Abs(observed[i, i] * observed[j, j])))
                    )
                )
            );
        }
    }

    [Fact]
    public void Random_studies_reach_their_maximum()
    {
        Assert.Empty(
            Studies(300).Select(study => study.Audit() is { } fault ? $"{study} {fault}" : null).OfType<string>()
        );
    }

    [Fact]
    public void A_trend_with_a_second_top_finds_the_higher() => Assert.Null(new RandomStudy(47527).Audit());

    [Fact]
    public void Brownie1_equals_its_closed_form()
    {
        // Brownie et al. (1985), section 2.2, from row totals R, column totals C, and the totals T still to come back.
        var random = new Random(7);
        for (var design = 0; design < 50; design++)
        {
            var (releases, extra) = (random.Next(2, 8), random.Next(3));
            var tagged = Enumerable.Range(0, releases).Select(_ => random.Next(3000, 6000)).ToArray();
            var counts = tagged
                .Select(
                    (n, i) =>
                        Enumerable
                            .Range(0, releases + extra - i)
                            .Select(lag =>
                                1 + (int)(n * 0.1 * Math.Pow(0.5, lag) * (0.9 + (0.2 * random.NextDouble())))
                            )
                            .ToArray()
                )
                .ToArray();
            var fit = new TagModel { Kind = ModelKind.Brownie1 }.Fit(RecoveryMatrix.Create(tagged, counts));
            double Rate(int i) => (double)counts[i].Sum() / tagged[i];
            for (var j = 0; j < releases; j++)
            {
                var share =
                    (double)Enumerable.Range(0, j + 1).Sum(i => counts[i][j - i])
                    / Enumerable.Range(0, j + 1).Sum(i => counts[i][(j - i)..].Sum());
                Near(Rate(j) * share, fit.Row($"f[{j + 1}]").Estimate, 1e-8);
                if (j + 1 < releases)
                {
                    Near(Rate(j) * (1 - share) / Rate(j + 1), fit.Row($"S[{j + 1}]").Estimate, 1e-8);
                }
            }
        }
    }

    [Theory]
    [InlineData("lake-trout-5-years.csv")]
    [InlineData("simulated-regions.csv")]
    public void Fitting_allocates_nothing(string file)
    {
        var plan = new Plan(new TagModel { ReportingRate = 0.5 }, Matrix(file));
        var (fitter, counts) = (new Fitter(plan), plan.ObservedCounts());
        Assert.Equal(0, BytesAllocatedBy(() => fitter.Fit(counts, default)));
    }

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

    [Theory]
    [InlineData(0.0)]
    [InlineData(1e-9)]
    [InlineData(0.029)]
    [InlineData(-0.029)]
    [InlineData(0.031)]
    public void Mean_survival_is_accurate_near_zero(double z)
    {
        // It is the integral of exp(-z t) over a unit of time, and its derivatives are integrals too.
        double Integral(int power) =>
            MathNet.Numerics.Integrate.GaussLegendre(t => Math.Pow(-t, power) * Math.Exp(-z * t), 0, 1, 10);
        var (value, slope, curvature) = Formula.MeanSurvival(z, Math.Exp(-z));
        Near(Integral(0), value, 1e-14);
        Near(Integral(1), slope, 1e-12);
        Near(Integral(2), curvature, 1e-10);
    }

    [Fact]
    public void A_cancelled_fit_stops() =>
        Assert.Throws<OperationCanceledException>(() => Published.Fit(Trout, new CancellationToken(canceled: true)));

    private static IEnumerable<RandomStudy> Studies(int count) =>
        Enumerable.Range(1, count).Select(seed => new RandomStudy(seed));

    private static Likelihood Loaded(RandomStudy study, double[] counts)
    {
        var likelihood = new Likelihood(study.Plan);
        likelihood.Load(counts);
        return likelihood;
    }
}
