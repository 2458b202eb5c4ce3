using TagPS.Data;
using TagPS.Estimation;
using TagPS.Models;

namespace TagPS.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "TagModelFit")]
[OutputType(typeof(TagFit))]
public sealed class InvokeTagModelFit : FittingCmdlet
{
    private protected override void Process() =>
        ForEach(Arguments.Matrices(Data), data =>
            ForEach(Models, model => ForEach(FitsOf(model, data), each => Fit(each.Model, each.Data)))
        );

    private void Fit(TagModel model, RecoveryMatrix data)
    {
        var fit = model.Fit(data, Work.Cancellation);
        WarnOfFindings(fit);

        // A fit that did not converge gets an error, and is still written for the user to inspect.
        ForEach([fit], each => each.RequireConverged());
        WriteObject(fit);
    }
}
