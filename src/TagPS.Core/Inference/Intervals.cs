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
}
