using MathNet.Numerics.Statistics;
using TagPS.Inference;
using TagPS.Models;

namespace TagPS.Estimation;

/// <summary>Intervals from the percentiles of a parametric bootstrap.</summary>
internal static class BootstrapIntervals
{
    /// <returns>Those of the chosen rows that have a value to draw, by their place in the fit.</returns>
    public static Dictionary<int, TagEstimate> Of(TagFit fit, int[] chosen, IntervalOptions options, Work work)
    {
        var drawn = Array.FindAll(chosen, q => fit.Rows[q] is { Estimate: not null, Status: not EstimateStatus.Fixed });
        if (drawn.Length == 0)
        {
            return [];
        }

        var tail = (1 - options.Level) / 2;
        ModelChecks.Require(
            options.Replicates * tail >= 0.999,
            $"-Replicates {options.Replicates} is too few to find the ends of the interval. "
                + $"Use at least {Math.Ceiling(0.999 / tail)}."
        );
        var draws = Draw(fit, drawn, options, work);
        var rows = new Dictionary<int, TagEstimate>();
        for (var i = 0; i < drawn.Length; i++)
        {
            var row = fit.Rows[drawn[i]];
            var values = draws.Select(draw => draw[i]).Where(value => !double.IsNaN(value)).Order().ToArray();
            if (values.Length < options.Replicates * (1 - tail) || values[0] == values[^1])
            {
                work.Warning?.Invoke(
                    $"{fit.Name}: too many bootstrap draws say nothing about {row.Name}, "
                        + "so it has no interval. Try -Interval Profile."
                );
                rows[drawn[i]] = row with { Lower = null, Upper = null, Interval = null };
                continue;
            }
            var ceiling = FreeParameter.Ceiling * fit.Plan.UnitOf(row.Source.Quantity);
            rows[drawn[i]] = row with
            {
                Lower = LimitAt(tail),
                Upper = LimitAt(1 - tail),
                Interval = nameof(IntervalMethod.Bootstrap),
            };

            double LimitAt(double share)
            {
                var limit = SortedArrayStatistics.Quantile(values, share);
                return limit < ceiling ? Widen(row, limit, options.Widening) : double.PositiveInfinity;
            }
        }
        return rows;
    }

    /// <returns>For each refit, its value of each quantity, and last 1 if any rate had no finite estimate.</returns>
    private static List<double[]> Draw(TagFit fit, int[] quantities, IntervalOptions options, Work work)
    {
        var draws = Bootstrap.Run(fit, options.Replicates, options.Seed, quantities.Length + 1, Measure, work);
        var unbounded = draws.Count(draw => draw[^1] == 1);
        if (unbounded > 0)
        {
            work.Warning?.Invoke(
                $"{fit.Name}: in {Words.Count(unbounded)} of {Words.Count(draws.Count)} bootstrap draws a rate had no "
                    + "finite estimate. These data are too sparse for the bootstrap: use -Interval Profile."
            );
        }
        return draws;

        void Measure(Fitter fitter, double[] counts, Span<double> results)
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
        }
    }

    private static double Widen(TagEstimate row, double limit, double widening)
    {
        var quantity = row.Source.Quantity;
        var estimate = row.Estimate!.Value;
        var widened = estimate + ((limit - estimate) * widening);
        return Math.Clamp(widened, Math.Min(quantity.Lower, limit), Math.Max(quantity.Upper, limit));
    }
}
