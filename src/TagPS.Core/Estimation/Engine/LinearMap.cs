using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MathNet.Numerics.LinearAlgebra;
using Lanes = System.Numerics.Vector<double>;

namespace TagPS.Estimation;

/// <summary>
/// A matrix laid out to multiply vectors millions of times. MathNet's product allocates, and does not use vector
/// instructions. Results are written to spans that are padded to whole vectors.
/// </summary>
internal sealed class LinearMap(Matrix<double> matrix)
{
    private readonly double[] byColumn = Pad(matrix.EnumerateColumns(), matrix.RowCount);
    private readonly double[] byRow = Pad(matrix.EnumerateRows(), matrix.ColumnCount);
    private readonly int rows = matrix.RowCount,
        columns = matrix.ColumnCount;

    /// <summary>sum += matrix × vector.</summary>
    public void AddProduct(Span<double> sum, ReadOnlySpan<double> vector) =>
        AddCombination(sum[..Vectors.Padded(rows)], byColumn, vector[..columns]);

    /// <summary>sum += matrixᵀ × vector.</summary>
    public void AddTransposedProduct(Span<double> sum, ReadOnlySpan<double> vector) =>
        AddCombination(sum[..Vectors.Padded(columns)], byRow, vector[..rows]);

    private static double[] Pad(IEnumerable<Vector<double>> lines, int length) =>
        [.. lines.SelectMany(line => line.Concat(new double[Vectors.Padded(length) - length]))];

    /// <summary>Adds a weighted sum of lines. Three vectors of the sum at a time stay in registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddCombination(Span<double> sum, double[] lines, ReadOnlySpan<double> weights)
    {
        var target = MemoryMarshal.Cast<double, Lanes>(sum);
        ref var first = ref MemoryMarshal.GetReference(MemoryMarshal.Cast<double, Lanes>(lines.AsSpan()));
        var place = 0;
        var width = target.Length;
        for (; place + 3 <= width; place += 3)
        {
            var a = target[place];
            var b = target[place + 1];
            var c = target[place + 2];
            for (var line = 0; line < weights.Length; line++)
            {
                ref var values = ref Unsafe.Add(ref first, (line * width) + place);
                var weight = new Lanes(weights[line]);
                a += values * weight;
                b += Unsafe.Add(ref values, 1) * weight;
                c += Unsafe.Add(ref values, 2) * weight;
            }

            target[place] = a;
            target[place + 1] = b;
            target[place + 2] = c;
        }

        for (; place < width; place++)
        {
            var a = target[place];
            for (var line = 0; line < weights.Length; line++)
            {
                a += Unsafe.Add(ref first, (line * width) + place) * weights[line];
            }

            target[place] = a;
        }
    }
}
