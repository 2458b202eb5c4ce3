using TagPS.Data;
using TagPS.Estimation;
using TagPS.Models;

namespace TagPS.Commands;

/// <summary>A cmdlet that fits models to matrices.</summary>
public abstract class FittingCmdlet : ModelCmdlet
{
    [Parameter(Position = 0), ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ModelCompleter))]
    public object[] Model { get; set; } = [nameof(ModelKind.Mixed)];

    [Parameter(Position = 1, ValueFromPipeline = true), ValidateNotNull, Alias("InputObject")]
    public object[] Data { get; set; } = [];

    [Parameter, PlainNumber(isCount: true)]
    public int? Window { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public string? Name { get; set; }

    private protected TagModel[] Models { get; private set; } = [];

    private protected override void Begin()
    {
        // The first place is the model's, but a matrix is what people often put there.
        var first = Arguments.Items(Model);
        static bool IsData(object? item) =>
            item is RecoveryMatrix or TagRecord || Copies.IsCopyOf<RecoveryMatrix>(item);
        if (!MyInvocation.ExpectingInput && first.TrueForAll(IsData))
        {
            Data = [.. first.OfType<object>(), .. Data];
            Model = [nameof(ModelKind.Mixed)];
        }
        ModelChecks.Require(
            MyInvocation.ExpectingInput || Data.Length > 0,
            "There is nothing to fit. Pipe in a matrix from Import-RecoveryMatrix, or give -Data.",
            "NoData"
        );
        Models = BuildModels(Model, Name);
    }

    /// <summary>The model with the data, or with each of their windows.</summary>
    private protected IEnumerable<(TagModel Model, RecoveryMatrix Data)> FitsOf(TagModel model, RecoveryMatrix data) =>
        Window is { } years ? model.Windows(data, years) : [(model, data)];

    private protected void WarnOfFindings(FittedModel fit) =>
        Warn(fit.Findings.Where(finding => finding.IsWarning).Select(finding => finding.WarningFor(fit.Name)));
}
