using TagPS.Files;

namespace TagPS.Commands;

[Cmdlet(VerbsCommon.Get, "TagColumn", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(TagColumn))]
public sealed class GetTagColumn : RecordFileCmdlet
{
    private protected override void End() =>
        WriteEach(
            RecoveryPath is null && RecoveryWorksheet is null
                ? Files.SelectMany(file => TagColumns.Of(file, Import, Work))
                : TagColumns.Of(Files, RecoveryFiles, Import, Work)
        );
}
