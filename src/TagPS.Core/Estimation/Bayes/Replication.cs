namespace TagPS.Estimation;

/// <summary>
/// The counts' distance from what the posterior expects, beside that of counts drawn from it. Each is a mean over the
/// draws.
/// </summary>
/// <param name="PValue">The share of the draws whose own counts lie further off than the real ones.</param>
internal sealed record Replication(double PValue, double Observed, double Replicated, int Draws)
{
    /// <summary>Draws times cells.</summary>
    private const long Budget = 20_000_000;
    private const int MostDraws = 2000,
        LeastDraws = 100;

    public double? Ratio => Replicated > 0 ? Observed / Replicated : null;

    public LackOfFit AsLackOfFit() => new(PValue, Ratio, IsSimulated: true);

    /// <summary>
    /// The posterior predictive check of each scope, with the Freeman-Tukey discrepancy (Brooks et al. 2000).
    /// </summary>
    public static Replication[] Of(TagBayesFit fit, FitScope[] scopes, CancellationToken cancellation)
    {
        var plan = fit.Plan;
        var draws = fit.Summary.Draws;
        var likelihood = new Likelihood(plan);
        var point = new double[plan.Parameters.Length];
        var probabilities = new double[plan.Cells];
        var drawn = new double[plan.DataLength];
        var byScope = Array.ConvertAll(scopes, _ => new List<(double Observed, double Replicated)>());
        foreach (var draw in draws.Spread(Math.Clamp(Budget / plan.Cells, LeastDraws, MostDraws)))
        {
            cancellation.ThrowIfCancellationRequested();
            draws.CopyTo(point, draw);
            likelihood.Evaluate(point);
            likelihood.CellProbabilities(probabilities);

            // The seed is changed so that these streams are none of the chains'.
            new CountSampler(plan, probabilities).Draw(~fit.Seed, draw, drawn);
            var truths = plan.MeasuredValues(point);
            new OutsideSampler(plan, truths).Draw(~fit.Seed, draw, drawn);
            var observed = Discrepancies(plan, fit.Counts, probabilities);
            var replicated = Discrepancies(plan, drawn, probabilities);
            foreach (var (scope, pairs) in scopes.Zip(byScope))
            {
                pairs.Add(
                    (
                        scope.Own(observed).Sum() + Outside(scope, fit.Counts),
                        scope.Own(replicated).Sum() + Outside(scope, drawn)
                    )
                );
            }

            // A cell's discrepancy is about a quarter of its chi-square, so an outside estimate's is put on that scale.
            double Outside(FitScope scope, double[] data) =>
                scope.Group is not null
                    ? 0
                    : plan
                        .Measured.Select(
                            (measured, k) =>
                                Math.Pow((data[plan.Cells + k] - truths[k]) / plan.OutsideOf(measured).Error, 2) / 4
                        )
                        .Sum();
        }

        return Array.ConvertAll(byScope, pairs => new Replication(
            pairs.Average(pair =>
                pair.Replicated > pair.Observed ? 1
                : pair.Replicated == pair.Observed ? 0.5
                : 0
            ),
            pairs.Average(pair => pair.Observed),
            pairs.Average(pair => pair.Replicated),
            pairs.Count
        ));
    }

    /// <summary>For each release, the sum over its cells of (√observed - √expected)².</summary>
    private static double[] Discrepancies(Plan plan, double[] counts, double[] probabilities)
    {
        var byRelease = new double[plan.Releases.Length];
        for (var r = 0; r < byRelease.Length; r++)
        {
            double tagged = plan.Releases[r].Tagged,
                unseen = tagged,
                expectedUnseen = tagged;
            for (var cell = plan.CellStart[r]; cell < plan.CellStart[r + 1]; cell++)
            {
                byRelease[r] += Discrepancy(counts[cell], tagged * probabilities[cell]);
                unseen = unseen - counts[cell];
                expectedUnseen = expectedUnseen - (tagged * probabilities[cell]);
            }

            byRelease[r] += Discrepancy(unseen, Math.Max(expectedUnseen, 0));
        }

        return byRelease;
    }

    private static double Discrepancy(double observed, double expected) =>
        observed + expected - (2 * Math.Sqrt(observed * expected));
}
