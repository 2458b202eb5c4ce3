using TagPS.Estimation;
using TagPS.Inference;
using TagPS.Simulation;

namespace TagPS.Reports;

/// <summary>What a plot or a report is made from.</summary>
public sealed record Results
{
    public IReadOnlyList<TagFit> Fits { get; init; } = [];

    public IReadOnlyList<MixingTest> MixingTests { get; init; } = [];

    public IReadOnlyList<SimulationSummary> Simulations { get; init; } = [];

    /// <summary>How the fits are ranked; as for <see cref="ModelComparison.Compare"/>.</summary>
    public InformationCriterion? Criterion { get; init; }

    /// <summary>The overdispersion for ranking the fits and widening their intervals.</summary>
    public double? CHat { get; init; }

    internal IntervalOptions Intervals => new() { CHat = CHat ?? 1 };

    /// <summary>The fits of a stability analysis, each to a run of years from a longer study.</summary>
    internal List<TagFit> Windows => [.. Fits.Where(fit => fit.Model.Years is not null)];
}
