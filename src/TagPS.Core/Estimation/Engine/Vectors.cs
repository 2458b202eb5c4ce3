using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TagPS.Estimation;

/// <summary>
/// The row operations of the inner loop, in vector instructions. Rows are padded to whole vectors, and nothing is
/// summed across a vector, so results do not depend on the processor's vector width.
/// </summary>
internal static class Vectors
{
    public static int Padded(int length) => (length + Vector<double>.Count - 1) & -Vector<double>.Count;

    /// <summary>sum += factor × row, over the length of the row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<double> sum, double factor, ReadOnlySpan<double> row)
    {
        var source = MemoryMarshal.Cast<double, Vector<double>>(row);
        var target = MemoryMarshal.Cast<double, Vector<double>>(sum)[..source.Length];
        for (var i = 0; i < source.Length; i++)
        {
            target[i] += source[i] * factor;
        }
    }

    /// <summary>Over the length of the vector, which need not be padded.</summary>
    public static double Dot(ReadOnlySpan<double> row, ReadOnlySpan<double> vector)
    {
        double sum = 0;
        for (var i = 0; i < vector.Length; i++)
        {
            sum += row[i] * vector[i];
        }
        return sum;
    }

    /// <summary>result = factor × row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Scale(Span<double> result, double factor, ReadOnlySpan<double> row)
    {
        var source = MemoryMarshal.Cast<double, Vector<double>>(row);
        var target = MemoryMarshal.Cast<double, Vector<double>>(result)[..source.Length];
        for (var i = 0; i < source.Length; i++)
        {
            target[i] = source[i] * factor;
        }
    }
}

/// <summary>A square matrix whose rows are padded to whole vectors.</summary>
internal sealed class SquareMatrix(int size)
{
    private readonly int stride = Vectors.Padded(size);
    private readonly double[] cells = new double[size * Vectors.Padded(size)];

    public int Size => size;

    public ref double this[int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref cells[(row * stride) + column];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Row(int row) => cells.AsSpan(row * stride, stride);

    public void Clear() => Array.Clear(cells);

    public void CopyTo(SquareMatrix other) => cells.AsSpan().CopyTo(other.cells);

    public void AddTranspose()
    {
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                this[i, j] = this[j, i] = this[i, j] + this[j, i];
            }
        }
    }
}
