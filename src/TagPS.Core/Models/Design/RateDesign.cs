namespace TagPS.Models;

/// <summary>One rate of a finished design: its formula at any cell, and the rows under which it is reported.</summary>
internal sealed class RateDesign : IRate
{
    private readonly ResolvedRate rate;
    private readonly Layout layout;
    private readonly Dictionary<Coefficient, int> positions;
    private readonly Dictionary<Cell, Formula> met = [];
    private readonly Dictionary<(Address, bool IsKnown), Quantity> rows = [];

    /// <param name="positions">Where each coefficient stands among the model's parameters.</param>
    public RateDesign(RateSurvey.Surveyed surveyed, Layout layout, Dictionary<Coefficient, int> positions)
    {
        rate = surveyed.Rate;
        this.layout = layout;
        this.positions = positions;
        foreach (var (cell, standing, _) in surveyed.Cells)
        {
            var key = standing is Standing.Known known
                ? (known.Address, true)
                : (((Standing.Estimated)standing).Address, false);
            if (!rows.TryGetValue(key, out var row))
            {
                rows[key] = row = Describe(key.Item1, standing);
            }
            row.Cells.Add(cell);
            met[cell] = row.Formula;
        }
        Quantities = [.. layout.CoefficientRows(positions), .. rows.Values];
    }

    public RateUse Use => rate.Use;

    public Resolution Resolution => rate.Resolution;

    public Quantity[] Quantities { get; }

    public Formula At(Cell cell)
    {
        cell = Resolution.Project(cell);
        return met.TryGetValue(cell, out var formula) ? formula : FormulaAt(rate.Locate(cell));
    }

    public Standing StandingAt(Cell cell) => rate.Locate(Resolution.Project(cell));

    private Formula FormulaAt(Standing standing) =>
        standing switch
        {
            Standing.Known known => known.Value,
            Standing.Estimated estimated => rows.GetValueOrDefault((estimated.Address, false))?.Formula
                ?? layout.FormulaAt(estimated, positions),
            _ => Formula.Missing,
        };

    private Quantity Describe(Address address, Standing standing)
    {
        var row = new Quantity(Use.Kind, address, FormulaAt(standing), Use.Gear) { Resolution = Resolution };
        return standing is Standing.Estimated estimated ? layout.Describe(row, estimated, positions) : row;
    }
}
