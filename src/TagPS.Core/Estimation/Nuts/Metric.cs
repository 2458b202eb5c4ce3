using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;

namespace TagPS.Estimation;

/// <summary>
/// A density seen through a linear change of coordinates, learnt in warm-up, that makes it as nearly round as it can
/// be. The covariance is taken as the geometric mean of that of the draws and the inverse of that of their gradients
/// (Seyboldt's nuts-rs). For a normal density that is exact after a handful of draws, which keeps the warm-up short.
/// </summary>
/// <param name="isDense">Whether it learns correlations too, or only a scale for each coordinate.</param>
internal sealed class Metric(ILogDensity density, bool isDense) : ILogDensity
{
    /// <summary>The present coordinates count for this many draws against the new ones.</summary>
    private const double Inertia = 1;

    private readonly double[] outer = new double[Vectors.Padded(density.Size)];
    private readonly double[] outerGradient = new double[Vectors.Padded(density.Size)];
    private readonly List<(double[] Position, double[] Gradient)> seen = [];
    private double[] scales = [.. Enumerable.Repeat(1.0, density.Size)];
    private Matrix<double>? root;
    private LinearMap? map;

    public int Size => density.Size;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(ReadOnlySpan<double> position, Span<double> gradient)
    {
        var value = density.Evaluate(Outer(position), outerGradient);
        if (map is not null)
        {
            gradient.Clear();
            map.AddTransposedProduct(gradient, outerGradient);
            return value;
        }

        for (var i = 0; i < scales.Length; i++)
        {
            gradient[i] = scales[i] * outerGradient[i];
        }

        return value;
    }

    /// <summary>A position in the density's own coordinates, good until the next is asked for.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<double> Outer(ReadOnlySpan<double> position)
    {
        if (map is not null)
        {
            Array.Clear(outer);
            map.AddProduct(outer, position);
            return outer;
        }

        for (var i = 0; i < scales.Length; i++)
        {
            outer[i] = scales[i] * position[i];
        }

        return outer;
    }

    public void Observe(ReadOnlySpan<double> position, ReadOnlySpan<double> gradient) =>
        seen.Add((position.ToArray(), gradient.ToArray()));

    /// <summary>Changes the coordinates to suit the draws observed since the last change.</summary>
    /// <returns>Where the given position is in the new coordinates.</returns>
    public double[] Learn(ReadOnlySpan<double> position)
    {
        var draws = Centred(seen.ConvertAll(draw => draw.Position));
        var gradients = Centred(seen.ConvertAll(draw => draw.Gradient));
        var present = CreateVector.Dense(position.ToArray());
        seen.Clear();
        if (!isDense)
        {
            var drawSquares = draws.ColumnNorms(2).PointwisePower(2) + Inertia;
            var gradientSquares = gradients.ColumnNorms(2).PointwisePower(2) + Inertia;
            var change = (drawSquares / gradientSquares).PointwisePower(0.25);
            scales = [.. scales.Zip(change, (scale, factor) => scale * factor)];
            return [.. present / change];
        }

        var ofGradients = Scatter(gradients);
        var half = Power(ofGradients, 0.5);
        var inverseHalf = Power(ofGradients, -0.5);
        var step = Power(inverseHalf * Power(half * Scatter(draws) * half, 0.5) * inverseHalf, 0.5);
        if (!step.ForAll(double.IsFinite))
        {
            return [.. present];
        }

        root = root is null ? step : root * step;
        map = new LinearMap(root);
        return [.. step.Solve(present)];
    }

    private static Matrix<double> Centred(List<double[]> rows)
    {
        var matrix = CreateMatrix.DenseOfRowArrays(rows);
        var means = matrix.ColumnSums() / rows.Count;
        matrix.MapIndexedInplace((_, column, value) => value - means[column], Zeros.Include);
        return matrix;
    }

    private static Matrix<double> Scatter(Matrix<double> centred) =>
        centred.TransposeThisAndMultiply(centred) + (Inertia * CreateMatrix.DenseIdentity<double>(centred.ColumnCount));

    private static Matrix<double> Power(Matrix<double> symmetric, double exponent)
    {
        if (!symmetric.ForAll(double.IsFinite))
        {
            return symmetric;
        }

        var parts = symmetric.Evd(Symmetricity.Symmetric);
        var powers = CreateMatrix.Diagonal<double>([
            .. parts.EigenValues.Select(value => Math.Pow(value.Real, exponent)),
        ]);
        return (parts.EigenVectors * powers).TransposeAndMultiply(parts.EigenVectors);
    }
}
