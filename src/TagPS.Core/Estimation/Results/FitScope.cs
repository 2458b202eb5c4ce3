using TagPS.Data;

namespace TagPS.Estimation;

/// <summary>The data whose fit is tested together, and the number of parameters that they pay for.</summary>
/// <param name="Labels">Their group; null for all the data.</param>
internal sealed record FitScope(Labels? Labels, int Parameters)
{
    public string? Group => Labels?.Text;

    public static FitScope Whole(FittedModel fit) => new(null, fit.FreedomFromCounts);
}
