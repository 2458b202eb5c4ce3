using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MathNet.Numerics.IntegralTransforms;

namespace TagPS.Estimation;

/// <summary>
/// One series over the halves of several chains, with its R-hat and effective size as Vehtari et al. (2021) define
/// them.
/// </summary>
internal sealed class SplitChains(int halves, int length)
{
    /// <summary>
    /// A good chain forgets within a few lags. Past this many, it is quicker to find them all by Fourier transform.
    /// </summary>
    private const int MostDirectLags = 400;

    private double[]? transformed;
    private double within,
        between;

    /// <summary>Half by half.</summary>
    public double[] Values { get; } = new double[halves * length];

    /// <summary>NaN if the series does not vary.</summary>
    public double RHat => Math.Sqrt(Overall / within);

    private double Overall => (within * (length - 1) / length) + between;

    /// <summary>
    /// Centres each half, and finds the variance within and between them. It comes before anything else is asked.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Prepare()
    {
        double sum = 0,
            squares = 0;
        for (var h = 0; h < halves; h++)
        {
            var half = Values.AsSpan(h * length, length);
            double total = 0;
            foreach (var value in half)
            {
                total += value;
            }

            var mean = total / length;
            foreach (ref var value in half)
            {
                value -= mean;
            }

            sum = sum + mean;
            squares = squares + (mean * mean);
        }

        transformed = null;
        within = Autocovariance(0) * length / (length - 1);
        between = (squares - (sum * sum / halves)) / (halves - 1);
    }

    /// <summary>
    /// Sums pairs of autocorrelations for as long as they stay positive, and never lets them rise (Geyer 1992).
    /// </summary>
    public double EffectiveSize()
    {
        if (!(Overall > 0))
        {
            return double.NaN;
        }

        var lag = 0;
        var even = 1.0;
        var pair = 1 + Autocorrelation(1);
        var sum = 0.0;
        var ceiling = double.PositiveInfinity;
        while (lag < length - 5 && pair > 0)
        {
            ceiling = Math.Min(ceiling, pair);
            sum += ceiling;
            lag += 2;
            even = Autocorrelation(lag);
            pair = even + Autocorrelation(lag + 1);
        }

        var time = (2 * (lag == 0 ? 1 : sum)) - 1 + (even > 0 || pair >= 0 ? even : 0);
        return Values.Length / Math.Max(time, 1 / Math.Log10(Values.Length));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Dot(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        var left = MemoryMarshal.Cast<double, Vector<double>>(first);
        var right = MemoryMarshal.Cast<double, Vector<double>>(second);
        var lanes = Vector<double>.Zero;
        for (var i = 0; i < left.Length; i++)
        {
            lanes += left[i] * right[i];
        }

        var done = left.Length * Vector<double>.Count;
        return Vector.Sum(lanes) + Vectors.Dot(first[done..], second[done..]);
    }

    private double Autocorrelation(int lag) => 1 - ((within - Autocovariance(lag)) / Overall);

    /// <summary>The mean over the halves.</summary>
    private double Autocovariance(int lag)
    {
        if (lag > MostDirectLags)
        {
            return (transformed ??= AllAutocovariances())[lag];
        }

        double sum = 0;
        for (var start = 0; start < Values.Length; start += length)
        {
            sum += Dot(Values.AsSpan(start, length - lag), Values.AsSpan(start + lag, length - lag));
        }

        return sum / Values.Length;
    }

    private double[] AllAutocovariances()
    {
        var size = (int)BitOperations.RoundUpToPowerOf2((uint)(2 * length));
        var power = new Complex[size];
        foreach (var half in Values.Chunk(length))
        {
            Complex[] spectrum = [.. half.Select(value => new Complex(value, 0)), .. new Complex[size - length]];
            Fourier.Forward(spectrum, FourierOptions.Matlab);
            for (var i = 0; i < size; i++)
            {
                power[i] += spectrum[i] * Complex.Conjugate(spectrum[i]);
            }
        }

        Fourier.Inverse(power, FourierOptions.Matlab);
        return Array.ConvertAll(power, value => value.Real / Values.Length);
    }
}
