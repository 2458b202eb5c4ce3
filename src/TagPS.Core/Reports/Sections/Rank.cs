using TagPS.Estimation;

namespace TagPS.Reports;

/// <summary>A model's standing, by whichever criterion suits its kind of fit.</summary>
/// <param name="Parameters">For a Bayesian fit, the effective number.</param>
internal sealed record Rank(
    FittedModel Fit,
    string Criterion,
    double Parameters,
    double? LogLikelihood,
    double Score,
    double Delta,
    double Weight,
    double CHat
);
