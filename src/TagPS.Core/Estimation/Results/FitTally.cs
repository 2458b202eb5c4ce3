namespace TagPS.Estimation;

/// <summary>
/// The sums behind Pearson's and Fletcher's statistics. It keeps no cells, so it is quick to make for every draw.
/// </summary>
internal sealed class FitTally(int parameters) : IResiduals
{
    private int cells;
    private int measurements;

    /// <summary>
    /// The sum of observed over expected, less one for each cohort: about the number of cells that could have had a
    /// return.
    /// </summary>
    private double filled;

    public double ChiSquare { get; private set; }

    public int Degrees => cells - parameters;

    public bool IsSparse { get; private set; }

    /// <summary>
    /// Pearson's statistic over its degrees of freedom, divided by the mean of observed over expected.
    /// </summary>
    public double Fletcher => filled > 0 && Degrees > 0 ? ChiSquare / Degrees / (filled / cells) : 0;

    /// <summary>About what it would be if the parameters had been fitted to these data.</summary>
    public double UnfittedFletcher =>
        Fletcher * Math.Max(filled - (parameters + measurements), 0) / Math.Max(filled, 1);

    public static FitTally Of(Plan plan, FitScope scope, double[] data, double[] predicted) =>
        plan.Compare(data, predicted, new FitTally(scope.Parameters), scope.Labels);

    public void AddCell(double observed, double expected)
    {
        Add(observed, expected);
        cells++;
    }

    public void AddNeverSeen(double observed, double expected)
    {
        Add(observed, expected);
        filled--;
    }

    public void AddMeasurement(double score)
    {
        ChiSquare += score * score;
        measurements++;
    }

    private void Add(double observed, double expected)
    {
        IsSparse |= expected < Residuals.LeastExpected;
        if (expected > 1e-12)
        {
            ChiSquare += (observed - expected) * (observed - expected) / expected;
            filled += observed / expected;
        }
    }
}
