using TagPS.Estimation;
using TagPS.Models;

namespace TagPS.Reports;

public enum PlotKind
{
    /// <summary>One rate by year, with intervals, for one or several fits.</summary>
    Estimates,

    /// <summary>One fit's residual matrix as a heat map.</summary>
    Residuals,

    ObservedExpected,

    Selectivity,

    /// <summary>One fit's profile likelihood of one rate.</summary>
    Profile,

    /// <summary>The spatial test's residuals by region and year.</summary>
    Regions,

    /// <summary>A constant rate across the windows of a stability analysis.</summary>
    Windows,

    /// <summary>The bias and spread of simulated estimates.</summary>
    Simulation,

    /// <summary>A Bayesian fit's draws in order, chain by chain.</summary>
    Trace,

    /// <summary>A Bayesian fit's posteriors, each beside its prior.</summary>
    Posterior,

    /// <summary>The chance of each move between regions.</summary>
    Movement,

    /// <summary>The fraction of tags still on, by time at large.</summary>
    Retention,
}

/// <summary>Draws results.</summary>
public static class TagPlot
{
    /// <param name="kind">If left out, the usual plot of what is given.</param>
    /// <param name="parameter">The rate to draw, by its word or its name, for the kinds that draw one.</param>
    public static string ToSvg(
        this Results results,
        PlotKind? kind = null,
        string? parameter = null,
        Work? work = null
    ) => Of(results, kind, parameter, work ?? Work.Quiet).Draw().ToSvg();

    internal static Figure Of(Results results, PlotKind? kind, string? parameter, Work work)
    {
        if (
            kind is null or PlotKind.Estimates
            && parameter is not null
            && EstimatePlots.Is(RateKind.Movement.Word, RateKind.Movement.Symbol, parameter)
        )
        {
            kind = PlotKind.Movement;
            parameter = null;
        }

        kind ??= UsualKind(results);
        ModelChecks.Require(
            parameter is null
                || kind
                    is not (
                        PlotKind.Residuals
                        or PlotKind.ObservedExpected
                        or PlotKind.Selectivity
                        or PlotKind.Regions
                        or PlotKind.Movement
                        or PlotKind.Retention
                    ),
            $"-Parameter does not apply to -Kind {kind}. Leave it out.",
            "UnusedSetting"
        );
        foreach (var failed in results.Fits.Where(fit => !fit.Converged))
        {
            work.Warning?.Invoke($"{failed.Name} did not converge, and is left out.");
        }
        foreach (var sampled in results.BayesFits)
        {
            sampled.WarnUnlessConverged(work);
            Inference.Intervals.RequireNoCHat(results.CHat);
        }

        List<FittedModel> fits = [.. results.Fits.Where(fit => fit.Converged), .. results.BayesFits];
        fits.RemoveAll(fit =>
            kind is PlotKind.Trace or PlotKind.Posterior
                ? fit is TagFit
                : kind is PlotKind.Profile && fit is TagBayesFit
        );
        ModelChecks.Require(
            results.Fits.Any(fit => fit.Converged)
                || results
                    is { BayesFits.Count: > 0 }
                        or { Fits.Count: 0 }
                        or { Estimates.Count: > 0 }
                        or { Simulations.Count: > 0 }
                        or { MixingTests.Count: > 0 },
            "There is nothing to draw, because no fit converged. Mend the fit first, as its warning says.",
            "NothingToPlot"
        );
        if (
            fits.Count > 1
            && kind
                is PlotKind.Residuals
                    or PlotKind.Profile
                    or PlotKind.Trace
                    or PlotKind.Posterior
                    or PlotKind.Retention
        )
        {
            work.Warning?.Invoke($"-Kind {kind} draws one fit, so it shows only the first, {fits[0].Name}.");
        }
        if (
            kind == PlotKind.Regions
            && results.MixingTests.Where(test => test.IsSpatial).DistinctBy(test => (test.Run, test.After)).Count() > 1
        )
        {
            work.Warning?.Invoke("-Kind Regions draws one study and one -After, so it shows only the first.");
        }
        (Figure? chart, string wanted) = kind switch
        {
            PlotKind.Estimates => (
                Estimates(results, fits, parameter, work),
                "fits in which the rate is not confounded, or choose another with -Parameter, such as Survival"
            ),
            PlotKind.Residuals => (
                fits.Take(1)
                    .Select(fit => new ResidualMap(fit).Draw(EstimatePlots.Mention(fit, fit.Name)))
                    .FirstOrDefault(),
                "a fit"
            ),
            PlotKind.ObservedExpected => (DiagnosticPlots.ObservedAgainstExpected(fits), "fits"),
            PlotKind.Selectivity => (
                RatePlots.Selectivity(Rates(results, fits, [RateKind.Selectivity.Word], work), Subject(results, fits)),
                "fits with selectivity by age"
            ),
            PlotKind.Profile => (
                fits.Cast<TagFit>()
                    .Take(1)
                    .Select(fit => EstimatePlots.Profile(fit, parameter, results.Intervals, work))
                    .FirstOrDefault(),
                "a maximum-likelihood fit that estimates the rate"
            ),
            PlotKind.Trace => (
                fits is [TagBayesFit first, ..] ? PosteriorPlots.Trace(first, parameter) : null,
                "a fit from Invoke-TagBayesFit that estimates the rate"
            ),
            PlotKind.Posterior => (
                fits is [TagBayesFit first, ..] ? PosteriorPlots.Posterior(first, parameter) : null,
                "a fit from Invoke-TagBayesFit that estimates the rate"
            ),
            PlotKind.Movement => (
                StatePlots.Movement(Rates(results, fits, [RateKind.Movement.Word], work), Subject(results, fits)),
                "fits of a matrix with regions of release and of recovery"
            ),
            PlotKind.Retention => (
                fits is [var first, ..]
                    ? StatePlots.Retention(first, EstimatePlots.Mention(first, first.Name), results.Intervals, work)
                    : null,
                "a fit that has -TagRetention or -SheddingRate, and in which they are not confounded"
            ),
            PlotKind.Regions => (DiagnosticPlots.Regions(results.MixingTests), "spatial results from Test-TagMixing"),
            PlotKind.Windows => (
                EstimatePlots.Windows(fits, parameter, results.Intervals, work),
                "fits from -Window in which the rate is estimated and constant"
            ),
            _ => (
                EstimatePlots.Simulation(results.Simulations, parameter),
                "rows from Invoke-TagSimulation that have a true value"
            ),
        };
        return chart
            ?? throw new TagPSException(
                "NothingToPlot",
                $"-Kind {kind}{(parameter is null ? "" : " -Parameter " + parameter)} has nothing to draw. "
                    + $"Pipe in {wanted}."
            );
    }

    private static PlotKind UsualKind(Results results) =>
        results switch
        {
            { Windows.Count: > 1 } => PlotKind.Windows,
            { Estimates: [_, ..] rates }
                when rates.TrueForAll(rate => rate.Is(RateKind.Selectivity.Word) && rate.Ages.Length > 0) =>
                PlotKind.Selectivity,
            { Estimates: [_, ..] rates } when rates.TrueForAll(rate => rate.Is(RateKind.Movement.Word)) =>
                PlotKind.Movement,
            { Fits.Count: > 0 } or { BayesFits.Count: > 0 } or { Estimates.Count: > 0 } => PlotKind.Estimates,
            { Simulations.Count: > 0 } => PlotKind.Simulation,
            _ => PlotKind.Regions,
        };

    private static Figure? Estimates(Results results, List<FittedModel> fits, string? parameter, Work work)
    {
        // A few rates that were picked out and piped in are all drawn. Of a whole table, only the usual one is.
        const int MostRates = 3;
        var piped = results.Estimates.Select(rate => rate.Parameter).Distinct().ToArray();
        var hasFishing =
            fits.TrueForAll(fit => fit.Model.IsInstantaneous)
            && (piped.Length == 0 || piped.Contains(RateKind.FishingMortality.Word));
        string[] wanted =
            parameter is not null ? [parameter]
            : piped.Length is > 0 and <= MostRates ? piped
            : [hasFishing ? RateKind.FishingMortality.Word : RateKind.Survival.Word];
        return RatePlots.ByYear(Rates(results, fits, wanted, work), Subject(results, fits));
    }

    private static List<PlottedRate> Rates(Results results, List<FittedModel> fits, string[] wanted, Work work) =>
        [
            .. PlottedRate.Of(fits, row => wanted.Any(word => EstimatePlots.Is(row, word)), results.Intervals, work),
            .. results.Estimates.Where(rate => wanted.Any(rate.Is)),
        ];

    private static string Subject(Results results, List<FittedModel> fits) =>
        results.Estimates.Count == 0 ? EstimatePlots.Subject(fits)
        : fits.Count == 0 && results.Estimates.TrueForAll(rate => rate.Model == "Average") ? "Averaged over models. "
        : "";
}
