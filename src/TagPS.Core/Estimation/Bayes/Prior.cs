using System.Globalization;
using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;

namespace TagPS.Estimation;

internal enum PriorFamily
{
    Uniform,
    Normal,
    HalfNormal,
    LogNormal,
    Logistic,
    Beta,
    Gamma,
    Exponential,

    /// <summary>For the moves from a region together. Each of their shares then has a beta prior.</summary>
    Dirichlet,
}

/// <summary>A prior distribution, with its arguments in the order in which they are written.</summary>
internal sealed record Prior(PriorFamily Family, double A, double B = 0)
{
    private static readonly string[] Forms =
    [
        "Uniform(lower, upper)",
        "Normal(mean, sd)",
        "HalfNormal(sd)",
        "LogNormal(meanlog, sdlog)",
        "Logistic(location, scale)",
        "Beta(a, b)",
        "Gamma(shape, rate)",
        "Exponential(rate)",
        "Dirichlet(move, stay)",
    ];

    public double Lower =>
        Family switch
        {
            PriorFamily.Uniform => A,
            PriorFamily.Normal or PriorFamily.Logistic => double.NegativeInfinity,
            _ => 0,
        };

    public double Upper =>
        Family switch
        {
            PriorFamily.Uniform => B,
            PriorFamily.Beta => 1,
            _ => double.PositiveInfinity,
        };

    private bool HasOneArgument => Family is PriorFamily.HalfNormal or PriorFamily.Exponential;

    /// <param name="setting">What the text was given for, as a message names it.</param>
    public static Prior Parse(string text, string setting)
    {
        TagPSException Mistake(string fault) => new("InvalidPrior", $"{setting} {Words.Quote(text)} {fault}");
        var pieces = text.Trim().Split('(', 2);
        var family = Array.FindIndex(Enum.GetNames<PriorFamily>(), name =>
            name.Equals(pieces[0].Trim(), StringComparison.OrdinalIgnoreCase)
        );
        if (family < 0)
        {
            throw Mistake(
                $"is not a prior that TagPS knows. Use {Words.List(Forms, "or")}. "
                    + "To fix a rate, or to give an estimate of it with its error, use the rate's own parameter."
            );
        }

        var arguments = pieces is [_, [.. var inside, ')']] ? Array.ConvertAll(inside.Split(','), Number) : [];
        var prior = new Prior((PriorFamily)family, arguments.FirstOrDefault(), arguments.ElementAtOrDefault(1));
        if (arguments.Length != (prior.HasOneArgument ? 1 : 2) || !Array.TrueForAll(arguments, double.IsFinite))
        {
            throw Mistake(
                "does not have the numbers that it needs. "
                    + $"Write {Forms[family]}, with plain numbers and decimal points."
            );
        }

        return prior.Fault() is { } fault ? throw Mistake($"is impossible: in {Forms[family]}, {fault}.") : prior;

        static double Number(string word) =>
            double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : double.NaN;
    }

    /// <summary>The log density up to a constant, and its slope.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Value, double Slope) LogDensity(double x)
    {
        switch (Family)
        {
            case PriorFamily.Uniform:
                return (0, 0);
            case PriorFamily.Normal:
                return (-0.5 * (x - A) * (x - A) / (B * B), (A - x) / (B * B));
            case PriorFamily.HalfNormal:
                return (-0.5 * x * x / (A * A), -x / (A * A));
            case PriorFamily.LogNormal:
                var log = Math.Log(x);
                return ((-0.5 * (log - A) * (log - A) / (B * B)) - log, (((A - log) / (B * B)) - 1) / x);
            case PriorFamily.Logistic:
                var distance = Math.Abs(x - A) / B;
                var tail = Math.Exp(-distance);
                return (-distance - (2 * Math.Log(1 + tail)), Math.CopySign((1 - tail) / (1 + tail) / B, A - x));
            case PriorFamily.Beta:
                return (
                    ((A - 1) * Math.Log(x)) + (B == 1 ? 0 : (B - 1) * Math.Log(1 - x)),
                    ((A - 1) / x) - (B == 1 ? 0 : (B - 1) / (1 - x))
                );
            case PriorFamily.Gamma:
                return (((A - 1) * Math.Log(x)) - (B * x), ((A - 1) / x) - B);
            default:
                return (-A * x, -A);
        }
    }

    /// <summary>The share of the distribution below a value.</summary>
    public double Below(double x) =>
        Family switch
        {
            _ when x <= Lower => 0,
            _ when x >= Upper => 1,
            PriorFamily.Uniform => (x - A) / (B - A),
            PriorFamily.Normal => Normal.CDF(A, B, x),
            PriorFamily.HalfNormal => (2 * Normal.CDF(0, A, x)) - 1,
            PriorFamily.LogNormal => LogNormal.CDF(A, B, x),
            PriorFamily.Logistic => Logistic.CDF(A, B, x),
            PriorFamily.Beta => Beta.CDF(A, B, x),
            PriorFamily.Gamma => Gamma.CDF(A, B, x),
            _ => Exponential.CDF(A, x),
        };

    public override string ToString() =>
        HasOneArgument ? $"{Family}({Rounded(A)})" : $"{Family}({Rounded(A)}, {Rounded(B)})";

    /// <summary>
    /// A default that was worked out from effort or a covariate has more digits than anyone wants to read.
    /// </summary>
    private static string Rounded(double value) => value.ToString("G6", CultureInfo.InvariantCulture);

    private string? Fault() =>
        Family switch
        {
            PriorFamily.Uniform => A < B ? null : "the lower end must be below the upper",
            PriorFamily.Normal or PriorFamily.LogNormal or PriorFamily.Logistic => B > 0
                ? null
                : "the second number must be above 0",
            PriorFamily.Beta or PriorFamily.Gamma or PriorFamily.Dirichlet => A > 0 && B > 0
                ? null
                : "both numbers must be above 0",
            _ => A > 0 ? null : "the number must be above 0",
        };
}
