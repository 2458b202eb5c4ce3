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
        var usual = fit.Model.IsInstantaneous ? RateKind.NaturalMortality : RateKind.Survival;
        var chosen = candidates.FirstOrDefault(
            q => Is(fit.Rows[q], parameter ?? usual.Word),
            parameter is null ? candidates.FirstOrDefault(-1) : -1
        );
        if (chosen < 0)
        {
            return null;
        }
        var row = fit.Rows[chosen];
        var cHat = Intervals.Overdispersion(options.CHat);
        var critical = WaldInterval.Usual * WaldInterval.Usual;
        var limits = fit.GetEstimates(
                options with
                {
                    Method = IntervalMethod.Profile,
                },
                other => ReferenceEquals(other, row),
                work
            )
            .Single();
        var points = new Profile(fit, chosen, work.Cancellation)
            .Trace(2 * critical * cHat)
            .ConvertAll(point => new DataPoint(point.Value, point.Deviance / cHat));
        return points.Count == 0
            ? null
            : new Chart(
                $"Profile likelihood of {row.Name}",
                $"{Subject([fit])}The 95% interval, {Words.Rate(limits.Lower)} to {Words.Rate(limits.Upper)}, "
                    + "is where the curve lies below the dashed line."
            )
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
        parameter ??= ((RateKind[])[RateKind.ReportingRate, RateKind.NaturalMortality, .. RateKind.All])
            .Select(kind => kind.Word)
            .FirstOrDefault(word => fits.Any(fit => fit.Rows.Any(row => IsConstant(row) && Is(row, word))), "");
        var rows = Results
            .Series(fits)
            .SelectMany(series =>
                series.Fits.SelectMany(fit =>
                    Intervals
                        .EstimatesOf(fit, options, row => IsConstant(row) && Is(row, parameter), work)
                        .Select(row => (series.Name, Fit: fit, Row: row))
                )
            )
            .ToList();
        return rows.Count == 0
            ? null
            : new Chart(
                $"{RateLabels.Name(rows[0].Row.Parameter)} across windows of years",
                RatePlots.Key(rows.Select(each => ToMark(0, each.Row)))
                    + " A stable estimate changes little between windows."
            )
                .WholeNumbers(
                    AxisPosition.Bottom,
                    "First year of the window",
                    rows.Min(each => each.Fit.Data.FirstYear),
                    rows.Max(each => each.Fit.Data.FirstYear)
                )
                .Intervals(
                    RateLabels.WithUnit(rows[0].Row.Parameter),
                    [
                        .. rows.GroupBy(each =>
                                each.Row.Name.Contains('[') ? $"{each.Row.Name}: {each.Name}" : each.Name
                            )
                            .Select(group =>
                                (group.Key, group.Select(each => ToMark(each.Fit.Data.FirstYear, each.Row)).ToList())
                            ),
                    ],
                    joined: true
                );
    }

    /// <summary>Bias and spread as percentages of the truth, so that rates of any size share one axis.</summary>
    public static Chart? Simulation(IReadOnlyList<SimulationSummary> summaries, string? parameter)
    {
        string[] derived =
        [
            RateKind.TotalMortality.Word,
            RateKind.Exploitation.Word,
            .. summaries.Any(row => row.Parameter == RateKind.FishingMortality.Word)
                ? [RateKind.Survival.Word]
                : Array.Empty<string>(),
        ];
        var measured = summaries.Where(row => row.PercentBias is not null).ToList();
        var rows =
            parameter is not null ? measured.FindAll(row => Is(row.Parameter, row.Name, parameter))
            : measured.FindAll(row => !derived.Contains(row.Parameter)) is [_, ..] own ? own
            : measured;
        var names = rows.Select(row => row.Name).Distinct().ToList();
        var scenarios = rows.Select(row => row.Scenario).Distinct().ToList();
        // A legend has room only for the words in which the scenarios differ.
        var shared = scenarios
            .Select(name => name.Split(' ').AsEnumerable())
            .DefaultIfEmpty([])
            .Aggregate((a, b) => a.Zip(b).TakeWhile(pair => pair.First == pair.Second).Select(pair => pair.First))
            .Count();
        string Short(string scenario) => string.Join(' ', scenario.Split(' ').Skip(Math.Max(0, shared - 1)));
        var subject = scenarios is [var only] ? only + ". " : "";
        return rows.Count == 0
            ? null
            : new Chart(
                "Simulated estimates against the truth",
                subject + "Points are means, and bars reach 1.96 standard deviations each way."
            )
                .Labels(AxisPosition.Left, "Rate", names)
                .Reference(0, null)
                .Intervals(
                    "Difference from the true value (%)",
                    [
                        .. rows.GroupBy(row => scenarios.Count > 1 ? $"{row.Model}: {Short(row.Scenario)}" : row.Model)
                            .Select(group =>
                                (
                                    group.Key,
                                    group
                                        .Select(row => new Mark(
                                            names.IndexOf(row.Name),
                                            row.PercentBias!.Value,
                                            row.PercentBias - (WaldInterval.Usual * row.RelativeSE),
                                            row.PercentBias + (WaldInterval.Usual * row.RelativeSE)
                                        ))
                                        .ToList()
                                )
                            ),
                    ],
                    axis: AxisPosition.Bottom
                );
    }

    public static string Subject(IReadOnlyList<FittedModel> fits) =>
        fits is [var only] ? $"{Mention(only, only.Name)} on {only.Data.Name}. " : "";

    public static string Mention(FittedModel fit, string name) => fit.Converged ? name : $"{name} (NOT CONVERGED)";

    public static bool Is(TagEstimate row, string parameter) => Is(row.Parameter, row.Name, parameter);

    public static bool Is(string word, string name, string parameter) =>
        word.Equals(parameter, StringComparison.OrdinalIgnoreCase)
        || name == parameter
        || name.Split('[')[0] == parameter;

    public static Mark ToMark(double x, TagEstimate row) =>
        new(x, row.Estimate!.Value, row.Lower, row.Upper) { Level = row.Level, Status = row.Status };
}
