using TagPS.Inference;

namespace TagPS.Estimation;

/// <summary>Gives the rows of a maximum-likelihood fit the intervals that are asked for.</summary>
internal static class ConfidenceIntervals
{
    public static IReadOnlyList<TagEstimate> Of(
        TagFit fit,
        IntervalOptions options,
        Func<TagEstimate, bool>? where,
        Work work
    )
    {
        fit.RequireConverged();
        var widening = options.Widening;
        var quantile = WaldInterval.Quantile(options.Level) * widening;
        var chosen = Enumerable.Range(0, fit.Rows.Count).Where(q => where?.Invoke(fit.Rows[q]) != false).ToArray();
        var bootstrapped =
            options.ChosenMethod == IntervalMethod.Bootstrap ? BootstrapIntervals.Of(fit, chosen, options, work) : [];

        var rows = new List<TagEstimate>();
        foreach (var q in chosen)
        {
            work.Progress?.Invoke((double)rows.Count / chosen.Length);
            var row = bootstrapped.GetValueOrDefault(q)
                ?? Row(fit, q, options.ChosenMethod, quantile, work.Cancellation);
            rows.Add(row with { StandardError = row.StandardError * widening, Level = options.Level });
        }

        WarnOfLostProfiles(fit, rows, work);
        return rows.ToReadOnly();
    }

    private static TagEstimate Row(
        TagFit fit,
        int q,
        IntervalMethod? method,
        double quantile,
        CancellationToken cancellation
    )
    {
        if (method is null)
        {
            return DefaultIntervals.Of(fit, q, quantile, cancellation);
        }
        if (method == IntervalMethod.Profile && DefaultIntervals.HasLimits(fit, q))
        {
            return DefaultIntervals.ByProfile(fit, q, quantile, cancellation);
        }
        return DefaultIntervals.ByWald(fit, q, quantile);
    }

    private static void WarnOfLostProfiles(TagFit fit, List<TagEstimate> rows, Work work)
    {
        var lost = rows.FindAll(row =>
            row.Interval == DefaultIntervals.Profile && (row.Lower is null || row.Upper is null)
        );
        if (lost.Count > 0)
        {
            var names = Words.List(lost.Select(row => row.Name), most: 6);
            work.Warning?.Invoke(
                $"{fit.Name}: the profile of {names} could not be followed to its limit, "
                    + "which is left empty. Try -Interval Bootstrap."
            );
        }
    }
}
