using TagPS.Data;

namespace TagPS.Commands;

[Cmdlet(VerbsCommon.New, "RecoveryMatrix")]
[OutputType(typeof(RecoveryMatrix))]
public sealed class NewRecoveryMatrix : PartsCmdlet
{
    [Parameter(Mandatory = true, Position = 0)]
    public object[] Tagged { get; set; } = [];

    [Parameter(Mandatory = true, Position = 1), AllowNull]
    public object?[] Recovered { get; set; } = [];

    [Parameter, PlainNumber(isCount: true)]
    public int FirstYear { get; set; } = 1;

    private protected override void End()
    {
        var items = Arguments.Items(Recovered);
        // PowerShell flattens a list that has only one row.
        var rows = Tagged.Length == 1 && !items.Exists(Arguments.IsList) ? [items] : items.ConvertAll(Arguments.Items);
        var counts = rows.Select(
            (row, i) =>
                Arguments.Wholes(i == 0 ? row : row.SkipWhile(count => count is null), $"-Recovered, row {i + 1},")!
        );
        WriteObject(
            MatrixBuilder
                .FromArrays(Arguments.Wholes(Tagged, "-Tagged")!, [.. counts], FirstYear, Parts() ?? [1])
                .WithRecipe(this.Recipe())
        );
    }
}
