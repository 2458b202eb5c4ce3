namespace TagPS.Estimation;

/// <summary>A count beside what a fit expects.</summary>
internal readonly record struct CellCount(double Observed, double Expected);

/// <summary>
/// How far data lie from what a fit expects, over every possible cell, the empty and never-seen ones too.
/// </summary>
internal sealed class Residuals : IResiduals
{
    /// <summary>Pearson's statistic is trusted only if every cell expects this many returns.</summary>
    public const double LeastExpected = 2;

    private List<CellCount> open = [];
    private double ofMeasurements;

    /// <summary>The possible cells of each release, with its tags never seen again last.</summary>
    public List<List<CellCount>> Multinomials { get; private init; } = [];

    /// <summary>Pearson's statistic, over the counts and the measurements.</summary>
    public double ChiSquare => Multinomials.Sum(cells => cells.Sum(Pearson)) + ofMeasurements;

    /// <summary>Of the counts.</summary>
    public double Deviance => Math.Max(0, 2 * Multinomials.Sum(cells => cells.Sum(HalfDeviance)));

    /// <summary>The counts that are free to vary: all but one of each multinomial.</summary>
    public int FreeCells => Multinomials.Sum(cells => cells.Count - 1);

    public int SparseCells => Multinomials.Sum(cells => cells.Count(cell => cell.Expected < LeastExpected));

    public void AddCell(double observed, double expected) => open.Add(new CellCount(observed, expected));

    public void AddNeverSeen(double observed, double expected)
    {
        AddCell(observed, expected);
        Multinomials.Add(open);
        open = [];
    }

    public void AddMeasurement(double score) => ofMeasurements += score * score;

    /// <summary>With cells merged from the right within each release, until each expects enough.</summary>
    public Residuals Pooled() =>
        new() { Multinomials = Multinomials.ConvertAll(Pool), ofMeasurements = ofMeasurements };

    private static double Pearson(CellCount cell) =>
        cell.Expected > 0 ? Math.Pow(cell.Observed - cell.Expected, 2) / cell.Expected : 0;

    private static double HalfDeviance(CellCount cell) =>
        cell.Observed > 1e-9 ? cell.Observed * Math.Log(cell.Observed / cell.Expected) : 0;

    /// <summary>
    /// What is left over on the left joins its neighbour, which for a tiny cohort is the tags never seen again.
    /// </summary>
    private static List<CellCount> Pool(List<CellCount> cells)
    {
        List<CellCount> pooled = [cells[^1]];
        CellCount merged = default;
        for (var i = cells.Count - 2; i >= 0; i--)
        {
            merged = Merge(merged, cells[i]);
            if (merged.Expected >= LeastExpected)
            {
                pooled.Add(merged);
                merged = default;
            }
        }
        pooled[^1] = Merge(pooled[^1], merged);
        return pooled;
    }

    private static CellCount Merge(CellCount first, CellCount second) =>
        new(first.Observed + second.Observed, first.Expected + second.Expected);
}
