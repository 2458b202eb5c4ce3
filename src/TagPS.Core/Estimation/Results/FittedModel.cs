using TagPS.Data;
using TagPS.Models;

namespace TagPS.Estimation;

/// <summary>What a maximum-likelihood fit and a Bayesian one have in common.</summary>
public abstract class FittedModel
{
    private protected FittedModel(Plan plan, double[] counts)
    {
        Plan = plan;
        Counts = counts;
    }

    public abstract string Name { get; }

    public abstract TagModel Model { get; }

    /// <summary>The counts that were fitted, added up by year if the model asked for that.</summary>
    public abstract RecoveryMatrix Data { get; }

    public abstract bool Converged { get; }

    public abstract IReadOnlyList<string> Warnings { get; }

    /// <summary>What a reader should know of the estimates, though nothing is wrong.</summary>
    public abstract IReadOnlyList<string> Notes { get; }

    internal Plan Plan { get; }

    internal double[] Counts { get; }

    /// <summary>The parameters at the maximum, or their posterior means.</summary>
    internal double[] Point { get; private protected init; } = [];

    /// <summary>Of each cell.</summary>
    internal double[] Probabilities { get; private protected init; } = [];

    /// <summary>The estimates, with only such intervals as cost nothing more to find.</summary>
    internal IReadOnlyList<TagEstimate> Rows { get; private protected init; } = [];

    internal Caution[] Cautions { get; private protected init; } = [];

    /// <summary>The parameters, less those that an outside estimate pays for.</summary>
    internal abstract int FreedomFromCounts { get; }

    internal static (int Year, int Part, Outcome Outcome) Locate(Plan plan, int release, int cell)
    {
        var data = plan.Paths.Data;
        var (period, outcome) = Math.DivRem(cell - plan.CellStart[release], plan.Outcomes);
        return (
            data.Releases[release].Year + (period / data.PartsPerYear),
            (period % data.PartsPerYear) + 1,
            data.Outcomes[outcome]
        );
    }

    internal IEnumerable<List<(double Observed, double Expected)>> Multinomials() =>
        FitStatistics.Multinomials(Plan, Counts, Probabilities);

    /// <summary>The one test of fit, over all cohorts.</summary>
    internal abstract LackOfFit LackOfFit(CancellationToken cancellation = default);

    private protected IReadOnlyList<TagResidual> Residuals(bool includeNeverSeen)
    {
        var rows = new List<TagResidual>();
        foreach (var (cohort, r) in Data.Releases.Select((cohort, r) => (cohort, r)))
        {
            double expectedUnseen = cohort.Tagged;
            for (var cell = Plan.CellStart[r]; cell < Plan.CellStart[r + 1]; cell++)
            {
                var (year, part, outcome) = Locate(Plan, r, cell);
                expectedUnseen -= cohort.Tagged * Probabilities[cell];
                if (Plan.Structure.IsPossible[cell])
                {
                    rows.Add(
                        new TagResidual(
                            Name,
                            cohort,
                            outcome.Fate.ToString(),
                            Counts[cell],
                            cohort.Tagged * Probabilities[cell]
                        )
                        {
                            RecoveryYear = year,
                            RecoveryRegion = outcome.Region,
                            TagsAtRecovery = outcome.Tags,
                            Part = Data.PartsPerYear == 1 ? null : part,
                        }
                    );
                }
            }
            if (includeNeverSeen)
            {
                rows.Add(
                    new TagResidual(
                        Name,
                        cohort,
                        TagResidual.NeverSeen,
                        cohort.Tagged - cohort.Counts.Sum(),
                        Math.Max(expectedUnseen, 0)
                    )
                );
            }
        }
        return rows.ToReadOnly();
    }
}
