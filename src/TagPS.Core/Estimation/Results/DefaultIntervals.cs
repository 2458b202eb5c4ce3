namespace TagPS.Estimation;

/// <summary>
/// The intervals that are given unless a kind is asked for: Wald's, but the profile for a row that is at a bound or
/// leans on one.
/// </summary>
internal static class DefaultIntervals
{
    public const string Wald = nameof(Wald);
    public const string Profile = nameof(Profile);

    /// <summary>
    /// A profile takes about this many iterations, and a fit may spend about this many nanoseconds on them unasked.
    /// </summary>
    private const double IterationsEach = 600,
        Budget = 2e9;

    /// <param name="quantile">The normal quantile of the level, widened for any overdispersion.</param>
    public static TagEstimate Of(TagFit fit, int q, double quantile, CancellationToken cancellation)
    {
        if (!NeedsProfile(fit, q))
        {
            return ByWald(fit, q, quantile);
        }
        if (fit.AffordableProfiles.Contains(q))
        {
            return ByProfile(fit, q, quantile, cancellation);
        }
        const string Advice = "The model is too large to profile unasked: use -Interval Profile.";
        var row = fit.Rows[q];
        return row.StandardError is null || !double.IsFinite(fit.Leanings[q])
            ? row with
            {
                Lower = null,
                Upper = null,
                Interval = null,
                Note = $"{row.Note} {Advice}".TrimStart(),
            }
            : ByWald(fit, q, quantile * fit.Leanings[q]) with
            {
                Note = $"{row.Note} Its interval is widened for that. {Advice}",
            };
    }

    /// <summary>The rows that get a profile unasked: parameters first, as far as the budget goes.</summary>
    public static HashSet<int> Affordable(TagFit fit) =>
        [
            .. Enumerable
                .Range(0, fit.Rows.Count)
                .Where(q => NeedsProfile(fit, q))
                .OrderBy(q =>
                    (
                        fit.Plan.Quantities[q] is { IsDerived: true, IsLinked: false },
                        fit.Rows[q].Status != EstimateStatus.AtBound
                    )
                )
                .Take((int)Math.Min(Budget / (IterationsEach * fit.Plan.IterationCost), int.MaxValue)),
        ];

    /// <summary>Whether a row has a value, or at least one limit, to find.</summary>
    public static bool HasLimits(TagFit fit, int q) =>
        fit.Rows[q] is { Estimate: not null, Status: not EstimateStatus.Fixed }
        || (
            fit.Rows[q].Status == EstimateStatus.AtBound
            && fit.Plan.Quantities[q] is { IsCoefficient: false } and ({ FreeIndex: >= 0 } or { IsLinked: true })
        );

    public static TagEstimate ByWald(TagFit fit, int q, double quantile)
    {
        if (fit.Rows[q] is not { Estimate: { } value, StandardError: { } error } row)
        {
            return fit.Rows[q];
        }
        var (lower, upper) = WaldInterval.Of(fit.Plan.Quantities[q], value, error, quantile);
        return row with { Lower = lower, Upper = upper };
    }

    public static TagEstimate ByProfile(TagFit fit, int q, double quantile, CancellationToken cancellation)
    {
        var row = fit.Rows[q];
        var profile = new Profile(fit, q, cancellation);
        var lower = profile.Limit(-1, quantile * quantile);
        var upper = profile.Limit(1, quantile * quantile);
        var note =
            lower is null || upper is null
                ? $"{row.Note} No fit could be found far enough out to give a limit.".TrimStart()
                : row.Note;
        return row with { Lower = lower, Upper = upper, Interval = Profile, Note = note };
    }

    private static bool NeedsProfile(TagFit fit, int q) =>
        HasLimits(fit, q) && (fit.Rows[q].Status == EstimateStatus.AtBound || !double.IsNaN(fit.Leanings[q]));
}
