using System.Runtime.CompilerServices;

namespace TagPS.Estimation;

/// <summary>
/// The information of a model with several states. The gradient of each chance is carried down the tree, and is kept
/// only for the branch in hand. The cells add the outer products of those gradients, and the links what comes of
/// multiplying chances together.
/// </summary>
/// <param name="chances">
/// These three are the workspace of <see cref="PathSums"/>, at the point last differentiated.
/// </param>
internal sealed class PathInformation(
    PathTree tree,
    TapeEvaluator tape,
    double[] chances,
    double[] counts,
    double[] slopes
)
{
    private readonly int stride = Vectors.Padded(tape.Parameters);

    /// <summary>
    /// At each depth: the gradient of each state or outcome, and last that of the chance of any return so far.
    /// </summary>
    private readonly double[] gradients = new double[
        (tree.Nodes.Max(node => node.Depth) + 1)
            * (Math.Max(tree.States, tree.Outcomes) + 1)
            * Vectors.Padded(tape.Parameters)
    ];

    /// <summary>
    /// For each chance of a link, the gradient of the log-likelihood's slope in it, as far as that comes from earlier
    /// stages.
    /// </summary>
    private readonly double[] crossed = new double[tree.Slots.Length * Vectors.Padded(tape.Parameters)];
    private readonly SquareMatrix lower = new(tape.Parameters);
    private readonly int width = Math.Max(tree.States, tree.Outcomes);

    /// <param name="neverSeenWeights">
    /// For each node at which releases end, the weight of the outer product for their tags never seen again.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(SquareMatrix half, bool isObserved, double[] neverSeenWeights)
    {
        lower.Clear();
        Array.Clear(crossed);
        for (var n = 1; n < tree.Nodes.Length; n++)
        {
            ref readonly var node = ref tree.Nodes[n];
            Carry(node, isObserved);
            var anyReturn = Gradient(node.Depth, width);
            Gradient(node.Depth - 1, width).CopyTo(anyReturn);
            for (var outcome = 0; node.IsOfReturns && outcome < tree.Outcomes; outcome++)
            {
                var chance = chances[node.Start + outcome];
                var count = counts[node.Start + outcome];
                Vectors.AddScaled(anyReturn, 1, Gradient(node.Depth, outcome));

                var weight = isObserved ? ObservedWeight(count, chance) : node.Tagged / ComponentSum.Divisor(chance);
                AddOuter(weight, Gradient(node.Depth, outcome));
            }

            AddOuter(neverSeenWeights[n], anyReturn);
        }

        for (var chance = 0; isObserved && chance < tree.Slots.Length; chance++)
        {
            tape.AddOuter(half, -1, tree.Slots[chance], crossed.AsSpan(chance * stride, stride));
        }

        for (var i = 0; i < half.Size; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                half[i, j] += j < i ? lower[i, j] : 0.5 * lower[i, i];
            }
        }
    }

    private static double ObservedWeight(double count, double chance) => count > 0 ? count / (chance * chance) : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> Gradient(int depth, int value) =>
        gradients.AsSpan(((depth * (width + 1)) + value) * stride, stride);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Carry(in PathNode node, bool isObserved)
    {
        ref readonly var source = ref tree.Nodes[node.Source];
        gradients.AsSpan(node.Depth * (width + 1) * stride, width * stride).Clear();
        foreach (var link in node.Links)
        {
            var from = Gradient(source.Depth, link.From);
            var to = Gradient(node.Depth, link.To);
            Vectors.AddScaled(to, tape.Values[link.Slot], from);
            tape.AddGradient(to, chances[source.Start + link.From], link.Slot);
            if (isObserved)
            {
                Vectors.AddScaled(crossed.AsSpan(link.Chance * stride, stride), slopes[node.Start + link.To], from);
            }
        }
    }

    /// <summary>Only the lower triangle is kept right.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddOuter(double weight, ReadOnlySpan<double> gradient)
    {
        for (var i = 0; weight != 0 && i < lower.Size; i++)
        {
            if (gradient[i] != 0)
            {
                Vectors.AddScaled(lower.Row(i), weight * gradient[i], gradient[..Vectors.Padded(i + 1)]);
            }
        }
    }
}
