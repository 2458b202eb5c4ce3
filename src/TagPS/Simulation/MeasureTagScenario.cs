using TagPS.Simulation;

namespace TagPS.Commands;

[Cmdlet(VerbsDiagnostic.Measure, "TagScenario")]
[OutputType(typeof(ExpectedEstimate), typeof(MixingPower))]
public sealed class MeasureTagScenario : ScenarioCmdlet
{
    private RateFilter filter = new(null);

    [Parameter, ValidateNotNullOrEmpty, SupportsWildcards, ArgumentCompleter(typeof(ParameterCompleter))]
    public string[]? Parameter { get; set; }

    [Parameter, PlainNumber]
    public double? TargetCV { get; set; }

    [Parameter]
    public SwitchParameter Power { get; set; }

    [Parameter, PlainNumber]
    public double Alpha { get; set; } = 0.05;

    private protected override void Begin()
    {
        Refuse(Power ? [nameof(Parameter), nameof(TargetCV)] : [], "does not apply to -Power. Give one of them.");
        Refuse(Power ? [] : [nameof(Alpha)], "is for -Power. Add that, or leave it out.");
        filter = new RateFilter(Parameter);
    }

    // Nobody aims for a CV of 100% or more, so from 1 up the target is a percentage, like RelativeSE.
    private protected override void Process() =>
        ForEach(Scenarios, scenario =>
            WriteEach<object>(
                Power
                    ? ModelsFor(scenario, scenario.AlternativeKind)
                        .Select(model => scenario.MeasurePower(model, Alpha, Work))
                    : scenario.Measure(
                        ModelsFor(scenario, scenario.Truth.Kind),
                        TargetCV >= 1 ? TargetCV / 100 : TargetCV,
                        filter.Passes,
                        Work
                    )
            )
        );

    private protected override void End() => Warn(filter.Complaints);
}
