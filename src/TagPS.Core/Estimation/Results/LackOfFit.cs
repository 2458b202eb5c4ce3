namespace TagPS.Estimation;

/// <summary>
/// The one test of fit, and the one measure of overdispersion. Where every cell expects enough returns, they are
/// Pearson's. Otherwise one return in a cell that expects 0.002 would decide them. Fletcher's (2012) statistic is not
/// thrown by that, and it is set against its values in data drawn from the fit, the same ones on every run.
/// </summary>
/// <param name="PValue">Null, like the overdispersion, if nothing is left to test.</param>
internal sealed record LackOfFit(double? PValue, double? Overdispersion, bool IsSimulated)
{
    private const int MostDraws = 999;
    private const int LeastRefits = 199;
    private const int LeastDraws = 59;
    private const int Seed = 1;

    /// <summary>A refit from the fit's own answer takes about this many iterations.</summary>
    private const double IterationsEach = 6;

    /// <summary>A test may take about this many nanoseconds.</summary>
    private const double Budget = 1e9;

    public static LackOfFit[] Of(TagFit fit, FitScope[] scopes, CancellationToken cancellation)
    {
        var observed = Array.ConvertAll(scopes, scope => FitTally.Of(fit.Plan, scope, fit.Observed, fit.Predicted));
        var draws = Array.Exists(observed, NeedsDraws) ? Draw(fit, scopes, cancellation) : [];
        return
        [
            .. observed.Select(
                (tally, s) => NeedsDraws(tally) ? ByDraws(tally, draws.ConvertAll(draw => draw[s])) : ByPearson(tally)
            ),
        ];
    }

    private static bool NeedsDraws(FitTally tally) => tally.IsSparse && tally.Degrees > 0;

    private static LackOfFit ByPearson(FitTally tally)
    {
        double? overdispersion = tally.Degrees > 0 ? tally.ChiSquare / tally.Degrees : null;
        return new LackOfFit(FitStatistics.PValue(tally.ChiSquare, tally.Degrees), overdispersion, IsSimulated: false);
    }

    private static LackOfFit ByDraws(FitTally tally, List<double> drawn)
    {
        if (!(drawn.Sum() > 1e-6 * drawn.Count))
        {
            return new LackOfFit(null, null, IsSimulated: true);
        }

        // Sparse counts tie, and half of the ties count against the fit.
        var larger = drawn.Count(value => value > tally.Fletcher + 1e-7);
        var tied = drawn.Count(value => value > tally.Fletcher - 1e-7) - larger;
        var pValue = (larger + (0.5 * tied) + 1) / (drawn.Count + 1);
        return new LackOfFit(pValue, tally.Fletcher / drawn.Average(), IsSimulated: true);
    }

    /// <summary>
    /// Each scope's statistic in each data set. A model too large to refit so often keeps its rates, and has its
    /// parameters taken off instead.
    /// </summary>
    private static List<double[]> Draw(TagFit fit, FitScope[] scopes, CancellationToken cancellation)
    {
        var plan = fit.Plan;
        var refitCost = (IterationsEach * plan.IterationCost) + (50.0 * plan.DataLength);
        var refits = (int)Math.Min(MostDraws, Budget / refitCost);
        var isRefitted = refits >= LeastRefits;
        var wanted = Math.Max(refits, (int)Math.Clamp(Budget / (10.0 * plan.DataLength), LeastDraws, LeastRefits));

        var sampler = new DataSampler(plan, fit.Predicted);
        var fitter = new Fitter(plan);
        var data = new double[plan.DataLength];
        var point = new double[fit.Point.Length];
        var predicted = fit.Predicted.ToArray();
        var draws = new List<double[]>();
        for (var number = 1; number <= wanted; number++)
        {
            cancellation.ThrowIfCancellationRequested();
            sampler.Draw(Seed, number, data);
            if (isRefitted)
            {
                fitter.Likelihood.Load(data);
                fit.Point.CopyTo(point, 0);
                fitter.Climb(point, cancellation);
                fitter.Likelihood.Predict(predicted);
            }
            var tallies = Array.ConvertAll(scopes, scope => FitTally.Of(plan, scope, data, predicted));
            draws.Add(Array.ConvertAll(tallies, tally => isRefitted ? tally.Fletcher : tally.UnfittedFletcher));
        }
        return draws;
    }
}
