using System.Text.RegularExpressions;
using MathNet.Numerics.Statistics;
using TagPS.Models;

namespace TagPS.Estimation;

/// <summary>
/// How far the flat priors of a rate's many values make its events more common together. Each adds about one return's
/// worth, which no single overlap shows. Priors that were flat in the log would add nothing, and to first order the
/// difference is the covariance with the sum of the logs.
/// </summary>
/// <param name="Share">The part of the events that is due to the priors.</param>
internal sealed partial record JointPull(RateKind Kind, TagPrior[] Priors, double Share)
{
    private const int FewestPriors = 4;
    private const double TellingShare = 0.1;

    /// <summary>
    /// With more returns than this for each value, the pull comes through a loosely known rate that they all share, and
    /// is only noted.
    /// </summary>
    private const int FewReturns = 40;

    private bool IsOfMoves => Kind == RateKind.Movement;

    /// <summary>The rates that are moved by a tenth or more, and by more than their own error.</summary>
    public static IEnumerable<JointPull> Find(TagBayesFit fit) =>
        fit
            .Priors.Where(prior => prior.IsDefault && IsFlatOnEvents(prior, fit.Plan))
            .GroupBy(prior => prior.Source.Quantity.Kind)
            .Where(rate => rate.Count() >= FewestPriors)
            .Select(rate => Measure(rate.Key, [.. rate], fit))
            .OfType<JointPull>();

    public Finding FindingIn(FittedModel fit)
    {
        var share = Share < 0.5 ? $"about {Words.Fixed(100 * Share, 0)}%" : "much";
        var hasFewReturns = fit.Data.TotalRecovered < FewReturns * Priors.Length;
        return new Finding(FindingKind.PriorsPull, Kind.Word, Text(share), Cure(fit))
        {
            PlainText = PlainText(share),
            // Most returns say nothing of a rare move or loss, so their number is no comfort there.
            IsWarning = hasFewReturns || IsOfMoves || IsOfKeeping(Kind),
        };
    }

    /// <summary>Whether the rare event is not the one that the rate is the chance of, but its failure.</summary>
    private static bool IsOfKeeping(RateKind kind) => kind == RateKind.TagRetention || kind == RateKind.TaggingSurvival;

    private static bool IsFlatOnEvents(TagPrior prior, Plan plan)
    {
        var parameter = plan.Parameters[prior.Source.Quantity.FreeIndex];
        var kind = parameter.Kind;
        if (parameter.Role == ParameterRole.Intercept)
        {
            // A logistic prior on the log of a move's odds is flat in its chance.
            return kind == RateKind.Movement;
        }
        var isOfEvents =
            kind.Scale == RateScale.Positive
            || kind == RateKind.RecoveryRate
            || kind == RateKind.NewTagRecoveryRate
            || kind == RateKind.DeadReportingRate
            || kind == RateKind.Movement
            || IsOfKeeping(kind);
        return isOfEvents && prior.Lower == 0 && parameter is { Role: ParameterRole.Rate, Outside: null };
    }

    private static JointPull? Measure(RateKind kind, TagPrior[] priors, TagBayesFit fit)
    {
        var values = Array.ConvertAll(priors, prior => EventDraws(prior, fit));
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
            ? new JointPull(kind, priors, pull / mean)
            : null;
    }

    /// <summary>The draws of the rate or the chance of the event that one prior is flat on.</summary>
    private static double[] EventDraws(TagPrior prior, TagBayesFit fit)
    {
        var row = prior.Source.Quantity;
        if (row.Share is not null)
        {
            var place = Array.FindIndex(fit.Plan.Quantities, move => move.ParameterIndex == row.FreeIndex);
            return fit.Summary.Marginals[place]!.Draws;
        }
        var draws = fit.Summary.Draws.ByParameter[row.FreeIndex];
        if (row.IsCoefficient)
        {
            return Array.ConvertAll(draws, MathNet.Numerics.SpecialFunctions.Logistic);
        }
        return IsOfKeeping(row.Kind) ? Array.ConvertAll(draws, kept => 1 - kept) : draws;
    }

    [GeneratedRegex(@"\B(?=[A-Z])")]
    private static partial Regex BetweenWords();

    private string Text(string share)
    {
        if (IsOfMoves)
        {
            return $"The flat priors of the {Priors.Length} moves between regions raise them together: "
                + $"{share} of the estimated movement is theirs, so too few animals seem to stay.";
        }
        var effect = IsOfKeeping(Kind)
            ? $"lower it together: {share} of the loss that it shows"
            : $"raise it together: {share} of its estimate";
        return $"The flat priors of the {Priors.Length} values of {Kind.Symbol} {effect} is theirs, "
            + "and the other rates move with it.";
    }

    private string PlainText(string share)
    {
        const string FromPriors = "comes from the priors (what was assumed beforehand) and not from the returns";
        if (IsOfMoves)
        {
            return $"Movement between regions is probably overstated: {share} of it {FromPriors}.";
        }
        var rate = BetweenWords().Replace(Kind.Word, " ").ToLowerInvariant();
        var effect = IsOfKeeping(Kind) ? $"too low: {share} of the loss" : $"too high: {share} of it";
        return $"The estimate of {rate} ({Kind.Symbol}) is probably {effect} {FromPriors}. "
            + "That shifts the other rates too.";
    }

    private string Cure(FittedModel fit)
    {
        if (IsOfMoves)
        {
            // A region's moves then get at most one return's worth between them.
            var moves = Priors.Max(prior => prior.Source.Quantity.Share?.Choices - 1) ?? 1;
            var weight = Words.Number(Math.Round(Math.Min(0.25, 1.0 / moves), 2));
            var rare = Priors[0].Source.Quantity.IsCoefficient
                ? "MovementIntercept = 'Normal(-5, 3)'"
                : $"Movement = 'Dirichlet({weight}, 1)'";
            return $"If most moves are rare, say so with -Prior @{{ {rare} }}, "
                + "rule some out with -Route, or use Invoke-TagModelFit.";
        }
        var byRegion = fit.Data.Regions.Count > 1 ? "Region + " : "";
        var shared = Kind.IsTagLoss ? "Constant" : $"'{byRegion}Random(Year)'";
        return $"Let the values share what is known, as in -{Kind.Word} {shared}, or give it fewer.";
    }
}
