namespace TagPS.Models;

/// <summary>
/// All that some sparse rows can add up to, kept in reduced echelon form. A column leads a row of that form exactly
/// when the columns before it cannot make it, so the leading columns are the ones that a design keeps.
/// </summary>
internal sealed class RowSpace(int columns)
{
    private const double Tolerance = 1e-9;

    /// <summary>For each column, the row that it leads, if any.</summary>
    private readonly double[]?[] basis = new double[columns][];

    public bool Leads(int column) => basis[column] is not null;

    public bool Contains(List<Element> row) => Lead(Remainder(row)) < 0;

    public void Add(List<Element> row)
    {
        var remainder = Remainder(row);
        var lead = Lead(remainder);
        if (lead < 0)
        {
            return;
        }
        var pivot = remainder[lead];
        for (var c = 0; c < columns; c++)
        {
            remainder[c] = c < lead ? 0 : remainder[c] / pivot;
        }
        foreach (var other in basis)
        {
            if (other is not null)
            {
                Subtract(other, other[lead], remainder);
            }
        }
        basis[lead] = remainder;
    }

    private static int Lead(double[] row) => Array.FindIndex(row, value => Math.Abs(value) > Tolerance);

    private static void Subtract(double[] from, double factor, double[] row)
    {
        for (var c = 0; c < from.Length && factor != 0; c++)
        {
            from[c] -= factor * row[c];
        }
    }

    /// <summary>What is left of a row when all that the space can make of it is taken away.</summary>
    private double[] Remainder(List<Element> row)
    {
        var remainder = new double[columns];
        foreach (var (column, value) in row)
        {
            remainder[column] += value;
            if (basis[column] is { } led)
            {
                Subtract(remainder, value, led);
            }
        }
        return remainder;
    }

    internal readonly record struct Element(int Column, double Value);
}
