using System.Runtime.CompilerServices;

namespace TagPS.Estimation;

/// <summary>
/// Turns the sampler's standard normal values into the coordinates of one block. A direction of which the data say much
/// keeps its place as the SD changes, and one of which they say little shrinks with it. So random effects are centred
/// or not, each as far as suits it, and the sampler meets no funnel.
/// </summary>
internal sealed class Standardiser(NormalBlock block)
{
    private readonly double[] pulls = new double[Vectors.Padded(block.Size)];
    private readonly double[] spreads = new double[block.Size];
    private readonly double[] amounts = new double[block.Size];
    private readonly double[] scratch = new double[Vectors.Padded(block.Size)];

    /// <summary>One over the square of the SD; 0 in the block without one.</summary>
    private double weight;

    public NormalBlock Block => block;

    /// <param name="standard">The block's own values.</param>
    /// <param name="free">
    /// The coordinates of all blocks. Those of the earlier ones are read, and this one's are written.
    /// </param>
    /// <returns>
    /// The log of the effects' density, times the volume into which the change of coordinates stretches them.
    /// </returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Forward(ReadOnlySpan<double> standard, double sd, Span<double> free)
    {
        block.Pull.CopyTo(pulls.AsSpan());
        block.Coupling?.AddProduct(pulls, free);
        var logDensity = block.Term is null ? Shift(standard) : Scale(standard, sd);
        Array.Clear(scratch);
        block.Axes.AddProduct(scratch, amounts);
        scratch.AsSpan(0, block.Size).CopyTo(free[block.Start..]);
        return logDensity;
    }

    /// <param name="alongFree">
    /// The gradient along the coordinates of all blocks. This one's is read, and those of the earlier ones are added
    /// to.
    /// </param>
    /// <returns>The slope along the log of the SD.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Backward(ReadOnlySpan<double> standard, Span<double> alongFree, Span<double> alongStandard)
    {
        Array.Clear(scratch);
        block.Axes.AddTransposedProduct(scratch, alongFree[block.Start..]);
        if (block.Term is null)
        {
            scratch.AsSpan(0, block.Size).CopyTo(alongStandard);
            block.Coupling?.AddTransposedProduct(alongFree, scratch);
            return 0;
        }

        double alongSD = 0;
        for (var i = 0; i < amounts.Length; i++)
        {
            var spread = spreads[i];
            var amount = amounts[i];
            var variance = spread * spread;
            var slope = scratch[i] - (weight * amount);
            alongStandard[i] = slope * spread;
            scratch[i] = slope * variance;
            alongSD += (scratch[i] * ((2 * amount) - (spread * standard[i]))) + variance + (amount * amount);
        }

        block.Coupling?.AddTransposedProduct(alongFree, scratch);
        return (weight * alongSD) - amounts.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Shift(ReadOnlySpan<double> standard)
    {
        for (var i = 0; i < amounts.Length; i++)
        {
            amounts[i] = pulls[i] + standard[i];
        }

        return 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Scale(ReadOnlySpan<double> standard, double sd)
    {
        var information = block.Information;
        var squares = 0.0;
        var volume = new LogProduct();
        var inverseSD = 1 / sd;
        weight = inverseSD * inverseSD;
        for (var i = 0; i < amounts.Length; i++)
        {
            var spread = spreads[i] = 1 / Math.Sqrt(information[i] + weight);
            var amount = amounts[i] = spread * ((spread * pulls[i]) + standard[i]);
            squares += amount * amount;
            volume.Multiply(spread * inverseSD);
        }

        return volume.Log - (0.5 * weight * squares);
    }
}

/// <summary>
/// The log of a product of many factors, which takes a logarithm only when the product would leave the range of a
/// double.
/// </summary>
internal struct LogProduct()
{
    private double product = 1,
        logged;

    public readonly double Log => logged + Math.Log(product);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Multiply(double factor)
    {
        product *= factor;
        if (product is < 1e-150 or > 1e150)
        {
            logged = Log;
            product = 1;
        }
    }
}
