using OxyPlot.Axes;
using TagPS.Data;
using TagPS.Estimation;

namespace TagPS.Reports;

/// <summary>A heat map of a fit's residuals. In a large study, cells are added up until the map can be read.</summary>
internal sealed class ResidualMap(FittedModel fit)
{
    private const int MostColumns = 40,
        MostRows = 32,
        MostPanels = 6;

    private readonly RecoveryMatrix data = fit.Data;

    private bool HasPanels => data.GroupLabels.Length is > 1 and <= MostPanels && data.Years <= MostRows;

    /// <summary>Whether each cohort and outcome has a row of its own, instead of each year of release.</summary>
    private bool HasCohortRows => data.Releases.Length * data.Outcomes.Length <= MostRows * (HasPanels ? 2 : 1);

    private bool HasPartColumns => data.Years * data.PartsPerYear <= MostColumns;

    private int YearsTogether => ((data.Years - 1) / MostColumns) + 1;

    public Figure? Draw(string model)
    {
        const string Title = "Residuals by release and recovery";
        var cells = Cells()
            .GroupBy(cell => (cell.Panel, cell.Row, cell.Column))
            .Select(same => (same.Key.Panel, same.Key.Row, same.Key.Column, Residual: Pearson(same)))
            .Where(cell => double.IsFinite(cell.Residual))
            .ToList();
        if (cells.Count == 0)
        {
            return null;
        }
        var isWhole = HasCohortRows && HasPartColumns && (HasPanels || data.GroupLabels.Length == 1);
        var subtitle =
            $"{model} on {data.Name}. Orange cells had more returns than expected, and blue ones fewer."
            + (isWhole ? "" : " Returns are added up over groups or periods, to fit the page.");
        var columns = HasPartColumns ? [.. data.PeriodNames()] : YearNames();
        var largest = cells.Max(cell => Math.Abs(cell.Residual));
        var across = data.GroupLabels.Length > 2 && columns.Count <= 8 ? 2 : 1;
        if (!HasPanels)
        {
            return Fill(new Chart(Title, subtitle), "");
        }
        var groups = cells.Select(cell => cell.Panel).Distinct();
        return new Panels(
            Title,
            subtitle,
            [.. groups.Select(group => Fill(Chart.Panel(group, across), group))],
            across
        );

        Chart Fill(Chart chart, string panel)
        {
            var own = cells.FindAll(cell => cell.Panel == panel);
            var rows = own.Select(cell => cell.Row).Distinct().ToList();
            var title = data.PartsPerYear > 1 && HasPartColumns ? "Recovery year and part" : "Recovery year";
            return chart
                .Labels(AxisPosition.Bottom, title, columns, across)
                .Labels(AxisPosition.Left, "Release year", rows)
                .HeatMap(own.ConvertAll(cell => (cell.Column, rows.IndexOf(cell.Row), cell.Residual)), largest);
        }
    }

    private static double Pearson(IEnumerable<MapCell> cells)
    {
        var observed = cells.Sum(cell => cell.Observed);
        var expected = cells.Sum(cell => cell.Expected);
        return (observed - expected) / Math.Sqrt(expected);
    }

    private string Describe(Outcome outcome)
    {
        var withFate = data.Fates.Count > 1;
        var text = outcome.Describe(withFate);
        return withFate ? char.ToLowerInvariant(text[0]) + text[1..] : text;
    }

    private List<string> YearNames() =>
        [
            .. Sequences
                .Between(data.FirstYear, data.LastYear)
                .Chunk(YearsTogether)
                .Select(years => Words.Years(years[0], years[^1])),
        ];

    private IEnumerable<MapCell> Cells()
    {
        var returns = fit.Plan.Returns;
        var years = YearNames();
        var periodsTogether = HasPartColumns ? 1 : data.PartsPerYear * YearsTogether;
        var order = Enumerable
            .Range(0, data.Releases.Length)
            .OrderBy(r => HasCohortRows ? r : data.Releases[r].Year)
            .ToList();
        var lines = Enumerable.Range(0, returns.Outcomes).SelectMany(outcome => order.Select(r => (outcome, r)));
        foreach (var (outcome, r) in lines)
        {
            var cohort = data.Releases[r];
            var row = HasCohortRows
                ? (cohort.Key with { Labels = Labels.None })
                    + (returns.Outcomes > 1 ? ", " + Describe(data.Outcomes[outcome]) : "")
                : years[(cohort.Year - data.FirstYear) / YearsTogether];
            var panel = HasPanels ? cohort.Group! : "";
            var observed = new double[MostColumns];
            var expected = new double[MostColumns];
            var period = (cohort.Year - data.FirstYear) * data.PartsPerYear;
            for (var cell = returns.CellStart[r] + outcome; cell < returns.CellStart[r + 1]; cell += returns.Outcomes)
            {
                observed[period / periodsTogether] += fit.Observed[cell];
                expected[period / periodsTogether] += cohort.Tagged * fit.Predicted[cell];
                period++;
            }
            foreach (var column in Enumerable.Range(0, MostColumns).Where(column => expected[column] > 0))
            {
                yield return new MapCell(panel, row, column, observed[column], expected[column]);
            }
        }
    }

    private readonly record struct MapCell(string Panel, string Row, int Column, double Observed, double Expected);
}
