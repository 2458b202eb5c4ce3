using TagPS.Data;

namespace TagPS.Estimation;

/// <summary>The normal log-likelihood of the outside estimates. It works in the parameters' own units.</summary>
internal sealed class OutsideSum : ComponentSum
{
    private readonly TapeEvaluator tape;
    private readonly int start;
    private readonly int[] parameters;
    private readonly double[] units;
    private readonly double[] estimates;
    private readonly double[] errors;

    /// <summary>All of the estimates, or none.</summary>
    private int inUse;

    public OutsideSum(OutsideEstimates outside, TapeEvaluator tape)
    {
        this.tape = tape;
        start = outside.Start;
        inUse = outside.Length;
        parameters = Array.ConvertAll(outside.Measured, measured => measured.FreeIndex);
        var own = Array.ConvertAll(outside.Measured, outside.ParameterOf);
        units = Array.ConvertAll(own, parameter => parameter.Unit);
        estimates = Array.ConvertAll(own, parameter => parameter.Outside!.Value / parameter.Unit);
        errors = Array.ConvertAll(own, parameter => parameter.Outside!.Error / parameter.Unit);
    }

    public override void Load(ReadOnlySpan<double> data, Labels? group)
    {
        inUse = group is null ? parameters.Length : 0;
        for (var k = 0; k < parameters.Length; k++)
        {
            estimates[k] = data[start + k] / units[k];
        }
    }

    public override double Evaluate()
    {
        double chiSquare = 0;
        for (var k = 0; k < inUse; k++)
        {
            chiSquare += ChiSquare(k);
        }
        return -0.5 * chiSquare;
    }

    public override void Differentiate(double[] sensitivities)
    {
        for (var k = 0; k < inUse; k++)
        {
            sensitivities[SlotOf(k)] -= Precision(k) * (tape.Values[SlotOf(k)] - estimates[k]);
        }
    }

    public override void Differentiate(double[] sensitivities, InformationKind kind, SquareMatrix half)
    {
        Differentiate(sensitivities);
        for (var k = 0; k < inUse; k++)
        {
            half[parameters[k], parameters[k]] += 0.5 * Precision(k);
        }
    }

    public override void Predict(Span<double> predicted)
    {
        for (var k = 0; k < parameters.Length; k++)
        {
            predicted[start + k] = tape.Values[SlotOf(k)] * units[k];
        }
    }

    /// <summary>The densities are without their constants, as in the log-likelihood.</summary>
    public override int Chances(ReadOnlySpan<double> predicted, Span<double> chances)
    {
        for (var k = 0; k < parameters.Length; k++)
        {
            chances[k] = Math.Exp(-0.5 * ChiSquare(k));
        }
        return parameters.Length;
    }

    private int SlotOf(int estimate) => parameters[estimate] + 1;

    private double Precision(int estimate) => 1 / (errors[estimate] * errors[estimate]);

    private double ChiSquare(int estimate)
    {
        var score = (tape.Values[SlotOf(estimate)] - estimates[estimate]) / errors[estimate];
        return score * score;
    }
}
