using TagPS.Estimation;
using TagPS.Inference;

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
)
{
    public static List<Rank> Of(List<FittedModel> converged, Results results, Work work)
    {
        if (converged.Count == 0)
        {
            return [];
        }
        if (converged[0] is TagBayesFit)
        {
            Intervals.RequireNoCHat(results.CHat);
            return [.. BayesComparison.Compare(converged.Cast<TagBayesFit>(), work).Select(Of)];
        }
        return [.. ModelComparison.Compare(converged.Cast<TagFit>(), results.Criterion, results.CHat, work).Select(Of)];
    }

    private static Rank Of(ComparisonRow row) =>
        new(row.Fit, row.Criterion, row.ParameterCount, row.LogLikelihood, row.Score, row.Delta, row.Weight, row.CHat);

    private static Rank Of(BayesComparisonRow row) =>
        new(row.Fit, row.Criterion, row.EffectiveParameters, null, row.Score, row.Delta, row.Weight, CHat: 1);
}
