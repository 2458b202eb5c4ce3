using System.Runtime.CompilerServices;

namespace TagPS.Estimation;

/// <summary>
/// What the posterior predicts for each datum, and Watanabe's (2010) WAIC. Each tagged animal is one observation, as is
/// each outside estimate.
/// </summary>
/// <param name="Predicted">The mean over the draws.</param>
/// <param name="LogDensity">The sum over observations of the log of their mean probability.</param>
/// <param name="EffectiveParameters">The sum over observations of the variance of their log probability.</param>
internal sealed record Predictions(double[] Predicted, double LogDensity, double EffectiveParameters)
{
    /// <summary>Draws times cells. A very large study uses only some of its draws.</summary>
    private const long Budget = 200_000_000;
    private const int LeastDraws = 200;

    public double Waic => -2 * (LogDensity - EffectiveParameters);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Predictions Of(Plan plan, double[] data, PosteriorDraws draws, CancellationToken cancellation)
    {
        var likelihood = new Likelihood(plan);
        likelihood.Load(data);
        var point = new double[plan.Parameters.Length];
        var predicted = new double[plan.DataLength];
        var sums = new double[plan.DataLength];
        double[] frequencies = [.. plan.Components.SelectMany(component => component.Frequencies(data))];
        var chances = new double[frequencies.Length];
        var observations = Observation.Made(frequencies);
        var used = draws.Spread(Math.Max(LeastDraws, Budget / plan.DataLength));
        foreach (var draw in used)
        {
            cancellation.ThrowIfCancellationRequested();
            draws.CopyTo(point, draw);
            likelihood.Evaluate(point);
            likelihood.Predict(predicted);
            for (var i = 0; i < sums.Length; i++)
            {
                sums[i] += predicted[i];
            }

            likelihood.Chances(predicted, chances);
            foreach (var observation in observations)
            {
                observation.Add(chances);
            }
        }
        return Finish(sums, observations, used.Length);
    }

    private static Predictions Finish(double[] sums, Observation[] observations, int draws) =>
        new(
            Array.ConvertAll(sums, sum => sum / draws),
            observations.Sum(each => each.LogDensity(draws)),
            observations.Sum(each => each.Variance(draws))
        );

    /// <summary>The sums over the draws for one distinct observation, which was made so many times.</summary>
    private sealed class Observation(int place, double frequency)
    {
        private double sum;
        private double logs;
        private double squares;

        public static Observation[] Made(double[] frequencies) =>
            [
                .. Enumerable
                    .Range(0, frequencies.Length)
                    .Where(i => frequencies[i] > 0)
                    .Select(i => new Observation(i, frequencies[i])),
            ];

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(double[] chances)
        {
            var log = Math.Log(Math.Max(chances[place], double.Epsilon));
            sum += chances[place];
            logs += log;
            squares += log * log;
        }

        public double LogDensity(int draws) => frequency * Math.Log(sum / draws);

        public double Variance(int draws) => frequency * ((squares - (logs * logs / draws)) / (draws - 1));
    }
}
