using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace TagPS.Estimation;

/// <summary>How well several chains have explored one quantity. Each figure is NaN if the draws do not vary.</summary>
internal readonly record struct Mixing(double RHat, double BulkEss, double TailEss)
{
    public const double MostRHat = 1.01,
        LeastEss = 400;

    public bool IsGood => RHat < MostRHat && BulkEss >= LeastEss && TailEss >= LeastEss;
}

/// <summary>
/// The rank-normalised split R-hat and the bulk and tail effective sample sizes of Vehtari et al. (2021). One instance
/// serves one thread.
/// </summary>
internal sealed class DrawDiagnostics
{
    private readonly DrawSorter sorter;
    private readonly SplitChains split;

    /// <summary>
    /// For each draw, its place in the split chains; -1 for the middle draw of a chain of odd length.
    /// </summary>
    private readonly int[] places;

    /// <summary>The normal score of each rank.</summary>
    private readonly double[] scores;

    /// <summary>What is being ranked, in rising order, and where each belongs in the split chains.</summary>
    private readonly double[] ranked;
    private readonly int[] rankedPlaces;

    public DrawDiagnostics(int chains, int length)
    {
        var half = length / 2;
        sorter = new DrawSorter(chains * length);
        split = new SplitChains(2 * chains, half);
        places = new int[chains * length];
        for (int draw = 0, place = 0; draw < places.Length; draw++)
        {
            places[draw] = length % 2 == 1 && draw % length == half ? -1 : place++;
        }

        ranked = new double[2 * chains * half];
        rankedPlaces = new int[2 * chains * half];
        scores = [.. ranked.Select((_, rank) => Score(rank))];
    }

    /// <summary>The draws last diagnosed.</summary>
    public double[] Sorted => sorter.Sorted;

    /// <summary>As R gives it by default.</summary>
    public static double Quantile(double[] sorted, double share) =>
        SortedArrayStatistics.QuantileCustom(sorted, share, QuantileDefinition.R7);

    /// <param name="draws">Chain by chain.</param>
    public Mixing Diagnose(ReadOnlySpan<double> draws)
    {
        sorter.Sort(draws);
        RankByDistanceFrom(Sorted[0]);
        var rHat = split.RHat;
        var bulk = split.EffectiveSize();

        // Chains that agree on the centre may still differ in spread.
        RankByDistanceFrom(Quantile(Sorted, 0.5));
        return new Mixing(Math.Max(rHat, split.RHat), bulk, Math.Min(SizeAt(0.05), SizeAt(0.95)));
    }

    /// <param name="rank">From 0.</param>
    private double Score(double rank) => Normal.InvCDF(0, 1, (rank + 0.625) / (ranked.Length + 0.25));

    /// <summary>
    /// Fills the split chains with the normal scores of the draws' distances from a value, by walking outwards from it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RankByDistanceFrom(double centre)
    {
        var sorted = sorter.Sorted;
        var origins = sorter.Origins;
        var found = Array.BinarySearch(sorted, centre);
        var above = found < 0 ? ~found : found;
        for (int below = above - 1, count = 0; count < ranked.Length; )
        {
            var goesDown = above == sorted.Length || (below >= 0 && centre - sorted[below] < sorted[above] - centre);
            var next = goesDown ? below-- : above++;
            if (places[origins[next]] is >= 0 and var place)
            {
                ranked[count] = Math.Abs(sorted[next] - centre);
                rankedPlaces[count] = place;
                count++;
            }
        }

        for (int first = 0, last; first < ranked.Length; first = last + 1)
        {
            last = first;
            while (last + 1 < ranked.Length && ranked[last + 1] == ranked[first])
            {
                last++;
            }

            // A chain that stays put makes ties, and they share their mean rank.
            var score = first == last ? scores[first] : Score((first + last) / 2.0);
            for (var tied = first; tied <= last; tied++)
            {
                split.Values[rankedPlaces[tied]] = score;
            }
        }

        split.Prepare();
    }

    /// <summary>The effective size of whether each draw lies at or below a quantile.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double SizeAt(double share)
    {
        // The draws beyond a high quantile are fewer, and give the same answer.
        var limit = Quantile(Sorted, share);
        var isLow = share < 0.5;
        Array.Clear(split.Values);
        for (
            var i = isLow ? 0 : Sorted.Length - 1;
            i >= 0 && i < Sorted.Length && (Sorted[i] <= limit) == isLow;
            i += isLow ? 1 : -1
        )
        {
            if (places[sorter.Origins[i]] is >= 0 and var place)
            {
                split.Values[place] = 1;
            }
        }

        split.Prepare();
        return split.EffectiveSize();
    }
}
