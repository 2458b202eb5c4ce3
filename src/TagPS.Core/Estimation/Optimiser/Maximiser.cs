using TagPS.Models;

namespace TagPS.Estimation;

/// <summary>
/// Climbs a likelihood from one starting point: Fisher scoring while far from the top, then Newton's method, both
/// damped when needed. It works on the natural scale, so an estimate can land exactly on a bound.
/// </summary>
internal sealed class Maximiser(Likelihood likelihood, FreeParameter[] parameters)
{
    private const int MostScoringSteps = 8;

    /// <summary>A step this short, in squared standard errors, ends the climb.</summary>
    private const double Tolerance = 1e-9;

    private readonly BoundedStep step = new(parameters);
    private readonly double[] trial = new double[parameters.Length];

    public double Value { get; private set; }

    public int Iterations { get; private set; }

    /// <summary>
    /// Moves the point uphill, and says whether it reached a top. If so, the likelihood holds the observed information
    /// there.
    /// </summary>
    public bool Climb(Span<double> point, int mostIterations, CancellationToken cancellation)
    {
        Value = likelihood.Evaluate(point);
        var kind = InformationKind.Expected;
        var damping = 0.0;
        for (Iterations = 1; Iterations <= mostIterations && double.IsFinite(Value); Iterations++)
        {
            cancellation.ThrowIfCancellationRequested();
            likelihood.Differentiate(kind);
            double fraction = 0;
            var isShort = false;
            for (; damping < 1e15; damping = Math.Max(10 * damping, 1e-7))
            {
                if (step.Solve(point, likelihood.Gradient, likelihood.Information, damping))
                {
                    isShort = step.Size * (1 + damping) < Tolerance;
                    fraction = Advance(point, isShort);
                    if (fraction > 0 || isShort)
                    {
                        break;
                    }
                    damping = Math.Max(damping, 1e-5);
                }
            }
            if (fraction == 0)
            {
                likelihood.Evaluate(point);
            }
            var hasStalled = kind == InformationKind.Observed && (isShort || fraction == 0);
            if (hasStalled && !(isShort && fraction > 0 && Relaxes(point, damping)))
            {
                return isShort;
            }
            if (step.Gain < 2 || fraction == 0 || Iterations >= MostScoringSteps)
            {
                kind = InformationKind.Observed;
            }
            damping = NextDamping(damping, fraction);
        }
        return false;
    }

    /// <param name="fraction">How much of the last step was taken.</param>
    private static double NextDamping(double damping, double fraction)
    {
        if (fraction == 0 || damping < 1e-6)
        {
            return 0;
        }
        return fraction == 1 ? damping / 10 : damping;
    }

    /// <summary>A short step proves nothing if less damping would have served, and would have gone further.</summary>
    private bool Relaxes(Span<double> point, double damping) =>
        damping > 0
        && step.Solve(point, likelihood.Gradient, likelihood.Information, damping < 1e-6 ? 0 : damping / 10)
        && step.Size > 4 * Tolerance;

    /// <summary>Takes as much of the step as raises the likelihood, and gives that fraction.</summary>
    private double Advance(Span<double> point, bool isShort)
    {
        var rounding = 1e-14 * (Math.Abs(Value) + 1000);
        for (var fraction = 1.0; fraction > 0.01 && (step.Gain > 0 || isShort); fraction *= 0.45)
        {
            for (var i = 0; i < trial.Length; i++)
            {
                trial[i] = fraction == 1 ? step.Target[i] : point[i] + (fraction * (step.Target[i] - point[i]));
            }
            var value = likelihood.Evaluate(trial);
            if (value >= Value + (0.01 * fraction * step.Gain) - rounding)
            {
                trial.CopyTo(point);
                Value = value;
                return fraction;
            }
        }
        return 0;
    }
}
