using TagPS.Data;
using TagPS.Models;

namespace TagPS.Estimation;

/// <summary>
/// Every cell's probability is estimable. So along a cohort's path, a run of confounded survivals times the recovery
/// rate that follows is estimable, as S[1999] × f[2000] is. So is the run itself, once its drifts cancel.
/// </summary>
/// <param name="drift">The relative change of a slot along the direction that the data cannot tell.</param>
internal sealed class EstimableProducts(CohortPaths paths, StepTable steps, Func<int, double> drift)
{
    private const int MostProducts = 500;

    private readonly Dictionary<string, Quantity> products = [];

    /// <summary>Whether new tags have a survival of their own, and each part of a year has one.</summary>
    private readonly bool followsTime = paths.Model.Family.FollowsTimeWithinYear;

    public Quantity[] Find(bool isReportingConfounded)
    {
        var cohorts = paths.Data.Releases;
        var lacksExploitation =
            paths.Model.Family.HasReportingRate && paths.Data.PartsPerYear == 1 && isReportingConfounded;
        for (var r = 0; r < cohorts.Length && cohorts[r].Reward == cohorts[0].Reward; r++)
        {
            Follow(cohorts[r], steps.FirstSteps[r], lacksExploitation);
        }
        return [.. products.Values];
    }

    /// <param name="lacksExploitation">Whether the recovery rate is worth reporting by itself.</param>
    private void Follow(Cohort cohort, int firstStep, bool lacksExploitation)
    {
        var run = new List<(string Name, Formula Value)>();
        double netDrift = 0;
        double grossDrift = 0;
        for (var s = firstStep; s < steps.Count && products.Count < MostProducts; s = steps.Next[s])
        {
            var step = paths.Steps[s];
            var address = AddressOf(step, cohort);
            if ((run.Count > 0 || lacksExploitation) && !step.Recovery[0].IsZero)
            {
                Add([.. run, (address.Name(step.IsNew ? "f*" : "f"), step.Own.Recovery[0])], address);
            }

            var change = drift(steps.SurvivalSlots[s]);
            if (change == 0)
            {
                continue;
            }
            var year = address.Without(RateFactor.Part);
            var name = followsTime ? address.Name(step.IsNew ? "S*" : "S") : year.Name("S");
            run.Add((name, step.Own.Survival));
            netDrift += change;
            grossDrift += Math.Abs(change);
            if (Math.Abs(netDrift) < 1e-6 * grossDrift)
            {
                Add(run, year);
                run.Clear();
                netDrift = 0;
                grossDrift = 0;
            }
        }
    }

    private void Add(List<(string Name, Formula Value)> factors, Address last)
    {
        var name = string.Join('*', factors.Select(factor => factor.Name));
        var formula = factors.Aggregate((Formula)1, (product, factor) => product * factor.Value);
        products.TryAdd(name, new Quantity(RateKind.Product, last, formula) { Name = name, IsDerived = true });
    }

    private Address AddressOf(Step step, Cohort cohort)
    {
        var address = paths.Resolution.AddressOf(step.Cell, marksOpenClasses: false);
        return step.IsNew && followsTime && cohort.ReleaseTime is { } time
            ? address.With(new Level(LabelText.ReleaseTime, 0, CohortKey.ShortTime(time)))
            : address;
    }
}
