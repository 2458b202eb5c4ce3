using TagPS.Models;

namespace TagPS.Estimation;

/// <summary>
/// One rate of a Bayesian fit. Its estimate is the posterior mean, its standard error the posterior SD, and its limits
/// are quantiles.
/// </summary>
public sealed record BayesEstimate : TagEstimate
{
    internal const string Credible = nameof(Credible);

    internal BayesEstimate(string model, Quantity quantity, string status)
        : base(model, quantity, status) { }

    public double? Median { get; internal init; }

    /// <summary>Near 1 if the chains agree. Convergence needs it below 1.01.</summary>
    public double? RHat { get; internal init; }

    /// <summary>The number of independent draws that would fix the centre as well. Convergence needs 400.</summary>
    public double? BulkEss { get; internal init; }

    /// <summary>The same for the limits.</summary>
    public double? TailEss { get; internal init; }

    internal BayesEstimate WithLimitsOf(double[] sortedDraws, double level) =>
        this with
        {
            Lower = DrawDiagnostics.Quantile(sortedDraws, (1 - level) / 2),
            Upper = DrawDiagnostics.Quantile(sortedDraws, (1 + level) / 2),
            Level = level,
        };
}

/// <summary>The prior that one parameter had.</summary>
public sealed record TagPrior
{
    internal TagPrior(ParameterPrior prior, double overlap)
    {
        Source = prior;
        Overlap = overlap;
    }

    public string Name => Source.Quantity.Name;

    public string Parameter => Source.Quantity.Parameter;

    /// <summary>As it would be written for -Prior.</summary>
    public string Prior => Source.Text;

    /// <summary>The range to which it is cut.</summary>
    public double Lower => Source.Lower;

    public double Upper => Source.Upper;

    public bool IsDefault => Source.IsDefault;

    /// <summary>
    /// The area that the posterior shares with it: near 0 if the data decide, and 1 if they say nothing.
    /// </summary>
    public double Overlap { get; }

    internal ParameterPrior Source { get; }

    public override string ToString() => $"{Name} ~ {Prior}";
}
