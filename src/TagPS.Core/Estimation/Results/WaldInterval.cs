using MathNet.Numerics.Distributions;
using TagPS.Models;

namespace TagPS.Estimation;

/// <summary>
/// Intervals from a standard error, on the log scale for rates and the logit scale for probabilities.
/// </summary>
internal static class WaldInterval
{
    /// <summary>The normal quantile of a 95% interval.</summary>
    public const double Usual = 1.959963984540054;

    public static double Quantile(double level) =>
        level is > 0 and < 1
            ? Normal.InvCDF(0, 1, (1 + level) / 2)
            : throw new TagPSException(
                "InvalidSetting",
                $"-Level {Words.Number(level)} is out of range. Give a fraction between 0 and 1, such as 0.95."
            );

    public static (double Lower, double Upper) Of(
        Quantity quantity,
        double value,
        double error,
        double quantile = Usual
    )
    {
        var reach = quantile * error;
        if (quantity.Scale == RateScale.Unbounded || value <= 0)
        {
            return (
                value < quantity.Lower ? value - reach : Math.Max(value - reach, quantity.Lower),
                Math.Min(value + reach, quantity.Upper)
            );
        }
        if (quantity.Scale == RateScale.Probability && value < 1)
        {
            var odds = (1 - value) / value;
            var spread = Math.Exp(reach / (value * (1 - value)));
            return (
                Math.Max(1 / (1 + (odds * spread)), quantity.Lower),
                Math.Min(1 / (1 + (odds / spread)), quantity.Upper)
            );
        }
        // A derived rate can pass its natural limit when -Bound lets the parameters pass theirs.
        var factor = Math.Exp(reach / value);
        return (
            Math.Max(value / factor, quantity.Lower),
            value >= quantity.Upper ? value * factor : Math.Min(value * factor, quantity.Upper)
        );
    }
}
