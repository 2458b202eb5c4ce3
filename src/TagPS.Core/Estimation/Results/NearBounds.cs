using TagPS.Models;

namespace TagPS.Estimation;

/// <summary>
/// Tells when a rate is too near a bound for Wald's interval. The log and logit scales take the likelihood to vanish at
/// the bound. That is so for F, since no fishing means no returns. It is not so for M, where 0 may fit almost as well
/// as the estimate, and there those scales stretch the interval without end.
/// </summary>
internal static class NearBounds
{
    /// <summary>
    /// How much of the way to a bound the margin of error may go. For a rate that goes by a count, this is the margin
    /// of eight returns.
    /// </summary>
    private const double MostIfCounted = 0.7;

    private const double MostOtherwise = 0.37;

    /// <summary>The greatest margin of a coefficient: a factor of 20 in its rate, which is then all but 0.</summary>
    private const double MostOfCoefficient = 3;

    /// <summary>No interval reaches a bound that is more standard errors away than this.</summary>
    private const double Far = 6;

    /// <summary>Only so many of the rates nearest a bound are followed, to keep a large fit quick.</summary>
    private const int MostFollowed = 50;

    /// <summary>The margin of error, over the greatest at which Wald's interval is good.</summary>
    public static double Strain(Quantity quantity, double value, double margin)
    {
        if (quantity.Scale == RateScale.Unbounded)
        {
            return quantity.IsCoefficient ? margin / (MostOfCoefficient * UnitOf(quantity)) : 0;
        }
        var distance = IsNearerOne(quantity, value) ? 1 - value : value;
        return margin / Math.Abs(distance) / (IsCounted(quantity, value) ? MostIfCounted : MostOtherwise);
    }

    /// <summary>
    /// For each row, how many standard errors it can move before it takes itself or another rate to a bound. Beyond
    /// that the likelihood falls more steeply than its error says.
    /// </summary>
    public static double[] Leeways(Plan plan, IReadOnlyList<TagEstimate> rows, Fitter fitter)
    {
        var followed = Enumerable
            .Range(0, rows.Count)
            .Where(q => plan.Quantities[q] is { ParameterIndex: >= 0 } or { IsLinked: true })
            .Where(q => OwnLeeway(rows[q]) < Far)
            .OrderBy(q => OwnLeeway(rows[q]))
            .Take(MostFollowed)
            .ToArray();
        return [.. rows.Select((row, q) => row.StandardError is null ? double.PositiveInfinity : Leeway(q))];

        double Leeway(int q)
        {
            var leeway = OwnLeeway(rows[q]);
            foreach (var other in followed)
            {
                var covariance = fitter.Likelihood.Tape.Covariance(
                    plan.QuantitySlots[q],
                    plan.QuantitySlots[other],
                    fitter.Uncertainty.Covariance
                );
                var correlation = covariance / (rows[q].StandardError * rows[other].StandardError)!.Value;
                leeway = Math.Min(leeway, OwnLeeway(rows[other]) / Math.Abs(correlation));
            }
            return leeway;
        }
    }

    /// <summary>
    /// Limits from the margin of error alone, shaped as a profile near a bound is: symmetric, or for a rate that goes
    /// by a count, symmetric on the scale of the cube root (Sprott 1973).
    /// </summary>
    public static (double Lower, double Upper) Approximate(Quantity quantity, double value, double margin)
    {
        var down = margin;
        var up = margin;
        if (quantity.Scale != RateScale.Unbounded && IsCounted(quantity, value))
        {
            var isNearerOne = IsNearerOne(quantity, value);
            var distance = Math.Max(isNearerOne ? 1 - value : value, double.Epsilon);
            var third = margin / distance / 3;
            var towards = distance * (1 - Math.Pow(Math.Max(1 - third, 0), 3));

            // Even a single return does not stretch its interval to twice the margin.
            var away = Math.Min(distance * (Math.Pow(1 + third, 3) - 1), 2 * margin);
            down = isNearerOne ? away : towards;
            up = isNearerOne ? towards : away;
        }

        // A derived rate can pass its natural limit when -Bound lets the parameters pass theirs.
        var lower = value < quantity.Lower ? value - down : Math.Max(value - down, quantity.Lower);
        var upper = value > quantity.Upper ? value + up : Math.Min(value + up, quantity.Upper);
        return (lower, upper);
    }

    private static double OwnLeeway(TagEstimate row)
    {
        if (row is not { Estimate: { } value, StandardError: { } error })
        {
            return double.PositiveInfinity;
        }
        var quantity = row.Source.Quantity;
        return Math.Min(Math.Abs(value - quantity.Lower), Math.Abs(quantity.Upper - value)) / error;
    }

    private static double UnitOf(Quantity coefficient) => Math.Abs(coefficient.Formula.Scale);

    private static bool IsNearerOne(Quantity quantity, double value) =>
        quantity.Scale == RateScale.Probability && value > 0.5;

    /// <summary>Whether some returns are in proportion to the rate's distance from its nearer bound.</summary>
    private static bool IsCounted(Quantity quantity, double value)
    {
        var kind = quantity.Kind;
        if (IsNearerOne(quantity, value))
        {
            return kind == RateKind.Movement;
        }
        return kind != RateKind.NaturalMortality && kind != RateKind.TotalMortality && kind != RateKind.SheddingRate;
    }
}
