namespace TagPS.Models;

/// <summary>A free parameter before it has a place among the model's.</summary>
/// <param name="firstMet">When a cohort first needed it.</param>
internal sealed class Coefficient(FreeParameter parameter, int firstMet)
{
    public FreeParameter Parameter => parameter;

    public int FirstMet => firstMet;

    /// <summary>The parameter as a formula, in its reported units.</summary>
    public Formula At(Dictionary<Coefficient, int> positions) => Formula.Parameter(positions[this]) * parameter.Unit;
}

/// <summary>
/// The parameters that one rate needs for the cells that the cohorts meet, and how a cell's value follows from them.
/// </summary>
internal abstract class Layout
{
    public abstract IEnumerable<Coefficient> Coefficients { get; }

    public virtual IEnumerable<Finding> Findings => [];

    public static Layout Of(RateSurvey.Surveyed surveyed, Study study)
    {
        var rate = surveyed.Rate;
        var cells = surveyed.Cells.Where(met => met.Standing is Standing.Estimated { Measured: null }).ToList();
        Layout layout = rate.Use.Rate switch
        {
            { IsRandom: true } => new RandomLayout(rate, cells, study),
            { IsLinear: true } => new LinearLayout(rate, cells, study),
            _ => new LevelLayout(rate.Use, cells, study),
        };
        return rate.Use.Rate.OutsideEstimates.Any() ? new MeasuredLayout(layout, surveyed, study) : layout;
    }

    /// <summary>Missing if the cell needs a parameter that no cohort met.</summary>
    public abstract Formula FormulaAt(Standing.Estimated cell, Dictionary<Coefficient, int> positions);

    /// <summary>Completes the row of a cell that the cohorts meet.</summary>
    public abstract Quantity Describe(Quantity row, Standing.Estimated cell, Dictionary<Coefficient, int> positions);

    /// <summary>Rows for the parameters that are not themselves values of the rate.</summary>
    public virtual IEnumerable<Quantity> CoefficientRows(Dictionary<Coefficient, int> positions) => [];

    public virtual IEnumerable<RandomEffects> RandomEffects(Dictionary<Coefficient, int> positions) => [];
}

/// <summary>A parameter for each combination of levels, on the natural scale, so that it can land on a bound.</summary>
internal sealed class LevelLayout : Layout
{
    private readonly Dictionary<Address, Coefficient> byLevel = [];
    private readonly RateBound bound;

    public LevelLayout(RateUse use, List<MetCell> cells, Study study)
    {
        bound = BoundOf(use, study);
        foreach (var level in cells.GroupBy(met => ((Standing.Estimated)met.Standing).Address))
        {
            byLevel[level.Key] = new Coefficient(ParameterOf(use, bound, level), level.First().Order);
        }
    }

    public override IEnumerable<Coefficient> Coefficients => byLevel.Values;

    public static RateBound BoundOf(RateUse use, Study study)
    {
        var given = study.Model.Bound?.GetValueOrDefault(use.Kind.Word) ?? new RateBound(0, use.Kind.Highest);
        // Only M can be negative and still give probabilities.
        return given with
        {
            Lower = Math.Max(given.Lower, use.Kind == RateKind.NaturalMortality ? -FreeParameter.Ceiling : 0),
        };
    }

    /// <param name="cells">Where the parameter holds.</param>
    public static FreeParameter ParameterOf(RateUse use, RateBound bound, IEnumerable<MetCell> cells)
    {
        var unit = use.UnitAt(cells.Select(met => met.Cell));
        var lower = bound.Lower / unit;
        var hasCeiling = !double.IsFinite(bound.Upper);
        var upper = hasCeiling ? FreeParameter.Ceiling + Math.Max(0, lower) : bound.Upper / unit;
        return new FreeParameter(use.Kind, ParameterRole.Rate, lower, upper, unit) { HasCeiling = hasCeiling };
    }

    public override Formula FormulaAt(Standing.Estimated cell, Dictionary<Coefficient, int> positions) =>
        byLevel.GetValueOrDefault(cell.Address)?.At(positions) ?? Formula.Missing;

    public override Quantity Describe(Quantity row, Standing.Estimated cell, Dictionary<Coefficient, int> positions) =>
        row with
        {
            FreeIndex = positions[byLevel[cell.Address]],
            Lower = bound.Lower,
            Upper = bound.Upper,
        };
}
