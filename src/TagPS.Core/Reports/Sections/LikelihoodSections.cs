using TagPS.Estimation;
using TagPS.Inference;

namespace TagPS.Reports;

/// <summary>What a report says only of maximum-likelihood fits.</summary>
internal sealed class LikelihoodSections(TagFit fit) : MethodSections
{
    public override string ParametersHeader => "Parameters";

    public override int ParametersDecimals => 0;

    public override string HowEstimated =>
        "These come from the standard error on the log or logit scale, "
        + "or for an estimate that is at a bound or leans on one, from the profile likelihood.";

    public override bool IsSaturated => fit.PValue is null;

    public override TagFit ByLikelihood => fit;

    public override IEnumerable<Rank> Compare(List<FittedModel> converged, Results results, Work work) =>
        ModelComparison.Compare(converged.Cast<TagFit>(), results.Criterion, results.CHat, work).Select(RankOf);

    public override string FitFigures(LackOfFit test, double p) =>
        test.IsSimulated
            ? $"by simulation, {Words.PValue(p)}"
            : $"chi-square {Words.Fixed(fit.ChiSquare, 2)} on {fit.DegreesOfFreedom} df, {Words.PValue(p)}";

    private static Rank RankOf(ComparisonRow row) =>
        new(row.Fit, row.Criterion, row.ParameterCount, row.LogLikelihood, row.Score, row.Delta, row.Weight, row.CHat);
}
