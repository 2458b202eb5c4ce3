using TagPS.Models;

namespace TagPS.Estimation;

/// <summary>Finds what a maximum-likelihood fit cannot be trusted for, and what would mend it.</summary>
internal static class FitFindings
{
    /// <summary>
    /// In standard errors of the outside estimate. Chance alone goes this far less than once in a hundred studies.
    /// </summary>
    private const double TellingConflict = 2.6;

    public static IEnumerable<Caution> Of(TagFit fit)
    {
        if (!fit.Converged)
        {
            // With no estimates, nothing else is worth a warning. What the data know still goes with them.
            var ofData = fit.Data.Findings.Select(finding => Caution.Of(finding with { IsWarning = false }));
            return [Caution.Of(NotConverged(fit)), .. ofData];
        }
        var rows = fit.Rows.Select((row, q) => new PlannedRow(row, fit.Plan, q)).ToList();
        var parameters = rows.FindAll(row => row.Quantity.ParameterIndex >= 0);
        var atBound = rows.FindAll(IsRateAtBound);
        Caution?[] ofCounts =
        [
            Undetermined(parameters),
            AtBound(atBound),
            AllTagsExpected(fit),
            NoUpperLimit(atBound),
            Weak(fit, parameters),
        ];
        return
        [
            .. DesignFindings.Of(fit.Plan),
            .. StudyFindings.Of(fit),
            .. ofCounts.OfType<Caution>(),
            .. Conflicts(fit),
            .. GrossMisfit.Of(fit),
        ];
    }

    /// <summary>The outside estimates that the returns contradict.</summary>
    public static IEnumerable<Caution> Conflicts(FittedModel fit)
    {
        foreach (var measured in fit.Plan.Outside.Measured)
        {
            var outside = fit.Plan.Outside.Of(measured);
            var fitted = fit.Point[measured.FreeIndex] * fit.Plan.Parameters[measured.FreeIndex].Unit;
            if (Math.Abs(fitted - outside.Value) > TellingConflict * outside.Error)
            {
                yield return Caution.Of(
                    new Finding(
                        FindingKind.OutsideConflict,
                        measured.Name,
                        $"The returns pull {measured.Name} to {Words.Fixed(fitted, 3)}, "
                            + $"far from the {outside} that was measured elsewhere. One of the two is wrong.",
                        "Check the outside estimate and its error, and what the model holds constant."
                    )
                );
            }
        }
    }

    private static Finding NotConverged(TagFit fit) =>
        new(
            FindingKind.NotConverged,
            fit.Name,
            $"{fit.Name} did not converge on {fit.Data.Name} from any starting point, so it has no estimates.",
            "Simplify the model, give a rate a known value, or try -Start or a higher -MaxIterations."
        );

    /// <summary>A coefficient that has gone to infinity has no value, and its rates speak for it.</summary>
    private static bool IsRateAtBound(PlannedRow row)
    {
        var quantity = row.Quantity;
        var isOwnRate = quantity.FreeIndex >= 0 || quantity.IsLinked || quantity.Kind == RateKind.Movement;
        return row.Estimate.Status == EstimateStatus.AtBound && isOwnRate && !quantity.IsCoefficient;
    }

    private static Caution? Undetermined(List<PlannedRow> parameters)
    {
        static bool IsUndetermined(PlannedRow row) =>
            row.Estimate.Status == EstimateStatus.Confounded && !row.IsConfoundedByDesign;
        if (Names(parameters.FindAll(IsUndetermined)) is not { } names)
        {
            return null;
        }
        var finding = new Finding(
            FindingKind.Undetermined,
            names,
            $"These counts do not determine {names}: very different values fit them as well.",
            "Group years or ages together, or give a rate a known value."
        );
        return new Caution(finding, IsUndetermined);
    }

    private static Caution? AtBound(List<PlannedRow> atBound)
    {
        var held = atBound.FindAll(row => row.Estimate.Estimate is not null);
        if (Names(held) is not { } names)
        {
            return null;
        }
        static string WithValue(PlannedRow row) =>
            $"{row.Quantity.Name} = {Words.Number(Math.Round(row.Estimate.Estimate!.Value, 8))}";
        var values = Words.List(held.Select(WithValue), most: 8);
        var lie = held.Count == 1 ? "An estimate lies" : "Some estimates lie";
        var finding = new Finding(
            FindingKind.AtBound,
            names,
            $"At a bound: {values}. "
                + "There is no standard error at a bound, and the other errors take the value as known.",
            "The rows that lean on it say so, and have profile intervals."
        )
        {
            PlainText = $"{lie} at the edge of what is possible: {values}. Go by the intervals, which allow for that.",
        };
        return new Caution(finding, row =>
            row.Estimate is { Status: EstimateStatus.AtBound, Estimate: not null } or { LeansOnBound: true }
        );
    }

    private static Caution? AllTagsExpected(TagFit fit)
    {
        if (!fit.Model.Family.CanReturnTooMany)
        {
            return null;
        }
        var neverSeen = fit.Residuals().Multinomials.ConvertAll(cells => cells[^1]);
        var exhausted = fit.Data.Releases.Where((_, r) => neverSeen[r].Expected < 1e-3).ToList();
        if (exhausted.Count == 0)
        {
            return null;
        }
        var cohorts = Words.List(exhausted.Select(cohort => $"{cohort}"), most: 4);
        return Caution.Of(
            new Finding(
                FindingKind.AllTagsExpected,
                cohorts,
                $"The fit expects every tag of cohort {cohorts} to come back.",
                "That is the edge of what is possible, so the errors are too small."
            )
        );
    }

    private static Caution? NoUpperLimit(List<PlannedRow> atBound)
    {
        var unlimited = atBound.FindAll(row => row.Estimate.Estimate is null);
        if (Names(unlimited) is not { } names)
        {
            return null;
        }
        var finding = new Finding(
            FindingKind.NoUpperLimit,
            names,
            $"The data give no finite estimate of {names}, only a lower limit.",
            "Check the reporting rate, or group years together."
        );
        var madeOfThem = Caution.Through(finding, unlimited.SelectMany(row => row.Parameters));
        return new Caution(finding, row => row.Estimate.LeansOnBound || madeOfThem.Touches(row));
    }

    private static Caution? Weak(TagFit fit, List<PlannedRow> parameters)
    {
        var weak = parameters.FindAll(row => IsWeak(fit, row));
        if (Names(weak) is not { } names)
        {
            return null;
        }
        var estimates = weak.Count > 1 ? "those estimates" : "that estimate";
        var finding = new Finding(
            FindingKind.WeakEstimate,
            names,
            $"Weakly identified, with errors too large to be of use: {names}.",
            "Simplify the model, and prefer profile intervals."
        )
        {
            PlainText = $"The data say too little about {names} for {estimates} to be of use.",
        };
        return Caution.Through(finding, weak.Select(row => row.Quantity.ParameterIndex));
    }

    private static bool IsWeak(TagFit fit, PlannedRow row)
    {
        if (row.Estimate.StandardError is not { } error)
        {
            return false;
        }
        var index = row.Quantity.ParameterIndex;
        var parameter = fit.Plan.Parameters[index];
        if (parameter.Role != ParameterRole.Rate)
        {
            return error / parameter.Unit > 3;
        }

        // An error that exceeds a rate near 0 is no fault, so it must also be large in itself.
        var exceedsRate = error / parameter.Unit > Math.Max(0.1, Math.Abs(fit.Point[index]));
        return exceedsRate || (row.Quantity.Kind.Scale == RateScale.Probability && error > 0.4);
    }

    private static string? Names(List<PlannedRow> rows) =>
        rows.Count == 0 ? null : Words.List(rows.Select(row => row.Quantity.Name), most: 8);
}
