using TagPS.Models;

namespace TagPS.Estimation;

/// <summary>A row of a fit, or one derived from it, with the plan that knows what it is made of.</summary>
/// <param name="Place">Among the plan's quantities.</param>
internal readonly record struct PlannedRow(TagEstimate Estimate, Plan Plan, int Place)
{
    public Quantity Quantity => Plan.Quantities[Place];

    public bool IsConfoundedByDesign => Plan.Structure.Confounded[Place];

    /// <summary>The free parameters on which its value depends.</summary>
    public IEnumerable<int> Parameters => Plan.Tape.ParametersOf(Plan.QuantitySlots[Place]);
}

/// <summary>A finding of a fit, and the rows that it touches.</summary>
internal sealed record Caution(Finding Finding, Func<PlannedRow, bool> Touches)
{
    /// <summary>What a row that it touches should say in its Note; null for nothing.</summary>
    public Func<PlannedRow, string?> NoteFor { get; init; } = _ => null;

    /// <summary>It touches every row, unless the finding is confined to one rate.</summary>
    public static Caution Of(Finding finding) =>
        new(finding, row => finding.Rate is null || finding.Rate == row.Quantity.Kind.Word);

    /// <summary>It touches the rows that depend on any of these free parameters.</summary>
    public static Caution Through(Finding finding, IEnumerable<int> parameters)
    {
        var touched = parameters.ToHashSet();
        return new Caution(finding, row => row.Parameters.Any(touched.Contains));
    }

    /// <summary>The same, for only those of its rows that pass a test.</summary>
    public Caution Where(Func<PlannedRow, bool> test) => this with { Touches = row => test(row) && Touches(row) };
}
