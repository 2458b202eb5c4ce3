using OxyPlot;
using OxyPlot.Axes;
using TagPS.Data;
using TagPS.Estimation;
using TagPS.Inference;

namespace TagPS.Reports;

/// <summary>Plots of how counts depart from what is expected. Each is null if the results have nothing of its kind.</summary>
internal static class DiagnosticPlots
{
    public static Chart? Residuals(TagFit fit)
    {
        var (data, cells) = (fit.Data, fit.GetResiduals());
        string RowOf(TagResidual cell) => Cohort.Describe(cell.ReleaseYear, cell.Age, Enum.Parse<Reward>(cell.Reward)) + (data.Fates.Count > 1 ? ", " + cell.Fate.ToLowerInvariant() : "");
        var rows = cells.OrderBy(cell => cell.Fate, StringComparer.Ordinal).Select(RowOf).Distinct().ToList();
        return cells.Count == 0 ? null : new Chart("Residuals by release and recovery", $"{fit.Name} on {data.Name}. Orange cells had more returns than expected, and blue ones fewer.")
            .Labels(AxisPosition.Bottom, data.PartsPerYear > 1 ? "Recovery year and part" : "Recovery year", [.. data.PeriodNames()])
            .Labels(AxisPosition.Left, "Release year", rows)
            .HeatMap([.. cells.Select(cell => (((cell.RecoveryYear!.Value - data.FirstYear) * data.PartsPerYear) + (cell.Part ?? 1) - 1, rows.IndexOf(RowOf(cell)), cell.Residual))]);
    }

    public static Chart? ObservedAgainstExpected(IReadOnlyList<TagFit> fits)
    {
        var cells = fits.Select(fit => fit.GetResiduals()).ToList();
        var most = cells.SelectMany(each => each).Select(cell => Math.Max(cell.Observed, cell.Expected)).DefaultIfEmpty(-1).Max();
        return most < 0 ? null : Results.Names(fits).Select((name, f) => (name, f)).Aggregate(
            new Chart("Observed against expected returns", (fits is [var only] ? $"{only.Name} on {only.Data.Name}. " : "") + "Each point is one cell. A perfect fit lies on the dashed line.")
                .Numbers(AxisPosition.Bottom, "Expected returns (tags)", 0, most).Numbers(AxisPosition.Left, "Observed returns (tags)", 0, most).Reference(0, 1),
            (chart, fit) => chart.Points(cells[fit.f].Select(cell => new DataPoint(cell.Expected, cell.Observed)), fit.f, fits.Count > 1 ? fit.name : null, hollow: true));
    }

    /// <summary>The residuals of newly tagged animals in the spatial test, by region and year.</summary>
    public static Chart? Regions(IReadOnlyList<MixingTest> tests)
    {
        var spatial = tests.Where(test => test.IsSpatial).ToList();
        var cells = (
            from test in spatial.Where(test => (test.Run, test.After) == (spatial[0].Run, spatial[0].After))
            from row in test.Residual.Rows
            where test.Year is null || row == $"{test.Year}"
            from region in test.Residual.Columns
            where test.Expected[row, region] > 0
            select (Year: int.Parse(row, System.Globalization.CultureInfo.InvariantCulture), Region: region, Residual: test.Residual[row, region])).DistinctBy(cell => (cell.Year, cell.Region)).ToList();
        if (cells.Count == 0)
        {
            return null;
        }
        var (regions, first, last) = (cells.Select(cell => cell.Region).Distinct().ToList(), cells.Min(cell => cell.Year), cells.Max(cell => cell.Year));
        return new Chart("Where new tags came back", $"{spatial[0].Run.Subject}. Orange regions had more new tags than mixing would give, and blue ones fewer."
                + (spatial[0].After is { } after ? $" Returns from {Words.Number(after)} of the year on." : ""))
            .Labels(AxisPosition.Bottom, "Recovery year", [.. Sequences.Between(first, last).Select(year => $"{year}")])
            .Labels(AxisPosition.Left, "Region", regions)
            .HeatMap(cells.ConvertAll(cell => (cell.Year - first, regions.IndexOf(cell.Region), cell.Residual)));
    }
}
