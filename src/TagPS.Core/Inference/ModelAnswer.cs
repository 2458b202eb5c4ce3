using TagPS.Estimation;
using TagPS.Models;

namespace TagPS.Inference;

/// <summary>What one model says of one rate.</summary>
/// <param name="Status">Null if the model has no such rate.</param>
internal sealed record ModelAnswer(double Value, double Error, string? Status, double Weight = 0)
{
    public bool IsAtCeiling { get; private init; }

    /// <param name="targets">As <see cref="AveragedRates"/> gives them.</param>
    public static ModelAnswer[] Of(TagFit fit, Quantity[] targets)
    {
        var plan = new Plan(fit.Plan.Paths, targets.Select(target => AveragedRates.In(fit, target)));
        var uncertainty = fit.Resume(plan).Uncertainty;
        return [.. Enumerable.Range(0, targets.Length).Select(AnswerFor)];

        ModelAnswer AnswerFor(int t)
        {
            var (value, error, status) = uncertainty.Of(t);
            if (plan.Quantities[t].Formula.IsMissing)
            {
                return new ModelAnswer(double.NaN, 0, null);
            }

            var isAtCeiling = !plan.Structure.Confounded[t] && uncertainty.RestsOnCeiling(t);
            return new ModelAnswer(value, double.IsNaN(error) ? 0 : error, status) { IsAtCeiling = isAtCeiling };
        }
    }
}
