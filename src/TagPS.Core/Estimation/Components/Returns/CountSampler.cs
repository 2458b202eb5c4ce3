namespace TagPS.Estimation;

/// <summary>Draws each cohort's multinomial as a chain of binomials.</summary>
internal sealed class CountSampler : IReplicator
{
    private readonly TagReturns returns;

    /// <summary>For each cell, the chance that a tag comes back there if it has not come back before.</summary>
    private readonly BinomialSampler[] cells;

    public CountSampler(TagReturns returns, ReadOnlySpan<double> probabilities)
    {
        this.returns = returns;
        cells = new BinomialSampler[returns.CellStart[^1]];
        for (var r = 0; r < returns.Releases.Length; r++)
        {
            double remaining = 1;
            for (var cell = returns.CellStart[r]; cell < returns.CellStart[r + 1]; cell++)
            {
                cells[cell] = BinomialSampler.OfShare(probabilities[cell], remaining);
                remaining -= probabilities[cell];
            }
        }
    }

    public void Draw(ref ReplicateDice dice, Span<double> data)
    {
        var cell = returns.Start;
        for (var r = 0; r < returns.Releases.Length; r++)
        {
            var atLarge = returns.Releases[r].Tagged;
            for (var end = returns.CellStart[r + 1]; cell < end; cell++)
            {
                var count = cells[cell].Draw(atLarge, ref dice.Counts);
                data[cell] = count;
                atLarge -= count;
            }
        }
    }
}
