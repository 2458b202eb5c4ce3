using MathNet.Numerics.Distributions;
using TagPS.Tests;

namespace TagPS.Benchmarks;

/// <summary>
/// Simulation-based calibration (Talts et al. 2018). A truth drawn from the prior must rank uniformly among the
/// posterior's draws. The truths come from MathNet's distributions, and not from the code under test.
/// </summary>
internal static class SamplerCalibration
{
    private const int Bins = 20,
        Thinning = 10;

    public static bool Run(int studies) =>
        new[]
        {
            Calibrate(
                studies,
                new TagModel { ReportingRate = 0.4, Name = "Mixed" },
                new()
                {
                    ["FishingMortality"] = ("Gamma(4, 12)", random => Gamma.Sample(random, 4, 12)),
                    ["NaturalMortality"] = ("HalfNormal(0.3)", random => Math.Abs(Normal.Sample(random, 0, 0.3))),
                }
            ),
            Calibrate(
                studies,
                new TagModel
                {
                    Kind = ModelKind.Seber,
                    Survival = "AtLarge(0; 1+)",
                    ReportingRate = Rate.Constant,
                },
                new()
                {
                    ["Survival"] = ("Uniform(0, 1)", random => random.NextDouble()),
                    ["ReportingRate"] = ("Beta(2, 8)", random => Beta.Sample(random, 2, 8)),
                }
            ),
            Calibrate(
                studies,
                new TagModel
                {
                    FishingMortality = "Random(Year)",
                    ReportingRate = 0.4,
                    Name = "Mixed with random years",
                },
                new()
                {
                    ["FishingMortalityIntercept"] = ("Normal(-1.2, 0.5)", random => Normal.Sample(random, -1.2, 0.5)),
                    ["FishingMortalitySD"] = ("HalfNormal(0.5)", random => Math.Abs(Normal.Sample(random, 0, 0.5))),
                    ["NaturalMortality"] = ("LogNormal(-1.6, 0.4)", random => LogNormal.Sample(random, -1.6, 0.4)),
                }
            ),
        }.All(passed => passed);

    /// <summary>How often the default settings converge, on studies of every kind.</summary>
    public static void Convergence(int firstSeed, int studies)
    {
        var options = new BayesOptions { ThrottleLimit = 1 };
        var runs = ParallelEnumerable
            .Range(firstSeed, studies)
            .Select(seed => new RandomStudy(seed))
            .Select(study =>
                new PosteriorSampler(
                    study.Plan,
                    study.Counts,
                    PriorChoice.For(study.Plan, options.Priors),
                    options,
                    Work.Quiet
                ).Sample()
            )
            .Select(run => (run.Converged, IsFirst: run.Draws.Tuning is { Acceptance: < 0.9, Thinning: 1 }))
            .ToList();
        Console.WriteLine(
            $"Of {studies} random studies from seed {firstSeed}, {runs.Count(run => run.Converged)} converged, "
                + $"{runs.Count(run => run is (true, true))} at the first try."
        );
    }

    private static bool Calibrate(
        int studies,
        TagModel model,
        Dictionary<string, (string Text, Func<Random, double> Draw)> priors
    )
    {
        var plan = new Plan(
            model,
            RecoveryMatrix.Create(
                [300, 300, 300, 300, 300],
                [.. Enumerable.Range(0, 5).Select(year => new int[5 - year])]
            )
        );
        var parameters = Array.FindAll(plan.Quantities, quantity => quantity.FreeIndex >= 0);
        var options = new BayesOptions
        {
            Priors = priors.ToDictionary(prior => prior.Key, prior => prior.Value.Text),
            ThrottleLimit = 1,
        };
        var ranks = ParallelEnumerable
            .Range(1, studies)
            .Select(seed =>
            {
                var (random, truth) = (
                    new MathNet.Numerics.Random.MersenneTwister(seed),
                    new double[parameters.Length]
                );
                foreach (var parameter in parameters)
                {
                    truth[parameter.FreeIndex] = parameter.IsRandomEffect
                        ? Normal.Sample(random, 0, plan.Paths.Design.RandomEffects[0].SDAt(truth))
                        : priors[parameter.Parameter].Draw(random);
                }

                var fit = model.FitBayes(Counts(plan, truth, seed), options with { Seed = seed });
                return (
                    fit.Converged,
                    Bins: Array.ConvertAll(parameters, parameter =>
                        BinOf(truth[parameter.FreeIndex], fit.GetDraws(parameter.Name))
                    )
                );
            })
            .ToList();

        var expected = (double)studies / Bins;
        var pValues = parameters
            .Select(
                (_, p) =>
                    1
                    - ChiSquared.CDF(
                        Bins - 1,
                        Enumerable
                            .Range(0, Bins)
                            .Sum(bin => Math.Pow(ranks.Count(rank => rank.Bins[p] == bin) - expected, 2) / expected)
                    )
            )
            .ToList();
        var covered = ranks.Average(rank => rank.Bins.Average(bin => bin is > 0 and < Bins - 1 ? 1.0 : 0));
        Console.WriteLine(
            $"{model.Name}: {ranks.Count(rank => rank.Converged)} of {studies} converged, "
                + $"90% intervals cover {covered:P1}, "
                + $"and the least P of uniform ranks among {parameters.Length} parameters is {pValues.Min():F3}."
        );
        return pValues.Min() * parameters.Length > 0.003;
    }

    private static RecoveryMatrix Counts(Plan plan, double[] truth, int seed)
    {
        var likelihood = new Likelihood(plan);
        likelihood.Evaluate(truth);
        var counts = new double[plan.DataLength];
        new DataSampler(plan, likelihood.Predict()).Draw(-1, seed, counts);
        return plan.Paths.Data.WithCells("Simulated", counts);
    }

    /// <summary>
    /// Thinned draws are nearly independent. One is left out, so that the possible ranks divide evenly among the bins.
    /// </summary>
    private static int BinOf(double truth, IReadOnlyList<double> draws) =>
        draws.Where((_, i) => i % Thinning == 0).Skip(1).Count(draw => draw < truth) * Bins / (draws.Count / Thinning);
}
