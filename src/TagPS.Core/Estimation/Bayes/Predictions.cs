using System.Runtime.CompilerServices;

namespace TagPS.Estimation;

/// <summary>
/// What the posterior expects of each cell, and Watanabe's (2010) WAIC. Each tagged animal is one observation, as is
/// each outside estimate.
/// </summary>
/// <param name="Probabilities">Each cell's mean over the draws.</param>
/// <param name="LogDensity">The sum over observations of the log of their mean probability.</param>
/// <param name="EffectiveParameters">The sum over observations of the variance of their log probability.</param>
internal sealed record Predictions(double[] Probabilities, double LogDensity, double EffectiveParameters)
{
    /// <summary>Draws times cells. A very large study uses only some of its draws.</summary>
    private const long Budget = 200_000_000;
    private const int LeastDraws = 200;

    public double Waic => -2 * (LogDensity - EffectiveParameters);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Predictions Of(Plan plan, double[] counts, PosteriorDraws draws, CancellationToken cancellation)
    {
        var likelihood = new Likelihood(plan);
        var point = new double[plan.Parameters.Length];
        likelihood.Load(counts);

        // The cells, then each release's tags that were never seen again, then the outside estimates.
        double[] weights =
        [
            .. counts[..plan.Cells],
            .. plan.Releases.Select(
                (release, r) => release.Tagged - counts[plan.CellStart[r]..plan.CellStart[r + 1]].Sum()
            ),
            .. plan.Measured.Select(_ => 1.0),
        ];
        var observed = Enumerable.Range(0, weights.Length).Where(i => weights[i] > 0).ToArray();
        var chances = new double[weights.Length];
        var sums = new double[weights.Length];
        var logs = new double[observed.Length];
        var squares = new double[observed.Length];
        var used = draws.Spread(Math.Max(LeastDraws, Budget / plan.Cells));
        foreach (var draw in used)
        {
            cancellation.ThrowIfCancellationRequested();
            draws.CopyTo(point, draw);
            likelihood.Evaluate(point);
            Fill(chances, plan, likelihood, point);
            for (var i = 0; i < sums.Length; i++)
            {
                sums[i] += chances[i];
            }

            for (var k = 0; k < observed.Length; k++)
            {
                var log = Math.Log(Math.Max(chances[observed[k]], double.Epsilon));
                logs[k] += log;
                squares[k] += log * log;
            }
        }

        return Finish(
            plan,
            weights,
            observed,
            Array.ConvertAll(sums, sum => sum / used.Length),
            [.. logs.Zip(squares, (log, square) => (square - (log * log / used.Length)) / (used.Length - 1))]
        );
    }

    private static Predictions Finish(
        Plan plan,
        double[] weights,
        int[] observed,
        double[] means,
        double[] variances
    ) =>
        new(
            means[..plan.Cells],
            observed.Sum(i => weights[i] * Math.Log(means[i])),
            observed.Select((i, k) => weights[i] * variances[k]).Sum()
        );

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Fill(double[] chances, Plan plan, Likelihood likelihood, double[] point)
    {
        likelihood.CellProbabilities(chances);
        var place = plan.Cells;
        for (var r = 0; r < plan.Releases.Length; r++)
        {
            chances[place++] = likelihood.NeverSeenChance(r);
        }

        for (var k = 0; k < plan.Measured.Length; k++)
        {
            chances[place++] = Math.Exp(-0.5 * likelihood.Outside.ChiSquare(k, point));
        }
    }
}
