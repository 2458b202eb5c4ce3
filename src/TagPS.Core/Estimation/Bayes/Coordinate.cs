using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace TagPS.Estimation;

/// <summary>A parameter at one value of its coordinate.</summary>
/// <param name="Slope">Of the parameter along the coordinate.</param>
/// <param name="LogPrior">
/// The log density of the parameter. That of the coordinate also has the log of the slope.
/// </param>
/// <param name="LogPriorSlope">The slope of the log density of the coordinate.</param>
internal readonly record struct Located(double Value, double Slope, double LogPrior, double LogPriorSlope);

/// <summary>
/// Lays a parameter's range along the whole line, so that the sampler meets no walls. Near an edge of the range the
/// coordinate is the log of the distance from it, and further in it is the parameter itself. A margin of 1 is much like
/// the log or the logit throughout.
/// </summary>
internal sealed class Coordinate
{
    /// <summary>From here on, the curve is straight to the last digit.</summary>
    private const double Straight = 36;

    private readonly ParameterPrior cut;
    private readonly Prior prior;

    /// <summary>What turns the parameter into its reported units, which are those of the prior.</summary>
    private readonly double scale,
        offset;
    private readonly double lower,
        upper,
        margin;

    /// <summary>The range in margins, and the exponential of minus that.</summary>
    private readonly double width,
        farEdge;

    /// <param name="margin">About how far from an edge the log gives way.</param>
    public Coordinate(ParameterPrior cut, double margin = 1)
    {
        this.cut = cut;
        this.margin = margin;
        prior = cut.Prior;
        Parameter = cut.Quantity.FreeIndex;
        scale = cut.Quantity.Formula.Scale;
        offset = cut.Quantity.Formula.Offset;
        lower = (cut.Lower - offset) / scale;
        upper = (cut.Upper - offset) / scale;
        width = (upper - lower) / margin;
        farEdge = Math.Exp(-width);
    }

    /// <summary>Its place among the model's parameters.</summary>
    public int Parameter { get; }

    public Coordinate WithMargin(double other) => new(cut, other);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Located At(double free)
    {
        var value = free;
        var slope = 1.0;
        var bend = 0.0;
        if (double.IsFinite(lower))
        {
            var isHigh = free > width / 2;
            (var distance, slope, bend) = FromEdge(isHigh ? width - free : free);
            value = isHigh ? upper - distance : lower + distance;
            bend = isHigh ? -bend : bend;
        }

        var (logPrior, priorSlope) =
            prior.Family == PriorFamily.Uniform ? (0, 0) : prior.LogDensity(offset + (scale * value));
        return new Located(value, slope, logPrior, (priorSlope * scale * slope) + bend);
    }

    /// <summary>
    /// The coordinate of a value, or of one a little inside the range if the value is at its edge or beyond.
    /// </summary>
    public double Of(double value)
    {
        if (!double.IsFinite(lower))
        {
            return value;
        }

        var inside = 0.05 * Math.Min(width, 1);
        var above = (value - lower) / margin;
        var below = (upper - value) / margin;
        if (above <= 0)
        {
            above = inside;
            below = width - inside;
        }
        else if (below <= 0)
        {
            above = width - inside;
            below = inside;
        }

        return above + Math.Log(-SpecialFunctions.Expm1(-above)) - Math.Log(1 - Math.Exp(-below));
    }

    /// <summary>The distance from the nearer edge, its slope, and the slope of the log of that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Distance, double Slope, double Bend) FromEdge(double free)
    {
        if (free > Straight)
        {
            return (margin * free, margin, 0);
        }

        var near = Math.Exp(free);
        var far = near * farEdge;
        var rise = (near - far) / (1 + far);
        var nearShare = 1 / (1 + near);
        var distance = rise < 1e-5 ? rise * (1 - (0.5 * rise)) : Math.Log(1 + rise);
        return (margin * distance, margin * rise * nearShare, nearShare - (far / (1 + far)));
    }
}
