namespace TagPS.Estimation;

/// <summary>The cohorts whose fit is tested together, and the number of parameters that they pay for.</summary>
/// <param name="Includes">For each release of the plan.</param>
internal sealed record FitScope(string? Group, bool[] Includes, int Parameters)
{
    public static FitScope Whole(FittedModel fit) =>
        new(null, Array.ConvertAll(fit.Plan.Releases, _ => true), fit.FreedomFromCounts);

    public IEnumerable<T> Own<T>(IEnumerable<T> byRelease) => byRelease.Where((_, r) => Includes[r]);
}

/// <summary>
/// The one test of fit, and the one measure of overdispersion. Where every cell expects enough returns, they are
/// Pearson's. Otherwise one return in a cell that expects 0.002 would decide them. Fletcher's (2012) statistic is not
/// thrown by that, and it is set against its values in data drawn from the fit, the same ones on every run.
/// </summary>
/// <param name="PValue">Null, like the overdispersion, if nothing is left to test.</param>
internal sealed record LackOfFit(double? PValue, double? Overdispersion, bool IsSimulated)
{
    public const double LeastExpected = 2;

    private const int MostDraws = 999,
        LeastRefits = 199,
        LeastDraws = 59,
        Seed = 1;

    /// <summary>
    /// A refit from the fit's own answer takes about this many iterations, and a test may take about this many
    /// nanoseconds.
    /// </summary>
    private const double IterationsEach = 6,
        Budget = 1e9;

    public static LackOfFit[] Of(TagFit fit, FitScope[] scopes, CancellationToken cancellation)
    {
        var observed = Array.ConvertAll(scopes, scope =>
            Tally.Of(fit.Plan, scope, fit.Counts, fit.Probabilities, fit.OutsideChiSquare)
        );
        var draws = Array.Exists(observed, tally => tally.IsSparse && tally.Degrees > 0)
            ? Draw(fit, scopes, cancellation)
            : [];
        return
        [
            .. observed.Select(
                (tally, s) =>
                {
                    if (tally.Degrees <= 0 || !tally.IsSparse)
                    {
                        return new LackOfFit(
                            FitStatistics.PValue(tally.ChiSquare, tally.Degrees),
                            tally.Degrees > 0 ? tally.ChiSquare / tally.Degrees : null,
                            false
                        );
                    }
                    var drawn = draws.ConvertAll(draw => draw[s]);
                    // Sparse counts tie, and half of the ties count against the fit.
                    var larger = drawn.Sum(value =>
                        value > tally.Fletcher + 1e-7 ? 1
                        : value > tally.Fletcher - 1e-7 ? 0.5
                        : 0
                    );
                    return drawn.Sum() > 1e-6 * drawn.Count
                        ? new LackOfFit((larger + 1) / (drawn.Count + 1), tally.Fletcher / drawn.Average(), true)
                        : new LackOfFit(null, null, true);
                }
            ),
        ];
    }

    /// <summary>
    /// Each scope's statistic in each data set. A model too large to refit so often keeps its rates, and has its
    /// parameters taken off instead.
    /// </summary>
    private static List<double[]> Draw(TagFit fit, FitScope[] scopes, CancellationToken cancellation)
    {
        var plan = fit.Plan;
        var refits = (int)Math.Min(MostDraws, Budget / ((IterationsEach * plan.IterationCost) + (50.0 * plan.Cells)));
        var sampler = new CountSampler(plan, fit.Probabilities);
        var outside = new OutsideSampler(plan, plan.MeasuredValues(fit.Point));
        var fitter = new Fitter(plan);
        var counts = new double[plan.DataLength];
        var point = new double[fit.Point.Length];
        var probabilities = fit.Probabilities.ToArray();
        var wanted = Math.Max(refits, (int)Math.Clamp(Budget / (10.0 * plan.Cells), LeastDraws, LeastRefits));
        var draws = new List<double[]>();
        for (var number = 1; number <= wanted; number++)
        {
            cancellation.ThrowIfCancellationRequested();
            sampler.Draw(Seed, number, counts);
            outside.Draw(Seed, number, counts);
            fitter.Likelihood.Load(counts);
            fit.Point.CopyTo(point, 0);
            if (refits >= LeastRefits)
            {
                fitter.Climb(point, cancellation);
                fitter.Likelihood.CellProbabilities(probabilities);
            }
            var ofOutside = fitter.Likelihood.Outside.ChiSquare(point);
            draws.Add(Array.ConvertAll(scopes, scope =>
                {
                    var tally = Tally.Of(plan, scope, counts, probabilities, ofOutside);
                    var cells = tally.Degrees + scope.Parameters + (scope.Group is null ? plan.Measured.Length : 0);
                    return refits >= LeastRefits ? tally.Fletcher : Unfitted(tally, cells);
                }));
        }
        return draws;

        static double Unfitted(Tally tally, int cells) =>
            tally.Fletcher * Math.Max(tally.Filled - (cells - tally.Degrees), 0) / Math.Max(tally.Filled, 1);
    }

    /// <param name="Filled">
    /// The sum of observed over expected, less one for each cohort: about the number of cells that could have had a
    /// return.
    /// </param>
    private readonly record struct Tally(double ChiSquare, int Degrees, double Filled, int Cells, bool IsSparse)
    {
        /// <summary>
        /// Pearson's statistic over its degrees of freedom, divided by the mean of observed over expected.
        /// </summary>
        public double Fletcher => Filled > 0 && Degrees > 0 ? ChiSquare / Degrees / (Filled / Cells) : 0;

        public static Tally Of(Plan plan, FitScope scope, double[] counts, double[] probabilities, double ofOutside)
        {
            var chiSquare = scope.Group is null ? ofOutside : 0;
            var filled = 0.0;
            var cells = 0;
            var isSparse = false;
            void Add(double observed, double expected)
            {
                var isPossible = expected > 1e-12;
                chiSquare += isPossible ? (observed - expected) * (observed - expected) / expected : 0;
                filled += isPossible ? observed / expected : 0;
                isSparse |= expected < LeastExpected;
            }
            for (var r = 0; r < plan.Releases.Length; r++)
            {
                double tagged = plan.Releases[r].Tagged,
                    unseen = tagged,
                    expectedUnseen = tagged;
                for (var cell = plan.CellStart[r]; scope.Includes[r] && cell < plan.CellStart[r + 1]; cell++)
                {
                    if (plan.Structure.IsPossible[cell])
                    {
                        Add(counts[cell], tagged * probabilities[cell]);
                        unseen = unseen - counts[cell];
                        expectedUnseen = expectedUnseen - (tagged * probabilities[cell]);
                        cells = cells + 1;
                    }
                }
                if (scope.Includes[r])
                {
                    Add(unseen, expectedUnseen);
                    filled--;
                }
            }
            return new Tally(chiSquare, cells - scope.Parameters, filled, cells, isSparse);
        }
    }
}
