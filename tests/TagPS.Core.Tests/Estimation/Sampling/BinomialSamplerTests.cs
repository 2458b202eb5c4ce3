using MathNet.Numerics.Distributions;

namespace TagPS.Tests;

public class BinomialSamplerTests
{
    [Theory]
    [InlineData(1, 0.3)]
    [InlineData(20, 0.02)]
    [InlineData(20, 0.5)]
    [InlineData(1000, 0.0099)]
    [InlineData(1000, 0.0101)]
    [InlineData(1000, 0.2)]
    [InlineData(300, 0.93)]
    [InlineData(100_000, 0.4)]
    [InlineData(2_000_000_000, 2e-9)]
    [InlineData(2_000_000_000, 1e-5)]
    public void Draws_follow_the_binomial_distribution(int trials, double probability)
    {
        const int Draws = 400_000;
        var (sampler, counts) = (new BinomialSampler(probability), new Dictionary<int, int>());
        for (var replicate = 0; replicate < Draws; replicate++)
        {
            // A fresh stream for each draw also tests that neighbouring replicates are unrelated.
            var random = new RandomStream(trials, replicate);
            var count = sampler.Draw(trials, ref random);
            counts[count] = counts.GetValueOrDefault(count) + 1;
        }
        var cells = Sequences
            .Between(counts.Keys.Min(), counts.Keys.Max())
            .Select(count =>
                (
                    Observed: (double)counts.GetValueOrDefault(count),
                    Expected: Draws * Binomial.PMF(probability, trials, count)
                )
            )
            .Where(cell => cell.Expected >= 10)
            .ToList();
        var tails = (
            Observed: Draws - cells.Sum(cell => cell.Observed),
            Expected: Draws - cells.Sum(cell => cell.Expected)
        );
        cells.AddRange(tails.Expected > 1 ? [tails] : []);
        var chiSquare = cells.Sum(cell => Math.Pow(cell.Observed - cell.Expected, 2) / cell.Expected);
        Assert.InRange(FitStatistics.PValue(chiSquare, cells.Count - 1)!.Value, 0.001, 1);
    }

    [Theory]
    [InlineData(50, 0, 0)]
    [InlineData(50, 1, 50)]
    [InlineData(0, 0.4, 0)]
    public void Certain_outcomes_are_certain(int trials, double probability, int expected)
    {
        var random = new RandomStream(1, 1);
        Assert.Equal(expected, new BinomialSampler(probability).Draw(trials, ref random));
    }
}
