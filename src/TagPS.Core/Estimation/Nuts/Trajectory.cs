using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TagPS.Estimation;

/// <summary>
/// One move of the no-U-turn sampler (Hoffman and Gelman 2014), with the multinomial choice of Betancourt (2017).
/// The path doubles, forwards or backwards at random, until its ends come closer together. Every point has a place
/// set aside for it, so subtrees are only a few numbers, and nothing is allocated or copied.
/// </summary>
internal sealed class Trajectory
{
    private const int MostDoublings = 10;

    /// <summary>An error in the energy this large means that the steps have lost the path.</summary>
    private const double DivergentError = 1000;

    private readonly ILogDensity density;
    private readonly int stride;

    /// <summary>For each point: its position, momentum and gradient. Point 0 is where the chain stands.</summary>
    private readonly double[] points;
    private readonly double[] logDensities = new double[1 << MostDoublings];
    private RandomStream random;
    private double startEnergy,
        acceptanceSum;

    public Trajectory(ILogDensity density, RandomStream random)
    {
        this.density = density;
        this.random = random;
        stride = Vectors.Padded(density.Size);
        points = new double[3 * stride << MostDoublings];
    }

    private enum Outcome
    {
        Growing,
        Turning,
        Diverging,
    }

    public ReadOnlySpan<double> Position => PositionOf(0)[..density.Size];

    public ReadOnlySpan<double> Gradient => GradientOf(0)[..density.Size];

    /// <summary>The leapfrog steps of the last move.</summary>
    public int Steps { get; private set; }

    public bool Diverged { get; private set; }

    /// <summary>The mean chance of accepting the last move's points, by which the step size is tuned.</summary>
    public double Acceptance => acceptanceSum / Steps;

    /// <returns>Whether the density is above 0 there.</returns>
    public bool StartAt(ReadOnlySpan<double> position)
    {
        position.CopyTo(PositionOf(0));
        logDensities[0] = density.Evaluate(PositionOf(0), GradientOf(0));
        return double.IsFinite(logDensities[0]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Move(double stepSize)
    {
        random.FillNormal(MomentumOf(0)[..density.Size]);
        Steps = 0;
        acceptanceSum = 0;
        startEnergy = EnergyOf(0);
        var earliest = 0;
        var latest = 0;
        var chosen = 0;
        var weight = 1.0;
        var outcome = Outcome.Growing;
        for (var depth = 0; depth < MostDoublings && outcome == Outcome.Growing; depth++)
        {
            var isForward = random.Next() < 0.5;
            var old = isForward
                ? new Subtree(earliest, latest, chosen, weight)
                : new Subtree(latest, earliest, chosen, weight);
            var step = isForward ? stepSize : -stepSize;
            outcome = Grow(old.Far, depth, step, out var added);
            if (outcome != Outcome.Growing)
            {
                break;
            }

            // Favouring the new half carries the chain further than a choice by weight alone would.
            chosen = random.Next() * weight < added.Weight ? added.Chosen : chosen;
            weight += added.Weight;
            if (isForward)
            {
                latest = added.Far;
            }
            else
            {
                earliest = added.Far;
            }

            outcome = Turns(old, added, step) ? Outcome.Turning : Outcome.Growing;
        }

        Diverged = outcome == Outcome.Diverging;
        points.AsSpan(3 * stride * chosen, 3 * stride).CopyTo(points);
        logDensities[0] = logDensities[chosen];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<Vector<double>> Lanes(Span<double> values) =>
        MemoryMarshal.Cast<double, Vector<double>>(values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> PositionOf(int point) => points.AsSpan(3 * stride * point, stride);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> MomentumOf(int point) => points.AsSpan(((3 * point) + 1) * stride, stride);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> GradientOf(int point) => points.AsSpan(((3 * point) + 2) * stride, stride);

    /// <summary>Takes 2^depth steps from a point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Outcome Grow(int from, int depth, double step, out Subtree tree)
    {
        if (depth == 0)
        {
            var point = Leapfrog(from, step);
            var error = EnergyOf(point) - startEnergy;
            var isSound = error < DivergentError;

            // Far from the bulk, early in warm-up, the energy can fall by more than a weight can hold.
            tree = new Subtree(point, point, point, isSound ? Math.Exp(Math.Min(-error, 500)) : 0);
            acceptanceSum += Math.Min(tree.Weight, 1);
            return isSound ? Outcome.Growing : Outcome.Diverging;
        }

        var early = Grow(from, depth - 1, step, out tree);
        if (early != Outcome.Growing)
        {
            return early;
        }

        var first = tree;
        var late = Grow(first.Far, depth - 1, step, out var second);
        if (late != Outcome.Growing)
        {
            return late;
        }

        var weight = first.Weight + second.Weight;
        var chosen = random.Next() * weight < second.Weight ? second.Chosen : first.Chosen;
        tree = new Subtree(first.Near, second.Far, chosen, weight);
        return Turns(first, second, step) ? Outcome.Turning : Outcome.Growing;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Leapfrog(int from, double step)
    {
        var to = ++Steps;
        var position = Lanes(PositionOf(to));
        var momentum = Lanes(MomentumOf(to));
        var oldPosition = Lanes(PositionOf(from));
        var oldMomentum = Lanes(MomentumOf(from));
        var oldGradient = Lanes(GradientOf(from));
        for (var i = 0; i < position.Length; i++)
        {
            momentum[i] = oldMomentum[i] + (oldGradient[i] * (0.5 * step));
            position[i] = oldPosition[i] + (momentum[i] * step);
        }

        logDensities[to] = density.Evaluate(PositionOf(to), GradientOf(to));
        Vectors.AddScaled(MomentumOf(to), 0.5 * step, GradientOf(to));
        return to;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double EnergyOf(int point)
    {
        var squares = Vector<double>.Zero;
        foreach (var momentum in Lanes(MomentumOf(point)))
        {
            squares += momentum * momentum;
        }

        return (0.5 * Vector.Sum(squares)) - logDensities[point];
    }

    /// <summary>
    /// The two checks across the join catch a path that has gone all the way round, and so seems to be heading out
    /// again.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Turns(Subtree first, Subtree second, double step) =>
        Turns(first.Near, second.Far, step)
        || (second.Near != second.Far && (Turns(first.Near, second.Near, step) || Turns(first.Far, second.Far, step)));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Turns(int from, int to, double step)
    {
        var start = Lanes(PositionOf(from));
        var end = Lanes(PositionOf(to));
        var startMomentum = Lanes(MomentumOf(from));
        var endMomentum = Lanes(MomentumOf(to));
        var atStart = Vector<double>.Zero;
        var atEnd = Vector<double>.Zero;
        for (var i = 0; i < start.Length; i++)
        {
            var span = end[i] - start[i];
            atStart += span * startMomentum[i];
            atEnd += span * endMomentum[i];
        }

        return step * Vector.Sum(atStart) <= 0 || step * Vector.Sum(atEnd) <= 0;
    }

    /// <param name="Near">The end at which it began to grow.</param>
    /// <param name="Weight">The density of its points together, relative to that of the start.</param>
    private readonly record struct Subtree(int Near, int Far, int Chosen, double Weight);
}
