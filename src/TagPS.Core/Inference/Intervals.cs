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
    /// <summary>
    /// If it is not set, intervals are Wald's, except that a row at a bound, or one that leans on a bound, gets the
    /// profile.
    /// </summary>
    public IntervalMethod Method
    {
        get => ChosenMethod ?? IntervalMethod.Wald;
        init => ChosenMethod = value;
    }

    public double Level { get; init; } = 0.95;

    /// <summary>The overdispersion by which variances are multiplied. Values below 1 count as 1.</summary>
    public double CHat { get; init; } = 1;

    /// <summary>For the bootstrap.</summary>
    public int Replicates { get; init; } = 1000;

    /// <summary>For the bootstrap.</summary>
    public int Seed { get; init; } = 1;

    internal IntervalMethod? ChosenMethod { get; init; }
}

/// <summary>Confidence intervals for estimated and derived rates.</summary>
public static class Intervals
{
    /// <summary>The fit's estimates, or those that pass a test, with intervals of the kind asked for.</summary>
    public static IReadOnlyList<TagEstimate> GetEstimates(
        this TagFit fit,
        IntervalOptions options,
        Func<TagEstimate, bool>? where = null,
        Work? work = null
    )
    {
        fit.RequireConverged();
        work ??= Work.Quiet;
        var widening = Math.Sqrt(Overdispersion(options.CHat));
        var quantile = WaldInterval.Quantile(options.Level);
        var chosen = Enumerable.Range(0, fit.Rows.Count).Where(q => where?.Invoke(fit.Rows[q]) != false).ToArray();
        var drawn =
            options.ChosenMethod == IntervalMethod.Bootstrap
                ? Array.FindAll(chosen, q => fit.Rows[q] is { Estimate: not null, Status: not EstimateStatus.Fixed })
                : [];
        var percentiles = drawn
            .Zip(drawn.Length == 0 ? [] : Percentiles(fit, drawn, options, widening, work))
            .ToDictionary();
        var rows = chosen
            .Select(
                (q, i) =>
                {
                    work.Progress?.Invoke((double)i / chosen.Length);
                    var row = options.ChosenMethod switch
                    {
                        null => DefaultIntervals.Of(fit, q, quantile * widening, work.Cancellation),
                        IntervalMethod.Profile when DefaultIntervals.HasLimits(fit, q) => DefaultIntervals.ByProfile(
                            fit,
                            q,
                            quantile * widening,
                            work.Cancellation
                        ),
                        IntervalMethod.Bootstrap when percentiles.TryGetValue(q, out var limits) => fit.Rows[q] with
                        {
                            Lower = limits.Lower,
                            Upper = limits.Upper,
                            Interval = limits.Lower is null ? null : nameof(IntervalMethod.Bootstrap),
                        },
                        _ => DefaultIntervals.ByWald(fit, q, quantile * widening),
                    };
                    return row with { StandardError = row.StandardError * widening, Level = options.Level };
                }
            )
            .ToReadOnly();
        if (
            rows.Where(row => row.Interval == DefaultIntervals.Profile && (row.Lower is null || row.Upper is null))
                .Select(row => row.Name)
                .ToList()
            is [_, ..] lost
        )
        {
            work.Warning?.Invoke(
                $"{fit.Name}: the profile of {Words.List(lost, most: 6)} could not be followed to its limit, "
                    + "which is left empty. Try -Interval Bootstrap."
            );
        }
        return rows;
    }

    /// <summary>The same for either kind of fit. A Bayesian one has only its credible intervals.</summary>
    internal static IReadOnlyList<TagEstimate> EstimatesOf(
        FittedModel fit,
        IntervalOptions options,
        Func<TagEstimate, bool>? where,
        Work work
    )
    {
        if (fit is not TagBayesFit sampled)
        {
            return ((TagFit)fit).GetEstimates(options, where, work);
        }

        ModelChecks.Require(
            options.ChosenMethod is null,
            $"-Interval does not apply to {fit.Name}, a Bayesian fit, whose intervals come from its draws. "
                + "Leave it out.",
            "UnusedSetting"
        );
        RequireNoCHat(options.CHat == 1 ? null : options.CHat);
        return sampled.GetEstimates(options.Level, where);
    }

    internal static void RequireNoCHat(double? cHat) =>
        ModelChecks.Require(
            cHat is null,
            "-CHat does not apply to a Bayesian fit. "
                + "Let a constant rate vary, as with 'Random(Year)', or use -CHat with Invoke-TagModelFit.",
            "UnusedSetting"
        );

    internal static double Overdispersion(double cHat) =>
        cHat is > 0 and < double.PositiveInfinity
            ? Math.Max(cHat, 1)
            : throw new TagPSException(
                "InvalidSetting",
                $"-CHat {Words.Number(cHat)} is out of range. "
                    + "Give the overdispersion from Test-TagModelFit, such as 1.8."
            );

    private static (double? Lower, double? Upper)[] Percentiles(
        TagFit fit,
        int[] quantities,
        IntervalOptions options,
        double widening,
        Work work
    )
    {
        var tail = (1 - options.Level) / 2;
        ModelChecks.Require(
            options.Replicates * tail >= 0.999,
            $"-Replicates {options.Replicates} is too few to find the ends of the interval. "
                + $"Use at least {Math.Ceiling(0.999 / tail)}."
        );
        var draws = Bootstrap.Run(
            fit,
            options.Replicates,
            options.Seed,
            quantities.Length + 1,
            (fitter, _, results) =>
            {
                results[^1] = fitter.Point.Contains(FreeParameter.Ceiling) ? 1 : 0;
                for (var i = 0; i < quantities.Length; i++)
                {
                    // A draw without a finite estimate still lies beyond all the others, and the percentiles need to
                    // know on which side.
                    results[i] = fitter.Uncertainty.RestsOnCeiling(quantities[i])
                        ? fitter.Likelihood.Tape.Values[fit.Plan.QuantitySlots[quantities[i]]]
                        : fitter.Uncertainty.Of(quantities[i]).Value;
                }
            },
            work
        );
        if (draws.Count(draw => draw[^1] == 1) is > 0 and var unbounded)
        {
            work.Warning?.Invoke(
                $"{fit.Name}: in {Words.Count(unbounded)} of {Words.Count(draws.Count)} bootstrap draws a rate had no "
                    + "finite estimate. These data are too sparse for the bootstrap: use -Interval Profile."
            );
        }
        return
        [
            .. quantities.Select(
                (q, i) =>
                {
                    var values = draws.Select(draw => draw[i]).Where(value => !double.IsNaN(value)).Order().ToArray();
                    var quantity = fit.Plan.Quantities[q];
                    var estimate = fit.Rows[q].Estimate!.Value;
                    if (values.Length < options.Replicates * (1 - tail) || values[0] == values[^1])
                    {
                        work.Warning?.Invoke(
                            $"{fit.Name}: too many bootstrap draws say nothing about {quantity.Name}, "
                                + "so it has no interval. Try -Interval Profile."
                        );
                        return ((double?)null, (double?)null);
                    }
                    return (Widen(tail), Widen(1 - tail));

                    double Widen(double share) =>
                        SortedArrayStatistics.Quantile(values, share) is var limit && !(limit < FreeParameter.Ceiling)
                            ? double.PositiveInfinity
                            : Math.Clamp(
                                estimate + ((limit - estimate) * widening),
                                Math.Min(quantity.Lower, limit),
                                Math.Max(quantity.Upper, limit)
                            );
                }
            ),
        ];
    }
}
