using OxyPlot;
using OxyPlot.Axes;
using TagPS.Estimation;
using TagPS.Inference;
using TagPS.Models;
using TagPS.Simulation;

namespace TagPS.Reports;

/// <summary>Plots of profiles, windows and simulations. Each is null if the results have nothing of its kind.</summary>
internal static class EstimatePlots
{
    public static Chart? Profile(TagFit fit, string? parameter, IntervalOptions options, Work work)
    {
        var candidates = Enumerable
            .Range(0, fit.Rows.Count)
            .Where(q => fit.Rows[q] is { Estimate: not null, Status: not EstimateStatus.Fixed })
            .ToList();
        var usual = fit.Model.Family.Underlying;
        // Only a rate that was not asked for by name may give way to another.
        var fallback = parameter is null ? candidates.FirstOrDefault(-1) : -1;
        var chosen = candidates.FirstOrDefault(q => RateChoice.Is(fit.Rows[q], parameter ?? usual.Word), fallback);
        if (chosen < 0)
        {
            return null;
        }
        var row = fit.Rows[chosen];
        var cHat = IntervalOptions.Overdispersion(options.CHat);
        var critical = WaldInterval.Usual * WaldInterval.Usual;
        var byProfile = options with { Method = IntervalMethod.Profile };
        var limits = fit.GetEstimates(byProfile, other => ReferenceEquals(other, row), work).Single();
        var points = new Profile(fit, chosen, work.Cancellation)
            .Trace(2 * critical * cHat)
            .ConvertAll(point => new DataPoint(point.Value, point.Deviance / cHat));
        if (points.Count == 0)
        {
            return null;
        }

        var subtitle =
            $"{Subject([fit])}The 95% interval, {Words.Rate(limits.Lower)} to {Words.Rate(limits.Upper)}, "
            + "is where the curve lies below the dashed line.";
        return new Chart($"Profile likelihood of {row.Name}", subtitle)
            .Numbers(AxisPosition.Bottom, RateLabels.WithUnit(row.Parameter), points[0].X, points[^1].X)
            .Numbers(AxisPosition.Left, "Rise in deviance (chi-square, 1 df)", 0, 2 * critical)
            .Reference(critical, 0)
            .Line(points)
            .Points([new DataPoint(row.Estimate!.Value, 0)], 0, null, hollow: row.Status == EstimateStatus.AtBound);
    }

    /// <summary>One rate that is constant within each window, against the window's first year.</summary>
    public static Chart? Windows(IReadOnlyList<FittedModel> fits, string? parameter, IntervalOptions options, Work work)
    {
        bool IsConstant(TagEstimate row) => row is { Year: null, Estimate: not null, Status: not EstimateStatus.Fixed };
        bool IsEstimated(string word) =>
            fits.Any(fit => fit.Rows.Any(row => IsConstant(row) && RateChoice.Is(row, word)));
        RateKind[] preferred = [RateKind.ReportingRate, RateKind.NaturalMortality, .. RateKind.All];
        parameter ??= preferred.Select(kind => kind.Word).FirstOrDefault(IsEstimated, "");

        var estimates =
            from windows in WindowSeries.Of(fits)
            from fit in windows.Fits
            from row in fit.EstimatesWith(options, row => IsConstant(row) && RateChoice.Is(row, parameter), work)
            let name = row.Name.Contains('[') ? $"{row.Name}: {windows.Name}" : windows.Name
            select (Series: name, fit.Data.FirstYear, Row: row);
        var rows = estimates.ToList();
        if (rows.Count == 0)
        {
            return null;
        }

        var rate = rows[0].Row.Parameter;
        var key = RatePlots.Key(rows.Select(each => Mark.Of(0, each.Row)));
        var subtitle = $"{key} A stable estimate changes little between windows.";
        var first = rows.Min(each => each.FirstYear);
        var last = rows.Max(each => each.FirstYear);
        var series = rows.GroupBy(each => each.Series, each => Mark.Of(each.FirstYear, each.Row))
            .Select(marks => (marks.Key, marks.ToList()));
        return new Chart($"{RateLabels.Name(rate)} across windows of years", subtitle)
            .WholeNumbers(AxisPosition.Bottom, "First year of the window", first, last)
            .Intervals(RateLabels.WithUnit(rate), [.. series], joined: true);
    }

    /// <summary>Bias and spread as percentages of the truth, so that rates of any size share one axis.</summary>
    public static Chart? Simulation(IReadOnlyList<SimulationSummary> summaries, string? parameter)
    {
        var rows = RowsToDraw(summaries, parameter);
        if (rows.Count == 0)
        {
            return null;
        }

        var names = rows.Select(row => row.Name).Distinct().ToList();
        var scenarios = rows.Select(row => row.Scenario).Distinct().ToList();
        // A legend has room only for the words in which the scenarios differ, and one before them.
        var skipped = Math.Max(0, SharedWords(scenarios) - 1);
        string Short(string scenario) => string.Join(' ', scenario.Split(' ').Skip(skipped));
        string SeriesOf(SimulationSummary row) =>
            scenarios.Count > 1 ? $"{row.Model}: {Short(row.Scenario)}" : row.Model;
        Mark MarkOf(SimulationSummary row)
        {
            var bias = row.PercentBias!.Value;
            var reach = WaldInterval.Usual * row.RelativeSE;
            return new Mark(names.IndexOf(row.Name), bias, bias - reach, bias + reach);
        }

        var series = rows.GroupBy(SeriesOf, MarkOf).Select(marks => (marks.Key, marks.ToList()));
        var subject = scenarios is [var only] ? only + ". " : "";
        var subtitle = subject + "Points are means, and bars reach 1.96 standard deviations each way.";
        return new Chart("Simulated estimates against the truth", subtitle)
            .Labels(AxisPosition.Left, "Rate", names)
            .Reference(0, null)
            .Intervals("Difference from the true value (%)", [.. series], axis: AxisPosition.Bottom);
    }

    public static string Subject(IReadOnlyList<FittedModel> fits) =>
        fits is [var only] ? $"{Mention(only, only.Name)} on {only.Data.Name}. " : "";

    public static string Mention(FittedModel fit, string name) => fit.Converged ? name : $"{name} (NOT CONVERGED)";

    /// <summary>Rates that follow from others are drawn only if they are asked for, or are all there is.</summary>
    private static List<SimulationSummary> RowsToDraw(IReadOnlyList<SimulationSummary> summaries, string? parameter)
    {
        var measured = summaries.Where(row => row.PercentBias is not null).ToList();
        if (parameter is not null)
        {
            return measured.FindAll(row => RateChoice.Is(row.Parameter, row.Name, parameter));
        }

        List<string> derived = [RateKind.TotalMortality.Word, RateKind.Exploitation.Word];
        if (summaries.Any(row => row.Parameter == RateKind.FishingMortality.Word))
        {
            derived.Add(RateKind.Survival.Word);
        }
        var estimated = measured.FindAll(row => !derived.Contains(row.Parameter));
        return estimated.Count > 0 ? estimated : measured;
    }

    /// <summary>The number of words with which all the names start.</summary>
    private static int SharedWords(List<string> names)
    {
        var words = names.ConvertAll(name => name.Split(' '));
        return words.Min(other => other.AsSpan().CommonPrefixLength(words[0]));
    }
}
