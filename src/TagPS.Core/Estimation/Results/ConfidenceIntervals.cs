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

        var defaults = new DefaultIntervals(fit, quantile, work.Cancellation);

        var rows = new List<TagEstimate>();
        foreach (var q in chosen)
        {
            work.Progress?.Invoke((double)rows.Count / chosen.Length);
            var row = bootstrapped.GetValueOrDefault(q) ?? Row(q);
            rows.Add(row with { StandardError = row.StandardError * widening, Level = options.Level });
        }

        WarnOfLostProfiles(fit, rows, work);
        return rows.ToReadOnly();

        TagEstimate Row(int q) =>
            options.ChosenMethod switch
            {
                null => defaults.Of(q),
                IntervalMethod.Profile when DefaultIntervals.HasLimits(fit, q) => DefaultIntervals.ByProfile(
                    fit,
                    q,
                    quantile,
                    work.Cancellation
                ),
                _ => DefaultIntervals.ByWald(fit, q, quantile),
            };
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
