using TagPS.Models;

namespace TagPS.Estimation;

/// <summary>What a reader should know of a fit in which nothing is wrong.</summary>
internal static class FitNotes
{
    public const string Leans = "Leans on a bound, which its standard error takes as known.";

    public static string AtCeiling(string status) =>
        status == EstimateStatus.AtBound
            ? "The data set no upper limit on it."
            : "It rests on a rate that has no finite estimate.";

    /// <summary>The rates that were given without an error, each with its first value.</summary>
    public static List<(string Word, double Value)> TakenAsKnown(FittedModel fit)
    {
        var model = fit.Model;
        // Selectivity at full recruitment is 1 by definition, and a rate of 0 switches something off.
        return fit
            .Plan.Quantities.Where(quantity =>
                quantity is { IsDerived: false, IsCoefficient: false, Formula: { IsKnown: true, Offset: > 0 } }
                && !(quantity.Kind == RateKind.Selectivity && quantity.Formula.Offset == 1)
            )
            .Select(quantity => (quantity.Kind.Word, Value: quantity.Formula.Offset))
            .Concat(
                model
                    .TagRetention?.Where(kept => kept < 1)
                    .Select(kept => (Word: RateKind.TagRetention.Word, Value: kept))
                    ?? []
            )
            .Concat(model.SheddingRate > 0 ? [(RateKind.SheddingRate.Word, model.SheddingRate.Value)] : [])
            .DistinctBy(rate => rate.Word)
            .ToList();
    }

    public static IEnumerable<string> Of(FittedModel fit)
    {
        var known = TakenAsKnown(fit);
        if (fit.Converged && known.Count > 0 && fit.Plan.Structure.Rank > 0)
        {
            yield return $"{Words.List(known.Select(rate => "-" + rate.Word))} {(known.Count == 1 ? "is" : "are")} taken as known, so the errors leave out {(known.Count == 1 ? "its" : "their")} uncertainty. "
                + $"To include it, give a standard error, as in -{known[0].Word} '{Words.Number(known[0].Value)} +- "
                + $"{Words.Number(Math.Round(Math.Min(known[0].Value / 5, 0.05), 3))}'.";
        }
        if (fit is { Data.HasMovement: true, Model: { IsInstantaneous: false, Survival: null } })
        {
            yield return "S is the same in every region. Where fishing differs, so does survival: compare -Survival 'Year*Region'.";
        }
        if (fit.Data.Origin.Facts.Pooled is [_, ..] pooled)
        {
            yield return $"The counts are pooled over {Words.List(pooled)}, so the rates are common to all of those.";
        }
    }
}
