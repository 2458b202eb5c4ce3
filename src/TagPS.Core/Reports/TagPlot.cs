using TagPS.Estimation;
using TagPS.Inference;
using TagPS.Models;

namespace TagPS.Reports;

/// <summary>Draws results.</summary>
public static class TagPlot
{
    private static readonly PlotKind[] WithoutParameter =
    [
        PlotKind.Residuals,
        PlotKind.ObservedExpected,
        PlotKind.Selectivity,
        PlotKind.Regions,
        PlotKind.Movement,
        PlotKind.Retention,
    ];

    private static readonly PlotKind[] OfOneFit =
    [
        PlotKind.Residuals,
        PlotKind.Profile,
        PlotKind.Trace,
        PlotKind.Posterior,
        PlotKind.Retention,
    ];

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
        var namesMovement =
            parameter is not null && RateChoice.Is(RateKind.Movement.Word, RateKind.Movement.Symbol, parameter);
        if (namesMovement && kind is null or PlotKind.Estimates)
        {
            kind = PlotKind.Movement;
            parameter = null;
        }

        var chosen = kind ?? UsualKind(results);
        ModelChecks.Require(
            parameter is null || !WithoutParameter.Contains(chosen),
            $"-Parameter does not apply to -Kind {chosen}. Leave it out.",
            "UnusedSetting"
        );
        CheckConvergence(results, work);
        var fits = FitsFor(chosen, results);
        WarnIfOnlyFirstIsDrawn(chosen, fits, results, work);
        if (Draw(chosen, fits, results, parameter, work) is { } figure)
        {
            return figure;
        }

        var request = parameter is null ? $"-Kind {chosen}" : $"-Kind {chosen} -Parameter {parameter}";
        throw new TagPSException("NothingToPlot", $"{request} has nothing to draw. Pipe in {Needs(chosen)}.");
    }

    private static void CheckConvergence(Results results, Work work)
    {
        foreach (var failed in results.Fits.Where(fit => !fit.Converged))
        {
            work.Warning?.Invoke($"{failed.Name} did not converge, and is left out.");
        }
        foreach (var sampled in results.BayesFits)
        {
            sampled.CheckConverged(work);
            sampled.Method.RequireAllowed(results.CHat);
        }

        var allFailed = results.Fits.Count > 0 && !results.Fits.Any(fit => fit.Converged);
        var others =
            results.BayesFits.Count + results.Estimates.Count + results.Simulations.Count + results.MixingTests.Count;
        ModelChecks.Require(
            !allFailed || others > 0,
            "There is nothing to draw, because no fit converged. Mend the fit first, as its warning says.",
            "NothingToPlot"
        );
    }

    /// <summary>Only a Bayesian fit has draws, and only a maximum-likelihood fit has a profile.</summary>
    private static List<FittedModel> FitsFor(PlotKind kind, Results results)
    {
        var converged = results.Fits.Where(fit => fit.Converged);
        return kind switch
        {
            PlotKind.Trace or PlotKind.Posterior => [.. results.BayesFits],
            PlotKind.Profile => [.. converged],
            _ => [.. converged, .. results.BayesFits],
        };
    }

    private static void WarnIfOnlyFirstIsDrawn(PlotKind kind, List<FittedModel> fits, Results results, Work work)
    {
        if (fits.Count > 1 && OfOneFit.Contains(kind))
        {
            work.Warning?.Invoke($"-Kind {kind} draws one fit, so it shows only the first, {fits[0].Name}.");
        }
        var maps = results.MixingTests.Where(test => test.IsSpatial).DistinctBy(test => (test.Run, test.After));
        if (kind == PlotKind.Regions && maps.Count() > 1)
        {
            work.Warning?.Invoke("-Kind Regions draws one study and one -After, so it shows only the first.");
        }
    }

    private static Figure? Draw(PlotKind kind, List<FittedModel> fits, Results results, string? parameter, Work work)
    {
        if (OfOneFit.Contains(kind))
        {
            return fits.Count == 0 ? null : DrawOne(kind, fits[0], results.Intervals, parameter, work);
        }

        List<PlottedRate> RatesOf(RateKind rate) => Rates(results, fits, [rate.Word], work);
        return kind switch
        {
            PlotKind.Estimates => Estimates(results, fits, parameter, work),
            PlotKind.ObservedExpected => DiagnosticPlots.ObservedAgainstExpected(fits),
            PlotKind.Selectivity => RatePlots.Selectivity(RatesOf(RateKind.Selectivity), Subject(results, fits)),
            PlotKind.Movement => MovementPlot.Draw(RatesOf(RateKind.Movement), Subject(results, fits)),
            PlotKind.Regions => DiagnosticPlots.Regions(results.MixingTests),
            PlotKind.Windows => EstimatePlots.Windows(fits, parameter, results.Intervals, work),
            _ => EstimatePlots.Simulation(results.Simulations, parameter),
        };
    }

    private static Figure? DrawOne(
        PlotKind kind,
        FittedModel fit,
        IntervalOptions options,
        string? parameter,
        Work work
    )
    {
        var name = EstimatePlots.Mention(fit, fit.Name);
        return kind switch
        {
            PlotKind.Profile => EstimatePlots.Profile((TagFit)fit, parameter, options, work),
            PlotKind.Trace => PosteriorPlots.Trace((TagBayesFit)fit, parameter),
            PlotKind.Posterior => PosteriorPlots.Posterior((TagBayesFit)fit, parameter),
            PlotKind.Retention => RetentionPlot.Draw(fit, name, options, work),
            _ => new ResidualMap(fit).Draw(name),
        };
    }

    /// <summary>What must be piped in for a kind of plot.</summary>
    private static string Needs(PlotKind kind) =>
        kind switch
        {
            PlotKind.Estimates =>
                "fits in which the rate is not confounded, or choose another with -Parameter, such as Survival",
            PlotKind.Residuals => "a fit",
            PlotKind.ObservedExpected => "fits",
            PlotKind.Selectivity => "fits with selectivity by age",
            PlotKind.Profile => "a maximum-likelihood fit that estimates the rate",
            PlotKind.Trace or PlotKind.Posterior => "a fit from Invoke-TagBayesFit that estimates the rate",
            PlotKind.Movement => "fits of a matrix with regions of release and of recovery",
            PlotKind.Retention => "a fit that has -TagRetention or -SheddingRate, and in which they are not confounded",
            PlotKind.Regions => "spatial results from Test-TagMixing",
            PlotKind.Windows => "fits from -Window in which the rate is estimated and constant",
            _ => "rows from Invoke-TagSimulation that have a true value",
        };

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
            fits.TrueForAll(fit => fit.Model.Family.SplitsMortality)
            && (piped.Length == 0 || piped.Contains(RateKind.FishingMortality.Word));
        var usual = hasFishing ? RateKind.FishingMortality : RateKind.Survival;
        string[] wanted = parameter switch
        {
            not null => [parameter],
            null when piped.Length is > 0 and <= MostRates => piped,
            null => [usual.Word],
        };
        return RatePlots.ByYear(Rates(results, fits, wanted, work), Subject(results, fits));
    }

    private static List<PlottedRate> Rates(Results results, List<FittedModel> fits, string[] wanted, Work work) =>
        [
            .. PlottedRate.Of(fits, row => wanted.Any(word => RateChoice.Is(row, word)), results.Intervals, work),
            .. results.Estimates.Where(rate => wanted.Any(rate.Is)),
        ];

    private static string Subject(Results results, List<FittedModel> fits)
    {
        if (results.Estimates.Count == 0)
        {
            return EstimatePlots.Subject(fits);
        }
        var isAverage = fits.Count == 0 && results.Estimates.TrueForAll(rate => rate.Model == "Average");
        return isAverage ? "Averaged over models. " : "";
    }
}
