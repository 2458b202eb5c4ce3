using System.Runtime.CompilerServices;

namespace TagPS.Estimation;

/// <summary>
/// The likelihood times the priors, in coordinates in which it is nearly standard normal. A position holds the values
/// of the approximation's blocks, and then one for each SD. Nothing here allocates after construction.
/// </summary>
internal sealed class Posterior : ILogDensity
{
    private readonly Likelihood likelihood;
    private readonly Standardiser[] blocks;
    private readonly int[] order;

    /// <summary>
    /// The coordinates of the parameters that are neither random effects nor their SDs. They come last in the order.
    /// </summary>
    private readonly Coordinate[] coordinates;
    private readonly Located[] located;

    /// <summary>For each block; null if it has no SD to estimate.</summary>
    private readonly Spread?[] spreads;
    private readonly double[] free,
        alongFree,
        point;

    public Posterior(Plan plan, double[] counts, NormalApproximation approximation)
    {
        likelihood = new Likelihood(plan);
        order = approximation.Order;
        Size = plan.Parameters.Length;
        likelihood.Load(counts);
        var byParameter = approximation
            .Mode.Coordinates.OfType<Coordinate>()
            .ToDictionary(coordinate => coordinate.Parameter);
        coordinates = [.. order.Where(byParameter.ContainsKey).Select(parameter => byParameter[parameter])];
        blocks = Array.ConvertAll(approximation.Blocks, block => new Standardiser(block));
        var place = order.Length;
        spreads = Array.ConvertAll(approximation.Blocks, SpreadOf);
        free = new double[Vectors.Padded(order.Length)];
        alongFree = new double[Vectors.Padded(order.Length)];
        point = new double[Size];
        located = new Located[coordinates.Length];

        Spread? SpreadOf(NormalBlock block)
        {
            if (block.Term is not { SD: >= 0 and var sd })
            {
                return null;
            }

            var unit = approximation.SpreadOfSD(block, byParameter[sd]);
            return new Spread(place++, byParameter[sd], approximation.Mode.Free[sd], unit);
        }
    }

    public int Size { get; }

    /// <summary>The model's parameters at a position, good until the next is asked for.</summary>
    public ReadOnlySpan<double> PointAt(ReadOnlySpan<double> position)
    {
        LogPriorAt(position);
        return point;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(ReadOnlySpan<double> position, Span<double> gradient)
    {
        var value = LogPriorAt(position) + likelihood.Evaluate(point);
        if (!double.IsFinite(value))
        {
            return double.NegativeInfinity;
        }

        likelihood.DifferentiateOnce();
        var alongPoint = likelihood.Gradient;
        var effects = order.Length - located.Length;
        for (var i = 0; i < effects; i++)
        {
            alongFree[i] = alongPoint[order[i]];
        }

        for (var c = 0; c < located.Length; c++)
        {
            alongFree[effects + c] = (alongPoint[order[effects + c]] * located[c].Slope) + located[c].LogPriorSlope;
        }

        for (var b = blocks.Length - 1; b >= 0; b--)
        {
            var start = blocks[b].Block.Start;
            var alongLogSD = blocks[b].Backward(position[start..], alongFree, gradient[start..]);
            if (spreads[b] is { At: var at } spread)
            {
                gradient[spread.Place] = spread.Unit * ((alongLogSD * at.Slope / at.Value) + at.LogPriorSlope);
            }
        }

        return value;
    }

    /// <summary>Also works out the point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double LogPriorAt(ReadOnlySpan<double> position)
    {
        var logPrior = 0.0;
        var volume = new LogProduct();
        for (var b = 0; b < blocks.Length; b++)
        {
            var block = blocks[b].Block;
            if (spreads[b] is { } spread)
            {
                spread.At = spread.Coordinate.At(spread.Centre + (spread.Unit * position[spread.Place]));
                point[spread.Coordinate.Parameter] = spread.At.Value;
                logPrior += spread.At.LogPrior;
                volume.Multiply(spread.At.Slope);
            }

            logPrior += blocks[b].Forward(position[block.Start..], block.Term?.SDAt(point) ?? 0, free);
        }

        var effects = order.Length - located.Length;
        for (var i = 0; i < effects; i++)
        {
            point[order[i]] = free[i];
        }

        for (var c = 0; c < located.Length; c++)
        {
            var at = located[c] = coordinates[c].At(free[effects + c]);
            point[order[effects + c]] = at.Value;
            logPrior += at.LogPrior;
            volume.Multiply(at.Slope);
        }

        return logPrior + volume.Log;
    }

    /// <summary>
    /// The SD of a random term. Its coordinate is <paramref name="Centre"/> plus so many of <paramref name="Unit"/>.
    /// </summary>
    /// <param name="Place">In a position.</param>
    private sealed record Spread(int Place, Coordinate Coordinate, double Centre, double Unit)
    {
        public Located At { get; set; }
    }
}
