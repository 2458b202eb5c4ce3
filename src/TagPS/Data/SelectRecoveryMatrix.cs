using System.Collections;
using TagPS.Data;

namespace TagPS.Commands;

[Cmdlet(VerbsCommon.Select, "RecoveryMatrix")]
[OutputType(typeof(RecoveryMatrix))]
public sealed class SelectRecoveryMatrix : TagCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true), Alias("InputObject")]
    public object[] Data { get; set; } = [];

    [Parameter, PlainNumber(isCount: true)]
    public int? FromYear { get; set; }

    [Parameter, PlainNumber(isCount: true)]
    public int? ToYear { get; set; }

    [Parameter, ValidateNotNullOrEmpty, PlainNumber(isList: true, isCount: true)]
    public int[]? Age { get; set; }

    [Parameter]
    public Reward? Reward { get; set; }

    [Parameter]
    public SwitchParameter ByYear { get; set; }

    [Parameter]
    public SwitchParameter PoolFates { get; set; }

    [Parameter]
    public SwitchParameter PoolAges { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public IDictionary? Group { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(LabelCompleter))]
    public string[]? PoolGroups { get; set; }

    private protected override void Process() => ForEach(Arguments.Matrices(Data), WriteSelection);

    private void WriteSelection(RecoveryMatrix data)
    {
        var recipe = Recipes.Piped(data.Origin.Recipe, this.Recipe());
        data = GroupArguments.Levels(Group) is { } levels ? data.SelectGroups(levels) : data;
        data = Age is null ? data : data.SelectAges(Age);
        data = Reward is { } reward ? data.SelectReward(reward) : data;
        data = data.SelectYears(FromYear, ToYear);
        data = ByYear ? data.ByYear() : data;
        data = PoolFates ? data.PoolFates() : data;
        data = PoolGroups is null ? data : data.PoolGroups(PoolGroups);
        data = PoolAges ? data.PoolAges() : data;
        WriteObject(data.WithRecipe(recipe));
    }
}
