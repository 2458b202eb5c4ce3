using TagPS.Estimation;
using TagPS.Models;

namespace TagPS.Reports;

/// <summary>What a check found.</summary>
/// <param name="Summary">One sentence or two, for page one.</param>
/// <param name="Evidence">What it rests on, for the section on checks.</param>
internal sealed record Verdict(string Lead, string Summary, string Evidence, bool IsCaution);

/// <summary>Whether the best model can be trusted. Nothing here tells the reader to run a command.</summary>
internal static class Verdicts
{
    public const double Significance = 0.05;

    public static Verdict OnFit(Analysis analysis)
    {
        var sections = analysis.Best.Sections;
        var test = analysis.FitOf(analysis.Best);
        var allowed = analysis.Intervals.CHat;
        if (analysis.FitPValue(analysis.Best) is not { } p)
        {
            var reason = sections.IsSaturated
                ? "the model has as many parameters as the data have cells"
                : "too few tags came back";
            return new Verdict("Fit.", $"The fit cannot be tested: {reason}.", Allowance(allowed), IsCaution: true);
        }
        var figures = sections.FitFigures(test, p);
        var poor = analysis
            .GroupTests.Where(group => group.Test.PValue < Significance / analysis.GroupTests.Count)
            .Select(group => Words.Quote(group.Group))
            .ToList();
        var patterns = analysis
            .Patterns.Where(pattern => pattern.Kind != "Diagonal")
            .Select(pattern => pattern.Finding)
            .ToList();
        var isFlawed = poor.Count > 0 || patterns.Count > 0;
        var overall = p < Significance ? Rejected(figures, allowed) : Accepted(figures, isFlawed);
        string?[] summary =
        [
            overall,
            poor.Count > 0 ? $"The fit is poor in {Words.List(poor, most: 4)}." : patterns.FirstOrDefault(),
            allowed > 1
                ? $"The intervals are widened {Words.Fixed(Math.Sqrt(allowed), 2)} times, "
                    + "for returns that vary more than chance."
                : null,
        ];
        string[] evidence =
        [
            allowed > 1
                ? Allowance(allowed)
                : $"The overdispersion (c-hat) is {Words.Fixed(test.Overdispersion, 2)}, "
                    + "where 1 means that the returns vary as much as those of independent animals would.",
            .. patterns.Except(summary.OfType<string>()).Take(3),
        ];
        return new Verdict(
            "Fit.",
            string.Join(' ', summary.OfType<string>()),
            string.Join(' ', evidence),
            p < Significance || isFlawed
        );
    }

    /// <summary>What else could mislead a reader of the best model's estimates.</summary>
    public static IEnumerable<ReportedCaution> OtherCautions(Analysis analysis)
    {
        var best = analysis.Best.Fit;
        var ofModel = best.Findings.Where(finding => !finding.IsAmong(analysis.Data.Account.Findings));
        ReportedCaution?[] cautions =
        [
            .. ofModel.Select(finding => ReportedCaution.Of(finding)),
            ReportedCaution.Of(Gravity.Misleading, Doubts(analysis.Data.Account.Findings)),
            ReportedCaution.Of(Gravity.Misleading, IgnoredMovement(best.Model)),
            ReportedCaution.Of(Gravity.Weakening, Sensitivity(analysis)),
            ReportedCaution.Of(Gravity.Weakening, Vagueness(analysis)),
            ReportedCaution.Of(Gravity.Slight, LeftOut(analysis.Data.Skipped.Count)),
            ReportedCaution.Of(Gravity.Slight, Failures(analysis)),
            .. analysis.Repeats.Select(finding => ReportedCaution.Of(finding)),
            ReportedCaution.Of(Gravity.Slight, TakenAsKnown(best)),
        ];
        return cautions.OfType<ReportedCaution>();
    }

    /// <summary>What the analyst might do about the fit. It is for the appendix.</summary>
    public static IEnumerable<string> Advice(Analysis analysis)
    {
        var isOverdispersed =
            analysis.FitOf(analysis.Best).PValue < Significance
            || analysis.Mixing.Exists(test => test.LooksOverdispersed);
        var advice = analysis.Patterns.Select(pattern => pattern.Message);
        return isOverdispersed && analysis.Intervals.CHat == 1 && analysis.Method.TakesCHat
            ? advice.Append(
                "If no better model removes the overdispersion, give it to Export-TagReport as -CHat. "
                    + "That widens the intervals, and weakens the test of mixing."
            )
            : advice;
    }

    private static string Rejected(string figures, double cHat) =>
        cHat > 1
            ? $"The model does not fit ({figures})."
            : $"The model does not fit ({figures}), so the intervals are too narrow.";

    private static string Accepted(string figures, bool isFlawed) =>
        isFlawed
            ? $"The model fits as a whole ({figures}), but not in every part."
            : $"The model fits: the returns differ from it no more than chance explains ({figures}).";

    private static string? IgnoredMovement(TagModel model) =>
        model.IgnoreMovement is null
            ? null
            : "Movement is ignored: each animal is taken to stay where it was tagged. "
                + "If animals do move, the regions differ more than their rates show.";

    private static string? LeftOut(int records) =>
        records == 0 ? null : $"The counts leave out {Words.Count(records, "record")}, listed in the appendix.";

    private static string? Failures(Analysis analysis)
    {
        var failed = analysis.Models.Where(model => model.Rank is null).Select(model => model.Name).ToList();
        var verb = failed.Count == 1 ? "is" : "are";
        return failed.Count == 0 ? null : $"{Words.List(failed, most: 4)} did not converge, and {verb} left out.";
    }

    private static string? TakenAsKnown(FittedModel fit)
    {
        var known = FitNotes
            .TakenAsKnown(fit)
            .ConvertAll(rate => "the " + RateLabels.Name(rate.Word).ToLowerInvariant());
        var verb = known.Count == 1 ? "is" : "are";
        return known.Count == 0
            ? null
            : $"The intervals leave out any uncertainty in {Words.List(known)}, which {verb} taken as known.";
    }

    private static string? Doubts(IReadOnlyList<Finding> ofReading)
    {
        const int MostSpeltOut = 2;
        if (ofReading.Count == 0)
        {
            return null;
        }
        var first = string.Join(
            ' ',
            ofReading.Take(MostSpeltOut).Select(finding => finding.PlainText.TrimEnd('.') + ".")
        );
        var more = ofReading.Count - MostSpeltOut;
        var others = more > 0 ? $" The appendix lists {Words.Count(more, "more doubt")}." : "";
        return $"The data files may have been misread. {first}{others}";
    }

    private static string? Vagueness(Analysis analysis)
    {
        static bool IsVague(TagEstimate row) =>
            row.Status != EstimateStatus.AtBound && row.Upper - row.Lower > Math.Max(0.2, 2 * row.Estimate ?? 0);
        if (analysis.Rate(RateKind.NaturalMortality).Find(IsVague) is not { } vague)
        {
            return null;
        }
        return "These data say little about natural mortality: "
            + $"{vague.Name} could lie anywhere from {Entry.Show(vague.Lower)} to {Entry.Show(vague.Upper)}.";
    }

    private static string Allowance(double cHat) =>
        cHat > 1
            ? "The ranking, the intervals and the test of mixing allow for an overdispersion (c-hat) of "
                + $"{Words.Fixed(cHat, 2)}."
            : "";

    /// <summary>
    /// Returns can hardly choose between fits that assume different reporting rates, so this gives their range.
    /// </summary>
    private static string? Sensitivity(Analysis analysis)
    {
        var assumed = analysis
            .Ranked.Select(model => model.Fit)
            .Where(fit => fit.Model is { Family.SplitsMortality: true, ReportingRate.IsKnown: true })
            .ToList();
        string Range(RateKind kind)
        {
            var means = assumed.ConvertAll(fit =>
                fit.Rows.Where(row => row.Parameter == kind.Word).Average(row => row.Estimate)
            );
            return $"from {Entry.Show(means.Min())} to {Entry.Show(means.Max())}";
        }
        if (assumed.DistinctBy(fit => fit.Model.ReportingRate!.ToString()).Count() > 1)
        {
            return $"The reporting rate matters. The models assume rates {Range(RateKind.ReportingRate)}, "
                + "which returns alone can hardly choose between. "
                + $"Across them, M runs {Range(RateKind.NaturalMortality)}, "
                + $"and mean F {Range(RateKind.FishingMortality)}.";
        }
        var mortality = analysis.Rate(RateKind.NaturalMortality);
        var isAtZero = mortality.Exists(row => row is { Estimate: 0, Status: EstimateStatus.AtBound });
        return assumed.Count > 0 && isAtZero
            ? "M is at 0, which often means that the assumed reporting rate is too low."
            : null;
    }
}
