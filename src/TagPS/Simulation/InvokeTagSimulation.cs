using TagPS.Data;
using TagPS.Simulation;

namespace TagPS.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "TagSimulation")]
[OutputType(typeof(SimulationSummary), typeof(PSObject), typeof(RecoveryMatrix))]
public sealed class InvokeTagSimulation : ScenarioCmdlet
{
    [Parameter, PlainNumber(isCount: true)]
    public int Replicates { get; set; } = 1000;

    [Parameter, PlainNumber(isCount: true)]
    public int Seed { get; set; } = 1;

    [Parameter, PlainNumber(isCount: true)]
    public int ThrottleLimit { get; set; } = Environment.ProcessorCount;

    [Parameter, PlainNumber(isCount: true)]
    public long FirstReplicate { get; set; } = 1;

    [Parameter]
    public SwitchParameter Raw { get; set; }

    [Parameter]
    public SwitchParameter DataOnly { get; set; }

    private SimulationOptions Options =>
        new()
        {
            Replicates = Replicates,
            Seed = Seed,
            ThrottleLimit = ThrottleLimit,
            FirstReplicate = FirstReplicate,
        };

    private protected override void Begin() =>
        Refuse(
            DataOnly ? [nameof(Raw), nameof(Model), .. ModelParameters] : [],
            "does not apply to -DataOnly, which fits nothing. Give one of them."
        );

    private protected override void Process() => ForEach(Scenarios, DataOnly ? WriteData : Simulate);

    private void Simulate(TagScenario scenario)
    {
        var models = ModelsFor(scenario, scenario.Truth.Kind);
        if (Raw)
        {
            var rows = RawReplicates.Rows(new Simulator(scenario, models, Options, Work), Work);
            WriteEach(rows.Select(row => WithProperties(new PSObject(), row)));
        }
        else
        {
            WriteEach(Simulator.Run(scenario, models, Options, Work));
        }
    }

    /// <summary>Each matrix carries, as properties, the outside estimates and planted returns drawn with it.</summary>
    private void WriteData(TagScenario scenario)
    {
        var replicate = FirstReplicate;
        foreach (var draw in Simulator.Draw(scenario, Options))
        {
            var outside = Simulator.DrawOutside(scenario, Seed, replicate++);
            var properties = outside.Select(drawn => (drawn.Setting, (object?)drawn.Rate.ToString())).ToList();
            if (draw.PlantedReturned.Count > 0)
            {
                properties.Add((nameof(PlantedReturned), draw.PlantedReturned.ToArray()));
            }
            WriteObject(WithProperties(PSObject.AsPSObject(draw.Data), properties));
        }
    }

    private static PSObject WithProperties(PSObject item, IEnumerable<(string Name, object? Value)> properties)
    {
        foreach (var (name, value) in properties)
        {
            item.Properties.Add(new PSNoteProperty(name, value), preValidated: true);
        }
        return item;
    }
}
