using TagPS.Estimation;
using TagPS.Inference;
using TagPS.Simulation;

namespace TagPS.Reports;

/// <summary>The parts of a report on windows of years, and on simulations.</summary>
internal static class StudiesOfMethod
{
    private const int MostPoints = 12;

    public static IEnumerable<Point> Findings(Results results) =>
        Results
            .Series(results.Windows)
            .Select(series => new Point("Stability.", Windows(series.Name, series.Fits)))
            .Concat(
                results
                    .Simulations.GroupBy(row => (row.Scenario, row.Model))
                    .Select(rows => new Point("Simulation.", Simulation([.. rows])))
            )
            .Take(MostPoints);

    public static IEnumerable<Block?> Windows(Results results, int mostRows, Work work)
    {
        if (results.Windows.FindAll(fit => fit.Converged) is not [_, ..] windows)
        {
            return [];
        }
        static bool IsConstant(TagEstimate row) =>
            row is { Year: null, Status: not EstimateStatus.Fixed } && row.Source.Quantity.ParameterIndex >= 0;
        var rows = Results
            .Series(windows)
            .SelectMany(series =>
                series.Fits.SelectMany(fit =>
                    Intervals
                        .EstimatesOf(fit, results.Intervals, IsConstant, work)
                        .Select(row => ($"{series.Name}: {Words.Years(fit.Data.FirstYear, fit.Data.LastYear)}", row))
                )
            );
        return
        [
            new Heading(1, "Stability across windows of years"),
            Picture.Of(EstimatePlots.Windows(windows, null, results.Intervals, work)),
            RateTables.Of(
                "Windows",
                "The rates that are constant within each window, with 95% intervals.",
                [.. rows.Take(mostRows)],
                "Window"
            ),
        ];
    }

    public static IEnumerable<Block?> Simulations(Results results, int mostRows) =>
        results
            .Simulations.GroupBy(row => row.Scenario)
            .SelectMany(scenario =>
                new Block?[]
                {
                    new Heading(1, "Simulation: " + scenario.Key),
                    Picture.Of(EstimatePlots.Simulation([.. scenario], null)),
                    new Table(
                        "Simulation",
                        "Coverage is the share of 95% Wald intervals that held the truth, "
                            + "out of the replicates that had one."
                            + (
                                scenario.Count() > mostRows
                                    ? $" These are the first {mostRows} of {Words.Count(scenario.Count())} rows."
                                    : ""
                            ),
                        [
                            "Model",
                            "Name",
                            "Truth",
                            "Mean",
                            "Bias (%)",
                            "SD",
                            "RMSE",
                            "Coverage",
                            "Out of",
                            "No estimate",
                            "At bound",
                        ],
                        [
                            .. scenario
                                .Take(mostRows)
                                .Select(row =>
                                    new Entry[]
                                    {
                                        row.Model,
                                        row.Name,
                                        Entry.Rate(row.Truth),
                                        Entry.Rate(row.Mean),
                                        Entry.Fixed(row.PercentBias, 1),
                                        Entry.Rate(row.StandardDeviation),
                                        Entry.Rate(row.Rmse),
                                        Entry.Fixed(row.Coverage, 3),
                                        Entry.Whole(row.CoverageOutOf),
                                        Entry.Whole(row.Failed + row.AtCeiling),
                                        Entry.Whole(row.AtBound),
                                    }
                                ),
                        ]
                    )
                    {
                        HasSubheadings = true,
                    },
                }
            );

    private static string Simulation(IReadOnlyList<SimulationSummary> rows)
    {
        var measured = rows.Where(row => row.PercentBias is not null && row.RelativeSE is not null).ToList();
        var biased = measured.MaxBy(row => Math.Abs(row.PercentBias!.Value));
        var vague = measured.MaxBy(row => row.RelativeSE);
        var failed = rows.Max(row => row.Failed + row.AtCeiling);
        var found = biased is null
            ? "no estimate could be set against a true value."
            : $"on average, the estimates lie within {Words.Fixed(Math.Abs(biased.PercentBias!.Value), 1)}% of the "
                + $"truth ({biased.Name} is the furthest off). "
                + $"From one study to the next they scatter by up to {Words.Fixed(vague!.RelativeSE, 1)}% (most "
                + $"for {vague.Name}).";
        return $"The study {rows[0].Scenario} was simulated {Words.Count(rows[0].Replicates, "time")} and fitted with {rows[0].Model}: {found}"
            + (failed > 0 ? $" Some rate had no estimate in {Words.Count(failed)} of them." : "");
    }

    private static string Windows(string name, List<FittedModel> fits)
    {
        var ranges = fits.Where(fit => fit.Converged)
            .SelectMany(fit => fit.Rows)
            .Where(row => row is { Year: null, Estimate: not null, Status: not EstimateStatus.Fixed })
            .GroupBy(row => row.Name, row => row.Estimate)
            .Select(rate => $"{rate.Key} from {Entry.Show(rate.Min())} to {Entry.Show(rate.Max())}");
        var doubtful = fits.FindAll(fit => fit.Cautions.Length > 0);
        return $"The study {fits[0].Data.Name}, {Words.Years(fits.Min(fit => fit.Data.FirstYear), fits.Max(fit => fit.Data.LastYear))}, was fitted one run of years at a time. "
            + $"{name}, in {Words.Count(fits.Count, "window")}, "
            + $"gives {Words.List(ranges.DefaultIfEmpty("no constant rate to compare"))}."
            + (
                doubtful is [var first, ..]
                    ? $" {doubtful.Count} of those fits need care. "
                        + $"In {Words.Years(first.Data.FirstYear, first.Data.LastYear)}: {first.Cautions[0].Finding}"
                    : ""
            );
    }
}
