using MathNet.Numerics.Distributions;

namespace TagPS.Estimation;

/// <summary>Draws a plan's outside estimates afresh, around the values that are taken as true.</summary>
internal sealed class OutsideSampler(Plan plan, double[] truths)
{
    /// <summary>
    /// Each draws from a stream that goes by its name, so that rival models are given the same estimate, and the counts
    /// do not change.
    /// </summary>
    private readonly int[] streams = Array.ConvertAll(plan.Measured, measured =>
        measured.Name.Aggregate(17, (hash, letter) => unchecked((31 * hash) + letter))
    );

    /// <param name="data">A vector of counts, whose last places take the estimates.</param>
    public void Draw(int seed, long replicate, Span<double> data)
    {
        for (var k = 0; k < streams.Length; k++)
        {
            var random = new RandomStream(seed ^ streams[k], -replicate);
            data[plan.Cells + k] = Normal.InvCDF(truths[k], plan.OutsideOf(plan.Measured[k]).Error, random.Next());
        }
    }
}
