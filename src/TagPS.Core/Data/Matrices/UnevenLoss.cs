namespace TagPS.Data;

/// <summary>Sorts years or groups into sets that lost like shares of their returns.</summary>
internal static class UnevenLoss
{
    /// <summary>
    /// The likelihood-ratio statistic that parts two sets. Chance alone gives it about once in a thousand studies, and
    /// it grows with the number of years or groups, since there are then more ways to part them.
    /// </summary>
    private const double TellingContrast = 8,
        ContrastPerItem = 1.5;

    /// <summary>The sets, with the greatest loss first. There is one, unless the loss is clearly uneven.</summary>
    public static List<List<T>> Split<T>(List<T> items, Func<T, ReturnTally> tallyOf)
    {
        if (items.Count < 2)
        {
            return items.Count == 0 ? [] : [items];
        }
        var sorted = items.OrderByDescending(item => tallyOf(item).Share).ToList();
        var tallies = sorted.ConvertAll(item => tallyOf(item));
        double LogLikelihoodIfCut(int at) => LogLikelihood(tallies[..at]) + LogLikelihood(tallies[at..]);
        var cut = Enumerable.Range(1, sorted.Count - 1).MaxBy(LogLikelihoodIfCut);
        var contrast = 2 * (LogLikelihoodIfCut(cut) - LogLikelihood(tallies));
        return contrast > TellingContrast + (ContrastPerItem * items.Count)
            ? [.. Split(sorted[..cut], tallyOf), .. Split(sorted[cut..], tallyOf)]
            : [items];
    }

    /// <summary>If every one of these returns had the same chance of being skipped.</summary>
    private static double LogLikelihood(List<ReturnTally> tallies)
    {
        var sum = ReturnTally.Sum(tallies);
        double Term(double count) => count > 0 ? count * Math.Log(count / sum.Total) : 0;
        return Term(sum.Skipped) + Term(sum.Counted);
    }
}
