using TagPS.Estimation;
using TagPS.Models;

namespace TagPS.Inference;

/// <summary>
/// How well a Bayesian fit predicts its own data: counts drawn from the posterior, set against the real ones.
/// </summary>
public sealed record PredictiveCheck
{
    private readonly Replication replication;

    internal PredictiveCheck(TagBayesFit fit, string? group, Replication replication)
    {
        Name = fit.Name;
        Group = group;
        Converged = fit.Converged;
        this.replication = replication;
    }

    public string Name { get; }

    /// <summary>The group whose cohorts were checked; null for all of them together.</summary>
    public string? Group { get; }

    /// <summary>
    /// The share of drawn data sets that lie further from what is expected than the real one. A small one is a sign of
    /// poor fit.
    /// </summary>
    public double LackOfFitPValue => replication.PValue;

    /// <summary>The same, under the name that it has for other tests.</summary>
    public double PValue => replication.PValue;

    /// <summary>The real data's discrepancy over that of the drawn data: about 1 if the model fits.</summary>
    public double? Overdispersion => replication.Ratio;

    /// <summary>
    /// The Freeman-Tukey distance of the real counts from what is expected, as a mean over the draws.
    /// </summary>
    public double Discrepancy => replication.Observed;

    /// <summary>The same for the drawn counts.</summary>
    public double ReplicatedDiscrepancy => replication.Replicated;

    /// <summary>The number of data sets that were drawn.</summary>
    public int Replicates => replication.Draws;

    /// <summary>If it is false, the check is not to be relied on.</summary>
    public bool Converged { get; }

    /// <summary>Patterns in the residuals that point to a cause, the strongest first.</summary>
    public IReadOnlyList<ResidualPattern> Patterns { get; internal init; } = [];
}

/// <summary>Posterior predictive checks. A fit gives the same check on every run.</summary>
public static class PredictiveChecks
{
    public static PredictiveCheck TestFit(this TagBayesFit fit, Work? work = null)
    {
        fit.CheckConverged(work);
        return new PredictiveCheck(fit, null, fit.Replicate(work?.Cancellation ?? default))
        {
            Patterns = ResidualPatterns.Find(fit).ToReadOnly(),
        };
    }

    /// <summary>A check of each group's cohorts, and last the check of all together.</summary>
    public static IReadOnlyList<PredictiveCheck> TestFitByGroup(this TagBayesFit fit, Work? work = null)
    {
        ModelChecks.Require(
            fit.Data.Labels.Count > 0,
            $"-ByGroup needs groups. {Data.GroupOperations.DescribeLabels(fit.Data)}",
            "UnusedSetting"
        );
        var together = fit.TestFit(work);
        var groups = GroupFit.Each(fit).ToArray();
        return groups
            .Zip(Replication.Of(fit, groups, work?.Cancellation ?? default), (group, replication) =>
                new PredictiveCheck(fit, group.Group, replication)
                {
                    Patterns = together.Patterns.Where(pattern => pattern.Group == group.Group).ToReadOnly(),
                }
            )
            .Append(together)
            .ToReadOnly();
    }
}
