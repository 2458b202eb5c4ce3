using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;
using TagPS.Estimation;
using TagPS.Inference;

namespace TagPS.Reports;

/// <summary>
/// Plots of how counts depart from what is expected. Each is null if the results have nothing of its kind.
/// </summary>
internal static class DiagnosticPlots
{
    public static Chart? ObservedAgainstExpected(IReadOnlyList<FittedModel> fits)
    {
        var cells = fits.Select(DistinctCells).ToList();
        var most = cells
            .SelectMany(each => each)
            .Select(cell => Math.Max(cell.Observed, cell.Expected))
            .DefaultIfEmpty(-1)
            .Max();
        if (most < 0)
        {
            return null;
        }

        var subtitle = EstimatePlots.Subject(fits) + "Each point is one cell. A perfect fit lies on the dashed line.";
        var chart = new Chart("Observed against expected returns", subtitle)
            .Numbers(AxisPosition.Bottom, "Expected returns (tags)", 0, most)
            .Numbers(AxisPosition.Left, "Observed returns (tags)", 0, most)
            .Reference(0, 1);
        var names = Results.Names(fits);
        for (var f = 0; f < fits.Count; f++)
        {
            var points = cells[f].Select(cell => new DataPoint(cell.Expected, cell.Observed));
            var name = fits.Count > 1 ? EstimatePlots.Mention(fits[f], names[f]) : null;
            chart.Points(points, f, name, hollow: true);
        }
        return chart;
    }

    /// <summary>The residuals of newly tagged animals in the spatial test, by region and year.</summary>
    public static Figure? Regions(IReadOnlyList<MixingTest> tests)
    {
        var spatial = tests.Where(test => test.IsSpatial).ToList();
        var byGroup = spatial
            .Where(test => (test.Run, test.After) == (spatial[0].Run, spatial[0].After))
            .ToLookup(test => test.Group);
        // The test of all groups together only repeats their tables.
        var groups = byGroup
            .Where(group => group.Key is not null || byGroup.Count == 1)
            .Select(group => (group.Key, Cells: NewTags(group)))
            .Where(group => group.Cells.Count > 0)
            .ToList();
        var cells = groups.SelectMany(group => group.Cells).ToList();
        if (cells.Count == 0)
        {
            return null;
        }
        var regions = cells.Select(cell => cell.Region).Distinct().ToList();
        var first = cells.Min(cell => cell.Year);
        var last = cells.Max(cell => cell.Year);
        const string Title = "Where new tags came back";
        var subtitle =
            $"{spatial[0].Run.Subject}. Orange regions had more new tags than mixing would give, and blue ones fewer."
            + (spatial[0].After is { } after ? $" Returns from {Words.Number(after)} of the year on." : "");
        var years = Sequences.Between(first, last).Select(year => $"{year}").ToList();
        var largest = cells.Max(cell => Math.Abs(cell.Residual));
        if (groups is [(null, var only)])
        {
            return Map(new Chart(Title, subtitle), only);
        }
        var maps = groups.ConvertAll(group => Map(Chart.Panel(group.Key!), group.Cells));
        return new Panels(Title, subtitle, maps, across: 1);

        Chart Map(Chart chart, List<RegionCell> own)
        {
            var residuals = own.ConvertAll(cell => (cell.Year - first, regions.IndexOf(cell.Region), cell.Residual));
            return chart
                .Labels(AxisPosition.Bottom, "Recovery year", years)
                .Labels(AxisPosition.Left, "Region", regions)
                .HeatMap(residuals, largest);
        }
    }

    /// <summary>Points that would lie on top of each other are drawn once.</summary>
    private static List<CellCount> DistinctCells(FittedModel fit)
    {
        var grain = Math.Max(1, fit.Observed.Max()) / 250;
        return
        [
            .. fit.Residuals()
                .Multinomials.Take(fit.Data.Releases.Length)
                .SelectMany(cells => cells.SkipLast(1))
                .DistinctBy(cell => (Math.Round(cell.Observed / grain), Math.Round(cell.Expected / grain))),
        ];
    }

    private static List<RegionCell> NewTags(IEnumerable<MixingTest> tests) =>
        [.. tests.SelectMany(Cells).DistinctBy(cell => (cell.Year, cell.Region))];

    private static IEnumerable<RegionCell> Cells(MixingTest test)
    {
        foreach (var row in test.Residual.Rows)
        {
            var year = row.Split(',')[0];
            if (test.Year is not null && year != $"{test.Year}")
            {
                continue;
            }
            foreach (var region in test.Residual.Columns.Where(region => test.Expected[row, region] > 0))
            {
                yield return new RegionCell(
                    int.Parse(year, CultureInfo.InvariantCulture),
                    region,
                    test.Residual[row, region]
                );
            }
        }
    }

    private sealed record RegionCell(int Year, string Region, double Residual);
}
