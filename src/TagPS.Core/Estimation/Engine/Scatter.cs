using TagPS.Models;

namespace TagPS.Estimation;

/// <summary>Points in the space of the parameters that look random, but are the same on every run.</summary>
internal static class Scatter
{
    /// <summary>A value in (0, 1) for each parameter and attempt, spread evenly.</summary>
    public static double Of(int attempt, int parameter)
    {
        var x = Math.Sqrt(2 + (3.7 * attempt) + (1.3 * parameter)) * ((attempt * 7) + parameter + 11) * 12.9898;
        return 0.02 + (0.96 * (x - Math.Floor(x)));
    }

    /// <summary>Puts a rate on its parameter's scale, and inside its bounds.</summary>
    public static double Place(this FreeParameter parameter, double rate, double margin)
    {
        var value = parameter.Role == ParameterRole.Intercept ? Linked(parameter.Kind, rate) : rate;
        margin *= Math.Min(1, parameter.Upper - parameter.Lower);
        return Math.Clamp(value, parameter.Lower + margin, parameter.Upper - margin);
    }

    private static double Linked(RateKind kind, double rate)
    {
        if (kind.Scale != RateScale.Probability)
        {
            return Math.Log(Math.Clamp(rate, 1e-6, double.MaxValue));
        }
        var inside = Math.Clamp(rate, 1e-6, 1 - 1e-6);
        return Math.Log(inside / (1 - inside));
    }
}
