using System.Collections;
using TagPS.Data;
using TagPS.Estimation;
using TagPS.Models;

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
        static string PriorText(object? value, string _) =>
            string.Join(", ", Arguments.Items(value).Select(Arguments.Text));
        options = new BayesOptions
        {
            Priors = Arguments.Map(Prior, PriorText, "-Prior") ?? [],
            Chains = Chains,
            Draws = Draws,
            WarmUp = WarmUp,
            Seed = Seed,
            ThrottleLimit = ThrottleLimit,
        };
        options.Check();
    }

    private protected override void Process() => ForEach(Arguments.Matrices(Data), FitModels);

    private void FitModels(RecoveryMatrix data)
    {
        var wanted = Models.SelectMany(model => FitsOf(model, data)).ToList();
        var shared = BayesFitting.Share(options, wanted, Work.Cancellation);
        var jobs = wanted.Zip(shared, (fit, own) => (fit.Model, fit.Data, Options: own));
        ForEach(jobs, job => Fit(job.Model, job.Data, job.Options));
    }

    private void Fit(TagModel model, RecoveryMatrix data, BayesOptions own)
    {
        var fit = model.FitBayes(data, own, Work);
        WarnOfFindings(fit);
        WriteObject(fit);
    }
}
