using MathNet.Numerics.RootFinding;
using TagPS.Models;

namespace TagPS.Estimation;

/// <summary>
/// The profile likelihood of any quantity, parameter or derived. A spring pulls the quantity towards a target while the
/// likelihood is maximised; wherever it comes to rest is exactly a point of the profile.
/// </summary>
internal sealed class Profile
{
    /// <summary>
    /// How many other starts are tried at a limit, in case another mode of the likelihood reaches further.
    /// </summary>
    private const int OtherStarts = 6;

    private const int MostModes = 4;

    private readonly TagFit fit;
    private readonly StartingValues starts;
    private readonly Fitter fitter;
    private readonly Quantity quantity;
    private readonly int slot;
    private readonly double estimate;
    private readonly double scale;
    private readonly CancellationToken cancellation;
    private readonly List<(double Target, double[] Point)> visited = [];

    /// <summary>
    /// A second start, for a fit whose coefficients have run off: no spring can move a rate whose link is flat.
    /// </summary>
    private readonly double[]? inside;

    public Profile(TagFit fit, int q, CancellationToken cancellation)
    {
        this.fit = fit;
        this.cancellation = cancellation;
        fitter = fit.Resume();
        quantity = fit.Plan.Quantities[q];
        slot = fit.Plan.QuantitySlots[q];
        // A rate without a finite estimate still has a lower limit, which is sought from where the search stopped.
        estimate = fit.Rows[q].Estimate ?? fitter.Likelihood.Tape.Values[slot];
        starts = new StartingValues(fit.Plan);
        starts.Load(fit.Observed);
        var unit = fit.Plan.UnitOf(quantity);
        scale = Math.Clamp(fit.Rows[q].StandardError ?? (0.02 * unit), 1e-6 * unit, 0.2 * unit);
        visited.Add((estimate, fit.Point));
        Ceiling = unit * FreeParameter.Ceiling;
        if (fitter.Uncertainty.HasRunOff)
        {
            inside = [.. fit.Point];
            fitter.Likelihood.Shrinkage = 0.04;
            fitter.Climb(inside, cancellation);
            fitter.Likelihood.Shrinkage = 0;
        }
    }

    /// <summary>Where an unbounded quantity counts as having no limit.</summary>
    private double Ceiling { get; }

    /// <summary>
    /// The value, below (-1) or above (+1) the estimate, at which the deviance reaches the critical value; null if the
    /// search fails.
    /// </summary>
    public double? Limit(int side, double critical)
    {
        var (limit, target) = Search(estimate, side, critical);
        for (
            var mode = 0;
            mode < MostModes
                && !double.IsNaN(target)
                && FindsOtherMode(target, limit is null ? double.PositiveInfinity : critical);
            mode++
        )
        {
            (limit, target) = Search(limit is null ? estimate : target, side, critical);
        }
        return limit;
    }

    /// <summary>The profile from one side to the other, out to the given deviance.</summary>
    public List<(double Value, double Deviance)> Trace(double deviance)
    {
        const int PointsEachSide = 25;
        var points = new List<(double Value, double Deviance)>();
        foreach (var side in (int[])[-1, 1])
        {
            var end =
                Limit(side, deviance) is { } limit && double.IsFinite(limit) ? limit : estimate + (side * 10 * scale);
            for (var i = 0; i <= PointsEachSide; i++)
            {
                points.Add(At(estimate + ((end - estimate) * i / PointsEachSide)));
            }
        }
        return [.. points.Where(point => !double.IsNaN(point.Deviance)).OrderBy(point => point.Value)];
    }

    /// <summary>
    /// Follows the profile outwards. The target is that of the limit, or of the point that failed; NaN if the range
    /// ended first.
    /// </summary>
    private (double? Limit, double Target) Search(double inner, int side, double critical)
    {
        // Aiming a little past the edge of the range presses the quantity right onto it.
        var edge =
            side < 0 ? Math.Max(quantity.Lower, -Ceiling) : Math.Min(quantity.Upper, Math.Max(Ceiling, estimate));
        var from = inner;
        var last = edge + (side * scale);
        for (var distance = scale; ; distance *= 1.6)
        {
            var target = side < 0 ? Math.Max(from - distance, last) : Math.Min(from + distance, last);
            var (value, deviance) = At(target);
            if (double.IsNaN(deviance))
            {
                return (null, target);
            }
            if (deviance > critical)
            {
                return Cross(inner, target, critical);
            }
            if (target == last)
            {
                var natural = side < 0 ? quantity.Lower : quantity.Upper;
                return ((value - edge) * side > -0.01 * scale ? natural : value, double.NaN);
            }
            inner = target;
        }
    }

    /// <summary>Finds the limit between a target inside the interval and one outside it.</summary>
    private (double? Limit, double Target) Cross(double inner, double outer, double critical)
    {
        var nearest = (Value: double.NaN, Target: outer);
        double Excess(double target)
        {
            var (value, deviance) = At(target);
            nearest =
                deviance >= critical && Math.Abs(target - inner) <= Math.Abs(nearest.Target - inner)
                    ? (value, target)
                    : nearest;
            return double.IsNaN(deviance) ? 0 : Math.Sqrt(Math.Max(deviance, 0)) - Math.Sqrt(critical);
        }
        Brent.TryFindRoot(
            Excess,
            Math.Min(inner, outer),
            Math.Max(inner, outer),
            Math.Min(1e-6, 1e-4 * scale),
            60,
            out var root
        );
        if (At(root) is var point && Math.Abs(point.Deviance - critical) < 0.01)
        {
            return (point.Value, root);
        }
        // The profile jumps from one mode to another, or a climb failed. The nearest point that is known to be outside
        // is safe.
        return (double.IsNaN(nearest.Value) ? null : nearest.Value, nearest.Target);
    }

    /// <summary>
    /// Whether a start elsewhere comes to a point well below the given deviance. If so, the search goes on from there.
    /// </summary>
    private bool FindsOtherMode(double target, double deviance)
    {
        var start = new double[fit.Point.Length];
        for (var attempt = 0; attempt < OtherStarts; attempt++)
        {
            starts.Fill(start, attempt, shrink: 1);
            if (
                Climb(start, target) is { Converged: true } other
                && 2 * (fit.LogLikelihood - other.Height) < deviance - 0.02
            )
            {
                visited.RemoveAll(near => (near.Target - estimate) / (target - estimate) > 0.5);
                visited.Add((target, other.Point));
                return true;
            }
        }
        return false;
    }

    /// <summary>
    /// The point of the profile nearest a target: the quantity's value, and twice the fall in log-likelihood.
    /// </summary>
    private (double Value, double Deviance) At(double target)
    {
        var best = Climb(visited.MinBy(near => Math.Abs(near.Target - target)).Point, target);
        if (
            inside is not null
            && Climb(inside, target) is { Converged: true } other
            && (!best.Converged || other.Height > best.Height)
        )
        {
            best = other;
        }
        if (!best.Converged)
        {
            return (best.Value, double.NaN);
        }
        visited.Add((target, best.Point));
        return (best.Value, 2 * (fit.LogLikelihood - fitter.Likelihood.Evaluate(best.Point)));
    }

    private Summit Climb(double[] start, double target)
    {
        var likelihood = fitter.Likelihood;
        double[] point = [.. start];
        var converged = false;
        // A slack spring first lets the other parameters follow; a stiff one then holds the quantity in place.
        foreach (var stiffness in (ReadOnlySpan<double>)[4, 400])
        {
            var reach = Math.Max(scale, Math.Abs(target - estimate) / 20);
            likelihood.Pull = (slot, target, stiffness / (reach * reach));
            converged = fitter.Climb(point, cancellation);
        }
        var height = likelihood.Evaluate(point);
        var summit = new Summit(point, likelihood.Tape.Values[slot], height, converged);
        likelihood.Pull = default;
        likelihood.Barrier = 0;
        return summit;
    }

    /// <param name="Height">The log-likelihood, less the pull of the spring.</param>
    private sealed record Summit(double[] Point, double Value, double Height, bool Converged);
}
