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
        var known = fit
            .Plan.Quantities.Where(IsGiven)
            .Select(row => (row.Kind.Word, Value: row.Formula.Offset))
            .ToList();
        foreach (var kept in fit.Model.TagRetention?.Where(kept => kept < 1) ?? [])
        {
            known.Add((RateKind.TagRetention.Word, kept));
        }
        if (fit.Model.SheddingRate is > 0 and var shedding)
        {
            known.Add((RateKind.SheddingRate.Word, shedding));
        }
        return [.. known.DistinctBy(rate => rate.Word)];
    }

    public static IEnumerable<string> Of(FittedModel fit)
    {
        var known = TakenAsKnown(fit);
        if (fit.Converged && known.Count > 0 && fit.Plan.Structure.Rank > 0)
        {
            yield return OnKnownRates(known);
        }
        if (fit is { Data.HasMovement: true, Model: { Family.SplitsMortality: false, Survival: null } })
        {
            yield return "S is the same in every region. Where fishing differs, so does survival: "
                + "compare -Survival 'Year*Region'.";
        }
        if (fit.Data.Origin.Facts.Pooled is [_, ..] pooled)
        {
            yield return $"The counts are pooled over {Words.List(pooled)}, so the rates are common to all of those.";
        }
    }

    /// <summary>Selectivity at full recruitment is 1 by definition, and a rate of 0 switches something off.</summary>
    private static bool IsGiven(Quantity row) =>
        row is { IsDerived: false, IsCoefficient: false, Formula: { IsKnown: true, Offset: > 0 } }
        && !(row.Kind == RateKind.Selectivity && row.Formula.Offset == 1);

    private static string OnKnownRates(List<(string Word, double Value)> known)
    {
        var settings = Words.List(known.Select(rate => "-" + rate.Word));
        var are = known.Count == 1 ? "is" : "are";
        var their = known.Count == 1 ? "its" : "their";
        var (word, value) = known[0];
        var error = Math.Round(Math.Min(value / 5, 0.05), 3);
        return $"{settings} {are} taken as known, so the errors leave out {their} uncertainty. "
            + $"To include it, give a standard error, as in -{word} '{Words.Number(value)} +- {Words.Number(error)}'.";
    }
}
