using TagPS.Estimation;

namespace TagPS.Commands;

[Cmdlet(VerbsCommon.Get, "TagResidual")]
[OutputType(typeof(TagResidual))]
public sealed class GetTagResidual : FitCmdlet
{
    [Parameter]
    public SwitchParameter IncludeNeverSeen { get; set; }

    private protected override void Process() =>
        ForEachFit(
            (fit, _) =>
            {
                var sampled = fit as TagBayesFit;
                sampled?.WarnUnlessConverged(Work);
                WriteEach(sampled?.GetResiduals(IncludeNeverSeen) ?? ((TagFit)fit).GetResiduals(IncludeNeverSeen));
            }
        );
}
