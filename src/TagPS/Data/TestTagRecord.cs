using TagPS.Data;

namespace TagPS.Commands;

[Cmdlet(VerbsDiagnostic.Test, "TagRecord", DefaultParameterSetName = PipelineSet)]
[OutputType(typeof(RecordProblem))]
public sealed class TestTagRecord : RecordCmdlet
{
    private RecordChecker checker = new();

    private protected override Action<TagRecord> Start(TabulationOptions options)
    {
        checker = new RecordChecker(options);
        return checker.Check;
    }

    private protected override void Finish()
    {
        checker.Review(Work);
        WriteEach(checker.Faults);
    }
}
