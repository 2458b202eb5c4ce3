using TagPS.Estimation;

namespace TagPS.Inference;

/// <summary>Confidence intervals for estimated and derived rates.</summary>
public static class Intervals
{
    /// <summary>The fit's estimates, or those that pass a test, with intervals of the kind asked for.</summary>
    public static IReadOnlyList<TagEstimate> GetEstimates(
        this TagFit fit,
        IntervalOptions options,
        Func<TagEstimate, bool>? where = null,
        Work? work = null
    ) => fit.EstimatesWith(options, where, work ?? Work.Quiet);

    // The next three are about to go: use fit.EstimatesWith, fit.Method.RequireAllowed and
    // IntervalOptions.Overdispersion.
    internal static IReadOnlyList<TagEstimate> EstimatesOf(
        FittedModel fit,
        IntervalOptions options,
        Func<TagEstimate, bool>? where,
        Work work
    ) => fit.EstimatesWith(options, where, work);

    internal static void RequireNoCHat(double? cHat) => FitMethod.Bayesian.RequireAllowed(cHat);

    internal static double Overdispersion(double cHat) => IntervalOptions.Overdispersion(cHat);
}
