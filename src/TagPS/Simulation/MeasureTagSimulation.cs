using TagPS.Simulation;

namespace TagPS.Commands;

[Cmdlet(VerbsDiagnostic.Measure, "TagSimulation")]
[OutputType(typeof(SimulationSummary))]
public sealed class MeasureTagSimulation : TagCmdlet
{
    private readonly RawReplicates replicates = new();

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    public PSObject[] InputObject { get; set; } = [];

    private protected override bool NeedsAllInput => true;

    private protected override void Process() =>
        Array.ForEach(InputObject, row =>
            replicates.Add(column => row.Properties[column] is { } property ? Arguments.Text(property.Value) : null)
        );

    private protected override void End()
    {
        if (replicates.Repeats > 0)
        {
            WriteWarning(
                $"{Words.Count(replicates.Repeats, "row")} repeated the seed and number of another, and counted once. "
                    + "Give each run its own -FirstReplicate."
            );
        }
        WriteEach(replicates.Summarise(Work));
    }
}
