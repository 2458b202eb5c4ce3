using TagPS.Estimation;
using TagPS.Inference;
using TagPS.Models;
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
    internal static string[] Names(IReadOnlyList<FittedModel> fits) =>
        fits.DistinctBy(fit => fit.Data.Name).Count() > 1
            ?
            [
                .. from fit in fits
                let same = fits.Where(other => other.Data.Name == fit.Data.Name).ToList()
                select $"{ModelComparison.Names(same)[same.IndexOf(fit)]} on {fit.Data.Name}",
            ]
            : ModelComparison.Names(fits);

    /// <summary>Windows sorted into series: one for each model, data set and length of window.</summary>
    internal static IEnumerable<(string Name, List<FittedModel> Fits)> Series(IEnumerable<FittedModel> windows)
    {
        static TagModel Whole(FittedModel fit) =>
            fit.Model with
            {
                Name = fit.Name.Replace($" {Words.Years(fit.Data.FirstYear, fit.Data.LastYear)}", ""),
            };
        var series = windows
            .GroupBy(fit => (Whole(fit).Name, fit.Model.Settings, Data: fit.Data.Name, fit.Data.Years, fit.GetType()))
            .Select(fits => fits.ToList())
            .ToList();
        var models = series.Select(fits => Whole(fits[0])).DistinctBy(model => (model.Name, model.Settings)).ToList();
        var names = ModelSettings.DistinctNames(models);
        var hasSeveralData = series.DistinctBy(fits => fits[0].Data.Name).Count() > 1;
        return series.Select(fits =>
            (
                names[
                    models.FindIndex(model =>
                        (model.Name, model.Settings) == (Whole(fits[0]).Name, fits[0].Model.Settings)
                    )
                ] + $"{(hasSeveralData ? " on " + fits[0].Data.Name : "")}, {Words.Count(fits[0].Data.Years, "year")}",
                fits
            )
        );
    }
}
