using MathNet.Numerics.Distributions;

namespace TagPS.Tests;

/// <summary>The sampler alone, on densities whose quantiles are known.</summary>
public class ChainTests
{
    private const int Chains = 4,
        Draws = 5000;

    private delegate double LogDensity(ReadOnlySpan<double> x, Span<double> gradient);

    [Theory, InlineData(true), InlineData(false)]
    public void Correlated_normal_on_unequal_scales_is_sampled(bool learnsCorrelations)
    {
        const double Correlation = 0.95,
            Wide = 30;
        var (draws, divergences) = Sample(2, learnsCorrelations, (x, gradient) =>
        {
            var (a, b, precision) = (x[0] - 3, x[1] / Wide, 1 / (1 - (Correlation * Correlation)));
            (gradient[0], gradient[1]) = (
                precision * ((Correlation * b) - a),
                precision * ((Correlation * a) - b) / Wide
            );
            return -0.5 * precision * ((a * a) - (2 * Correlation * a * b) + (b * b));
        });

        Assert.Equal(0, divergences);
        Follows(draws[0], x => Normal.CDF(3, 1, x));
        Follows(draws[1], x => Normal.CDF(0, Wide, x));
        Follows([.. draws[0].Zip(draws[1], (a, b) => a - 3 - (b / Wide))], x =>
            Normal.CDF(0, Math.Sqrt(2 - (2 * Correlation)), x)
        );
    }

    [Fact]
    public void Skewed_and_heavy_tailed_densities_are_sampled()
    {
        var (draws, _) = Sample(2, true, (x, gradient) =>
        {
            (gradient[0], gradient[1]) = (2 - Math.Exp(x[0]), -6 * x[1] / (5 + (x[1] * x[1])));
            return (2 * x[0]) - Math.Exp(x[0]) - (3 * Math.Log(5 + (x[1] * x[1])));
        });

        Follows(draws[0], x => Gamma.CDF(2, 1, Math.Exp(x)));
        Follows(draws[1], x => StudentT.CDF(0, 1, 5, x));
    }

    [Fact]
    public void Hundred_dimensions_keep_their_radius()
    {
        var (draws, _) = Sample(100, false, StandardNormal(100));

        Follows(
            [.. Enumerable.Range(0, Chains * Draws).Select(draw => draws.Sum(axis => axis[draw] * axis[draw]))],
            x => ChiSquared.CDF(100, x)
        );
    }

    [Fact]
    public void Wall_is_never_crossed_and_shows_as_divergences()
    {
        var (draws, divergences) = Sample(1, false, (x, gradient) =>
            x[0] > 1 ? double.NegativeInfinity : StandardNormal(1)(x, gradient)
        );

        Assert.True(divergences > 100);
        Follows(draws[0], x => Normal.CDF(0, 1, x) / Normal.CDF(0, 1, 1));
    }

    [Fact]
    public void Moves_allocate_nothing()
    {
        var plan = new Plan(new TagModel { ReportingRate = "0.18 +- 0.04", FishingMortality = "Random(Year)" }, Trout);
        var posterior = new PosteriorSampler(
            plan,
            plan.ObservedData(),
            PriorChoice.For(plan, new BayesOptions().Priors),
            new BayesOptions(),
            Work.Quiet
        ).CreatePosterior();
        var trajectory = new Trajectory(new Metric(posterior, isDense: false), new RandomStream(1, 1));
        trajectory.StartAt(new double[posterior.Size]);

        Assert.Equal(
            0,
            BytesAllocatedBy(() =>
            {
                for (var move = 0; move < 100; move++)
                {
                    trajectory.Move(0.2);
                }
            })
        );
    }

    private static LogDensity StandardNormal(int size) =>
        (x, gradient) =>
        {
            for (var i = 0; i < size; i++)
            {
                gradient[i] = -x[i];
            }

            return -0.5 * Vectors.Dot(x, x[..size]);
        };

    private static (double[][] Draws, int Divergences) Sample(int size, bool learnsCorrelations, LogDensity density)
    {
        var draws = Enumerable.Range(0, size).Select(_ => new double[Chains * Draws]).ToArray();
        var divergences = Enumerable
            .Range(0, Chains)
            .Sum(number =>
            {
                var chain = new Chain(
                    new Density(size, density),
                    new Tuning(500, 0.8, learnsCorrelations),
                    seed: 1,
                    number,
                    () => { }
                );
                chain.Run(Draws, (draw, position) =>
                {
                    for (var i = 0; i < size; i++)
                    {
                        draws[i][(number * Draws) + draw] = position[i];
                    }
                });
                return chain.Divergences;
            });
        return (draws, divergences);
    }

    /// <summary>Each quantile must be within four of its Monte Carlo errors.</summary>
    private static void Follows(double[] draws, Func<double, double> below)
    {
        var diagnostics = new DrawDiagnostics(Chains, Draws);
        var mixing = diagnostics.Diagnose(draws);
        Assert.True(mixing.IsGood, $"{mixing}");
        foreach (var share in new[] { 0.025, 0.2, 0.5, 0.8, 0.975 })
        {
            Near(
                share,
                below(DrawDiagnostics.Quantile(diagnostics.Sorted, share)),
                4 * Math.Sqrt(share * (1 - share) / Math.Min(mixing.BulkEss, mixing.TailEss))
            );
        }
    }

    private sealed class Density(int size, LogDensity evaluate) : ILogDensity
    {
        public int Size => size;

        public double Evaluate(ReadOnlySpan<double> position, Span<double> gradient) => evaluate(position, gradient);
    }
}
