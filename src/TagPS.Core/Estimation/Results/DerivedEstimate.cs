namespace TagPS.Estimation;

/// <summary>A quantity that a fit does not report of itself, such as the exploitation at one age.</summary>
/// <param name="Row">With the error and the interval that it would have among the fit's own rows.</param>
/// <param name="Draws">Null from a fit that has none.</param>
internal sealed record DerivedEstimate(TagEstimate Row, double[]? Draws = null);
