using TagPS.Estimation;
using TagPS.Inference;

namespace TagPS.Commands;

[Cmdlet(VerbsCommon.Get, "TagEstimate")]
[OutputType(typeof(TagEstimate))]
public sealed class GetTagEstimate : FitCmdlet
{
    private RateFilter filter = new(null);

    [Parameter, ValidateNotNullOrEmpty, SupportsWildcards, ArgumentCompleter(typeof(ParameterCompleter))]
    public string[]? Parameter { get; set; }

    [Parameter]
    public IntervalMethod Interval { get; set; }

    [Parameter]
    public double Level { get; set; } = 0.95;

    [Parameter]
    public double CHat { get; set; } = 1;

    [Parameter]
    public int Replicates { get; set; } = 1000;

    [Parameter]
    public int Seed { get; set; } = 1;

    private protected override void Begin()
    {
        Refuse(Interval == IntervalMethod.Bootstrap ? [] : [nameof(Replicates)], "is for -Interval Bootstrap. Add that, or leave it out.");
        filter = new RateFilter(Parameter);
    }

    private protected override void Process() => ForEach(Fit, fit => WriteEach(fit.GetEstimates(
        new IntervalOptions { Method = Interval, Level = Level, CHat = CHat, Replicates = Replicates, Seed = Seed },
        estimate => filter.Passes(estimate.Parameter, estimate.Name),
        Work)));

    private protected override void End() => Warn(filter.Complaints);
}
