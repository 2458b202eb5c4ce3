using TagPS.Models;

namespace TagPS.Commands;

[Cmdlet(VerbsCommon.New, "TagModel")]
[OutputType(typeof(TagModel))]
public sealed class NewTagModel : ModelCmdlet
{
    [Parameter(Position = 0), ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ModelCompleter))]
    public string[] Model { get; set; } = [nameof(ModelKind.Mixed)];

    [Parameter, ValidateNotNullOrEmpty]
    public string? Name { get; set; }

    private protected override void End() => WriteEach(BuildModels([.. Model], Name));
}
