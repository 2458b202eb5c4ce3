namespace TagPS;

/// <summary>
/// What a spreadsheet shows where it has no value to give. Such a cell is never a blank, a tag or a level.
/// </summary>
internal static class BrokenCell
{
    private const string FormulaOpening = "#UNCALCULATED(=";

    /// <summary>#N/A is not among them: a look-up gives it for every tag that never came back.</summary>
    private static readonly string[] Errors =
    [
        "#REF!",
        "#VALUE!",
        "#DIV/0!",
        "#NAME?",
        "#NUM!",
        "#NULL!",
        "#SPILL!",
        "#CALC!",
        "#ERROR!",
    ];

    /// <summary>The text that stands for a formula that has no stored value.</summary>
    public static string Uncalculated(string formula) => $"{FormulaOpening}{formula})";

    /// <summary>
    /// What is wrong with a cell and how to mend it, as in "column 'Age' ..."; null for a sound cell.
    /// </summary>
    public static string? Fault(string cell)
    {
        if (cell is not ['#', ..])
        {
            return null;
        }
        if (cell.StartsWith(FormulaOpening, StringComparison.Ordinal))
        {
            var formula = cell[(FormulaOpening.Length - 1)..^1];
            return $"holds the formula {Words.Quote(formula)}, which was never calculated. "
                + "Open the workbook in a spreadsheet, and save it again.";
        }
        return Errors.Contains(cell)
            ? $"holds the error {cell}. Mend the formula that gives it, or type the value."
            : null;
    }
}
