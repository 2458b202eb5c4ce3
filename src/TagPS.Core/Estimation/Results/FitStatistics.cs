using MathNet.Numerics;

namespace TagPS.Estimation;

/// <summary>
/// How far counts lie from what a fit expects, over every possible cell, the empty and never-seen ones too.
/// </summary>
internal static class FitStatistics
{
    /// <summary>
    /// The chance of a chi-square at least this large; null if there are no degrees of freedom to test with.
    /// </summary>
    public static double? PValue(double statistic, int degreesOfFreedom) =>
        degreesOfFreedom <= 0 || double.IsNaN(statistic) ? null
        : statistic <= 0 ? 1
        : SpecialFunctions.GammaUpperRegularized(degreesOfFreedom / 2.0, statistic / 2);

    public static int DegreesOfFreedom(Plan plan) =>
        plan.Structure.IsPossible.Count(possible => possible) + plan.Measured.Length - plan.Structure.Rank;

    /// <summary>Each release's possible cells, with the tags never seen again last.</summary>
    public static IEnumerable<List<(double Observed, double Expected)>> Multinomials(
        Plan plan,
        double[] counts,
        double[] probabilities
    )
    {
        for (var r = 0; r < plan.Releases.Length; r++)
        {
            double tagged = plan.Releases[r].Tagged,
                unseen = tagged,
                expectedUnseen = tagged;
            var cells = new List<(double, double)>();
            for (var cell = plan.CellStart[r]; cell < plan.CellStart[r + 1]; cell++)
            {
                if (plan.Structure.IsPossible[cell])
                {
                    cells.Add((counts[cell], tagged * probabilities[cell]));
                    unseen = unseen - counts[cell];
                    expectedUnseen = expectedUnseen - (tagged * probabilities[cell]);
                }
            }
            cells.Add((unseen, Math.Max(expectedUnseen, 0)));
            yield return cells;
        }
    }

    public static double Pearson(IEnumerable<List<(double Observed, double Expected)>> multinomials) =>
        multinomials.Sum(cells =>
            cells.Sum(cell => cell.Expected > 0 ? Math.Pow(cell.Observed - cell.Expected, 2) / cell.Expected : 0)
        );

    public static double Deviance(IEnumerable<List<(double Observed, double Expected)>> multinomials) =>
        Math.Max(
            0,
            2
                * multinomials.Sum(cells =>
                    cells.Sum(cell =>
                        cell.Observed > 1e-9 ? cell.Observed * Math.Log(cell.Observed / cell.Expected) : 0
                    )
                )
        );

    /// <summary>AICc, or infinity where there are too few tags for its correction.</summary>
    public static double CorrectedAic(double logLikelihood, int parameters, long tagged) =>
        tagged > parameters + 1
            ? (-2 * logLikelihood)
                + (2 * parameters)
                + (2.0 * parameters * (parameters + 1) / (tagged - parameters - 1))
            : double.PositiveInfinity;
}
