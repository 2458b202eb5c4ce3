using TagPS.Data;
using TagPS.Estimation;
using TagPS.Models;

namespace TagPS.Reports;

/// <summary>The study and its answer, in the words that a committee reads first.</summary>
internal static class Answers
{
    /// <summary>With more values than this, a rate is given by its range.</summary>
    private const int MostValues = 4;

    public static string Study(RecoveryMatrix data)
    {
        var first = data.Releases.Min(cohort => cohort.Year);
        var last = data.Releases.Max(cohort => cohort.Year);
        var share = Words.Fixed(100.0 * data.TotalRecovered / data.TotalTagged, 1);
        var oldest = data.Ages is [.., var age] ? $"{age}{(data.OldestAgeIsOpen ? "+" : "")}" : "";
        var labels = data.Labels.Where(label => !LabelText.IsState(label)).ToList();
        string?[] sentences =
        [
            $"{(first == last ? $"In {Year(first)}" : $"From {Year(first)} to {Year(last)}")}, "
                + $"{Words.Count(data.TotalTagged)} animals were tagged. "
                + $"By the end of {Year(data.LastYear)}, {Words.Count(data.TotalRecovered)} of the tags "
                + $"({share}%) had come back.",
            data.Ages.Count switch
            {
                0 => null,
                1 => $"All were tagged at age {oldest}.",
                _ => $"They were tagged at ages {data.Ages[0]} to {oldest}.",
            },
            data.Regions.Count < 2
                ? null
                : $"The study covers {data.Regions.Count} regions: {Words.List(data.Regions, most: 8)}.",
            data.HasDoubleTags
                ? $"{Words.Count(data.Releases.Where(cohort => cohort.TagsAtRelease == 2).Sum(cohort => (long)cohort.Tagged))} "
                    + "of the animals had two tags."
                : null,
            labels.Count == 0
                ? null
                : "They are grouped by "
                    + $"{Words.List(labels.Select(label => $"{label} ({Words.List(data.LevelsOf(label), most: 5)})"), most: 4)}.",
            data.Fates.Contains(Fate.Released)
                ? "Some of the tags came from animals that were caught and let go, "
                    + "and those are counted apart from the harvest."
                : null,
            data.HasHighReward
                ? "Some tags carried a high reward, which shows how many of the others go unreported."
                : null,
            data.Account.StudyYear is { } months
                ? "A study year runs from "
                    + $"{months}{(data.Account.YearStartMonth == 1 ? "" : ", and is named for the year in which it starts")}."
                : "The data do not say in which month a study year starts.",
        ];
        return string.Join(' ', sentences.OfType<string>());
    }

    public static IEnumerable<Point> Of(Analysis analysis)
    {
        RateKind[] rates = analysis.Best.Fit.Model.IsInstantaneous
            ? [RateKind.FishingMortality, RateKind.NaturalMortality]
            : [RateKind.Survival, RateKind.RecoveryRate];
        return
        [
            .. rates
                .Where(kind => analysis.Rate(kind).Count > 0)
                .Select(kind => new Point(Lead(kind, analysis), Rate(kind, analysis.Quotable(kind)))),
            .. new[] { InPlainWords(analysis) }.OfType<Point>(),
            .. StateSections.Findings(analysis),
            new("Basis.", $"{Support(analysis)}{BayesSections.Basis(analysis)} {Reporting(analysis)}".TrimEnd()),
        ];
    }

    /// <summary>Years that are only counted from 1 are called so.</summary>
    private static string Year(int year) => year < 1000 ? $"year {year}" : $"{year}";

    private static string Lead(RateKind kind, Analysis analysis) =>
        kind == RateKind.FishingMortality && analysis.Rate(RateKind.Selectivity).Count > 0
            ? "Fishing mortality of fully recruited ages (per year)."
            : $"{RateLabels.WithUnit(kind.Word)}.";

    /// <summary>A committee has no use for 4.06e-4.</summary>
    private static string Show(double? value) => value is > 0 and < 0.001 ? "under 0.001" : Entry.Show(value);

    private static string Rate(RateKind kind, List<TagEstimate> known)
    {
        if (known.Count <= MostValues)
        {
            return known.Count == 0
                ? "These data cannot determine it."
                : $"{kind.Symbol} = "
                    + $"{Values(known)}{(known.Count == 1 && Where(known[0]).Length == 0 ? ", in all years" : "")}.";
        }
        var lowest = known.MinBy(row => row.Estimate)!;
        var highest = known.MaxBy(row => row.Estimate)!;
        var range =
            $"{kind.Symbol} ranged from {Show(lowest.Estimate)}{Where(lowest)} to "
            + $"{Show(highest.Estimate)}{Where(highest)}.";
        var latest = Latest(known);
        return latest[0].Year is null ? range
            : latest.Count <= MostValues ? $"{range} The latest {(latest.Count == 1 ? "is" : "are")} {Values(latest)}."
            : $"{range} In {Year(LastYearOf(latest[0]))} it ranged from {Show(latest.Min(row => row.Estimate))} to "
                + $"{Show(latest.Max(row => row.Estimate))}.";
    }

    private static int LastYearOf(TagEstimate row) => row.Source.Quantity.Cells.Max(cell => cell.Year);

    private static List<TagEstimate> Latest(List<TagEstimate> rows) =>
        rows.Count == 0 ? [] : [.. rows.GroupBy(LastYearOf).MaxBy(year => year.Key)!];

    private static string Values(List<TagEstimate> rows) =>
        string.Join(
            rows.Count > 2 ? "; " : " and ",
            rows.Select((row, i) => Value(row, namesInterval: i == 0) + Where(row))
        );

    private static string Value(TagEstimate row, bool namesInterval) =>
        Show(row.Estimate)
        + row switch
        {
            { Status: EstimateStatus.Fixed } => " (taken as known)",
            { Lower: not null, Upper: not null } => $" ({(namesInterval ? "95% interval " : "")}{Show(row.Lower)} to "
                + $"{Show(row.Upper)}{(row.Status == EstimateStatus.RestsOnPrior ? ", resting on its prior" : "")})",
            _ => "",
        };

    private static string Where(TagEstimate row)
    {
        var levels = row.Source.Quantity.Address.Levels;
        var others = levels
            .Where(level => level.Axis != RateFactor.Year)
            .OrderBy(level => level.Axis, StringComparer.OrdinalIgnoreCase)
            .Select(RateLabels.Describe)
            .ToList();
        var when = levels.FirstOrDefault(level => level.Axis == RateFactor.Year) switch
        {
            null => "",
            { Text: Factor.Rest } => " in the other years",
            { Text: [.., '+'] } years when !years.Text.Contains(',') => $" from {Year(years.First)} on",
            var years => $" in {(years.Text == $"{years.First}" ? Year(years.First) : years.Text)}",
        };
        return when + (others.Count == 0 ? "" : $" for {string.Join(", ", others)}");
    }

    private static Point? InPlainWords(Analysis analysis)
    {
        // A round figure would only mislead where the estimate is at a bound, or could be almost anything.
        static bool IsFirm(TagEstimate row) =>
            row.Status == EstimateStatus.Fixed
            || (
                row.Status is not (EstimateStatus.AtBound or EstimateStatus.RestsOnPrior) && row.Upper - row.Lower < 0.5
            );
        if (
            Latest(analysis.Quotable(RateKind.Survival)) is not [var first, ..] survival
            || !survival.TrueForAll(IsFirm)
        )
        {
            return null;
        }

        var year = LastYearOf(first);
        var harvested = analysis.Quotable(RateKind.Exploitation).FindAll(row => LastYearOf(row) == year);
        var ways = survival
            .SelectMany(row => row.Source.Quantity.Address.Levels)
            .Select(level => level.Axis)
            .Where(axis => axis != RateFactor.Year)
            .Distinct();
        var text =
            $"Of every 100 animals alive at the start of {Year(year)}, {OutOf100(survival)} survived the year"
            + (harvested.Count > 0 && harvested.TrueForAll(IsFirm) ? $" and {OutOf100(harvested)} were harvested" : "")
            + (survival.Count > 1 ? $", depending on {Words.List(ways.Select(RateLabels.Axis))}." : ".")
            + (
                analysis.Best.Fit.Model.IsInstantaneous
                    ? ""
                    : " This model does not divide the deaths between harvest and natural causes."
            );
        return new Point("In other words.", text);

        static string OutOf100(List<TagEstimate> rows)
        {
            var least = Percent(rows.Min(row => row.Estimate));
            var most = Percent(rows.Max(row => row.Estimate));
            return rows is [{ Lower: not null } only]
                    ? $"about {least} ({Percent(only.Lower)} to {Percent(only.Upper)})"
                : least == most ? $"about {least}"
                : $"from {least} to {most}";
        }
    }

    private static string Percent(double? fraction) => Words.Fixed(100 * fraction, 0);

    private static string Support(Analysis analysis)
    {
        var best = analysis.Best;
        var close = analysis.Ranked.Skip(1).Where(model => model.Rank!.Delta < 2).Select(model => model.Name).ToList();
        return analysis.Ranked.Count == 1
            ? $"These figures are from the model {best.Name}, which was not compared with others."
            : $"These figures are from the model {best.Name}, "
                + $"which has {(best.Rank!.Weight > 0.99 ? "over 99" : Words.Fixed(100 * best.Rank.Weight, 0))}% of "
                + $"the support among {analysis.Ranked.Count} models."
                + (close.Count > 0 ? $" The data support {Words.List(close, most: 4)} almost as well." : "");
    }

    private static string Reporting(Analysis analysis)
    {
        var rows = analysis.Rate(RateKind.ReportingRate).FindAll(row => row.Estimate is not null);
        if (rows.Count == 0)
        {
            return "";
        }
        var least = Percent(rows.Min(row => row.Estimate));
        var most = Percent(rows.Max(row => row.Estimate));
        var share =
            rows is [{ Lower: not null } only] ? $"{least}% ({Percent(only.Lower)} to {Percent(only.Upper)})"
            : least == most ? $"{least}%"
            : $"{least}% to {most}%";
        var letGo = analysis.Best.Fit.Model.ReleasedReportingRate is not null;
        var finding = letGo
            ? $"{share} of the tags on harvested animals are reported"
            : $"{share} of the tags that are caught are reported";
        var others = letGo ? " Animals that are let go have a reporting rate of their own." : "";
        if (rows.TrueForAll(row => row.Status == EstimateStatus.Fixed))
        {
            return $"It takes as known that {finding}.{others}";
        }

        if (rows.Exists(row => row.Status == EstimateStatus.Fixed))
        {
            return $"In it, {finding}. It takes some of those rates as known, and the intervals allow for the uncertainty of the rest.{others}";
        }

        var source = analysis.Best.Fit.Model.ReportingRate?.Outside is { } outside
            ? $"The reporting rate was measured elsewhere as {Percent(outside.Value)}% \u00B1 "
                + $"{Percent(outside.Error)}. With these returns, the model"
            : "It";
        return $"{source} estimates that {finding}, and the intervals allow for the uncertainty of that.{others}";
    }
}
