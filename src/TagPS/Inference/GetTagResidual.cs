using TagPS.Estimation;

namespace TagPS.Commands;

[Cmdlet(VerbsCommon.Get, "TagResidual")]
[OutputType(typeof(TagResidual))]
public sealed class GetTagResidual : FitCmdlet
{
    [Parameter]
    public SwitchParameter IncludeNeverSeen { get; set; }

    private protected override void Process() => ForEachFit((fit, _) => WriteResiduals(fit));

    private void WriteResiduals(FittedModel fit)
    {
        fit.CheckConverged(Work);
        WriteEach(fit.GetResiduals(IncludeNeverSeen));
    }
}
