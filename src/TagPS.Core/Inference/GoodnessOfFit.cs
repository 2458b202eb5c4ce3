using TagPS.Estimation;
using TagPS.Models;

namespace TagPS.Inference;

/// <summary>
/// How well a model fits its data. P-values and overdispersion are null where no degrees of freedom are left.
/// </summary>
public sealed record FitTest
{
    internal FitTest(string name) => Name = name;

    public string Name { get; }

    public double ChiSquare { get; internal init; }

    public int DegreesOfFreedom { get; internal init; }

    public double? PValue => FitStatistics.PValue(ChiSquare, DegreesOfFreedom);

    /// <summary>Chi-square over its degrees of freedom.</summary>
    public double? CHat => DegreesOfFreedom > 0 ? ChiSquare / DegreesOfFreedom : null;

    /// <summary>With cells merged from the right within each cohort until each expects at least 2.</summary>
    public double PooledChiSquare { get; internal init; }

    public int PooledDegreesOfFreedom { get; internal init; }

    public double? PooledPValue => FitStatistics.PValue(PooledChiSquare, PooledDegreesOfFreedom);

    public double? PooledCHat => PooledDegreesOfFreedom > 0 ? PooledChiSquare / PooledDegreesOfFreedom : null;

    public double Deviance { get; internal init; }

    /// <summary>
    /// The cells that expect fewer than 2 returns. If there are any, trust only <see cref="LackOfFitPValue"/> and
    /// <see cref="Overdispersion"/>.
    /// </summary>
    public int SparseCells { get; internal init; }

    /// <summary>The share of data sets drawn from the fit whose chi-square is as large.</summary>
    public double? BootstrapPValue { get; internal init; }

    /// <summary>Chi-square over its mean in data sets drawn from the fit.</summary>
    public double? BootstrapCHat { get; internal init; }

    /// <summary>Patterns in the residuals that point to a cause, the strongest first.</summary>
    public IReadOnlyList<ResidualPattern> Patterns { get; internal init; } = [];

    /// <summary>The group whose cohorts were tested; null for all of them together.</summary>
    public string? Group { get; internal init; }

    /// <summary>The P-value to go by. It holds its size with sparse counts too, and is the same on every run.</summary>
    public double? LackOfFitPValue { get; internal init; }

    /// <summary>The c-hat to go by: about 1 if animals are independent, and 2 if they go in pairs.</summary>
    public double? Overdispersion { get; internal init; }
}

public static class GoodnessOfFit
{
    /// <param name="bootstrap">The number of data sets to draw for the bootstrap figures; 0 for none.</param>
    public static FitTest TestFit(this TagFit fit, int bootstrap = 0, int seed = 1, Work? work = null)
    {
        fit.RequireConverged();
        return Test(fit, [FitScope.Whole(fit)], bootstrap, seed, work ?? Work.Quiet)[0];
    }

    /// <summary>A test of each group's cohorts, and last the test of all together.</summary>
    public static IReadOnlyList<FitTest> TestFitByGroup(
        this TagFit fit,
        int bootstrap = 0,
        int seed = 1,
        Work? work = null
    )
    {
        fit.RequireConverged();
        ModelChecks.Require(
            fit.Data.Labels.Count > 0,
            $"-ByGroup needs groups. {Data.GroupOperations.DescribeLabels(fit.Data)}",
            "UnusedSetting"
        );
        return Test(fit, [.. GroupFit.Each(fit), FitScope.Whole(fit)], bootstrap, seed, work ?? Work.Quiet);
    }

    /// <summary>Whether no degrees of freedom are left once sparse cells are pooled.</summary>
    internal static bool HasTooFewReturns(FittedModel fit) =>
        fit.Multinomials().Sum(cohort => Pool(cohort).Count - 1) <= fit.FreedomFromCounts;

    private static IReadOnlyList<FitTest> Test(TagFit fit, FitScope[] groups, int bootstrap, int seed, Work work)
    {
        ModelChecks.Require(bootstrap >= 0, "-Bootstrap must be a number of replicates, such as 1000.");
        var cells = fit.Multinomials().ToList();
        var draws = bootstrap > 0 && fit.DegreesOfFreedom > 0 ? DrawChiSquares(fit, groups, bootstrap, seed, work) : [];
        var patterns = ResidualPatterns.Find(fit).ToList();
        LackOfFit[] verdicts =
        [
            .. LackOfFit.Of(fit, groups[..^1], work.Cancellation),
            fit.LackOfFit(work.Cancellation),
        ];
        return groups
            .Select(
                (group, g) =>
                    Test(fit, group, [.. group.Own(cells)], draws.ConvertAll(draw => draw[g])) with
                    {
                        LackOfFitPValue = verdicts[g].PValue,
                        Overdispersion = verdicts[g].Overdispersion,
                        Patterns = patterns
                            .Where(pattern => group.Group is null || pattern.Group == group.Group)
                            .ToReadOnly(),
                    }
            )
            .ToReadOnly();
    }

    private static FitTest Test(
        TagFit fit,
        FitScope group,
        List<List<(double Observed, double Expected)>> cells,
        List<double> draws
    )
    {
        var pooled = cells.ConvertAll(Pool);
        var outside = group.Group is null ? fit.OutsideChiSquare : 0;
        var chiSquare = FitStatistics.Pearson(cells) + outside;
        return new FitTest(fit.Name)
        {
            Group = group.Group,
            ChiSquare = chiSquare,
            DegreesOfFreedom = Math.Max(0, cells.Sum(cohort => cohort.Count - 1) - group.Parameters),
            PooledChiSquare = FitStatistics.Pearson(pooled) + outside,
            PooledDegreesOfFreedom = Math.Max(0, pooled.Sum(cohort => cohort.Count - 1) - group.Parameters),
            Deviance = FitStatistics.Deviance(cells),
            SparseCells = cells.Sum(cohort => cohort.Count(cell => cell.Expected < LackOfFit.LeastExpected)),
            BootstrapPValue =
                draws.Count > 0 ? (draws.Count(draw => draw >= chiSquare - 1e-9) + 1.0) / (draws.Count + 1) : null,
            BootstrapCHat = draws.Sum() > 0 ? chiSquare / draws.Average() : null,
        };
    }

    /// <summary>For each data set drawn from the fit, the chi-square of each group.</summary>
    private static List<double[]> DrawChiSquares(TagFit fit, FitScope[] groups, int replicates, int seed, Work work) =>
        Bootstrap.Run(
            fit,
            replicates,
            seed,
            groups.Length,
            (fitter, counts, results) =>
            {
                var probabilities = new double[counts.Length];
                fitter.Likelihood.CellProbabilities(probabilities);
                var cells = FitStatistics.Multinomials(fit.Plan, counts, probabilities).ToList();
                for (var g = 0; g < groups.Length; g++)
                {
                    results[g] =
                        FitStatistics.Pearson(groups[g].Own(cells))
                        + (groups[g].Group is null ? fitter.Likelihood.Outside.ChiSquare(fitter.Point) : 0);
                }
            },
            work
        );

    /// <summary>
    /// What is left over on the left joins its neighbour, which for a tiny cohort is the tags never seen again.
    /// </summary>
    private static List<(double Observed, double Expected)> Pool(List<(double Observed, double Expected)> cells)
    {
        List<(double Observed, double Expected)> pooled = [cells[^1]];
        double observed = 0,
            expected = 0;
        for (var i = cells.Count - 2; i >= 0; i--)
        {
            observed = observed + cells[i].Observed;
            expected = expected + cells[i].Expected;
            if (expected >= LackOfFit.LeastExpected)
            {
                pooled.Add((observed, expected));
                observed = 0;
                expected = 0;
            }
        }
        pooled[^1] = (pooled[^1].Observed + observed, pooled[^1].Expected + expected);
        return pooled;
    }
}
