using MathNet.Numerics;

namespace TagPS.Estimation;

/// <summary>
/// Exact binomial draws for one probability, in a time that does not grow with the number of trials: inversion while
/// the mean is below 10, and Hörmann's (1993) transformed rejection from there on.
/// </summary>
internal readonly struct BinomialSampler
{
    private static readonly double[] LogFactorials = [.. Enumerable.Range(0, 128).Select(SpecialFunctions.FactorialLn)];

    private readonly bool countsFailures;
    private readonly double p;
    private readonly double odds;
    private readonly double logFailure;

    public BinomialSampler(double probability)
    {
        countsFailures = probability > 0.5;
        p = Math.Max(0, countsFailures ? 1 - probability : probability);
        odds = p / (1 - p);
        logFailure = SpecialFunctions.Log1p(-p);
    }

    /// <summary>
    /// For the chance that is <paramref name="part"/> of a whole, which rounding may have left smaller than that.
    /// </summary>
    public static BinomialSampler OfShare(double part, double whole)
    {
        if (part <= 0)
        {
            return new BinomialSampler(0);
        }
        return new BinomialSampler(part >= whole ? 1 : part / whole);
    }

    public static double LogFactorial(double n)
    {
        if (n < LogFactorials.Length)
        {
            return LogFactorials[(int)n];
        }
        // From 128 on, Stirling's series to this term is right to rounding.
        var inverse = 1 / n;
        var series = inverse * ((1.0 / 12) - (inverse * inverse * ((1.0 / 360) - (inverse * inverse / 1260))));
        return ((n + 0.5) * Math.Log(n)) - n + Constants.LogSqrt2Pi + series;
    }

    public int Draw(int trials, ref RandomStream random)
    {
        var count = trials * p < 10 ? Invert(trials, ref random) : Reject(trials, ref random);
        return countsFailures ? trials - count : count;
    }

    private int Invert(int trials, ref RandomStream random)
    {
        var u = random.Next();
        if (u <= 1 - (trials * p))
        {
            // The chance of none is at least this much, so most empty cells need no exponential.
            return 0;
        }
        var count = 0;
        for (
            var chance = Math.Exp(trials * logFailure);
            u > chance && count < trials && chance > 0;
            chance *= odds * (trials - count + 1) / count
        )
        {
            u -= chance;
            count++;
        }
        return count;
    }

    private int Reject(int trials, ref RandomStream random)
    {
        var spread = Math.Sqrt(trials * p * (1 - p));
        var b = 1.15 + (2.53 * spread);
        var a = -0.0873 + (0.0248 * b) + (0.01 * p);
        var centre = (trials * p) + 0.5;
        var squeeze = 0.92 - (4.2 / b);
        while (true)
        {
            var u = random.Next() - 0.5;
            var v = random.Next();
            var edge = 0.5 - Math.Abs(u);
            var count = Math.Floor((((2 * a / edge) + b) * u) + centre);
            if (count < 0 || count > trials)
            {
                continue;
            }
            if (edge >= 0.07 && v <= squeeze)
            {
                return (int)count;
            }
            var height = v * (2.83 + (5.1 / b)) * spread / ((a / (edge * edge)) + b);
            if (height <= RatioToMode(trials, count))
            {
                return (int)count;
            }
        }
    }

    /// <summary>The probability of a count over that of the mode.</summary>
    private double RatioToMode(double trials, double count)
    {
        var mode = Math.Floor((trials + 1) * p);
        if (Math.Abs(count - mode) > 20)
        {
            return Math.Exp(
                LogFactorial(mode)
                    + LogFactorial(trials - mode)
                    - LogFactorial(count)
                    - LogFactorial(trials - count)
                    + ((count - mode) * Math.Log(odds))
            );
        }
        double above = 1,
            below = 1;
        for (var k = Math.Min(mode, count) + 1; k <= Math.Max(mode, count); k++)
        {
            above *= odds * (trials - k + 1);
            below *= k;
        }
        return count > mode ? above / below : below / above;
    }
}
