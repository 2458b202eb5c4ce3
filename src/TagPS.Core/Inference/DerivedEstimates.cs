using TagPS.Estimation;
using TagPS.Models;

namespace TagPS.Inference;

// About to go: use fit.Derive.

/// <summary>
/// Estimates of quantities that a fit does not report of itself, such as the exploitation at one age.
/// </summary>
internal static class DerivedEstimates
{
    /// <summary>With the errors and intervals that they would have among the fit's own rows.</summary>
    public static IReadOnlyList<TagEstimate> Of(
        TagFit fit,
        IReadOnlyList<Quantity> targets,
        IntervalOptions options,
        Work work
    )
    {
        fit.RequireConverged();
        var wider = new TagFit(
            new Plan(fit.Plan.Paths, [.. targets, .. fit.Plan.Paths.Quantities]),
            fit.Counts,
            fit.Point,
            converged: true
        );
        var wanted = wider.Rows.Take(targets.Count).ToHashSet(ReferenceEqualityComparer.Instance);
        return wider.GetEstimates(options, wanted.Contains, work);
    }

    /// <summary>The draws of each, and whether the design leaves it to the priors.</summary>
    public static (double[] Draws, bool IsConfounded)[] Of(TagBayesFit fit, IReadOnlyList<Quantity> targets, Work work)
    {
        var plan = new Plan(fit.Plan.Paths, targets);
        BayesFitting.CheckSize(plan, fit.Summary.Draws.Count);
        var draws = fit.Summary.Draws.ByQuantity(plan, work.Cancellation);
        return
        [
            .. targets.Select(
                (target, t) =>
                    (
                        draws[t] ?? [.. Enumerable.Repeat(target.Formula.Offset, fit.Summary.Draws.Count)],
                        plan.Structure.Confounded[t]
                    )
            ),
        ];
    }
}
