using TagPS.Inference;

namespace TagPS.Commands;

[Cmdlet(VerbsDiagnostic.Test, "TagModelFit")]
[OutputType(typeof(FitTest))]
public sealed class TestTagModelFit : FitCmdlet
{
    [Parameter]
    public int Bootstrap { get; set; }

    [Parameter]
    public int Seed { get; set; } = 1;

    private protected override void Process() => ForEach(Fit, fit => WriteObject(fit.TestFit(Bootstrap, Seed, Work)));
}
