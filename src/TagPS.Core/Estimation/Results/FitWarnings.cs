using TagPS.Models;

namespace TagPS.Estimation;

/// <summary>Says in words what a fit cannot be trusted for, and what would mend it.</summary>
internal static class FitWarnings
{
    private const int MostGroups = 4;

    /// <summary>
    /// In standard errors of the outside estimate. Chance alone goes this far less than once in a hundred studies.
    /// </summary>
    private const double TellingConflict = 2.6;

    public static IEnumerable<Caution> Of(TagFit fit)
    {
        if (!fit.Converged)
        {
            return
            [
                Caution.Cured(
                    $"{fit.Name} did not converge on {fit.Data.Name} from any starting point, so it has no estimates.",
                    "Simplify the model, give a rate a known value, or try -Start or a higher -MaxIterations."
                ),
            ];
        }
        var rows = fit
            .Plan.Quantities.Select((quantity, q) => new Row(quantity, fit.Rows[q], fit.Plan.Structure.Confounded[q]))
            .ToList();
        var parameters = rows.FindAll(row => row.Quantity.ParameterIndex >= 0);
        return
        [
            .. OfDesign(fit.Plan),
            .. StudyWarnings.Of(fit),
            .. Undetermined(parameters),
            .. Bounds(fit, rows),
            .. Weakness(fit, parameters),
            .. Conflicts(fit),
        ];
    }

    /// <summary>What holds whatever the counts are, and so for a planned study too.</summary>
    public static IEnumerable<Caution> OfDesign(Plan plan) =>
        [.. Confounding(plan, "so no number is given"), .. Unaided(plan, _ => false), .. plan.Paths.Cautions];

    /// <summary>
    /// Returns show only the product of F and the chances that a tag lasts and is reported. Those chances need
    /// something else to go by.
    /// </summary>
    /// <param name="hasPrior">Whether a prior tells something of a rate.</param>
    public static IEnumerable<Caution> Unaided(Plan plan, Func<RateKind, bool> hasPrior)
    {
        // A known M splits the total mortality, and that settles the product as well as any outside data could.
        if (
            plan.Model.NaturalMortality is { IsKnown: true } or { Outside: not null }
            || hasPrior(RateKind.NaturalMortality)
        )
        {
            yield break;
        }
        RateKind[] losses = plan.Paths.Data.ShowsTagLoss
            ? [RateKind.TaggingSurvival]
            : [RateKind.TaggingSurvival, RateKind.TagRetention];
        foreach (
            var loss in losses.Where(loss =>
                plan.Model.Family.SplitsMortality && !hasPrior(loss) && IsWhollyEstimated(plan, loss)
            )
        )
        {
            yield return Caution.Cured(
                $"-{loss.Word} is estimated from the returns alone, which say little about it. "
                    + "It is weakly identified and unstable, and F and M rest on it.",
                "Give a known value or an outside estimate, such as '0.9 +- "
                    + $"0.03'{(loss == RateKind.TagRetention ? ", or use double tags" : ", from a holding study")}."
            );
        }
        if (plan.HasReportingData() || hasPrior(RateKind.ReportingRate))
        {
            yield break;
        }

        if (IsEstimated(plan, RateKind.ReportingRate))
        {
            yield return Caution.Cured(
                "The reporting rate is estimated from the returns alone, which say little about it. "
                    + "It is weakly identified and unstable, and F and M rest on it.",
                "Give a known -ReportingRate or an outside estimate of it, or add planted tags, "
                    + "high-reward tags or a survey."
            );
        }
        else if (IsWhollyEstimated(plan, RateKind.ReleasedReportingRate) && !hasPrior(RateKind.ReleasedReportingRate))
        {
            yield return Caution.Cured(
                "The reporting rate of animals that are let go is estimated from the returns alone, "
                    + "which say little about it. It is weakly identified and unstable, and M rests on it.",
                "Give a known -ReleasedReportingRate or an outside estimate of it, "
                    + "or leave it out to make it the same as -ReportingRate."
            );
        }
    }

    private static bool IsEstimated(Plan plan, RateKind kind) =>
        plan
            .Quantities.Where(
                (quantity, q) =>
                    quantity.Kind == kind
                    && quantity.FreeIndex >= 0
                    && !plan.Parameters[quantity.FreeIndex].IsRandom
                    && !plan.Structure.Confounded[q]
            )
            .Any();

    /// <summary>With one level known, the others are measured against it.</summary>
    private static bool IsWhollyEstimated(Plan plan, RateKind kind) =>
        IsEstimated(plan, kind)
        && !Array.Exists(plan.Quantities, quantity => quantity.Kind == kind && quantity.Formula.IsKnown)
        && !Array.Exists(plan.Parameters, parameter => parameter.Kind == kind && parameter.Outside is not null);

    /// <param name="consequence">What that means for the estimates.</param>
    public static IEnumerable<Caution> Confounding(Plan plan, string consequence)
    {
        var groups = plan.Structure.Groups;
        var cures = new Cures(plan);
        foreach (
            var group in groups.Length > MostGroups
                ?
                [
                    [.. groups.SelectMany(members => members)],
                ]
                : groups
        )
        {
            var members = plan.Quantities.Where(quantity => group.Contains(quantity.ParameterIndex)).ToList();
            var inOneYear = members.TrueForAll(member =>
                member.Name.EndsWith($"[{members[0].Year}]", StringComparison.Ordinal)
            );
            var names = Words.List(
                members.Select(member => inOneYear ? member.Name[..member.Name.IndexOf('[')] : member.Name),
                most: 8
            );
            var fault =
                $"{names} cannot be "
                + $"{(members.Count == 1 ? "estimated" : "separated")}{(inOneYear ? $" in {members[0].Year}" : "")}";
            yield return new Caution($"{fault}, {consequence}.", $"{fault}: {cures.For(members)}.");
        }
    }

    private static IEnumerable<Caution> Undetermined(List<Row> parameters)
    {
        if (
            Names(parameters, row => row.Estimate.Status == EstimateStatus.Confounded && !row.IsConfoundedByDesign) is
            { } names
        )
        {
            yield return Caution.Cured(
                $"These counts do not determine {names}: very different values fit them as well.",
                "Group years or ages together, or give a rate a known value."
            );
        }
    }

    private static IEnumerable<Caution> Bounds(TagFit fit, List<Row> rows)
    {
        // A coefficient that has gone to infinity has no value, and its rates speak for it.
        var atBound = rows.FindAll(row =>
            row.Estimate.Status == EstimateStatus.AtBound
            && !row.Quantity.IsCoefficient
            && (row.Quantity.FreeIndex >= 0 || row.Quantity.IsLinked || row.Quantity.Kind == RateKind.Movement)
        );
        if (atBound.FindAll(row => row.Estimate.Estimate is not null) is [_, ..] held)
        {
            var values = Words.List(
                held.Select(row => $"{row.Quantity.Name} = {Words.Number(Math.Round(row.Estimate.Estimate ?? 0, 8))}"),
                most: 8
            );
            yield return new Caution(
                $"{(held.Count == 1 ? "An estimate lies" : "Some estimates lie")} at the edge of what is possible: "
                    + $"{values}. Go by the intervals, which allow for that.",
                $"At a bound: {values}. There is no standard error at a bound, "
                    + "and the other errors take the value as known. "
                    + "The rows that lean on it say so, and have profile intervals."
            );
        }
        if (
            !fit.Model.Family.SplitsMortality
            && fit.Residuals()
                .Multinomials.Zip(fit.Data.Releases)
                .Where(each => each.First[^1].Expected < 1e-3)
                .Select(each => $"{each.Second}")
                .ToList()
                is [_, ..] exhausted
        )
        {
            yield return Caution.Cured(
                $"The fit expects every tag of cohort {Words.List(exhausted, most: 4)} to come back.",
                "That is the edge of what is possible, so the errors are too small."
            );
        }
        if (Names(atBound, row => row.Estimate.Estimate is null) is { } names)
        {
            yield return Caution.Cured(
                $"The data give no finite estimate of {names}, only a lower limit.",
                "Check the reporting rate, or group years together."
            );
        }
    }

    private static IEnumerable<Caution> Weakness(TagFit fit, List<Row> parameters)
    {
        // An error that exceeds a rate near 0 is no fault, so it must also be large in itself.
        if (
            Names(parameters, row =>
                row.Estimate.StandardError is { } error
                && fit.Plan.Parameters[row.Quantity.ParameterIndex] is var parameter
                && (
                    parameter.Role == ParameterRole.Rate
                        ? error / parameter.Unit > Math.Max(0.1, Math.Abs(fit.Point[row.Quantity.ParameterIndex]))
                            || (row.Quantity.Kind.Scale == RateScale.Probability && error > 0.4)
                        : error / parameter.Unit > 3
                )
            ) is
            { } names
        )
        {
            yield return new Caution(
                $"The data say too little about {names} for "
                    + $"{(names.Contains(" and ") ? "those estimates" : "that estimate")} to be of use.",
                $"Weakly identified, with errors too large to be of use: {names}. "
                    + "Simplify the model, and prefer profile intervals."
            );
        }
    }

    public static IEnumerable<Caution> Conflicts(FittedModel fit) =>
        from pair in fit.Plan.Outside.Measured.Zip(fit.Predicted[fit.Plan.Outside.Places])
        let outside = fit.Plan.Outside.Of(pair.First)
        where Math.Abs(pair.Second - outside.Value) > TellingConflict * outside.Error
        select Caution.Cured(
            $"The returns pull {pair.First.Name} to {Words.Fixed(pair.Second, 3)}, "
                + $"far from the {outside} that was measured elsewhere. One of the two is wrong.",
            "Check the outside estimate and its error, and what the model holds constant."
        );

    private static string? Names(List<Row> rows, Predicate<Row> test) =>
        rows.FindAll(test) is [_, ..] found ? Words.List(found.Select(row => row.Quantity.Name), most: 8) : null;

    private sealed record Row(Quantity Quantity, TagEstimate Estimate, bool IsConfoundedByDesign);
}
