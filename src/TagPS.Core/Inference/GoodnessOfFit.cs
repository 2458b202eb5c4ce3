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
        fit.Residuals().Pooled().FreeCells <= fit.FreedomFromCounts;

    /// <param name="scopes">The last is the whole study.</param>
    private static IReadOnlyList<FitTest> Test(TagFit fit, FitScope[] scopes, int bootstrap, int seed, Work work)
    {
        ModelChecks.Require(bootstrap >= 0, "-Bootstrap must be a number of replicates, such as 1000.");
        var draws = bootstrap > 0 && fit.DegreesOfFreedom > 0 ? DrawChiSquares(fit, scopes, bootstrap, seed, work) : [];
        var patterns = ResidualPatterns.Find(fit).ToList();
        LackOfFit[] verdicts = [.. fit.LackOfFitOf(scopes[..^1], work.Cancellation), fit.LackOfFit(work.Cancellation)];
        return scopes.Select(TestOf).ToReadOnly();

        FitTest TestOf(FitScope scope, int s) =>
            Test(fit, scope, draws.ConvertAll(draw => draw[s])) with
            {
                LackOfFitPValue = verdicts[s].PValue,
                Overdispersion = verdicts[s].Overdispersion,
                Patterns = patterns.Where(pattern => scope.Group is null || pattern.Group == scope.Group).ToReadOnly(),
            };
    }

    private static FitTest Test(TagFit fit, FitScope scope, List<double> draws)
    {
        var residuals = fit.Residuals(scope.Labels);
        var pooled = residuals.Pooled();
        var chiSquare = residuals.ChiSquare;
        var asLarge = draws.Count(draw => draw >= chiSquare - 1e-9);
        return new FitTest(fit.Name)
        {
            Group = scope.Group,
            ChiSquare = chiSquare,
            DegreesOfFreedom = Math.Max(0, residuals.FreeCells - scope.Parameters),
            PooledChiSquare = pooled.ChiSquare,
            PooledDegreesOfFreedom = Math.Max(0, pooled.FreeCells - scope.Parameters),
            Deviance = residuals.Deviance,
            SparseCells = residuals.SparseCells,
            BootstrapPValue = draws.Count > 0 ? (asLarge + 1.0) / (draws.Count + 1) : null,
            BootstrapCHat = draws.Sum() > 0 ? chiSquare / draws.Average() : null,
        };
    }

    /// <summary>For each data set drawn from the fit, the chi-square of each scope.</summary>
    private static List<double[]> DrawChiSquares(TagFit fit, FitScope[] scopes, int replicates, int seed, Work work)
    {
        return Bootstrap.Run(fit, replicates, seed, scopes.Length, Measure, work);

        void Measure(Fitter fitter, double[] data, Span<double> results)
        {
            var predicted = fitter.Likelihood.Predict();
            for (var s = 0; s < scopes.Length; s++)
            {
                results[s] = fit.Plan.Compare(data, predicted, new Residuals(), scopes[s].Labels).ChiSquare;
            }
        }
    }
}
