using TagPS.Data;

namespace TagPS.Commands;

[Cmdlet(VerbsCommon.Join, "RecoveryMatrix")]
[OutputType(typeof(RecoveryMatrix))]
public sealed class JoinRecoveryMatrix : TagCmdlet
{
    private readonly List<RecoveryMatrix> matrices = [];

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ValueFromRemainingArguments = true), Alias("InputObject")]
    public RecoveryMatrix[] Data { get; set; } = [];

    private protected override void Process() => matrices.AddRange(Data);

    private protected override void End() => WriteObject(MatrixOperations.Join(matrices));
}
