namespace TagPS.Estimation;

/// <summary>All that the sampler knows of what it samples. One instance serves one thread.</summary>
internal interface ILogDensity
{
    int Size { get; }

    /// <summary>
    /// The log density up to a constant, and its gradient. Where the density is 0, it is minus infinity and the
    /// gradient is not used.
    /// </summary>
    double Evaluate(ReadOnlySpan<double> position, Span<double> gradient);
}
