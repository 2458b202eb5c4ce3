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
        if (fits.Exists(fit => fit is TagBayesFit))
        {
            ModelComparison.RequireSameData(fits);
            string[] refused =
            [
                nameof(CHat),
                nameof(LikelihoodRatio),
                .. Criterion == InformationCriterion.WAIC ? Array.Empty<string>() : [nameof(Criterion)],
            ];
            Refuse(refused, "does not apply to Bayesian fits, which are ranked by WAIC. Leave it out.");
            WriteEach(BayesComparison.Compare(fits.Cast<TagBayesFit>(), Work));
            return;
        }

        var plain = fits.Cast<TagFit>();
        var cHat = CHat ?? (Criterion is null or InformationCriterion.QAICc ? pipedCHat : null);
        WriteEach<object>(
            LikelihoodRatio
                ? Inference.LikelihoodRatio.TestNested(plain, cHat ?? 1, Work)
                : ModelComparison.Compare(plain, Criterion, cHat, Work)
        );
    }
}
