namespace TagPS.Estimation;

/// <summary>The parametric bootstrap: draws data from a fit, and fits the same model to each draw.</summary>
internal static class Bootstrap
{
    /// <summary>Reads what is wanted from a refit of the given counts.</summary>
    public delegate void Measure(Fitter fitter, double[] counts, Span<double> results);

    /// <returns>The results of the refits that converged. A warning counts the others.</returns>
    public static List<double[]> Run(TagFit fit, int replicates, int seed, int width, Measure measure, Work work)
    {
        var sampler = new DataSampler(fit.Plan, fit.Predicted);
        var results = ReplicateRunner
            .Run(CreateWorker, width + 1, 1, replicates, Environment.ProcessorCount, work)
            .Where(row => row.Span[0] == 1)
            .Select(row => row[1..].ToArray())
            .ToList();
        if (results.Count < replicates)
        {
            work.Warning?.Invoke(
                $"{fit.Name}: {Words.Count(replicates - results.Count)} of {Words.Count(replicates)} bootstrap fits "
                    + "did not converge, and are left out."
            );
        }
        return results;

        Replicate CreateWorker()
        {
            var fitter = new Fitter(fit.Plan);
            var counts = new double[fit.Plan.DataLength];
            return (number, row, cancellation) =>
            {
                sampler.Draw(seed, number, counts);

                row[0] = fitter.Fit(counts, cancellation) ? 1 : 0;
                if (fitter.Converged)
                {
                    measure(fitter, counts, row[1..]);
                }
            };
        }
    }
}
