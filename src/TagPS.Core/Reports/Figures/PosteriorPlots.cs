using OxyPlot;
using OxyPlot.Axes;
using TagPS.Estimation;

namespace TagPS.Reports;

/// <summary>
/// Plots of a Bayesian fit's draws, with a panel for each rate. Each is null if the fit has no such rate.
/// </summary>
internal static class PosteriorPlots
{
    private const int MostPoints = 250,
        MostChains = 7,
        Bins = 36;

    /// <summary>Of more rates than fit on a page, it shows those whose chains agree least.</summary>
    public static Figure? Trace(TagBayesFit fit, string? parameter)
    {
        const string Key = "Chains that have converged overlap, and do not drift.";
        var rates = Drawable(fit, parameter);
        var shown = Highest(rates, q => fit.Estimates[q].RHat ?? double.PositiveInfinity, Panels.Most);
        if (shown.Count == 0)
        {
            return null;
        }

        var across = Panels.Across(shown.Count);
        var subtitle = EstimatePlots.Subject([fit]) + Key + Selection(shown, rates, "whose chains agree least");
        return new Panels("Traces of the chains", subtitle, shown.ConvertAll(q => TracePanel(fit, q, across)), across);
    }

    /// <summary>Of more rates than fit on a page, it shows those that rest most on their priors.</summary>
    public static Figure? Posterior(TagBayesFit fit, string? parameter, int mostPanels = Panels.Most)
    {
        const string Key =
            "Where the two are alike, the data have said little. "
            + "A rate that follows from others has no prior of its own.";
        var rates = Drawable(fit, parameter);
        var shown = Highest(rates, q => PriorOf(fit, q)?.Overlap ?? 0, mostPanels);
        if (shown.Count == 0)
        {
            return null;
        }

        var across = Panels.Across(shown.Count);
        var subtitle = EstimatePlots.Subject([fit]) + Key + Selection(shown, rates, "that rest most on their priors");
        var charts = shown.ConvertAll(q => PosteriorPanel(fit, q, across));
        return new Panels("Posterior beside prior", subtitle, charts, across);
    }

    private static Chart TracePanel(TagBayesFit fit, int q, int across)
    {
        var stride = ((fit.Draws - 1) / MostPoints) + 1;
        List<DataPoint> Thinned(double[] draws) =>
            [.. draws.Select((value, draw) => new DataPoint(draw + 1, value)).Where((_, draw) => draw % stride == 0)];
        var chains = fit.Summary.Marginals[q]!.Draws.Chunk(fit.Draws).Take(MostChains).Select(Thinned).ToList();
        var least = chains.Min(points => points.Min(point => point.Y));
        var most = chains.Max(points => points.Max(point => point.Y));
        var chart = Chart
            .Panel(fit.Estimates[q].Name, across)
            .Numbers(AxisPosition.Bottom, across > 2 ? "" : "Draw", 0, fit.Draws)
            .Numbers(AxisPosition.Left, "", least, most);
        for (var chain = 0; chain < chains.Count; chain++)
        {
            chart.Curve(chains[chain], chain, $"Chain {chain + 1}", thickness: 0.7);
        }
        return chart;
    }

    private static Chart PosteriorPanel(TagBayesFit fit, int q, int across)
    {
        var marginal = fit.Summary.Marginals[q]!;
        var prior = PriorOf(fit, q)?.Source;
        var quantity = fit.Plan.Quantities[q];
        var margin = Math.Max(0.3 * (marginal.At(0.995) - marginal.At(0.005)), 1e-9);
        var from = Math.Max(marginal.At(0.005) - margin, prior?.Lower ?? quantity.Lower);
        var to = Math.Min(marginal.At(0.995) + margin, prior?.Upper ?? quantity.Upper);

        var sorted = marginal.Draws.Order().ToArray();
        var posterior = Density(value => ShareBelow(sorted, value), from, to);
        var before = prior is null ? [] : Density(prior.Below, from, to);
        var chart = Chart
            .Panel(fit.Estimates[q].Name, across)
            .Numbers(AxisPosition.Bottom, "", from, to)
            .Numbers(AxisPosition.Left, "Density", 0, posterior.Concat(before).Max(point => point.Y))
            .Curve(posterior, 0, "Posterior");
        return prior is null ? chart : chart.Curve(before, 1, "Prior");
    }

    private static TagPrior? PriorOf(TagBayesFit fit, int q) =>
        fit.Priors.FirstOrDefault(prior => prior.Name == fit.Estimates[q].Name);

    private static double ShareBelow(double[] sorted, double value)
    {
        var place = Array.BinarySearch(sorted, value);
        return (place < 0 ? ~place : place) / (double)sorted.Length;
    }

    /// <summary>
    /// The mean density in a window around each of some points, from the share that lies below a value.
    /// </summary>
    private static List<DataPoint> Density(Func<double, double> below, double from, double to)
    {
        var width = (to - from) / Bins;
        var points = new List<DataPoint>();
        for (var bin = 0; bin <= Bins; bin++)
        {
            var x = from + (bin * width);
            var left = Math.Max(from, x - width);
            var right = Math.Min(to, x + width);
            points.Add(new DataPoint(x, (below(right) - below(left)) / (right - left)));
        }
        return points;
    }

    /// <summary>The places of the rates that were asked for, or else of the model's own parameters.</summary>
    private static List<int> Drawable(TagBayesFit fit, string? parameter)
    {
        bool IsWanted(int q) =>
            parameter is null
                ? fit.Plan.Quantities[q] is { ParameterIndex: >= 0, IsRandomEffect: false }
                : RateChoice.Is(fit.Estimates[q], parameter);
        return
        [
            .. Enumerable.Range(0, fit.Estimates.Count).Where(q => fit.Summary.Marginals[q] is not null && IsWanted(q)),
        ];
    }

    private static List<int> Highest(List<int> rates, Func<int, double> score, int most) =>
        [.. rates.OrderByDescending(score).Take(most).Order()];

    private static string Selection(List<int> shown, List<int> all, string chosenAs) =>
        shown.Count < all.Count ? $" These are the {shown.Count} of {Words.Count(all.Count)} {chosenAs}." : "";
}
