namespace TagPS.Estimation;

/// <summary>
/// The values of <see cref="TagEstimate.Status"/>. They are text, so that they read the same in CSV and JSON.
/// </summary>
public static class EstimateStatus
{
    public const string Estimated = nameof(Estimated);

    /// <summary>
    /// On the edge of its range. It has no standard error, and the other errors take it as known. A rate that the data
    /// push up without end has no number either.
    /// </summary>
    public const string AtBound = nameof(AtBound);

    /// <summary>The data cannot determine it, so no number is given.</summary>
    public const string Confounded = nameof(Confounded);

    public const string Fixed = nameof(Fixed);

    public const string Derived = nameof(Derived);

    /// <summary>The fit did not converge, so no number is given.</summary>
    public const string Failed = nameof(Failed);

    /// <summary>
    /// The chains of a Bayesian fit did not converge. The numbers are those of the draws, and are not to be relied on.
    /// </summary>
    public const string NotConverged = nameof(NotConverged);

    /// <summary>In a Bayesian fit, the prior says as much of it as the data do, or more.</summary>
    public const string RestsOnPrior = nameof(RestsOnPrior);
}
