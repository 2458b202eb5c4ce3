using TagPS.Data;
using TagPS.Estimation;
using TagPS.Models;

namespace TagPS.Inference;

/// <summary>
/// Finds what estimates of abundance cannot be trusted for: whatever touches their exploitation rates in the fit, and
/// the faults of dividing a harvest by those rates.
/// </summary>
internal sealed class AbundanceFindings(AbundanceRun run, HarvestReporting? reporting, Work work)
{
    /// <summary>A true model is rejected this seldom, so sound analyses are rarely troubled.</summary>
    private const double Rejection = 0.01;

    /// <summary>An overdispersion this many times what is allowed for leaves intervals a fifth too narrow.</summary>
    private const double TellingLeftOver = 1.5;

    /// <summary>Animals that keep together seldom explain more, so -CHat would only hide a wrong model.</summary>
    private const double MostOverdispersion = 10;

    /// <summary>A yearly rate of shedding that moves the answer by about one part in a hundred.</summary>
    private const double TellingShedding = 0.02;

    private readonly FittedModel fit = run.Fit;
    private readonly List<Doubt> doubts = [];

    /// <summary>Gives each row the findings that touch it, and warns once of each.</summary>
    /// <param name="rows">One for each harvest, with the findings of its exploitation rate.</param>
    public IReadOnlyList<AbundanceEstimate> AddTo(List<AbundanceEstimate> rows)
    {
        var numbered = rows.FindAll(row => row.Estimate is not null);
        var unlike = new UnlikeFishing(run, reporting, work);
        Add(rows.Where(row => row is { Estimate: null, IsWeak: false }), NoAbundance);
        Add(rows.Where(row => row.IsWeak), WeakExploitation);
        Add(rows.Where(row => row.Exploitation > 1), HarvestExceedsStock);
        Add(rows.Where(RestsOnPriorUnsaid), RestsOnPrior);
        Add(rows.Where(IsOfUnknownRegion), OneRateForRegions);
        Add(unlike.AmongAges(rows), HarvestSpansAges);
        Add(unlike.OfNewTags(numbered), NewTagSurvival);
        if (fit.Data is { HasMovement: true, PartsPerYear: > 1 })
        {
            Add(rows, MovementWithinYear);
        }
        if (UnallowedShedding() is > TellingShedding and var shedding)
        {
            Add(rows, names => SheddingBeforeCatch(names, shedding));
        }
        if (numbered.Count > 0 && UnallowedMisfit() is { } test)
        {
            Add(numbered, names => RejectedModel(names, test));
        }

        foreach (var finding in OfFit(numbered).Concat(doubts.Select(doubt => doubt.Finding)))
        {
            work.Warn(finding with { Text = $"{fit.Name}: {finding.Text}" });
        }
        return rows.Select(WithDoubts).ToReadOnly();
    }

    private static string Names(IEnumerable<AbundanceEstimate> rows) =>
        Words.List(rows.Select(row => row.Name), most: 8);

    /// <summary>The fit's own warnings that touch these rows, each with the names of those rows.</summary>
    private IEnumerable<Finding> OfFit(List<AbundanceEstimate> rows)
    {
        foreach (var finding in rows.SelectMany(row => row.Findings).Distinct().Where(finding => finding.IsWarning))
        {
            var touched = rows.FindAll(row => row.Findings.Contains(finding) && !IsSaidOtherwise(finding, row));
            if (touched.Count > 0)
            {
                var said = finding.IsOneSentence ? finding.Warning : finding.Text;
                yield return finding with
                {
                    Text = $"{said} That bears on {Names(touched)}.",
                    Cure = finding.IsOneSentence ? "" : finding.Cure,
                };
            }
        }
    }

    private bool IsSaidOtherwise(Finding finding, AbundanceEstimate row) =>
        finding.Kind switch
        {
            FindingKind.NotConverged => true,
            FindingKind.GrossMisfit => AllowsFor(fit.LackOfFit(work.Cancellation)),
            FindingKind.AtBound or FindingKind.WeakEstimate => row.IsWeak,
            _ => false,
        };

    private static bool RestsOnPriorUnsaid(AbundanceEstimate row) =>
        row.Status == EstimateStatus.RestsOnPrior
        && !row.Findings.Any(finding => finding is { Kind: FindingKind.RestsOnPrior, IsWarning: true });

    private static Finding NoAbundance(string names) =>
        new(FindingKind.NoAbundance, names, $"There is no estimate of {names}.", "See each row's Note.");

    private static Finding WeakExploitation(string names) =>
        new(
            FindingKind.WeakExploitation,
            names,
            $"The exploitation rate is too weak to divide by for {names}: "
                + $"its error is over {100 * Abundance.WeakVariation}% of its value.",
            "Go by the interval, or let years or groups share a fishing rate."
        );

    private static Finding HarvestExceedsStock(string names) =>
        new(
            FindingKind.HarvestExceedsStock,
            names,
            $"More than all the animals would have been harvested for {names}.",
            "-ReportingRate is too low."
        );

    private static Finding RestsOnPrior(string names) =>
        new(
            FindingKind.RestsOnPrior,
            names,
            $"The exploitation rate rests on the prior more than on the returns, and so does {names}.",
            "Try another prior, to see how far the answer moves."
        );

    private static Finding OneRateForRegions(string names) =>
        new(
            FindingKind.OneRateForRegions,
            names,
            "The fit has no regions, so one exploitation rate divides every region's harvest. "
                + $"Unless all are fished alike, that biases {names}.",
            "Count the records with -ByRegion."
        );

    private static Finding HarvestSpansAges(string names) =>
        new(
            FindingKind.HarvestSpansAges,
            names,
            $"The harvest for {names} takes in older ages that are not fished alike, "
                + "but all of it is divided by the exploitation rate of the youngest. That biases the answer.",
            "Give the harvest age by age, and write a plus only from the age at which the rates stop changing."
        );

    private static Finding MovementWithinYear(string names) =>
        new(
            FindingKind.MovementWithinYear,
            names,
            "Animals move between regions within the year, "
                + "so a region's harvest is not all from the animals that began the year there. "
                + $"That makes {names} rough.",
            "Fit the counts -ByYear for numbers by region."
        );

    private static Finding SheddingBeforeCatch(string names, double shedding)
    {
        var excess = Words.Fixed(100 * (Math.Exp(shedding / 2) - 1), 0);
        return new Finding(
            FindingKind.SheddingBeforeCatch,
            names,
            "The recovery rate leaves out the tags that are shed before the catch. "
                + $"If that falls in the middle of the year, it puts {names} about {excess}% too high.",
            "Use -Model Mixed, which allows for shedding within the year."
        );
    }

    private Finding NewTagSurvival(string names) =>
        new(
            FindingKind.NewTagSurvival,
            names,
            $"New tags come back at another rate than old ones, but {fit.Model.Kind} takes them to survive as old "
                + $"ones do. If they are fished differently they do not, and that biases {names}.",
            "Use -Model NonMixed, in which new tags survive by their own fishing rate."
        );

    private Finding RejectedModel(string names, LackOfFit test)
    {
        var text =
            $"The model does not fit the returns ({Words.PValue(test.PValue!.Value)}), "
            + $"so {names} may be biased, with too narrow an interval.";
        var cure = "Look for a better model with Test-TagModelFit.";
        if (fit.Method.TakesCHat && test.Overdispersion < MostOverdispersion)
        {
            cure += $" If the returns only vary more than chance, give -CHat {Words.Fixed(test.Overdispersion, 2)}.";
        }
        return new Finding(FindingKind.RejectedModel, names, text, cure);
    }

    /// <summary>The test of fit, if it rejects the model in spite of any overdispersion that is allowed for.</summary>
    private LackOfFit? UnallowedMisfit()
    {
        if (!fit.Converged || fit.LackOfFit(work.Cancellation) is not { PValue: < Rejection } test)
        {
            return null;
        }
        return AllowsFor(test) ? null : test;
    }

    /// <summary>Whether the overdispersion that was given accounts for the lack of fit.</summary>
    private bool AllowsFor(LackOfFit test)
    {
        if (run.Options.CHat <= 1 || test.Overdispersion is not (< MostOverdispersion and var overdispersion))
        {
            return false;
        }
        var degrees = fit.Residuals().FreeCells - fit.FreedomFromCounts;
        var leftOver = overdispersion / run.Options.CHat;
        return leftOver <= TellingLeftOver || FitStatistics.PValue(leftOver * degrees, degrees) >= Rejection;
    }

    /// <summary>
    /// The yearly rate of shedding that the divisor leaves out. A Brownie or Seber model sheds tags only between
    /// years, but a retention that is estimated from double tags takes in the tags shed before the catch.
    /// </summary>
    private double UnallowedShedding()
    {
        bool IsEstimatedRetention(TagEstimate row) =>
            row.Source.Quantity.Kind == RateKind.TagRetention && row.Status != EstimateStatus.Fixed;
        var isRetentionMeasured = fit.Data.ShowsTagLoss && fit.Rows.Any(IsEstimatedRetention);
        if (fit.Model.Family.FollowsTimeWithinYear || isRetentionMeasured)
        {
            return 0;
        }

        var fitted = fit.Rows.Where(row => row.Parameter == RateKind.SheddingRate.Word);
        return fit.Model.SheddingRate ?? fitted.Average(row => row.Estimate) ?? 0;
    }

    private bool IsOfUnknownRegion(AbundanceEstimate row) =>
        fit.Data.Regions.Count == 0 && row.Source.Quantity.Address.Group[LabelText.Region] is not null;

    private void Add(IEnumerable<AbundanceEstimate> rows, Func<string, Finding> findingFor)
    {
        if (rows.ToList() is [_, ..] touched)
        {
            doubts.Add(new Doubt(findingFor(Names(touched)), [.. touched.Select(row => row.Name)]));
        }
    }

    private AbundanceEstimate WithDoubts(AbundanceEstimate row)
    {
        var own = doubts.Where(doubt => doubt.Rows.Contains(row.Name)).Select(doubt => doubt.Finding);
        return row with { Findings = [.. row.Findings, .. own] };
    }

    /// <param name="Rows">The names of those that it touches.</param>
    private sealed record Doubt(Finding Finding, HashSet<string> Rows);
}
