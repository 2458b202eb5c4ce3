using TagPS.Data;
using TagPS.Estimation;

namespace TagPS.Inference;

/// <summary>Divides a fit among its groups, for a test of each.</summary>
internal static class GroupFit
{
    /// <summary>
    /// A parameter that groups share is charged to each by its share of the information, which is its leverage.
    /// The shares add up to the model's parameters, and each is rounded to a whole number.
    /// </summary>
    public static List<FitScope> Each(FittedModel fit)
    {
        var plan = fit.Plan;
        var size = fit.Point.Length;
        var likelihood = new Likelihood(plan);
        // Away from any bound, every parameter that the design can identify has information.
        var point = plan.Structure.InteriorPoint;
        likelihood.Evaluate(point);
        var expected = plan.ExpectedData(likelihood.Predict());
        likelihood.Differentiate(InformationKind.Expected);
        var sweep = new Sweep(size);
        var inverse = new SquareMatrix(size);
        sweep.Run(likelihood.Information, [.. point.Select(_ => true)], 1e-12, 0);
        sweep.Invert(inverse);
        return [.. fit.Data.GroupLabels.Select(Of)];

        FitScope Of(Labels group)
        {
            likelihood.Load(expected, group);
            likelihood.Evaluate(point);
            likelihood.Differentiate(InformationKind.Observed);
            double leverage = 0;
            for (var i = 0; i < size; i++)
            {
                for (var j = 0; j < size; j++)
                {
                    leverage += inverse[i, j] * likelihood.Information[i, j];
                }
            }
            return new FitScope(group, (int)Math.Round(leverage));
        }
    }
}
