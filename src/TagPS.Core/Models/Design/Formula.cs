namespace TagPS.Models;

internal enum Operation : byte
{
    Parameter,
    Add,
    Multiply,
    Decay,
    MeanSurvival,
    Exp,
    Logistic,
    Log,
}

/// <summary>One operation on one or two formulas, or a free parameter.</summary>
internal sealed class Term(Operation operation, Formula left = default, Formula right = default, int parameter = -1)
{
    public Operation Operation => operation;

    public Formula Left => left;

    public Formula Right => right;

    public int Parameter => parameter;
}

/// <summary>
/// An expression in the free parameters: offset + scale × term. Models are written as formulas, as in the papers,
/// and the engine differentiates them. Known values fold away as the formula is built.
/// </summary>
internal readonly struct Formula(Term? term, double scale, double offset)
{
    /// <summary>
    /// A rate that the model does not have, such as F before any tags have mixed. It spreads like NaN.
    /// </summary>
    public static Formula Missing => double.NaN;

    public Term? Term => term;

    public double Scale => scale;

    public double Offset => offset;

    public bool IsKnown => term is null;

    public bool IsZero => term is null && offset == 0;

    public bool IsMissing => double.IsNaN(offset);

    public static implicit operator Formula(double value) => new(null, 0, value);

    public static Formula operator +(Formula a, Formula b) =>
        a.IsKnown ? new(b.Term, b.Scale, a.Offset + b.Offset)
        : b.IsKnown ? b + a
        : Apply(Operation.Add, a, b);

    public static Formula operator -(Formula a, Formula b) => a + (-1 * b);

    public static Formula operator *(Formula a, Formula b) =>
        a.IsKnown ? b.Times(a.Offset)
        : b.IsKnown ? a.Times(b.Offset)
        : Apply(Operation.Multiply, a, b);

    public static Formula Parameter(int index) => new(new Term(Operation.Parameter, parameter: index), 1, 0);

    /// <summary>exp(-z): the fraction that survives a total hazard z.</summary>
    public static Formula Decay(Formula z) => z.IsKnown ? Math.Exp(-z.Offset) : Apply(Operation.Decay, z);

    /// <summary>(1 - exp(-z)) / z: the fraction alive, averaged over a step with total hazard z.</summary>
    public static Formula MeanSurvival(Formula z) =>
        z.IsKnown ? MeanSurvival(z.Offset, Math.Exp(-z.Offset)).Value : Apply(Operation.MeanSurvival, z, Decay(z));

    public static Formula Sum(IEnumerable<Formula> formulas) =>
        formulas.Aggregate((Formula)0, (sum, next) => sum + next);

    /// <summary>A rate from its log.</summary>
    public static Formula Exp(Formula x) => x.IsKnown ? Math.Exp(x.Offset) : Apply(Operation.Exp, x);

    /// <summary>A probability from its logit.</summary>
    public static Formula Logistic(Formula x) =>
        x.IsKnown ? 1 / (1 + Math.Exp(-x.Offset)) : Apply(Operation.Logistic, x);

    public static Formula Log(Formula x) => x.IsKnown ? Math.Log(x.Offset) : Apply(Operation.Log, x);

    /// <summary>Mean survival and its two derivatives, given z and exp(-z).</summary>
    public static (double Value, double Slope, double Curvature) MeanSurvival(double z, double decay)
    {
        if (Math.Abs(z) > 0.03)
        {
            var inverse = 1 / z;
            var value = (1 - decay) * inverse;
            var slope = (decay - value) * inverse;
            return (value, slope, (-decay - (2 * slope)) * inverse);
        }
        // The closed forms cancel as z goes to 0, so sum their series.
        double sum = 0,
            first = 0,
            second = 0,
            power = 1;
        for (var k = 1; k <= 9; k++)
        {
            sum += power / k;
            first -= power / (k + 1);
            second += power / (k + 2);
            power *= -z / k;
        }
        return (sum, first, second);
    }

    private static Formula Apply(Operation operation, Formula left, Formula right = default) =>
        left.IsMissing || right.IsMissing ? Missing : new(new Term(operation, left, right), 1, 0);

    private Formula Times(double factor) => factor == 0 ? 0 : new Formula(term, scale * factor, offset * factor);
}
