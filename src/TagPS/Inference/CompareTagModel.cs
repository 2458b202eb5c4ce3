using TagPS.Estimation;
using TagPS.Inference;

namespace TagPS.Commands;

[Cmdlet(VerbsData.Compare, "TagModel")]
[OutputType(typeof(ComparisonRow), typeof(LikelihoodRatioTest))]
public sealed class CompareTagModel : FitCmdlet
{
    private readonly List<TagFit> fits = [];

    [Parameter]
    public InformationCriterion? Criterion { get; set; }

    [Parameter]
    public double? CHat { get; set; }

    [Parameter]
    public SwitchParameter LikelihoodRatio { get; set; }

    private protected override void Begin() => Refuse(LikelihoodRatio ? [nameof(Criterion)] : [], "does not apply to -LikelihoodRatio. Give one of them.");

    private protected override void Process() => fits.AddRange(Fit);

    private protected override void End() => WriteEach<object>(LikelihoodRatio
        ? Inference.LikelihoodRatio.TestNested(fits, CHat ?? 1, Work)
        : ModelComparison.Compare(fits, Criterion, CHat, Work));
}
