namespace TagPS.Models;

internal enum ParameterRole
{
    Rate,
    Intercept,

    /// <summary>How far a level of a sum lies from the base, in the log or the logit.</summary>
    Effect,
    Slope,

    /// <summary>The standard deviation of a random term's effects. The likelihood does not depend on it.</summary>
    SD,

    /// <summary>One of those effects.</summary>
    RandomEffect,
}

/// <summary>
/// A number that the optimiser may move. Bounds and start are in its own units, chosen to keep it near 1.
/// </summary>
/// <param name="Unit">The reported value of the parameter when the optimiser's value is 1.</param>
internal sealed record FreeParameter(RateKind Kind, ParameterRole Role, double Lower, double Upper, double Unit = 1)
{
    /// <summary>
    /// Sparse data can push an instantaneous rate up without end. It stops here, where yearly survival is 2 in a
    /// billion.
    /// </summary>
    public const double Ceiling = 20;

    public double? Start { get; init; }

    /// <summary>An estimate of it from outside the study, in its reported units.</summary>
    public OutsideEstimate? Outside { get; init; }

    /// <summary>Whether <see cref="Upper"/> is only where the search stops, and no limit of the rate.</summary>
    public bool HasCeiling { get; init; }

    /// <summary>For a slope, the standard deviation of its series.</summary>
    public double SeriesSD { get; init; } = 1;

    /// <summary>
    /// For an intercept or an effect of q, its value if F were 1 at the mean effort. It is 0 for other rates.
    /// </summary>
    public double LogOfRateUnit { get; init; }

    public bool IsRandom => Role is ParameterRole.SD or ParameterRole.RandomEffect;

    public bool IsAtCeiling(double value) =>
        Role == ParameterRole.Rate && ((HasCeiling && value >= Upper) || value <= -Ceiling);

    /// <summary>Whether it is a difference between rates, so that 0 is its natural start.</summary>
    public bool IsContrast => Role is not (ParameterRole.Rate or ParameterRole.Intercept);
}
