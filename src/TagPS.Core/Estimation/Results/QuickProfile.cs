using TagPS.Models;

namespace TagPS.Estimation;

/// <summary>
/// Finds the limits of a profile in about a fifteenth of the time that <see cref="Profile"/> takes, for a rate that has
/// a standard error. It starts from Wald's limit, and the tension of the spring gives the slope of the profile, so
/// Newton's method needs only a few climbs. It does not look for other modes of the likelihood.
/// </summary>
internal sealed class QuickProfile
{
    private const int MostClimbs = 25;

    /// <summary>The spring is this many times as stiff as the likelihood.</summary>
    private const double Stiffness = 10;

    /// <summary>In the root of the deviance. The last step, which needs no climb, takes off most of this.</summary>
    private const double Tolerance = 0.01;

    /// <summary>
    /// A limit that falls so far short of the margin of error hints at another mode, and is not trusted.
    /// </summary>
    private const double LeastShare = 0.35;

    private readonly TagFit fit;
    private readonly Fitter fitter;
    private readonly CancellationToken cancellation;

    public QuickProfile(TagFit fit, CancellationToken cancellation)
    {
        this.fit = fit;
        this.cancellation = cancellation;
        fitter = new Fitter(fit.Plan);
        fitter.Likelihood.Load(fit.Observed);
    }

    /// <summary>
    /// The value, below (-1) or above (+1) the estimate, at which the root of the deviance reaches the quantile; null
    /// if the search fails.
    /// </summary>
    public double? Limit(int q, int side, double quantile)
    {
        var quantity = fit.Plan.Quantities[q];
        var estimate = fit.Rows[q].Estimate!.Value;
        var unit = fit.Plan.UnitOf(quantity);
        var scale = Math.Min(fit.Rows[q].StandardError!.Value, 0.5 * unit);
        var edge = side < 0 ? quantity.Lower : quantity.Upper;
        var room = Math.Min(side * (edge - estimate), (FreeParameter.Ceiling * unit) - (side * estimate));

        // All distances are outwards from the estimate.
        double[] point = [.. fit.Point];
        var inside = new Rest(Target: 0, Distance: 0, Root: 0, Step: 0, Give: 1);
        var outside = double.PositiveInfinity;
        var target = quantile * scale * (1 + (1 / Stiffness));
        for (var climb = 0; climb < MostClimbs; climb++)
        {
            if (Pull(point, q, side, target, scale, quantile) is not { } rest)
            {
                return null;
            }
            var isAtEdge = Math.Abs(room - rest.Distance) < 1e-5 * scale || (room > 0 && rest.Distance > room);
            if (rest.Root <= quantile && isAtEdge)
            {
                return edge;
            }
            if (Math.Abs(rest.Root - quantile) < Tolerance * Math.Min(quantile, 1))
            {
                return LimitAt(rest.Distance + rest.Step);
            }

            if (rest.Root > quantile)
            {
                outside = target;
            }
            else if (IsStopped(inside, rest) && double.IsInfinity(outside))
            {
                return LimitAt(rest.Distance);
            }
            else
            {
                inside = rest;
            }
            var next = Math.Min(target + (rest.Step / rest.Give), 3 * target);
            target =
                next > inside.Target && next < outside ? next : Math.Min((inside.Target + outside) / 2, 3 * target);
        }
        return null;

        double? LimitAt(double distance)
        {
            if (room > 0 && distance >= room)
            {
                return edge;
            }
            var isPlausible = distance > LeastShare * Math.Min(quantile * scale, room);
            return isPlausible ? estimate + (side * distance) : null;
        }
    }

    /// <summary>Whether the bounds of the parameters hold the rate, however hard it is pulled.</summary>
    private static bool IsStopped(Rest before, Rest after) =>
        before.Target > 0 && Math.Abs(after.Distance - before.Distance) < 1e-5 * (after.Target - before.Target);

    /// <summary>Moves the point to where the spring and the likelihood balance; null if the climb fails.</summary>
    private Rest? Pull(double[] point, int q, int side, double target, double scale, double quantile)
    {
        var likelihood = fitter.Likelihood;
        var slot = fit.Plan.QuantitySlots[q];
        var estimate = fit.Rows[q].Estimate!.Value;
        var stiffness = Stiffness / Math.Pow(Math.Max(scale, target / 10), 2);
        likelihood.Pull = (slot, estimate + (side * target), stiffness);
        if (!fitter.Climb(point, cancellation))
        {
            return null;
        }

        var distance = side * (likelihood.Tape.Values[slot] - estimate);
        likelihood.Pull = default;
        likelihood.Barrier = 0;
        var root = Math.Sqrt(Math.Max(2 * (fit.LogLikelihood - likelihood.Evaluate(point)), 1e-12));
        var slopeOfRoot = Math.Max(stiffness * (target - distance) / root, 1e-12);
        var give = stiffness / (stiffness + (slopeOfRoot * slopeOfRoot));
        return new Rest(target, distance, root, (quantile - root) / slopeOfRoot, give);
    }

    /// <summary>Where the rate comes to rest when it is pulled towards a target.</summary>
    /// <param name="Root">Of the deviance there.</param>
    /// <param name="Step">How much further the limit lies, by the slope there.</param>
    /// <param name="Give">How far the rate moves for each unit that the target does.</param>
    private sealed record Rest(double Target, double Distance, double Root, double Step, double Give);
}
