namespace TagPS.Estimation;

/// <summary>Some data beside what a fit predicts for them. Each vector covers all components.</summary>
/// <param name="IsPossible">False for a cell that must be empty, such as one before its release.</param>
internal readonly record struct Evidence(double[] Data, double[] Predicted, bool[] IsPossible);

/// <summary>Takes each component's data beside what is expected. Every measure of fit is one of these.</summary>
internal interface IResiduals
{
    /// <summary>The returns in one cell.</summary>
    void AddCell(double observed, double expected);

    /// <summary>The tags never seen again, which close the multinomial of the cells before them.</summary>
    void AddNeverSeen(double observed, double expected);

    /// <summary>A measurement with a normal error.</summary>
    /// <param name="score">How many standard errors it lies from what is expected.</param>
    void AddMeasurement(double score);
}
