namespace TagPS.Estimation;

/// <summary>
/// Standard errors take a parameter at a bound as known. A quantity leans on that bound if it is made from such a
/// parameter, or if its error would be clearly larger were the parameter free.
/// </summary>
internal static class Leaning
{
    private const double ClearlyLarger = 1.05;

    /// <summary>
    /// For each quantity, the factor by which freeing those parameters widens its error; NaN if it leans on none.
    /// </summary>
    public static double[] Of(Plan plan, Fitter fitter)
    {
        var point = fitter.Point;
        var size = fitter.Point.Length;
        var atBound = point
            .Select((value, i) => value <= plan.Parameters[i].Lower || value >= plan.Parameters[i].Upper)
            .ToArray();
        var hasRunOff = fitter.Uncertainty.HasRunOff;
        if (!atBound.Contains(true) && !hasRunOff)
        {
            return Array.ConvertAll(plan.QuantitySlots, _ => double.NaN);
        }
        // Only the expected information is sure to be positive at a bound.
        var likelihood = new Likelihood(plan);
        likelihood.Evaluate(point);
        likelihood.Differentiate(InformationKind.Expected);
        SquareMatrix Covariance(Func<int, bool> isFree)
        {
            var sweep = new Sweep(size);
            var inverse = new SquareMatrix(size);
            sweep.Run(likelihood.Information, [.. Enumerable.Range(0, size).Select(isFree)], 1e-11, 1e-9);
            sweep.Invert(inverse);
            return inverse;
        }
        var held = Covariance(i => !atBound[i]);
        var freed = Covariance(i => !plan.Parameters[i].IsAtCeiling(point[i]));
        var bounded = Array.ConvertAll(atBound, isAtBound => isAtBound ? 1.0 : 0);
        likelihood.EvaluateQuantities(point);
        return Array.ConvertAll(plan.QuantitySlots, Widening);

        double Widening(int slot)
        {
            var tape = likelihood.Tape;
            var widening = Math.Sqrt(tape.Covariance(slot, slot, freed) / tape.Covariance(slot, slot, held));
            var isMadeOfOne =
                tape.Reach(slot, bounded) > 0
                || (hasRunOff && fitter.Likelihood.Tape.LinksBeneath(slot) != HeldLinks.None);
            var leans = isMadeOfOne || widening > ClearlyLarger;
            if (!leans)
            {
                return double.NaN;
            }
            return widening > 1 ? widening : 1;
        }
    }
}
