using MathNet.Numerics;

namespace TagPS.Estimation;

/// <summary>The formulas that tests and comparisons of fits share.</summary>
internal static class FitStatistics
{
    /// <summary>The chance of a chi-square at least this large; null if there are no degrees of freedom to test with.</summary>
    public static double? PValue(double statistic, int degreesOfFreedom)
    {
        if (degreesOfFreedom <= 0 || double.IsNaN(statistic))
        {
            return null;
        }
        return statistic <= 0 ? 1 : SpecialFunctions.GammaUpperRegularized(degreesOfFreedom / 2.0, statistic / 2);
    }

    /// <summary>AICc, or infinity where the sample is too small for its correction.</summary>
    public static double CorrectedAic(double logLikelihood, int parameters, long sampleSize)
    {
        if (sampleSize <= parameters + 1)
        {
            return double.PositiveInfinity;
        }
        var correction = 2.0 * parameters * (parameters + 1) / (sampleSize - parameters - 1);
        return (-2 * logLikelihood) + (2 * parameters) + correction;
    }
}
