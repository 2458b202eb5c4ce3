using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace TagPS.Estimation;

/// <summary>What the draws of one quantity come to.</summary>
/// <param name="Percentiles">From the least draw to the greatest, at every half of a percent.</param>
internal sealed record Marginal(double[] Draws, double Mean, double SD, double[] Percentiles, Mixing Mixing)
{
    public const int Slices = 200;

    /// <param name="share">A multiple of 0.005.</param>
    public double At(double share) => Percentiles[(int)Math.Round(share * Slices)];

    /// <summary>
    /// The area that the posterior shares with a prior. It is found over slices that each hold a fiftieth of the draws.
    /// </summary>
    public double Overlap(ParameterPrior prior)
    {
        var below = Percentiles.Where((_, i) => i % 4 == 0).Select(prior.Below).ToList();
        return below.Zip(below.Skip(1), (from, to) => Math.Min(to - from, 1.0 / (below.Count - 1))).Sum();
    }
}

/// <summary>A run of the sampler, with the summary and the diagnostics of every quantity.</summary>
internal sealed class PosteriorSummary
{
    public PosteriorSummary(Plan plan, PosteriorDraws draws, int threads, Work work)
    {
        var byQuantity = draws.ByQuantity(plan, work.Cancellation);
        var distinct = byQuantity.OfType<double[]>().Distinct().ToArray();
        var marginals = new Marginal[distinct.Length];
        var idle = new ConcurrentBag<DrawDiagnostics>();
        Threads.Run(distinct.Length, threads, ticks: 1, work with { Progress = null }, (k, tick) =>
        {
            tick();
            var diagnostics = idle.TryTake(out var spare) ? spare : new DrawDiagnostics(draws.Chains, draws.PerChain);
            marginals[k] = Summarise(distinct[k], diagnostics);
            idle.Add(diagnostics);
        });
        var found = marginals.ToDictionary(marginal => marginal.Draws);
        Draws = draws;
        Marginals = Array.ConvertAll(byQuantity, values => values is null ? null : found[values]);

        Unmixed = [.. Enumerable.Range(0, Marginals.Length).Where(IsUnmixed)];

        bool IsUnmixed(int q)
        {
            if (Marginals[q] is not { Mixing.IsGood: false } marginal)
            {
                return false;
            }

            // A derived rate can be constant in fact, though not in form. A parameter that never moves is stuck.
            var isConstant = marginal.SD <= 1e-12 * Math.Abs(marginal.Mean);
            return plan.Quantities[q].FreeIndex >= 0 || !isConstant;
        }
    }

    public PosteriorDraws Draws { get; }

    /// <summary>For each quantity of the plan; null for one that is known.</summary>
    public Marginal?[] Marginals { get; }

    /// <summary>The quantities whose R-hat or effective sizes fall short.</summary>
    public int[] Unmixed { get; }

    public bool Converged => Unmixed.Length == 0 && !Draws.HasTooManyDivergences && !Draws.HasUnvisitedMode;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Marginal Summarise(double[] draws, DrawDiagnostics diagnostics)
    {
        double sum = 0,
            squares = 0;
        foreach (var draw in draws)
        {
            var gap = draw - draws[0];
            sum += gap;
            squares += gap * gap;
        }

        var mixing = diagnostics.Diagnose(draws);
        var percentiles = new double[Marginal.Slices + 1];
        for (var i = 0; i < percentiles.Length; i++)
        {
            percentiles[i] = DrawDiagnostics.Quantile(diagnostics.Sorted, (double)i / Marginal.Slices);
        }

        var variance = Math.Max(0, squares - (sum * sum / draws.Length)) / (draws.Length - 1);
        return new Marginal(draws, draws[0] + (sum / draws.Length), Math.Sqrt(variance), percentiles, mixing);
    }
}
