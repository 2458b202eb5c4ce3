using TagPS.Estimation;

namespace TagPS.Inference;

/// <summary>Counts in rows and columns, none of them empty, and Pearson's test of their independence.</summary>
internal sealed class ContingencyTable
{
    private readonly long[] rowTotals;
    private readonly long[] columnTotals;

    public ContingencyTable(LabelledTable observed)
    {
        Observed = observed;
        rowTotals = [.. observed.Values.Select(row => (long)row.Sum())];
        columnTotals = [.. observed.Columns.Select((_, c) => (long)observed.Values.Sum(row => row[c]))];
        double total = rowTotals.Sum();
        Expected = new LabelledTable(observed.Rows, observed.Columns, (r, c) =>
            (double)rowTotals[r] * columnTotals[c] / total
        );
    }

    public LabelledTable Observed { get; }

    public LabelledTable Expected { get; }

    public int DegreesOfFreedom => (rowTotals.Length - 1) * (columnTotals.Length - 1);

    /// <summary>Cochran's rule: no expected count below 1, and at most a fifth of them below 5.</summary>
    public bool IsSparse
    {
        get
        {
            var cells = Expected.Values.SelectMany(row => row).ToList();
            return cells.Min() < 1 || cells.Count(cell => cell < 5) > cells.Count / 5.0;
        }
    }

    public double ChiSquare(bool yates)
    {
        var correction = yates ? 0.5 : 0;
        return Observed.Values.Zip(Expected.Values, (observed, expected) => observed.Zip(expected, Term).Sum()).Sum();

        double Term(double observed, double expected)
        {
            var gap = Math.Max(0, Math.Abs(observed - expected) - correction);
            return Math.Pow(gap, 2) / expected;
        }
    }

    /// <summary>The chi-square of a table drawn at random from all those with the same margins.</summary>
    public double DrawChiSquare(ref RandomStream random)
    {
        var left = columnTotals.ToArray();
        double sum = 0;
        for (var r = 0; r < rowTotals.Length; r++)
        {
            var wanted = rowTotals[r];
            var pool = left.Sum();
            for (var c = 0; c < left.Length; c++)
            {
                var count = Hypergeometric(pool, left[c], wanted, ref random);
                sum += Math.Pow(count - Expected[r, c], 2) / Expected[r, c];
                wanted -= count;
                pool -= left[c];
                left[c] -= count;
            }
        }
        return sum;
    }

    /// <summary>Inversion outwards from the mode, so the time grows only with the standard deviation.</summary>
    private static long Hypergeometric(long population, long marked, long draws, ref RandomStream random)
    {
        var least = Math.Max(0, draws + marked - population);
        var most = Math.Min(marked, draws);
        if (least == most)
        {
            return least;
        }
        var mode = Math.Clamp((long)((draws + 1.0) * (marked + 1.0) / (population + 2.0)), least, most);
        var atMode = Math.Exp(
            LogChoose(marked, mode) + LogChoose(population - marked, draws - mode) - LogChoose(population, draws)
        );
        var u = random.Next() - atMode;
        var up = mode;
        var down = mode;
        var chanceUp = atMode;
        var chanceDown = atMode;
        while (u > 0 && ((up < most && chanceUp > 0) || (down > least && chanceDown > 0)))
        {
            if (up < most)
            {
                chanceUp *= Ratio(up);
                up++;
                u -= chanceUp;
                if (u <= 0)
                {
                    return up;
                }
            }
            if (down > least)
            {
                down--;
                chanceDown /= Ratio(down);
                u -= chanceDown;
                if (u <= 0)
                {
                    return down;
                }
            }
        }
        return mode;

        // The chance of k + 1 over that of k.
        double Ratio(long k) =>
            (double)(marked - k) * (draws - k) / ((k + 1.0) * (population - marked - draws + k + 1));
    }

    private static double LogChoose(long n, long k) =>
        BinomialSampler.LogFactorial(n) - BinomialSampler.LogFactorial(k) - BinomialSampler.LogFactorial(n - k);
}
