namespace TagPS.Estimation;

/// <summary>
/// The sum over the cells of count × log probability. How the probabilities are put together depends on whether a tag
/// has one state or several.
/// </summary>
internal abstract class CellSums(TagReturns returns) : ComponentSum
{
    public override bool IsExhausted => NeverSeen.AsSpan().Contains(0);

    /// <summary>For each release, its tags that never came back.</summary>
    protected double[] NeverSeen { get; } = new double[returns.Releases.Length];

    public override int Chances(ReadOnlySpan<double> predicted, Span<double> chances)
    {
        predicted[returns.Places].CopyTo(chances);
        var written = returns.Length;
        for (var r = 0; r < NeverSeen.Length; r++)
        {
            chances[written++] = NeverSeenChance(r);
        }
        return written;
    }

    public abstract double NeverSeenChance(int release);
}
