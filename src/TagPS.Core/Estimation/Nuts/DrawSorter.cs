using System.Runtime.CompilerServices;

namespace TagPS.Estimation;

/// <summary>
/// Sorts draws, and keeps where each came from. Draws are spread smoothly, so dealing them into buckets by value leaves
/// little to compare. That is several times faster than a general sort, which would cost as much as the sampling.
/// </summary>
internal sealed class DrawSorter(int count)
{
    /// <summary>A bucket with more than this gets a general sort.</summary>
    private const int Crowded = 24;

    private readonly int[] buckets = new int[count];
    private readonly int[] ends = new int[(2 * count) + 2];

    public double[] Sorted { get; } = new double[count];

    /// <summary>For each sorted draw, its place among those given.</summary>
    public int[] Origins { get; } = new int[count];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sort(ReadOnlySpan<double> draws)
    {
        var least = draws[0];
        var most = draws[0];
        foreach (var draw in draws)
        {
            least = draw < least ? draw : least;
            most = draw > most ? draw : most;
        }

        var last = ends.Length - 2;
        var scale = last / (most - least);
        Array.Clear(ends);
        for (var i = 0; i < draws.Length; i++)
        {
            var place = (draws[i] - least) * scale;
            buckets[i] = place < last ? (int)place : last;
            ends[buckets[i] + 1]++;
        }

        var isCrowded = false;
        for (var bucket = 1; bucket < ends.Length; bucket++)
        {
            isCrowded |= ends[bucket] > Crowded;
            ends[bucket] += ends[bucket - 1];
        }

        for (var i = 0; i < draws.Length; i++)
        {
            var place = ends[buckets[i]]++;
            Sorted[place] = draws[i];
            Origins[place] = i;
        }

        for (int bucket = 0, start = 0; isCrowded && bucket <= last; start = ends[bucket++])
        {
            if (ends[bucket] - start > Crowded)
            {
                Array.Sort(Sorted, Origins, start, ends[bucket] - start);
            }
        }

        FinishByInsertion(Sorted, Origins);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FinishByInsertion(double[] values, int[] origins)
    {
        for (var i = 1; i < values.Length; i++)
        {
            var value = values[i];
            var origin = origins[i];
            var place = i;
            for (; place > 0 && values[place - 1] > value; place--)
            {
                values[place] = values[place - 1];
                origins[place] = origins[place - 1];
            }

            values[place] = value;
            origins[place] = origin;
        }
    }
}
