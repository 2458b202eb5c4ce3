using TagPS.Data;

namespace TagPS.Commands;

[Cmdlet(VerbsCommon.Join, "RecoveryMatrix")]
[OutputType(typeof(RecoveryMatrix))]
public sealed class JoinRecoveryMatrix : TagCmdlet
{
    private readonly List<RecoveryMatrix> matrices = [];

    [
        Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ValueFromRemainingArguments = true),
        Alias("InputObject")
    ]
    public object[] Data { get; set; } = [];

    [Parameter, ValidateNotNullOrEmpty]
    public string? GroupBy { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public string[]? Level { get; set; }

    [Parameter]
    public SwitchParameter Add { get; set; }

    private protected override void Begin() =>
        Refuse(GroupBy is null ? [nameof(Level)] : [], "gives the levels of a label. Name that label with -GroupBy.");

    private protected override void Process() => matrices.AddRange(Arguments.Matrices(Data));

    private protected override void End()
    {
        if (Level is not null && Level.Length != matrices.Count)
        {
            throw new TagPSException(
                "WrongLength",
                $"-Level has {Words.Count(Level.Length, "value")}. Give one for each of the {matrices.Count} matrices."
            );
        }
        var labelled = GroupBy is null
            ? matrices
            : [.. matrices.Select((data, i) => data.WithLabel(GroupBy, Level?[i]))];
        var joined = Add ? MatrixOperations.Add(labelled) : MatrixOperations.Join(labelled);
        Warn(Finding.WarningsOf(joined.Account.Findings.Except(matrices.SelectMany(data => data.Account.Findings))));
        var sources = matrices.TrueForAll(data => data.Origin.Recipe is not null)
            ? string.Join(", ", matrices.Select(data => $"({data.Origin.Recipe})"))
            : null;
        WriteObject(joined.WithRecipe(Recipes.Piped(sources, this.Recipe())));
    }
}
