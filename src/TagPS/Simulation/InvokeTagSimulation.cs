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

    private protected override void Process() => ForEach(Scenarios, scenario =>
        {
            if (DataOnly)
            {
                WriteEach(
                    Simulator
                        .Draw(scenario, Options)
                        .Select(
                            (draw, i) =>
                                WithProperties(
                                    PSObject.AsPSObject(draw.Data),
                                    [
                                        .. Simulator
                                            .DrawOutside(scenario, Seed, FirstReplicate + i)
                                            .Select(drawn => (drawn.Setting, (object?)drawn.Rate.ToString())),
                                        .. draw.PlantedReturned.Count > 0
                                            ? [(nameof(PlantedReturned), draw.PlantedReturned.ToArray())]
                                            : Array.Empty<(string, object?)>(),
                                    ]
                                )
                        )
                );
                return;
            }
            var models = ModelsFor(scenario, scenario.Truth.Kind);
            WriteEach<object>(
                Raw
                    ? RawReplicates
                        .Rows(new Simulator(scenario, models, Options, Work), Work)
                        .Select(row => WithProperties(new PSObject(), row))
                    : Simulator.Run(scenario, models, Options, Work)
            );
        });

    private static PSObject WithProperties(PSObject item, IEnumerable<(string Name, object? Value)> properties)
    {
        foreach (var (name, value) in properties)
        {
            item.Properties.Add(new PSNoteProperty(name, value), preValidated: true);
        }
        return item;
    }
}
