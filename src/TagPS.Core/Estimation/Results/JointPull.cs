using MathNet.Numerics.Statistics;
using TagPS.Models;

namespace TagPS.Estimation;

/// <summary>
/// How far the flat priors of a rate's many values raise it together. Each adds about one return's worth, which no
/// single overlap shows. Priors that were flat in the log would add nothing, and to first order the difference is the
/// covariance with the sum of the logs.
/// </summary>
/// <param name="Share">The part of the rate's mean that is due to the priors.</param>
internal sealed record JointPull(RateKind Kind, int Priors, double Share)
{
    private const int FewestPriors = 4;
    private const double TellingShare = 0.1;

    /// <summary>
    /// With more returns than this for each value, the pull comes through a loosely known rate that they all share, and
    /// is only noted.
    /// </summary>
    private const int FewReturns = 40;

    /// <summary>The rates that are raised by a tenth or more, and by more than their own error.</summary>
    public static IEnumerable<JointPull> Find(TagBayesFit fit)
    {
        var flat = fit
            .Priors.Where(prior => prior is { IsDefault: true, Lower: 0 })
            .Select(prior => prior.Source.Quantity);
        var ofReturns = flat.Where(row => IsOfReturns(fit.Plan.Parameters[row.FreeIndex]));
        var drawsByRate = ofReturns.GroupBy(row => row.Kind, row => fit.Summary.Draws.ByParameter[row.FreeIndex]);
        return drawsByRate
            .Where(rate => rate.Count() >= FewestPriors)
            .Select(rate => Measure(rate.Key, [.. rate]))
            .OfType<JointPull>();
    }

    public Finding FindingIn(FittedModel fit)
    {
        var share = Share < 0.5 ? $"about {Words.Fixed(100 * Share, 0)}%" : "much";
        var byRegion = fit.Data.Regions.Count > 1 ? "Region + " : "";
        var text =
            $"The flat priors of the {Priors} values of {Kind.Symbol} raise it together: "
            + $"{share} of its estimate is theirs, and the other rates move with it.";
        var cure =
            $"Let the values share what is known, as in -{Kind.Word} '{byRegion}Random(Year)', or give it fewer.";
        return new Finding(FindingKind.PriorsPull, Kind.Word, text, cure)
        {
            IsWarning = fit.Data.TotalRecovered < FewReturns * Priors,
        };
    }

    private static bool IsOfReturns(FreeParameter parameter) =>
        parameter is { Role: ParameterRole.Rate, Outside: null }
        && (
            parameter.Kind.Scale == RateScale.Positive
            || parameter.Kind == RateKind.RecoveryRate
            || parameter.Kind == RateKind.NewTagRecoveryRate
        );

    private static JointPull? Measure(RateKind kind, double[][] values)
    {
        var totals = new double[values[0].Length];
        var logs = new double[values[0].Length];
        foreach (var draws in values)
        {
            for (var draw = 0; draw < draws.Length; draw++)
            {
                totals[draw] += draws[draw];
                logs[draw] += Math.Log(draws[draw]);
            }
        }
        var pull = ArrayStatistics.Covariance(totals, logs);
        var mean = ArrayStatistics.Mean(totals);
        return pull > Math.Max(TellingShare * mean, ArrayStatistics.StandardDeviation(totals))
            ? new JointPull(kind, values.Length, pull / mean)
            : null;
    }
}
