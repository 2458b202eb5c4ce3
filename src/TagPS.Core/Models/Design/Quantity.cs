namespace TagPS.Models;

/// <summary>A parameter that is the fraction, of the animals not yet placed, that take one move.</summary>
/// <param name="Later">The choices that remain after it, staying among them.</param>
/// <param name="Choices">All the choices of its region that are estimated.</param>
internal sealed record Share(int Parameter, int Later, int Choices);

/// <summary>Something that a fit reports: a free parameter, a known value, or a rate derived from them.</summary>
internal sealed record Quantity(RateKind Kind, Address Address, Formula Formula, string? Gear = null)
{
    public string Name { get; init; } = Address.Name(Kind.Symbol, Gear);

    public string Parameter { get; init; } = Kind.Word;

    public int? Year => Address.Year;

    public int? Age => Address.Age;

    public int? Part => Address.Part;

    public string? Group => Address.Group.Text;

    /// <summary>The index of the free parameter that this is, or -1.</summary>
    public int FreeIndex { get; init; } = -1;

    /// <summary>
    /// For a move between regions, the parameter that settles it once the moves before it are settled.
    /// </summary>
    public Share? Share { get; init; }

    /// <summary>The parameter that it is, or that it stands for in a table of estimates; -1 if neither.</summary>
    public int ParameterIndex => Share?.Parameter ?? FreeIndex;

    /// <summary>The row of that parameter itself.</summary>
    public Quantity AsParameter =>
        Share is null ? this : this with { FreeIndex = Share.Parameter, Formula = Formula.Parameter(Share.Parameter) };

    public bool IsDerived { get; init; }

    /// <summary>Whether it is the value of a sum or a trend at one cell.</summary>
    public bool IsLinked { get; init; }

    /// <summary>Whether it is an intercept, an effect, a slope or the SD of random effects.</summary>
    public bool IsCoefficient => Parameter != Kind.Word;

    public bool IsRandomEffect { get; init; }

    /// <summary>Keeps the coefficients of a sum in the order of its terms.</summary>
    public int Rank { get; init; }

    public double Lower { get; init; }

    public double Upper { get; init; } = Kind.Highest;

    /// <summary>Where the quantity applies; none for a product or a coefficient.</summary>
    public HashSet<Cell> Cells { get; init; } = [];

    /// <summary>The axes of those cells.</summary>
    public Resolution Resolution { get; init; } = Resolution.None;

    public RateScale Scale =>
        Lower < 0 ? RateScale.Unbounded
        : Upper > 1 ? RateScale.Positive
        : Kind.Scale;

    /// <summary>In the order of a table of estimates.</summary>
    public static IEnumerable<Quantity> Sort(IEnumerable<Quantity> quantities) =>
        quantities.OrderBy(each =>
            (
                Array.IndexOf(RateKind.All, each.Kind),
                each.IsDerived,
                each.Gear,
                each.Rank,
                each.Address.Group,
                each.Year,
                each.Age,
                each.Part
            )
        );
}
