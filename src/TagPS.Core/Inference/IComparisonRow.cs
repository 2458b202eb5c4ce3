using TagPS.Estimation;

namespace TagPS.Inference;

/// <summary>
/// A row of a comparison, however its fit was made. Wherever a fit is taken, such a row can stand for it.
/// </summary>
internal interface IComparisonRow
{
    FittedModel Fit { get; }
}
