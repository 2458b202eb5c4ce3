using TagPS.Estimation;
using TagPS.Models;

namespace TagPS.Inference;

/// <summary>
/// A test of a model against a more general one that contains it. A small P-value rejects the restricted model.
/// </summary>
public sealed record LikelihoodRatioTest
{
    internal LikelihoodRatioTest(string restricted, string general, double statistic, int degreesOfFreedom)
    {
        Restricted = restricted;
        General = general;
        Statistic = statistic;
        DegreesOfFreedom = degreesOfFreedom;
    }

    public string Restricted { get; }

    public string General { get; }

    public double Statistic { get; }

    public int DegreesOfFreedom { get; }

    public double PValue => FitStatistics.PValue(Statistic, DegreesOfFreedom)!.Value;
}

public static class LikelihoodRatio
{
    /// <summary>A test for every pair of fits in which one model is a special case of the other.</summary>
    /// <param name="cHat">The overdispersion by which each statistic is divided.</param>
    public static IReadOnlyList<LikelihoodRatioTest> TestNested(
        IEnumerable<TagFit> fits,
        double cHat = 1,
        Work? work = null
    )
    {
        var usable = ModelComparison.Comparable(fits, work);
        var named = usable
            .Zip(ModelComparison.Names(usable), (fit, name) => (Fit: fit, Name: name))
            .OrderBy(each => each.Fit.FreedomFromCounts)
            .ToList();
        var tests = new List<LikelihoodRatioTest>();
        foreach (var restricted in named)
        {
            foreach (var general in named)
            {
                var degrees = general.Fit.FreedomFromCounts - restricted.Fit.FreedomFromCounts;
                if (degrees > 0 && Contains(general.Fit, restricted.Fit, work?.Cancellation ?? default))
                {
                    var gain = Math.Max(0, 2 * (general.Fit.LogLikelihood - restricted.Fit.LogLikelihood));
                    var statistic = gain / IntervalOptions.Overdispersion(cHat);
                    tests.Add(new LikelihoodRatioTest(restricted.Name, general.Name, statistic, degrees));
                }
            }
        }

        if (tests.Count == 0)
        {
            throw new TagPSException(
                "NotNested",
                $"Among {Words.List(named.Select(each => each.Name))}, "
                    + "no model is a special case of another with more parameters, "
                    + "so there is no likelihood-ratio test. Check that they share their known rates and season, "
                    + "that there are two or more releases, and that there is fishing before new tags mix."
            );
        }
        return tests.ToReadOnly();
    }

    /// <summary>One model contains another if it can reproduce the other's expected counts exactly.</summary>
    private static bool Contains(TagFit general, TagFit restricted, CancellationToken cancellation)
    {
        var expected = ExpectedFor(general.Plan, restricted);
        var fitter = new Fitter(general.Plan);
        if (!fitter.Fit(expected, cancellation))
        {
            return false;
        }
        var deviance = general.Plan.Compare(expected, fitter.Likelihood.Predict(), new Residuals()).Deviance;
        return deviance < 1e-5 && general.LogLikelihood > restricted.LogLikelihood - 1e-4;
    }

    /// <summary>The data that a fit expects, for a plan that may have other outside estimates than its own.</summary>
    private static double[] ExpectedFor(Plan plan, TagFit fit)
    {
        var expected = fit.Plan.ExpectedData(fit.Predicted);
        var own = fit.Plan.Outside;
        return [.. expected[..own.Start], .. plan.Outside.Measured.Select(ExpectedOf)];

        double ExpectedOf(Quantity measured)
        {
            var k = Array.FindIndex(own.Measured, row => row.Name == measured.Name);
            return k < 0 ? plan.Outside.Of(measured).Value : expected[own.Start + k];
        }
    }
}
