using MathNet.Numerics.Statistics;
using TagPS.Estimation;
using TagPS.Models;

namespace TagPS.Inference;

public enum IntervalMethod
{
    Wald,
    Profile,
    Bootstrap,
}

public sealed record IntervalOptions
{
    public IntervalMethod Method { get; init; }

    public double Level { get; init; } = 0.95;

    /// <summary>The overdispersion by which variances are multiplied. Values below 1 count as 1.</summary>
    public double CHat { get; init; } = 1;

    /// <summary>For the bootstrap.</summary>
    public int Replicates { get; init; } = 1000;

    /// <summary>For the bootstrap.</summary>
    public int Seed { get; init; } = 1;
}

/// <summary>Confidence intervals for estimated and derived rates.</summary>
public static class Intervals
{
    /// <summary>The fit's estimates, or those that pass a test, with intervals of the kind asked for.</summary>
    public static IReadOnlyList<TagEstimate> GetEstimates(this TagFit fit, IntervalOptions options, Func<TagEstimate, bool>? where = null, Work? work = null)
    {
        fit.RequireConverged();
        work ??= Work.Quiet;
        var widening = Math.Sqrt(Overdispersion(options.CHat));
        var quantile = WaldInterval.Quantile(options.Level);
        var chosen = Enumerable.Range(0, fit.Estimates.Count).Where(q => where?.Invoke(fit.Estimates[q]) != false).ToArray();
        var uncertain = Array.FindAll(chosen, q => fit.Estimates[q] is { Estimate: not null, Status: not EstimateStatus.Fixed });
        var limits = uncertain.Length == 0 ? [] : options.Method switch
        {
            IntervalMethod.Wald => uncertain.Select(q => Wald(fit, q, quantile * widening)).ToArray(),
            IntervalMethod.Profile => Profiles(fit, uncertain, Math.Pow(quantile * widening, 2), work),
            _ => Percentiles(fit, uncertain, options, widening, work),
        };
        return chosen.Select(q => Array.BinarySearch(uncertain, q) is >= 0 and var i
            ? fit.Estimates[q] with { StandardError = fit.Estimates[q].StandardError * widening, Lower = limits[i].Lower, Upper = limits[i].Upper }
            : fit.Estimates[q]).ToReadOnly();
    }

    internal static double Overdispersion(double cHat) => cHat is > 0 and < double.PositiveInfinity
        ? Math.Max(cHat, 1)
        : throw new TagPSException("InvalidSetting", $"-CHat {Words.Number(cHat)} is out of range. Give the overdispersion from Test-TagModelFit, such as 1.8.");

    private static (double? Lower, double? Upper) Wald(TagFit fit, int q, double quantile) => fit.Estimates[q] is { Estimate: { } value, StandardError: { } error }
        ? WaldInterval.Of(fit.Plan.Quantities[q], value, error, quantile)
        : (null, null);

    private static (double? Lower, double? Upper)[] Profiles(TagFit fit, int[] quantities, double critical, Work work) => [.. quantities.Select((q, i) =>
    {
        work.Progress?.Invoke((double)i / quantities.Length);
        var profile = new Profile(fit, q, work.Cancellation);
        var (lower, upper) = (profile.Limit(-1, critical), profile.Limit(1, critical));
        if (lower is null || upper is null)
        {
            work.Warning?.Invoke($"{fit.Name}: the profile of {fit.Estimates[q].Name} could not be followed to its limit, which is left empty. Try -Interval Bootstrap.");
        }
        return (lower, upper);
    })];

    private static (double? Lower, double? Upper)[] Percentiles(TagFit fit, int[] quantities, IntervalOptions options, double widening, Work work)
    {
        var tail = (1 - options.Level) / 2;
        ModelChecks.Require(options.Replicates * tail >= 0.999, $"-Replicates {options.Replicates} is too few to find the ends of the interval. Use at least {Math.Ceiling(0.999 / tail)}.");
        var draws = Bootstrap.Run(fit, options.Replicates, options.Seed, quantities.Length + 1, (fitter, _, results) =>
        {
            results[^1] = fitter.Point.Contains(FreeParameter.Ceiling) ? 1 : 0;
            for (var i = 0; i < quantities.Length; i++)
            {
                results[i] = fitter.Uncertainty.Of(quantities[i]).Value;
            }
        }, work);
        if (draws.Count(draw => draw[^1] == 1) is > 0 and var unbounded)
        {
            work.Warning?.Invoke($"{fit.Name}: in {Words.Count(unbounded)} of {Words.Count(draws.Count)} bootstrap draws a rate had no finite estimate. These data are too sparse for the bootstrap: use -Interval Profile.");
        }
        return [.. quantities.Select((q, i) =>
        {
            var values = draws.Select(draw => draw[i]).Where(value => !double.IsNaN(value)).Order().ToArray();
            var (quantity, estimate) = (fit.Plan.Quantities[q], fit.Estimates[q].Estimate!.Value);
            if (values.Length < options.Replicates * (1 - tail) || values[0] == values[^1])
            {
                work.Warning?.Invoke($"{fit.Name}: too many bootstrap draws say nothing about {quantity.Name}, so it has no interval. Try -Interval Profile.");
                return ((double?)null, (double?)null);
            }
            return (Widen(tail), Widen(1 - tail));

            double Widen(double share) => SortedArrayStatistics.Quantile(values, share) is var limit && !(limit < FreeParameter.Ceiling)
                ? double.PositiveInfinity
                : Math.Clamp(estimate + ((limit - estimate) * widening), Math.Min(quantity.Lower, limit), Math.Max(quantity.Upper, limit));
        })];
    }
}
