using TagPS.Estimation;
using TagPS.Models;

namespace TagPS.Reports;

/// <summary>The fits of one model to the windows of one length in one data set.</summary>
internal sealed record WindowSeries(string Name, List<FittedModel> Fits)
{
    public static IEnumerable<WindowSeries> Of(IEnumerable<FittedModel> windows)
    {
        var series = windows
            .GroupBy(fit => (ModelOf(fit), fit.Data.Name, fit.Data.Years, fit.Method))
            .Select(fits => fits.ToList())
            .ToList();
        var examples = series.Select(fits => fits[0]).DistinctBy(ModelOf).ToList();
        var names = ModelSettings.DistinctNames(
            examples.ConvertAll(fit => fit.Model with { Name = NameWithoutYears(fit) })
        );
        var hasSeveralData = series.DistinctBy(fits => fits[0].Data.Name).Count() > 1;

        string NameOf(FittedModel fit)
        {
            var model = names[examples.FindIndex(example => ModelOf(example) == ModelOf(fit))];
            var data = hasSeveralData ? $" on {fit.Data.Name}" : "";
            return $"{model}{data}, {Words.Count(fit.Data.Years, "year")}";
        }
        return series.Select(fits => new WindowSeries(NameOf(fits[0]), fits));
    }

    /// <summary>Such as "1960-1967".</summary>
    public static string YearsOf(FittedModel window) => Words.Years(window.Data.FirstYear, window.Data.LastYear);

    public static string NameWithoutYears(FittedModel window) =>
        window.Name.Replace($" {YearsOf(window)}", "", StringComparison.Ordinal);

    private static (string Name, string Settings) ModelOf(FittedModel window) =>
        (NameWithoutYears(window), window.Model.Settings);
}
