using TagPS.Estimation;
using TagPS.Inference;
using TagPS.Simulation;

namespace TagPS.Reports;

/// <summary>What a plot or a report is made from.</summary>
public sealed record Results
{
    public IReadOnlyList<TagFit> Fits { get; init; } = [];

    public IReadOnlyList<TagBayesFit> BayesFits { get; init; } = [];

    public IReadOnlyList<MixingTest> MixingTests { get; init; } = [];

    public IReadOnlyList<SimulationSummary> Simulations { get; init; } = [];

    public IReadOnlyList<AbundanceEstimate> Abundance { get; init; } = [];

    public IReadOnlyList<TagLossEstimate> TagLoss { get; init; } = [];

    /// <summary>How the fits are ranked; as for <see cref="ModelComparison.Compare"/>.</summary>
    public InformationCriterion? Criterion { get; init; }

    /// <summary>The overdispersion for ranking the fits and widening their intervals.</summary>
    public double? CHat { get; init; }

    /// <summary>Estimates that come without their fits. Only a plot takes them.</summary>
    internal List<PlottedRate> Estimates { get; init; } = [];

    internal List<FittedModel> AllFits => [.. Fits, .. BayesFits];

    internal IntervalOptions Intervals => new() { CHat = CHat ?? 1 };

    /// <summary>The fits of a stability analysis, each to a run of years from a longer study.</summary>
    internal List<FittedModel> Windows => AllFits.FindAll(fit => fit.Model.Years is not null);

    /// <summary>Names that tell fits apart, by their settings and, if they have several, by their data.</summary>
    internal static string[] Names(IReadOnlyList<FittedModel> fits)
    {
        string WithData(FittedModel fit)
        {
            var ofSameData = fits.Where(other => other.Data.Name == fit.Data.Name).ToList();
            var name = ModelComparison.Names(ofSameData)[ofSameData.IndexOf(fit)];
            return $"{name} on {fit.Data.Name}";
        }
        var hasSeveralData = fits.DistinctBy(fit => fit.Data.Name).Count() > 1;
        return hasSeveralData ? [.. fits.Select(WithData)] : ModelComparison.Names(fits);
    }
}
