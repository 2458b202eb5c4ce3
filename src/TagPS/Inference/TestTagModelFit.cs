using TagPS.Estimation;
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

    private protected override void Process() =>
        ForEachFit(
            (fit, _) =>
            {
                if (fit is TagBayesFit sampled)
                {
                    Refuse(
                        [nameof(Bootstrap)],
                        "does not apply to a Bayesian fit, which is checked against its own draws. Leave it out."
                    );
                    WriteEach(ByGroup ? sampled.TestFitByGroup(Work) : [sampled.TestFit(Work)]);
                }
                else if (fit is TagFit plain)
                {
                    WriteEach(
                        ByGroup ? plain.TestFitByGroup(Bootstrap, Seed, Work) : [plain.TestFit(Bootstrap, Seed, Work)]
                    );
                }
            }
        );
}
