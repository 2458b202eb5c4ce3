namespace TagPS.Tests;

public class DrawDiagnosticsTests
{
    /// <summary>
    /// The answers are those of rhat, ess_bulk and ess_tail in R's posterior package, on the same draws.
    /// </summary>
    [Theory]
    [InlineData(4, 1000, 0, 0, 0, 30, 1.00039445, 4009.49823, 3929.76444)]
    [InlineData(4, 1000, -0.6, 0, 0, 30, 1.00034380, 14408.23997, 3180.96042)]
    [InlineData(4, 501, 0.9, 0, 0, 30, 1.03607496, 113.34816, 216.85030)]
    [InlineData(4, 500, 0.5, 0.2, 0, 30, 1.25827397, 11.85836, 66.75684)]
    [InlineData(4, 500, 0.3, 0, 0.5, 30, 1.12086718, 1139.45593, 118.45245)]
    [InlineData(3, 200, 0.5, 0, 0, 3, 1.00701560, 219.10791, 393.31761)]
    [InlineData(1, 300, 0.5, 0, 0, 30, 0.99753314, 102.58178, 212.66739)]
    [InlineData(2, 3000, 0.999, 3, 0, 30, 1.46050083, 4.29296, 15.95495)]
    [InlineData(4, 10, 0.2, 0, 0, 30, 1.01365867, 20.00000, 20.00000)]
    public void Diagnostics_are_those_of_the_posterior_package(
        int chains,
        int length,
        double memory,
        double shift,
        double spread,
        int bits,
        double rHat,
        double bulk,
        double tail
    )
    {
        var (draws, state) = (new List<double>(), 1L);
        for (var chain = 0; chain < chains; chain++)
        {
            double value = 0;
            for (var draw = 0; draw < length; draw++)
            {
                state = state * 16807 % int.MaxValue;
                value = (memory * value) + (((double)state / int.MaxValue) - 0.5);
                draws.Add(Math.Round(((value * (1 + (spread * chain))) + (shift * chain)) * (1 << bits)) / (1 << bits));
            }
        }

        var mixing = new DrawDiagnostics(chains, length).Diagnose([.. draws]);

        Near(rHat, mixing.RHat, 1e-7);
        Near(bulk, mixing.BulkEss, 1e-4);
        Near(tail, mixing.TailEss, 1e-4);
    }

    [Fact]
    public void Draws_that_never_move_have_not_mixed() =>
        Assert.False(new DrawDiagnostics(4, 1000).Diagnose(new double[4000]).IsGood);

    [Fact]
    public void Draws_with_a_long_tail_are_sorted()
    {
        var random = new Random(1);
        double[] draws = [.. Enumerable.Range(0, 5000).Select(_ => Math.Exp(40 * random.NextDouble()))];
        var sorter = new DrawSorter(draws.Length);

        sorter.Sort(draws);

        Assert.Equal(draws.Order(), sorter.Sorted);
        Assert.Equal(sorter.Sorted, sorter.Origins.Select(origin => draws[origin]));
    }
}
