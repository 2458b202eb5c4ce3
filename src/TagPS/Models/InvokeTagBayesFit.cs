using System.Collections;
using TagPS.Estimation;

namespace TagPS.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "TagBayesFit")]
[OutputType(typeof(TagBayesFit))]
public sealed class InvokeTagBayesFit : FittingCmdlet
{
    private BayesOptions options = new();

    [Parameter, ValidateNotNull]
    public IDictionary? Prior { get; set; }

    [Parameter, PlainNumber(isCount: true)]
    public int Chains { get; set; } = 4;

    [Parameter, PlainNumber(isCount: true)]
    public int Draws { get; set; } = 1000;

    [Parameter, PlainNumber(isCount: true)]
    public int? WarmUp { get; set; }

    [Parameter, PlainNumber(isCount: true)]
    public int Seed { get; set; } = 1;

    [Parameter, PlainNumber(isCount: true)]
    public int ThrottleLimit { get; set; } = Environment.ProcessorCount;

    private protected override void Begin()
    {
        base.Begin();
        var priors = Arguments.Map(
            Prior,
            (text, _) => string.Join(", ", Arguments.Items(text).Select(Arguments.Text)),
            "-Prior"
        ) ?? [];
        options = new BayesOptions
        {
            Priors = priors,
            Chains = Chains,
            Draws = Draws,
            WarmUp = WarmUp,
            Seed = Seed,
            ThrottleLimit = ThrottleLimit,
        };
        options.Check();
    }

    private protected override void Process() => ForEach(Arguments.Matrices(Data), data =>
        {
            var wanted = Models.SelectMany(model => FitsOf(model, data)).ToList();
            ForEach(wanted.Zip(BayesFitting.Share(options, wanted, Work.Cancellation)), each =>
            {
                var fit = each.First.Model.FitBayes(each.First.Data, each.Second, Work);
                Warn(
                    fit.Warnings.Select(warning =>
                        warning.StartsWith(fit.Name + " ", StringComparison.Ordinal)
                            ? warning
                            : $"{fit.Name}: {warning}"
                    )
                );
                WriteObject(fit);
            });
        });
}
