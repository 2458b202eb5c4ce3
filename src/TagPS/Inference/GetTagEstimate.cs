using TagPS.Estimation;
using TagPS.Inference;

namespace TagPS.Commands;

[Cmdlet(VerbsCommon.Get, "TagEstimate")]
[OutputType(typeof(TagEstimate), typeof(BayesEstimate))]
public sealed class GetTagEstimate : FitCmdlet
{
    private RateFilter filter = new(null);

    [Parameter, ValidateNotNullOrEmpty, SupportsWildcards, ArgumentCompleter(typeof(ParameterCompleter))]
    public string[]? Parameter { get; set; }

    [Parameter]
    public IntervalMethod? Interval { get; set; }

    [Parameter, PlainNumber]
    public double Level { get; set; } = 0.95;

    [Parameter, PlainNumber]
    public double? CHat { get; set; }

    [Parameter, PlainNumber(isCount: true)]
    public int Replicates { get; set; } = 1000;

    [Parameter, PlainNumber(isCount: true)]
    public int Seed { get; set; } = 1;

    private protected override void Begin()
    {
        Refuse(
            Interval == IntervalMethod.Bootstrap ? [] : [nameof(Replicates), nameof(Seed)],
            "is for -Interval Bootstrap. Add that, or leave it out."
        );
        filter = new RateFilter(Parameter);
    }

    private protected override void Process() => ForEachFit(WriteEstimates);

    private protected override void End() => Warn(filter.Complaints);

    private void WriteEstimates(FittedModel fit, double? pipedCHat)
    {
        fit.CheckConverged(Work);
        var options = new IntervalOptions
        {
            ChosenMethod = Interval,
            Level = Level,
            CHat = CHat ?? pipedCHat ?? 1,
            Replicates = Replicates,
            Seed = Seed,
        };
        WriteEach(fit.EstimatesWith(options, row => filter.Passes(row.Parameter, row.Name), Work));
    }
}
