namespace TagPS.Models;

/// <summary>A rate as a family of models uses it.</summary>
internal sealed record RateUse(RateKind Kind, Rate Rate)
{
    public string? Gear { get; init; }

    /// <summary>The size of a typical value, where that is far from 1.</summary>
    public double Unit { get; init; } = 1;

    /// <summary>For q, the effort that it meets at a cell. Each of its parameters then has a unit of its own.</summary>
    public Func<Cell, double>? EffortAt { get; init; }

    /// <summary>
    /// For a rate that has a value of its own in each part of a year, the number of parts in which it applies.
    /// </summary>
    public int? Parts { get; init; }

    /// <summary>The rate as a message quotes it.</summary>
    public string Setting => $"-{Kind} {Words.Quote(Rate.ToString())}";

    /// <summary>The unit of a value that holds at these cells. For q, it gives F = 1 at their mean effort.</summary>
    public double UnitAt(IEnumerable<Cell> cells) => EffortAt is null ? Unit : 1 / cells.Average(EffortAt);

    public TagPSException Mistake(string fault) => new("InvalidRate", $"{Setting} {fault}");
}

/// <summary>Where a cell stands in a rate.</summary>
internal abstract record Standing
{
    /// <summary>The rate has no value there. That is an error if a cohort comes to the cell.</summary>
    public sealed record Outside(Func<TagPSException> Fault) : Standing;

    public sealed record Known(Address Address, double Value) : Standing;

    /// <param name="Entries">The terms that cover the cell.</param>
    public sealed record Estimated(Address Address, Entry[] Entries) : Standing
    {
        /// <summary>
        /// If the cell has an outside estimate, it has that one's parameter, whatever terms cover it.
        /// </summary>
        public OutsideEstimate? Measured { get; init; }

        /// <summary>The random terms that cover the cell.</summary>
        public Entry[] RandomEntries { get; init; } = [];

        /// <summary>The known value around which those vary, if no other term is estimated.</summary>
        public double? Centre { get; init; }
    }
}

/// <summary>A cell's level in one term, and the centred value of that term's trend.</summary>
internal sealed record Entry(ResolvedTerm Term, Address Level, double Trend);

/// <summary>A term whose words have been found among a study's axes and covariates.</summary>
internal sealed class ResolvedTerm(RateTerm written, Factor[] factors, Series? trend)
{
    public RateTerm Written => written;

    public Factor[] Factors => factors;

    public Series? Trend => trend;

    /// <summary>Its factors, and those of its trend.</summary>
    public Factor[] AllFactors { get; } = [.. factors, .. trend?.Factors ?? []];
}

/// <summary>A rate resolved against a study. It says where any cell stands, and has no parameters yet.</summary>
internal abstract class ResolvedRate(RateUse use)
{
    /// <summary>
    /// For a cell that lacks a coordinate along which the rate varies, such as a yearly cell of a rate by part.
    /// </summary>
    protected static readonly Standing TooCoarse = new Standing.Outside(() =>
        new TagPSException("InvalidRate", "A rate was asked for at a cell that is too coarse for it.")
    );

    public RateUse Use => use;

    public abstract Resolution Resolution { get; }

    public virtual IReadOnlyList<ResolvedTerm> Terms => [];

    /// <summary>Things about the rate that the user should hear of, whatever the counts are.</summary>
    public virtual IReadOnlyList<Finding> Findings => [];

    public static ResolvedRate Of(RateUse use, Study study) =>
        use.Kind == RateKind.Selectivity ? new SelectivityRate(use, study) : Plain(use, study);

    public abstract Standing Locate(Cell cell);

    /// <param name="crossedWith">A factor to cross every term with.</param>
    protected static ResolvedRate Plain(RateUse use, Study study, Factor? crossedWith = null) =>
        use.Rate.Values is null ? new FormulaRate(use, study, crossedWith) : new ListedRate(use, study);
}
