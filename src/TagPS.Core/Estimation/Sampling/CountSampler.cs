namespace TagPS.Estimation;

/// <summary>Draws a whole data set: each cohort's multinomial as a chain of binomials.</summary>
internal sealed class CountSampler
{
    private readonly Plan plan;
    private readonly BinomialSampler[] cells;

    public CountSampler(Plan plan, double[] probabilities)
    {
        this.plan = plan;
        cells = new BinomialSampler[plan.Cells];
        for (var r = 0; r < plan.Releases.Length; r++)
        {
            double remaining = 1;
            for (var cell = plan.CellStart[r]; cell < plan.CellStart[r + 1]; cell++)
            {
                cells[cell] = new BinomialSampler(
                    probabilities[cell] <= 0 ? 0
                    : probabilities[cell] >= remaining ? 1
                    : probabilities[cell] / remaining
                );
                remaining -= probabilities[cell];
            }
        }
    }

    public void Draw(int seed, long replicate, Span<double> counts)
    {
        var random = new RandomStream(seed, replicate);
        for (int r = 0, cell = 0; r < plan.Releases.Length; r++)
        {
            for (int atLarge = plan.Releases[r].Tagged, end = plan.CellStart[r + 1]; cell < end; cell++)
            {
                var count = cells[cell].Draw(atLarge, ref random);
                counts[cell] = count;
                atLarge -= count;
            }
        }
    }
}
