using MathNet.Numerics.Statistics;
using TagPS.Estimation;
using TagPS.Models;

namespace TagPS.Inference;

/// <summary>
/// Finds the rows of abundance that take animals to be fished alike, where the fit says they are not.
/// </summary>
internal sealed class UnlikeFishing(AbundanceRun run, HarvestReporting? reporting, Work work)
{
    /// <summary>A smaller bias is lost in the error of any estimate of abundance.</summary>
    private const double TellingBias = 0.03;

    /// <summary>In standard errors. Chance alone goes this far in three studies of a thousand.</summary>
    private const double TellingDifference = 3;

    private readonly FittedModel fit = run.Fit;

    private CohortPaths Paths => fit.Plan.Paths;

    /// <summary>The rows of an age such as 3+, whose older ages have other exploitation rates.</summary>
    /// <param name="rows">One for each harvest.</param>
    public IEnumerable<AbundanceEstimate> AmongAges(List<AbundanceEstimate> rows)
    {
        var open = rows.Where((row, i) => run.Harvests[i].IncludesOlder && row.Exploitation > 0);
        var older = open.SelectMany(OlderRates, (row, rate) => (Row: row, Rate: rate)).ToList();
        var derived = Derive(older.ConvertAll(each => each.Rate));
        return older.Where((each, i) => Differs(each.Row, derived[i].Row)).Select(each => each.Row).Distinct();

        bool Differs(AbundanceEstimate row, TagEstimate rate)
        {
            var exploitation = rate.Estimate / Reported(rate.Source.Quantity.Cells.Single());
            return exploitation / row.Exploitation is not { } ratio || Math.Abs(ratio - 1) > TellingBias;
        }
    }

    /// <summary>
    /// The rows of a Brownie fit in whose group new tags come back at another rate than old ones. The model gives both
    /// one survival, so what new tags gain or lose in their first year goes into the recovery rate of the old.
    /// </summary>
    public IEnumerable<AbundanceEstimate> OfNewTags(List<AbundanceEstimate> rows)
    {
        var sharesSurvival =
            !fit.Model.Family.SplitsMortality && !Paths.ResolutionOf(RateKind.Survival).Has(RateFactor.AtLarge);
        if (!fit.Model.TreatsNewTagsApart || !sharesSurvival)
        {
            return [];
        }

        var groups = rows.GroupBy(row => CellOf(row).Labels).ToList();
        var excesses = Derive(groups.ConvertAll(group => ExcessOfNewTags(CellOf(group.First()))));
        return groups.Where((group, g) => IsTelling(excesses[g], CellOf(group.First()))).SelectMany(group => group);
    }

    private static Cell CellOf(AbundanceEstimate row) => row.Source.Quantity.Cells.Single();

    private static Quantity Difference(Formula formula, Cell cell) =>
        new(RateKind.RecoveryRate, Address.Everywhere, formula)
        {
            IsDerived = true,
            Lower = -1,
            Cells = [cell],
        };

    private IEnumerable<Quantity> OlderRates(AbundanceEstimate row)
    {
        if (row.Age is not { } youngest || fit.Data.Ages.Count == 0)
        {
            return [];
        }
        var kind = fit.Model.Family.Harvest;
        Quantity RateAt(Cell cell) =>
            new(kind, Address.Everywhere, Paths.Find(kind, cell)) { IsDerived = true, Cells = [cell] };
        return Sequences
            .Between(youngest + 1, Paths.Study.Age.Last)
            .Select(age => RateAt(CellOf(row) with { Age = age }))
            .Where(rate => !rate.Formula.IsMissing);
    }

    /// <summary>The mean of f* - f in a cell's group, over the years and ages in which the design gives both.</summary>
    private Quantity ExcessOfNewTags(Cell place)
    {
        Quantity At(Cell cell) =>
            Difference(Paths.Find(RateKind.NewTagRecoveryRate, cell) - Paths.Find(RateKind.RecoveryRate, cell), cell);
        var yearly = fit
            .Data.Releases.Select(cohort => place with { Year = cohort.Year, Age = cohort.Age })
            .Distinct()
            .Select(At)
            .Where(difference => !difference.Formula.IsMissing)
            .ToList();
        var isConfounded = new Plan(Paths, yearly).Structure.Confounded;
        var estimable = yearly.Where((_, q) => !isConfounded[q]).Select(difference => difference.Formula).ToList();
        return Difference(1.0 / Math.Max(1, estimable.Count) * Formula.Sum(estimable), place);
    }

    /// <summary>The bias is about the difference in the fraction that is harvested.</summary>
    private bool IsTelling(DerivedEstimate excess, Cell cell)
    {
        var size = Math.Abs(excess.Row.Estimate ?? 0);
        var error = excess.Draws?.StandardDeviation() ?? excess.Row.StandardError ?? 0;
        return size / Reported(cell) > TellingBias && size > TellingDifference * error;
    }

    private double Reported(Cell cell) => reporting?.At(cell).Value ?? 1;

    private IReadOnlyList<DerivedEstimate> Derive(List<Quantity> targets) =>
        targets.Count == 0 ? [] : fit.Derive(targets, run.Options with { Method = IntervalMethod.Wald }, work);
}
