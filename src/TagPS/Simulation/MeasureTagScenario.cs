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

    private protected override void Process() => ForEach(Scenarios, Power ? WritePower : WritePrecision);

    private protected override void End() => Warn(filter.Complaints);

    private void WritePower(TagScenario scenario)
    {
        var models = ModelsFor(scenario, scenario.AlternativeKind);
        WriteEach(models.Select(model => scenario.MeasurePower(model, Alpha, Work)));
    }

    private void WritePrecision(TagScenario scenario)
    {
        // Nobody aims for a CV of 100% or more, so from 1 up the target is a percentage, like RelativeSE.
        var target = TargetCV >= 1 ? TargetCV / 100 : TargetCV;
        var models = ModelsFor(scenario, scenario.Truth.Kind);
        WriteEach(scenario.Measure(models, target, filter.Passes, Work));
    }
}
