using TagPS.Inference;

namespace TagPS.Commands;

[Cmdlet(VerbsDiagnostic.Test, "TagModelFit")]
[OutputType(typeof(FitTest), typeof(PredictiveCheck))]
public sealed class TestTagModelFit : FitCmdlet
{
    [Parameter, PlainNumber(isCount: true)]
    public int Bootstrap { get; set; }

    [Parameter, PlainNumber(isCount: true)]
    public int Seed { get; set; } = 1;

    [Parameter]
    public SwitchParameter ByGroup { get; set; }

    private protected override void Begin() =>
        Refuse(
            Bootstrap > 0 ? [] : [nameof(Seed)],
            "is for -Bootstrap: without it, the test is the same on every run. Add that, or leave it out."
        );

    private protected override void Process()
    {
        int? bootstrap = IsGiven(nameof(Bootstrap)) ? Bootstrap : null;
        ForEachFit((fit, _) => WriteEach(FitChecks.Of(fit, ByGroup, bootstrap, Seed, Work)));
    }
}
