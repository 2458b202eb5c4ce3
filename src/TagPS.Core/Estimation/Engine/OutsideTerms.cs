namespace TagPS.Estimation;

/// <summary>
/// The part of a likelihood that comes from outside estimates: each is a normal observation of one parameter.
/// </summary>
internal sealed class OutsideTerms
{
    private readonly Plan plan;
    private readonly int[] parameters;

    /// <summary>The estimates and their errors, in the parameters' own units.</summary>
    private readonly double[] values,
        errors;

    private int inUse;

    public OutsideTerms(Plan plan)
    {
        this.plan = plan;
        inUse = plan.Measured.Length;
        parameters = Array.ConvertAll(plan.Measured, measured => measured.FreeIndex);
        values = Array.ConvertAll(parameters, i => plan.Parameters[i].Outside!.Value / plan.Parameters[i].Unit);
        errors = Array.ConvertAll(parameters, i => plan.Parameters[i].Outside!.Error / plan.Parameters[i].Unit);
    }

    /// <param name="estimates">In reported units. Any that it lacks are as the model states them.</param>
    public void Load(ReadOnlySpan<double> estimates, bool areCounted)
    {
        inUse = areCounted ? parameters.Length : 0;
        for (var k = 0; k < parameters.Length; k++)
        {
            var parameter = plan.Parameters[parameters[k]];
            values[k] = (k < estimates.Length ? estimates[k] : parameter.Outside!.Value) / parameter.Unit;
        }
    }

    public double ChiSquare(ReadOnlySpan<double> point)
    {
        double sum = 0;
        for (var k = 0; k < inUse; k++)
        {
            sum += ChiSquare(k, point);
        }
        return sum;
    }

    /// <summary>The part of that sum that is one estimate's.</summary>
    public double ChiSquare(int estimate, ReadOnlySpan<double> point)
    {
        var gap = (point[parameters[estimate]] - values[estimate]) / errors[estimate];
        return gap * gap;
    }

    /// <param name="halfInformation">The matrix to which its transpose is still to be added.</param>
    public void Differentiate(ReadOnlySpan<double> point, Span<double> gradient, SquareMatrix? halfInformation)
    {
        for (var k = 0; k < inUse; k++)
        {
            var i = parameters[k];
            var precision = 1 / (errors[k] * errors[k]);
            gradient[i] -= precision * (point[i] - values[k]);
            halfInformation?[i, i] += 0.5 * precision;
        }
    }
}
