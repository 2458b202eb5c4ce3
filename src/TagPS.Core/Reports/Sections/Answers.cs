using TagPS.Estimation;
using TagPS.Models;

namespace TagPS.Reports;

/// <summary>The answer of a study, in the words that a committee reads first.</summary>
internal static class Answers
{
    /// <summary>With more values than this, a rate is given by its range.</summary>
    private const int MostValues = 4;

    public static IEnumerable<Point> Of(Analysis analysis)
    {
        var rates = analysis.Family.HeadlineRates;
        var estimates = rates
            .Where(kind => analysis.Rate(kind).Count > 0)
            .Select(kind => new Point(Lead(kind, analysis), Rate(kind, analysis.Quotable(kind))));
        string?[] sentences = [Support(analysis), analysis.Best.Sections.Basis, Reporting(analysis)];
        var basis = string.Join(' ', sentences.OfType<string>()).TrimEnd();
        Point?[] points =
        [
            .. estimates,
            InPlainWords(analysis),
            .. StateSections.Findings(analysis),
            new("Basis.", basis),
        ];
        return points.OfType<Point>();
    }

    private static string Lead(RateKind kind, Analysis analysis) =>
        kind == RateKind.FishingMortality && analysis.Rate(RateKind.Selectivity).Count > 0
            ? "Fishing mortality of fully recruited ages (per year)."
            : $"{RateLabels.WithUnit(kind.Word)}.";

    /// <summary>A committee has no use for 4.06e-4.</summary>
    private static string Show(double? value) => value is > 0 and < 0.001 ? "under 0.001" : Entry.Show(value);

    private static string Rate(RateKind kind, List<TagEstimate> known)
    {
        if (known.Count == 0)
        {
            return "These data cannot determine it.";
        }
        if (known.Count <= MostValues)
        {
            var always = known is [var only] && Where(only).Length == 0 ? ", in all years" : "";
            return $"{kind.Symbol} = {Values(known)}{always}.";
        }

        var lowest = known.MinBy(row => row.Estimate)!;
        var highest = known.MaxBy(row => row.Estimate)!;
        var from = Show(lowest.Estimate) + Where(lowest);
        var to = Show(highest.Estimate) + Where(highest);
        return $"{kind.Symbol} ranged from {from} to {to}.{Lately(Latest(known))}";
    }

    /// <summary>A sentence on the last year, with a space before it; empty if the rate is not by year.</summary>
    private static string Lately(List<TagEstimate> latest)
    {
        if (latest[0].Year is null)
        {
            return "";
        }
        if (latest.Count <= MostValues)
        {
            var verb = latest.Count == 1 ? "is" : "are";
            return $" The latest {verb} {Values(latest)}.";
        }

        var year = RateLabels.Year(LastYearOf(latest[0]));
        var least = Show(latest.Min(row => row.Estimate));
        var most = Show(latest.Max(row => row.Estimate));
        return $" In {year} it ranged from {least} to {most}.";
    }

    private static int LastYearOf(TagEstimate row) => row.Source.Quantity.Cells.Max(cell => cell.Year);

    private static List<TagEstimate> Latest(List<TagEstimate> rows) =>
        rows.Count == 0 ? [] : [.. rows.GroupBy(LastYearOf).MaxBy(year => year.Key)!];

    private static string Values(List<TagEstimate> rows) =>
        string.Join(
            rows.Count > 2 ? "; " : " and ",
            rows.Select((row, i) => Value(row, namesInterval: i == 0) + Where(row))
        );

    private static string Value(TagEstimate row, bool namesInterval)
    {
        var value = Show(row.Estimate);
        if (row.Status == EstimateStatus.Fixed)
        {
            return $"{value} (taken as known)";
        }
        if (row.Lower is null || row.Upper is null)
        {
            return value;
        }

        var name = namesInterval ? "95% interval " : "";
        var doubt = row.Status == EstimateStatus.RestsOnPrior ? ", resting on its prior" : "";
        return $"{value} ({name}{Show(row.Lower)} to {Show(row.Upper)}{doubt})";
    }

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
            { Text: Level.Rest } => " in the other years",
            { Text: [.., '+'] } years when !years.Text.Contains(',') => $" from {RateLabels.Year(years.First)} on",
            var year when year.Text == $"{year.First}" => $" in {RateLabels.Year(year.First)}",
            var years => $" in {years.Text}",
        };
        return when + (others.Count == 0 ? "" : $" for {string.Join(", ", others)}");
    }

    private static Point? InPlainWords(Analysis analysis)
    {
        var survival = Latest(analysis.Quotable(RateKind.Survival));
        if (survival.Count == 0 || !survival.TrueForAll(IsFirm))
        {
            return null;
        }

        var year = LastYearOf(survival[0]);
        var text =
            $"Of every 100 animals alive at the start of {RateLabels.Year(year)}, "
            + $"{OutOf100(survival)} survived the year";
        var harvested = analysis.Quotable(RateKind.Exploitation).FindAll(row => LastYearOf(row) == year);
        if (harvested.Count > 0 && harvested.TrueForAll(IsFirm))
        {
            text += $" and {OutOf100(harvested)} were harvested";
        }
        if (survival.Count > 1)
        {
            var levels = survival.SelectMany(row => row.Source.Quantity.Address.Levels);
            var axes = levels.Select(level => level.Axis).Where(axis => axis != RateFactor.Year).Distinct();
            text += $", depending on {Words.List(axes.Select(RateLabels.Axis))}";
        }
        var caveat = analysis.Family.SplitsMortality
            ? ""
            : " This model does not divide the deaths between harvest and natural causes.";
        return new Point("In other words.", $"{text}.{caveat}");
    }

    /// <summary>A round figure would mislead where the estimate is at a bound, or could be almost anything.</summary>
    private static bool IsFirm(TagEstimate row) =>
        row.Status switch
        {
            EstimateStatus.Fixed => true,
            EstimateStatus.AtBound or EstimateStatus.RestsOnPrior => false,
            _ => row.Upper - row.Lower < 0.5,
        };

    private static string OutOf100(List<TagEstimate> rows)
    {
        var least = Percent(rows.Min(row => row.Estimate));
        var most = Percent(rows.Max(row => row.Estimate));
        if (rows is [{ Lower: not null } only])
        {
            return $"about {least} ({Percent(only.Lower)} to {Percent(only.Upper)})";
        }
        return least == most ? $"about {least}" : $"from {least} to {most}";
    }

    private static string Share(List<TagEstimate> rows)
    {
        var least = Percent(rows.Min(row => row.Estimate));
        var most = Percent(rows.Max(row => row.Estimate));
        if (rows is [{ Lower: not null } only])
        {
            return $"{least}% ({Percent(only.Lower)} to {Percent(only.Upper)})";
        }
        return least == most ? $"{least}%" : $"{least}% to {most}%";
    }

    private static string Percent(double? fraction) => Words.Fixed(100 * fraction, 0);

    private static string Support(Analysis analysis)
    {
        var best = analysis.Best;
        var source = $"These figures are from the model {best.Name}";
        if (analysis.Ranked.Count == analysis.BestForms.Count)
        {
            return $"{source}, which was not compared with others.";
        }

        var weight = analysis.BestForms.Sum(model => model.Rank!.Weight);
        var share = weight > 0.99 ? "over 99" : Percent(weight);
        var close = analysis
            .Ranked.Except(analysis.BestForms)
            .Where(model => model.Rank!.Delta < 2)
            .Select(model => model.Name)
            .ToList();
        var rivals = close.Count > 0 ? $" The data support {Words.List(close, most: 4)} almost as well." : "";
        return $"{source}, which has {share}% of the support among {analysis.Ranked.Count} models.{rivals}";
    }

    private static string Reporting(Analysis analysis)
    {
        var rows = analysis.Rate(RateKind.ReportingRate).FindAll(row => row.Estimate is not null);
        if (rows.Count == 0)
        {
            return "";
        }
        var share = Share(rows);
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
            return $"In it, {finding}. It takes some of those rates as known, "
                + $"and the intervals allow for the uncertainty of the rest.{others}";
        }

        var source = analysis.Best.Fit.Model.ReportingRate?.Outside is { } outside
            ? $"The reporting rate was measured elsewhere as {Percent(outside.Value)}% \u00B1 "
                + $"{Percent(outside.Error)}. With these returns, the model"
            : "It";
        return $"{source} estimates that {finding}, and the intervals allow for the uncertainty of that.{others}";
    }
}
