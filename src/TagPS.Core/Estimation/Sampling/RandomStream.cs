using System.Numerics;

namespace TagPS.Estimation;

/// <summary>
/// The xoshiro256** generator of Blackman and Vigna, started afresh for each seed and replicate. A replicate therefore
/// does not depend on those before it, on the thread that runs it, or on the version of .NET.
/// </summary>
internal struct RandomStream
{
    private ulong a,
        b,
        c,
        d;

    public RandomStream(int seed, long replicate)
    {
        var state = (ulong)seed;
        state = SplitMix(ref state) + (ulong)replicate;
        state = SplitMix(ref state);
        a = SplitMix(ref state);
        b = SplitMix(ref state);
        c = SplitMix(ref state);
        d = SplitMix(ref state);
    }

    /// <summary>Uniform between 0 and 1, and never either.</summary>
    public double Next()
    {
        var result = BitOperations.RotateLeft(b * 5, 7) * 9;
        var shifted = b << 17;
        c ^= a;
        d ^= b;
        b ^= c;
        a ^= d;
        c ^= shifted;
        d = BitOperations.RotateLeft(d, 45);
        return ((long)(result >> 12) + 0.5) * (1.0 / (1L << 52));
    }

    /// <summary>Standard normal values, by Marsaglia's polar method.</summary>
    public void FillNormal(Span<double> values)
    {
        for (var i = 0; i < values.Length; )
        {
            var x = (2 * Next()) - 1;
            var y = (2 * Next()) - 1;
            var square = (x * x) + (y * y);
            if (square < 1)
            {
                var factor = Math.Sqrt(-2 * Math.Log(square) / square);
                values[i++] = x * factor;
                if (i < values.Length)
                {
                    values[i++] = y * factor;
                }
            }
        }
    }

    private static ulong SplitMix(ref ulong state)
    {
        var z = state += 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
