using System.Runtime.CompilerServices;

namespace TagPS.Estimation;

/// <summary>What the sampler drew. Everything else in a Bayesian fit follows from this.</summary>
/// <param name="ByParameter">Each parameter's draws in its own units, chain by chain.</param>
/// <param name="HasUnvisitedMode">Whether the posterior has a second top that no chain went near.</param>
internal sealed record PosteriorDraws(
    int Chains,
    double[][] ByParameter,
    Tuning Tuning,
    int Divergences,
    bool HasUnvisitedMode
)
{
    public int Count => ByParameter[0].Length;

    public int PerChain => Count / Chains;

    public bool HasTooManyDivergences => 1000L * Divergences >= Count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyTo(Span<double> point, int draw)
    {
        for (var i = 0; i < point.Length; i++)
        {
            point[i] = ByParameter[i][draw];
        }
    }

    /// <summary>At most so many draws, evenly spread over all chains.</summary>
    public int[] Spread(long most)
    {
        var taken = (int)Math.Min(Count, most);
        return [.. Enumerable.Range(0, taken).Select(i => (int)((long)i * Count / taken))];
    }

    public SquareMatrix Covariance()
    {
        var means = Array.ConvertAll(ByParameter, draws => draws.Average());
        var covariance = new SquareMatrix(ByParameter.Length);
        var gaps = new double[Vectors.Padded(means.Length)];
        for (var draw = 0; draw < Count; draw++)
        {
            for (var i = 0; i < means.Length; i++)
            {
                gaps[i] = ByParameter[i][draw] - means[i];
            }

            for (var i = 0; i < means.Length; i++)
            {
                Vectors.AddScaled(covariance.Row(i), gaps[i] / (Count - 1), gaps);
            }
        }

        return covariance;
    }

    /// <summary>The draws of each quantity of the plan, in reported units; null for one that is known.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[]?[] ByQuantity(Plan plan, CancellationToken cancellation)
    {
        var tape = new TapeEvaluator(plan.Tape);
        var point = new double[ByParameter.Length];
        var computed = plan
            .QuantitySlots.Where((slot, q) => slot > point.Length && !plan.Quantities[q].Formula.IsKnown)
            .Distinct()
            .ToArray();
        var values = Array.ConvertAll(computed, _ => GC.AllocateUninitializedArray<double>(Count));
        for (var draw = 0; draw < Count; draw++)
        {
            cancellation.ThrowIfCancellationRequested();
            CopyTo(point, draw);
            tape.Evaluate(point, tape.Values.Length);
            for (var k = 0; k < computed.Length; k++)
            {
                values[k][draw] = tape.Values[computed[k]];
            }
        }

        var bySlot = computed.Zip(values).ToDictionary();
        return
        [
            .. plan.QuantitySlots.Select(slot =>
                slot >= 1 && slot <= point.Length ? ByParameter[slot - 1] : bySlot.GetValueOrDefault(slot)
            ),
        ];
    }
}
