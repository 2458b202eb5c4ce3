namespace TagPS.Models;

/// <summary>
/// A rate with outside estimates. Each is one parameter on the natural scale, and the other cells are laid out as
/// usual.
/// </summary>
internal sealed class MeasuredLayout : Layout
{
    private readonly Layout others;
    private readonly RateBound bound;
    private readonly Dictionary<OutsideEstimate, Coefficient> measured = [];

    public MeasuredLayout(Layout others, RateSurvey.Surveyed surveyed, Study study)
    {
        var use = surveyed.Rate.Use;
        this.others = others;
        bound = LevelLayout.BoundOf(use, study);
        foreach (var cells in surveyed.Cells.GroupBy(met => (met.Standing as Standing.Estimated)?.Measured))
        {
            if (cells.Key is { } outside)
            {
                var parameter = LevelLayout.ParameterOf(use, bound, cells) with { Outside = outside };
                measured[outside] = new Coefficient(parameter, cells.First().Order);
            }
        }
    }

    public override IEnumerable<Coefficient> Coefficients => others.Coefficients.Concat(measured.Values);

    public override IEnumerable<Finding> Findings => others.Findings;

    public override Formula FormulaAt(Standing.Estimated cell, Dictionary<Coefficient, int> positions) =>
        cell.Measured is null
            ? others.FormulaAt(cell, positions)
            : measured.GetValueOrDefault(cell.Measured)?.At(positions) ?? Formula.Missing;

    public override Quantity Describe(Quantity row, Standing.Estimated cell, Dictionary<Coefficient, int> positions) =>
        cell.Measured is null
            ? others.Describe(row, cell, positions)
            : row with
            {
                FreeIndex = positions[measured[cell.Measured]],
                Lower = bound.Lower,
                Upper = bound.Upper,
            };

    public override IEnumerable<Quantity> CoefficientRows(Dictionary<Coefficient, int> positions) =>
        others.CoefficientRows(positions);

    public override IEnumerable<RandomEffects> RandomEffects(Dictionary<Coefficient, int> positions) =>
        others.RandomEffects(positions);
}
