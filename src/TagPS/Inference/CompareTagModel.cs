using TagPS.Estimation;
using TagPS.Inference;

namespace TagPS.Commands;

[Cmdlet(VerbsData.Compare, "TagModel")]
[OutputType(typeof(ComparisonRow), typeof(BayesComparisonRow), typeof(LikelihoodRatioTest))]
public sealed class CompareTagModel : FitCmdlet
{
    private readonly List<FittedModel> fits = [];
    private double? pipedCHat;

    [Parameter]
    public InformationCriterion? Criterion { get; set; }

    [Parameter, PlainNumber]
    public double? CHat { get; set; }

    [Parameter]
    public SwitchParameter LikelihoodRatio { get; set; }

    private protected override void Begin() =>
        Refuse(LikelihoodRatio ? [nameof(Criterion)] : [], "does not apply to -LikelihoodRatio. Give one of them.");

    private protected override void Process() =>
        ForEachFit(
            (fit, cHat) =>
            {
                fits.Add(fit);
                pipedCHat ??= cHat;
            }
        );

    private protected override void End()
    {
        var cHat = CHat ?? (Criterion is null or InformationCriterion.QAICc ? pipedCHat : null);
        if (LikelihoodRatio)
        {
            WriteEach(ModelComparison.TestNested(fits, cHat, Work));
        }
        else
        {
            WriteEach(ModelComparison.Rank(fits, Criterion, cHat, Work));
        }
    }
}
