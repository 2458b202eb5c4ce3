namespace TagPS.Models;

/// <summary>
/// Finds what the intercepts and effects of log q would be if F were about 1 everywhere. Each is measured from there,
/// so the units in which a group's effort is counted play no part in its start, its limits or its prior.
/// </summary>
internal static class EffortOffsets
{
    private const int MostRounds = 5000;
    private const double Tolerance = 1e-12;

    /// <summary>
    /// Brings the mean F of each column's cells to 1 in turn, until that disturbs the other columns no more.
    /// </summary>
    /// <param name="effort">At each cell.</param>
    /// <param name="cellsByColumn">The cells that each column covers. One that covers none gets 0.</param>
    public static double[] Of(double[] effort, int[][] cellsByColumn)
    {
        double[] fishing = [.. effort];
        var offsets = new double[cellsByColumn.Length];
        var largestStep = double.PositiveInfinity;
        for (var round = 0; round < MostRounds && largestStep > Tolerance; round++)
        {
            largestStep = 0;
            for (var column = 0; column < offsets.Length; column++)
            {
                var step = -Math.Log(DivideByMean(fishing, cellsByColumn[column]));
                offsets[column] += step;
                largestStep = Math.Max(largestStep, Math.Abs(step));
            }
        }
        return offsets;
    }

    /// <returns>The mean that the cells had.</returns>
    private static double DivideByMean(double[] values, int[] cells)
    {
        var mean = cells.Length == 0 ? 1 : cells.Average(cell => values[cell]);
        foreach (var cell in cells)
        {
            values[cell] /= mean;
        }
        return mean;
    }
}
