using MathNet.Numerics.Distributions;
using TagPS.Estimation;
using TagPS.Models;

namespace TagPS.Inference;

/// <summary>
/// The intervals of averages near a bound, where the log or the logit stretches an error without limit. Each model's
/// own interval is read as a normal curve with a width for each side, and the limits are where the weighted tails add
/// up to what the level leaves.
/// </summary>
internal static class AveragedIntervals
{
    /// <summary>A rate with fewer standard errors than this between it and a bound is near it.</summary>
    private const double NearInErrors = 3;

    private const int Halvings = 70;

    public static void MendNearBounds(List<Blend> blends, IReadOnlyList<ComparisonRow> models, double level, Work work)
    {
        var bounded = Enumerable.Range(0, models.Count).Where(m => models[m].Fit.Rows.Any(IsAtBound)).ToList();
        var doubtful = blends.FindAll(blend =>
            blend.Row is { Estimate: not null, Status: not EstimateStatus.Fixed }
            && (IsWithin(NearInErrors, blend.Row) || bounded.Exists(blend.Heeds))
        );
        var options = new IntervalOptions { Level = level, CHat = models[0].CHat };
        var ownRows = models
            .SelectMany(
                (model, m) => Blend.RowsOf(model.Fit, m, doubtful, options, work),
                (model, own) => (own.Blend, Part: new Part(own.Row, model.Weight))
            )
            .Where(own => own.Part.Row.Estimate is not null)
            .ToLookup(own => own.Blend, own => own.Part);
        foreach (var parts in ownRows)
        {
            var row = parts.Key.Row;
            var hasProfile = parts.Any(part => part.Row.Interval == DefaultIntervals.Profile);
            if (hasProfile || IsWithin(1, row))
            {
                parts.Key.Row = row with
                {
                    Lower = Limit(row, [.. parts], side: -1),
                    Upper = Limit(row, [.. parts], side: 1),
                    Interval = hasProfile ? DefaultIntervals.Profile : DefaultIntervals.Wald,
                };
            }
        }
    }

    private static bool IsAtBound(TagEstimate row) => row.Status == EstimateStatus.AtBound;

    private static bool IsWithin(double errors, TagEstimate row)
    {
        var rate = row.Source.Quantity;
        var reach = errors * row.StandardError;
        return rate.Scale != RateScale.Unbounded
            && (row.Estimate - reach < rate.Lower || row.Estimate + reach > rate.Upper);
    }

    /// <param name="side">-1 for the lower limit, and 1 for the upper.</param>
    private static double Limit(AveragedEstimate average, List<Part> parts, int side)
    {
        // No rate is this far from its estimate, so a limit beyond it is the bound itself.
        const double Far = 1e6;
        var rate = average.Source.Quantity;
        var mean = average.Estimate!.Value;
        var quantile = WaldInterval.Quantile(average.Level);
        var tail = (1 - average.Level) / 2 * parts.Sum(part => part.Weight);
        double Excess(double limit) => parts.Sum(part => part.Weight * part.ChanceBeyond(limit, side, quantile)) - tail;

        var bound = side < 0 ? rate.Lower : rate.Upper;
        var edge = Math.Clamp(bound, mean - Far, mean + Far);
        if (Excess(edge) >= -1e-9)
        {
            return side < 0 ? Math.Min(bound, mean) : Math.Max(bound, mean);
        }
        if (Excess(mean) <= 0)
        {
            return mean;
        }

        // A known rate makes the tail jump, so halving is the safe search.
        var inside = mean;
        for (var step = 0; step < Halvings; step++)
        {
            var middle = (inside + edge) / 2;
            if (Excess(middle) > 0)
            {
                inside = middle;
            }
            else
            {
                edge = middle;
            }
        }
        return inside;
    }

    /// <summary>One model's row for the rate.</summary>
    private sealed record Part(TagEstimate Row, double Weight)
    {
        public double ChanceBeyond(double limit, int side, double quantile)
        {
            var distance = side * (limit - Row.Estimate!.Value);
            var width = Width(distance < 0 ? -side : side, quantile);
            if (width == 0)
            {
                return distance <= 0 ? 1 : 0;
            }
            return Normal.CDF(0, 1, -distance / width);
        }

        private double Width(int side, double quantile)
        {
            var error = Row.StandardError ?? 0;
            var isStretched = Row.Interval != DefaultIntervals.Profile && IsWithin(1, Row);
            if (isStretched || (side < 0 ? Row.Lower : Row.Upper) is not { } limit)
            {
                return error;
            }

            // An interval that stops at a bound would have gone further.
            var width = Math.Abs(limit - Row.Estimate!.Value) / quantile;
            var rate = Row.Source.Quantity;
            var isCut = limit <= rate.Lower || limit >= rate.Upper;
            return isCut ? Math.Max(width, error) : width;
        }
    }
}
