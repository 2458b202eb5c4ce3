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
        var predicted = new double[plan.DataLength];
        var drawn = new double[plan.DataLength];
        var byScope = Array.ConvertAll(scopes, _ => new List<(double Observed, double Replicated)>());
        foreach (var draw in draws.Spread(Math.Clamp(Budget / plan.DataLength, LeastDraws, MostDraws)))
        {
            cancellation.ThrowIfCancellationRequested();
            draws.CopyTo(point, draw);
            likelihood.Evaluate(point);
            likelihood.Predict(predicted);

            // The seed is changed so that these streams are none of the chains'.
            new DataSampler(plan, predicted).Draw(~fit.Seed, draw, drawn);
            foreach (var (scope, pairs) in scopes.Zip(byScope))
            {
                pairs.Add((DiscrepancyOf(fit.Observed, scope), DiscrepancyOf(drawn, scope)));
            }
        }
        return Array.ConvertAll(byScope, Summarise);

        double DiscrepancyOf(double[] data, FitScope scope) =>
            plan.Compare(data, predicted, new Discrepancy(), scope.Labels).Sum;
    }

    private static Replication Summarise(List<(double Observed, double Replicated)> pairs)
    {
        var further = pairs.Count(pair => pair.Replicated > pair.Observed);
        var tied = pairs.Count(pair => pair.Replicated == pair.Observed);
        return new Replication(
            (further + (0.5 * tied)) / pairs.Count,
            pairs.Average(pair => pair.Observed),
            pairs.Average(pair => pair.Replicated),
            pairs.Count
        );
    }

    /// <summary>The sum over the cells of (√observed - √expected)².</summary>
    private sealed class Discrepancy : IResiduals
    {
        public double Sum { get; private set; }

        public void AddCell(double observed, double expected) =>
            Sum += observed + expected - (2 * Math.Sqrt(observed * expected));

        public void AddNeverSeen(double observed, double expected) => AddCell(observed, expected);

        /// <summary>
        /// A cell's discrepancy is about a quarter of its chi-square, so a measurement's is put on that scale.
        /// </summary>
        public void AddMeasurement(double score) => Sum += score * score / 4;
    }
}
