using TagPS.Estimation;
using TagPS.Simulation;

namespace TagPS.Reports;

/// <summary>The parts of a report on windows of years, and on simulations.</summary>
internal static class StudiesOfMethod
{
    private const int MostPoints = 12;

    public static IEnumerable<Point> Findings(Results results)
    {
        var stability = WindowSeries
            .Of(results.Windows)
            .Select(series => new Point("Stability.", Windows(series.Name, series.Fits)));
        var runs = results.Simulations.GroupBy(row => (row.Scenario, row.Model));
        var simulations = runs.Select(rows => new Point("Simulation.", Simulation([.. rows])));
        return stability.Concat(simulations).Take(MostPoints);
    }

    public static IEnumerable<Block?> Windows(Results results, int mostRows, Work work)
    {
        if (results.Windows.FindAll(fit => fit.Converged) is not [_, ..] windows)
        {
            return [];
        }
        static bool IsConstant(TagEstimate row) =>
            row is { Year: null, Status: not EstimateStatus.Fixed } && row.Source.Quantity.ParameterIndex >= 0;
        var rows =
            from series in WindowSeries.Of(windows)
            from fit in series.Fits
            from row in fit.EstimatesWith(results.Intervals, IsConstant, work)
            select ($"{series.Name}: {WindowSeries.YearsOf(fit)}", row);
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

    public static IEnumerable<Block?> Simulations(Results results, int mostRows)
    {
        foreach (var scenario in results.Simulations.GroupBy(row => row.Scenario))
        {
            yield return new Heading(1, "Simulation: " + scenario.Key);
            yield return Picture.Of(EstimatePlots.Simulation([.. scenario], null));
            yield return SimulationTable([.. scenario], mostRows);
        }
    }

    private static Table SimulationTable(List<SimulationSummary> rows, int mostRows)
    {
        var caption =
            "Coverage is the share of 95% Wald intervals that held the truth, out of the replicates that had one."
            + Excerpt.First(mostRows, rows.Count, "rows");
        (string Header, Func<SimulationSummary, Entry> Entry)[] columns =
        [
            ("Model", row => row.Model),
            ("Name", row => row.Name),
            ("Truth", row => Entry.Rate(row.Truth)),
            ("Mean", row => Entry.Rate(row.Mean)),
            ("Bias (%)", row => Entry.Fixed(row.PercentBias, 1)),
            ("SD", row => Entry.Rate(row.StandardDeviation)),
            ("RMSE", row => Entry.Rate(row.Rmse)),
            ("Coverage", row => Entry.Fixed(row.Coverage, 3)),
            ("Out of", row => Entry.Whole(row.CoverageOutOf)),
            ("No estimate", row => Entry.Whole(row.Failed + row.AtCeiling)),
            ("At bound", row => Entry.Whole(row.AtBound)),
        ];
        var header = Array.ConvertAll(columns, column => column.Header);
        var entries = rows.Take(mostRows).Select(row => Array.ConvertAll(columns, column => column.Entry(row)));
        return new Table("Simulation", caption, header, [.. entries]) { HasSubheadings = true };
    }

    private static string Simulation(IReadOnlyList<SimulationSummary> rows)
    {
        var times = Words.Count(rows[0].Replicates, "time");
        var failed = rows.Max(row => row.Failed + row.AtCeiling);
        var failures = failed > 0 ? $" Some rate had no estimate in {Words.Count(failed)} of them." : "";
        return $"The study {rows[0].Scenario} was simulated {times} and fitted with {rows[0].Model}: "
            + Accuracy(rows)
            + failures;
    }

    private static string Accuracy(IReadOnlyList<SimulationSummary> rows)
    {
        var measured = rows.Where(row => row.PercentBias is not null && row.RelativeSE is not null).ToList();
        if (measured.Count == 0)
        {
            return "no estimate could be set against a true value.";
        }

        var biased = measured.MaxBy(row => Math.Abs(row.PercentBias!.Value))!;
        var vague = measured.MaxBy(row => row.RelativeSE)!;
        var bias = Words.Fixed(Math.Abs(biased.PercentBias!.Value), 1);
        var scatter = Words.Fixed(vague.RelativeSE, 1);
        return $"on average, the estimates lie within {bias}% of the truth ({biased.Name} is the furthest off). "
            + $"From one study to the next they scatter by up to {scatter}% (most for {vague.Name}).";
    }

    private static string Windows(string name, List<FittedModel> fits)
    {
        var ranges = fits.Where(fit => fit.Converged)
            .SelectMany(fit => fit.Rows)
            .Where(row => row is { Year: null, Estimate: not null, Status: not EstimateStatus.Fixed })
            .GroupBy(row => row.Name, row => row.Estimate)
            .Select(rate => $"{rate.Key} from {Entry.Show(rate.Min())} to {Entry.Show(rate.Max())}");
        var found = Words.List(ranges.DefaultIfEmpty("no constant rate to compare"));
        var years = Words.Years(fits.Min(fit => fit.Data.FirstYear), fits.Max(fit => fit.Data.LastYear));
        var text =
            $"The study {fits[0].Data.Name}, {years}, was fitted one run of years at a time. "
            + $"{name}, in {Words.Count(fits.Count, "window")}, gives {found}.";

        var doubtful = fits.FindAll(fit => fit.Warnings.Count > 0);
        if (doubtful is [var first, ..])
        {
            text +=
                $" {doubtful.Count} of those fits need care. "
                + $"In {WindowSeries.YearsOf(first)}: {first.Findings.First(finding => finding.IsWarning).PlainText}";
        }
        return text;
    }
}
