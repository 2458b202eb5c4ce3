namespace TagPS.Estimation;

/// <summary>
/// The intervals that are given unless a kind is asked for: Wald's, but the profile for a row that is at a bound, leans
/// on one or is near one.
/// </summary>
internal sealed class DefaultIntervals
{
    public const string Wald = nameof(Wald);
    public const string Profile = nameof(Profile);

    private const string Advice = "The model is too large to profile unasked: use -Interval Profile.";

    /// <summary>A full profile takes about this many iterations.</summary>
    private const double FullIterations = 600;

    private const double QuickIterations = 25;

    /// <summary>
    /// A fit may spend about this many nanoseconds unasked on the rows that are at a bound or lean on one.
    /// </summary>
    private const double FullBudget = 2e9;

    /// <summary>And this many on the rows near a bound, which lose little without a profile.</summary>
    private const double QuickBudget = 4e7;

    private readonly TagFit fit;
    private readonly double quantile;
    private readonly CancellationToken cancellation;
    private readonly HashSet<int> fullyProfiled;
    private readonly HashSet<int> quicklyProfiled;
    private QuickProfile? quick;

    /// <param name="quantile">The normal quantile of the level, widened for any overdispersion.</param>
    public DefaultIntervals(TagFit fit, double quantile, CancellationToken cancellation)
    {
        this.fit = fit;
        this.quantile = quantile;
        this.cancellation = cancellation;

        // Parameters come first. The budget is shared among all rows, so that a row is the same when asked for alone.
        var rows = Enumerable.Range(0, fit.Rows.Count).ToList();
        var onBound = rows.Where(RestsOnBound).OrderBy(IsDerived).ThenByDescending(IsAtBound);
        fullyProfiled = [.. onBound.Take(Affordable(FullBudget, FullIterations))];
        var near = rows.Where(IsNearBound).OrderBy(IsDerived).ThenByDescending(Strain);
        quicklyProfiled = [.. near.Take(Affordable(QuickBudget, QuickIterations))];
    }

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
                ? NoteWith(row, "No fit could be found far enough out to give a limit.")
                : row.Note;
        return row with { Lower = lower, Upper = upper, Interval = Profile, Note = note };
    }

    public TagEstimate Of(int q)
    {
        if (fullyProfiled.Contains(q))
        {
            return ByProfile(fit, q, quantile, cancellation);
        }
        if (RestsOnBound(q))
        {
            return Widened(q);
        }
        if (quicklyProfiled.Contains(q))
        {
            return ByQuickProfile(q);
        }
        return Strain(q) > 1 ? Approximate(q, Advice) : ByWald(fit, q, quantile);
    }

    private TagEstimate ByQuickProfile(int q)
    {
        quick ??= new QuickProfile(fit, cancellation);
        if (quick.Limit(q, -1, quantile) is { } lower && quick.Limit(q, 1, quantile) is { } upper)
        {
            return fit.Rows[q] with { Lower = lower, Upper = upper, Interval = Profile };
        }
        var isSmall = Affordable(QuickBudget, FullIterations) >= 2;
        if (isSmall && ByProfile(fit, q, quantile, cancellation) is { Lower: not null, Upper: not null } row)
        {
            return row;
        }
        return Approximate(q, "Compare -Interval Profile.");
    }

    private TagEstimate Approximate(int q, string advice) =>
        FromError(q, quantile, $"It is near a bound, so its interval is approximate. {advice}");

    /// <summary>For a row that is at a bound or leans on one, once the budget is spent.</summary>
    private TagEstimate Widened(int q)
    {
        var row = fit.Rows[q];
        if (row.StandardError is null || !double.IsFinite(fit.Leanings[q]))
        {
            return row with { Lower = null, Upper = null, Interval = null, Note = NoteWith(row, Advice) };
        }
        return FromError(q, quantile * fit.Leanings[q], $"Its interval is widened for that. {Advice}");
    }

    /// <param name="errors">How many standard errors make the margin.</param>
    private TagEstimate FromError(int q, double errors, string note)
    {
        var row = ByWald(fit, q, errors);
        var quantity = fit.Plan.Quantities[q];
        var value = row.Estimate!.Value;
        var margin = errors * row.StandardError!.Value;
        if (NearBounds.Strain(quantity, value, margin) > 1)
        {
            var (lower, upper) = NearBounds.Approximate(quantity, value, margin);
            row = row with { Lower = lower, Upper = upper };
        }
        return row with { Note = NoteWith(row, note) };
    }

    private static string NoteWith(TagEstimate row, string sentence) => $"{row.Note} {sentence}".TrimStart();

    private int Affordable(double budget, double iterations) =>
        (int)Math.Min(budget / (iterations * fit.Plan.IterationCost), int.MaxValue);

    private bool IsDerived(int q) => fit.Plan.Quantities[q] is { IsDerived: true, IsLinked: false };

    private bool IsAtBound(int q) => fit.Rows[q].Status == EstimateStatus.AtBound;

    private bool RestsOnBound(int q) => HasLimits(fit, q) && (IsAtBound(q) || !double.IsNaN(fit.Leanings[q]));

    private bool IsNearBound(int q) => !RestsOnBound(q) && (Strain(q) > 1 || fit.Leeways[q] < quantile);

    private double Strain(int q) =>
        fit.Rows[q] is { Estimate: { } value, StandardError: { } error }
            ? NearBounds.Strain(fit.Plan.Quantities[q], value, quantile * error)
            : 0;
}
