using TagPS.Data;
using TagPS.Estimation;
using TagPS.Models;

namespace TagPS.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "TagModelFit")]
[OutputType(typeof(TagFit))]
public sealed class InvokeTagModelFit : ModelCmdlet
{
    private TagModel[] models = [];

    [Parameter(Position = 0), ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ModelCompleter))]
    public object[] Model { get; set; } = [nameof(ModelKind.Mixed)];

    [Parameter(Mandatory = true, Position = 1, ValueFromPipeline = true), Alias("InputObject")]
    public RecoveryMatrix[] Data { get; set; } = [];

    [Parameter]
    public int? Window { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public string? Name { get; set; }

    private protected override void Begin() => models = BuildModels(Model, Name);

    private protected override void Process() => ForEach(Data, data => ForEach(models, model =>
        ForEach(Window is { } years ? model.Windows(data, years) : [(model, data)], each => Fit(each.Model, each.Data))));

    private void Fit(TagModel model, RecoveryMatrix data)
    {
        var fit = model.Fit(data, Work.Cancellation);
        Warn(fit.Warnings, fit.Converged ? fit.Name : null);
        ForEach([fit], each => each.RequireConverged());
        WriteObject(fit);
    }
}
