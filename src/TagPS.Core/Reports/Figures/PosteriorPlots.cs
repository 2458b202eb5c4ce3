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
    public static Figure? Trace(TagBayesFit fit, string? parameter) =>
        Draw(
            fit,
            parameter,
            "Traces of the chains",
            "Chains that have converged overlap, and do not drift.",
            q => fit.Estimates[q].RHat ?? double.PositiveInfinity,
            "whose chains agree least",
            Panels.Most,
            (q, chart, across) =>
            {
                var marginal = fit.Summary.Marginals[q]!;
                var stride = ((fit.Draws - 1) / MostPoints) + 1;
                var chains = marginal
                    .Draws.Chunk(fit.Draws)
                    .Take(MostChains)
                    .Select(draws =>
                        draws
                            .Select((value, draw) => new DataPoint(draw + 1, value))
                            .Where((_, draw) => draw % stride == 0)
                            .ToList()
                    )
                    .ToList();
                chart
                    .Numbers(AxisPosition.Bottom, across > 2 ? "" : "Draw", 0, fit.Draws)
                    .Numbers(
                        AxisPosition.Left,
                        "",
                        chains.Min(points => points.Min(point => point.Y)),
                        chains.Max(points => points.Max(point => point.Y))
                    );
                for (var chain = 0; chain < chains.Count; chain++)
                {
                    chart.Curve(chains[chain], chain, $"Chain {chain + 1}", thickness: 0.7);
                }
            }
        );

    /// <summary>Of more rates than fit on a page, it shows those that rest most on their priors.</summary>
    public static Figure? Posterior(TagBayesFit fit, string? parameter, int mostPanels = Panels.Most)
    {
        TagPrior? PriorOf(int q) => fit.Priors.FirstOrDefault(prior => prior.Name == fit.Estimates[q].Name);
        return Draw(
            fit,
            parameter,
            "Posterior beside prior",
            "Where the two are alike, the data have said little. "
                + "A rate that follows from others has no prior of its own.",
            q => PriorOf(q)?.Overlap ?? 0,
            "that rest most on their priors",
            mostPanels,
            (q, chart, _) =>
            {
                var marginal = fit.Summary.Marginals[q]!;
                var prior = PriorOf(q)?.Source;
                var quantity = fit.Plan.Quantities[q];
                var margin = Math.Max(0.3 * (marginal.At(0.995) - marginal.At(0.005)), 1e-9);
                var from = Math.Max(marginal.At(0.005) - margin, prior?.Lower ?? quantity.Lower);
                var to = Math.Min(marginal.At(0.995) + margin, prior?.Upper ?? quantity.Upper);
                var sorted = marginal.Draws.Order().ToArray();
                var posterior = Density(
                    value =>
                        (Array.BinarySearch(sorted, value) is var place && place < 0 ? ~place : place)
                        / (double)sorted.Length,
                    from,
                    to
                );
                var before = prior is null ? [] : Density(prior.Below, from, to);
                chart
                    .Numbers(AxisPosition.Bottom, "", from, to)
                    .Numbers(AxisPosition.Left, "Density", 0, posterior.Concat(before).Max(point => point.Y))
                    .Curve(posterior, 0, "Posterior");
                if (prior is not null)
                {
                    chart.Curve(before, 1, "Prior");
                }
            }
        );
    }

    /// <summary>
    /// The mean density in a window around each of some points, from the share that lies below a value.
    /// </summary>
    private static List<DataPoint> Density(Func<double, double> below, double from, double to)
    {
        var width = (to - from) / Bins;
        return
        [
            .. Sequences
                .Between(0, Bins)
                .Select(bin => from + (bin * width))
                .Select(x =>
                {
                    var left = Math.Max(from, x - width);
                    var right = Math.Min(to, x + width);
                    return new DataPoint(x, (below(right) - below(left)) / (right - left));
                }),
        ];
    }

    private static Panels? Draw(
        TagBayesFit fit,
        string? parameter,
        string title,
        string key,
        Func<int, double> interest,
        string chosenAs,
        int mostPanels,
        Action<int, Chart, int> fill
    )
    {
        var all = Enumerable
            .Range(0, fit.Estimates.Count)
            .Where(q =>
                fit.Summary.Marginals[q] is not null
                && (
                    parameter is null
                        ? fit.Plan.Quantities[q] is { ParameterIndex: >= 0, IsRandomEffect: false }
                        : EstimatePlots.Is(fit.Estimates[q], parameter)
                )
            )
            .ToList();
        var shown = all.OrderByDescending(interest).Take(mostPanels).Order().ToList();
        var across = shown.Count switch
        {
            1 => 1,
            2 or 4 => 2,
            _ => 3,
        };
        var charts = shown.ConvertAll(q => Chart.Panel(fit.Estimates[q].Name, across));
        foreach (var (q, chart) in shown.Zip(charts))
        {
            fill(q, chart, across);
        }

        var selection =
            shown.Count < all.Count ? $" These are the {shown.Count} of {Words.Count(all.Count)} {chosenAs}." : "";
        return shown.Count == 0
            ? null
            : new Panels(title, EstimatePlots.Subject([fit]) + key + selection, charts, across);
    }
}
