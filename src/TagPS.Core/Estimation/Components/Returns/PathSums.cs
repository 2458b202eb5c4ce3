using System.Runtime.CompilerServices;
using TagPS.Data;

namespace TagPS.Estimation;

/// <summary>
/// With several states, a cell's probability is a sum over paths. One pass down the tree gives the chance of each state
/// and outcome, and one pass back up gives the slope of the log-likelihood in each.
/// </summary>
internal sealed class PathSums : CellSums
{
    /// <summary>The chance of losing just one tag is a difference, which rounding can take this far below 0.</summary>
    private const double Rounding = -1e-12;

    private readonly TagReturns returns;
    private readonly PathTree tree;
    private readonly TapeEvaluator tape;

    // For each value of each node: its chance, its count if it is an outcome, and the slope of the log-likelihood in
    // it.
    private readonly double[] chances,
        totals,
        slopes;

    // For each node: the chance of a return up to and at it, and the pull on that of the tags never seen again.
    private readonly double[] returned,
        pulls;
    private PathInformation? information;

    public PathSums(TagReturns returns, PathTree tree, TapeEvaluator tape)
        : base(returns)
    {
        this.returns = returns;
        this.tree = tree;
        this.tape = tape;
        chances = new double[tree.Values];
        totals = new double[tree.Values];
        slopes = new double[tree.Values];
        returned = new double[tree.Nodes.Length];
        pulls = new double[tree.Nodes.Length];
    }

    public override void Load(ReadOnlySpan<double> data, Labels? group)
    {
        Array.Clear(totals);
        Array.Clear(NeverSeen);
        foreach (var r in returns.ReleasesOf(group))
        {
            var cell = returns.CellStart[r];
            var unseen = (double)returns.Releases[r].Tagged;
            foreach (var start in tree.ReturnStarts[r])
            {
                for (var outcome = 0; outcome < tree.Outcomes; outcome++, cell++)
                {
                    totals[start + outcome] += data[cell];
                    unseen -= data[cell];
                }
            }

            NeverSeen[r] = Math.Max(0, unseen);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Evaluate()
    {
        var values = tape.Values;
        var nodes = tree.Nodes;
        var sum = 0.0;
        foreach (var slot in tree.Slots)
        {
            sum += values[slot] < Rounding ? double.NaN : 0;
        }

        Array.Clear(chances);
        chances[0] = 1;
        for (var n = 1; n < nodes.Length; n++)
        {
            ref readonly var node = ref nodes[n];
            var source = nodes[node.Source].Start;
            var start = node.Start;
            foreach (var link in node.Links)
            {
                chances[start + link.To] += chances[source + link.From] * values[link.Slot];
            }

            returned[n] = returned[node.Parent];
            for (var cell = start; node.IsOfReturns && cell < start + tree.Outcomes; cell++)
            {
                returned[n] += chances[cell];
                sum += totals[cell] > 0 ? totals[cell] * Math.Log(chances[cell]) : 0;
            }
        }

        for (var r = 0; r < NeverSeen.Length; r++)
        {
            sum += NeverSeenTerm(Math.Max(NeverSeen[r], Barrier), NeverSeenChance(r));
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Differentiate(double[] sensitivities)
    {
        var values = tape.Values;
        var nodes = tree.Nodes;
        Array.Clear(slopes);
        Array.Clear(pulls);
        for (var r = 0; r < NeverSeen.Length; r++)
        {
            var count = Math.Max(NeverSeen[r], Barrier);
            pulls[tree.LastNodes[r]] += count > 0 ? count / NeverSeenChance(r) : 0;
        }

        for (var n = nodes.Length - 1; n > 0; n--)
        {
            ref readonly var node = ref nodes[n];
            var source = nodes[node.Source].Start;
            var start = node.Start;
            pulls[node.Parent] += pulls[n];
            for (var cell = start; node.IsOfReturns && cell < start + tree.Outcomes; cell++)
            {
                slopes[cell] = (totals[cell] > 0 ? totals[cell] / chances[cell] : 0) - pulls[n];
            }

            foreach (var link in node.Links)
            {
                var slope = slopes[start + link.To];
                slopes[source + link.From] += slope * values[link.Slot];
                sensitivities[link.Slot] += slope * chances[source + link.From];
            }
        }
    }

    public override void Differentiate(double[] sensitivities, InformationKind kind, SquareMatrix half)
    {
        Differentiate(sensitivities);

        // A sampler never asks for this, and its workspace is the larger part.
        information ??= new PathInformation(tree, tape, chances, totals, slopes);
        var isObserved = kind == InformationKind.Observed;
        Array.Clear(pulls);
        for (var r = 0; r < NeverSeen.Length; r++)
        {
            var chance = Math.Max(NeverSeenChance(r), 1e-12);
            pulls[tree.LastNodes[r]] +=
                (isObserved ? Math.Max(NeverSeen[r], Barrier) / chance : returns.Releases[r].Tagged) / chance;
        }

        information.AddTo(half, isObserved, pulls);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Predict(Span<double> predicted)
    {
        var cell = returns.Start;
        foreach (var starts in tree.ReturnStarts)
        {
            foreach (var start in starts)
            {
                for (var outcome = 0; outcome < tree.Outcomes; outcome++)
                {
                    predicted[cell++] = Math.Max(chances[start + outcome], 0);
                }
            }
        }
    }

    public override double NeverSeenChance(int release) => 1 - returned[tree.LastNodes[release]];
}
