using TagPS.Estimation;

namespace TagPS.Reports;

/// <summary>What a report says only of Bayesian fits: their priors, and whether the sampler can be trusted.</summary>
internal static class BayesSections
{
    private const int MostPanels = 6,
        MostNames = 4,
        MostRows = 60;

    /// <summary>For page one, with a space before it; empty for maximum likelihood.</summary>
    public static string Basis(Analysis analysis)
    {
        const string Method = " The fit is Bayesian, so they are posterior means with credible intervals.";
        return analysis.IsBayesian ? $"{Method} {GivenPriors(analysis.Best.Fit)}".TrimEnd() : "";
    }

    /// <summary>Null if none were given.</summary>
    public static string? GivenPriors(FittedModel fit)
    {
        if (fit is not TagBayesFit sampled)
        {
            return null;
        }

        var given = sampled
            .Priors.Where(prior => !prior.IsDefault)
            .GroupBy(prior => (prior.Parameter, prior.Prior), prior => prior.Name)
            .Select(names => $"{names.Key.Prior} for {Words.List(names, most: 2)}")
            .ToList();
        return given.Count == 0 ? null : $"It was given the prior {Words.List(given, most: MostNames)}.";
    }

    public static Point? Convergence(Analysis analysis)
    {
        if (analysis.Best.Fit is not TagBayesFit fit)
        {
            return null;
        }

        var leastEss = fit.Estimates.Min(row => row.BulkEss < row.TailEss ? row.BulkEss : row.TailEss);
        var sampleSize = Words.Count((long)leastEss.GetValueOrDefault());
        var rHat = Words.Fixed(fit.Estimates.Max(row => row.RHat), 3);
        var diverged = fit.Divergences == 0 ? "No draw" : Words.Count(fit.Divergences, "draw");
        return new Point(
            "Sampling.",
            $"The chains converged. Over {Words.Count(fit.Chains, "chain")} of {Words.Count(fit.Draws, "draw")}, "
                + $"the largest R-hat is {rHat} and the least effective sample size is {sampleSize}. "
                + $"{diverged} diverged."
        );
    }

    public static IEnumerable<Block?> Priors(Analysis analysis)
    {
        if (analysis.Best.Fit is not TagBayesFit best)
        {
            return [];
        }

        var rows = analysis.Ranked.SelectMany(model => PriorRows(model.Name, (TagBayesFit)model.Fit)).ToList();
        var caption =
            "The priors, each cut to the range of its rate. The overlap is the most that any of those posteriors "
            + "shares with its prior. Above 35%, the prior matters."
            + Excerpt.First(MostRows, rows.Count);
        string[] header = ["Model", "Rate", "Names", "Prior", "Source", "Overlap (%)"];
        var table = new Table("Priors", caption, header, [.. rows.Take(MostRows)]) { HasSubheadings = true };
        return [table, Picture.Of(PosteriorPlots.Posterior(best, null, MostPanels))];
    }

    /// <summary>Values of one rate that have the same prior share a row.</summary>
    private static IEnumerable<Entry[]> PriorRows(string model, TagBayesFit fit)
    {
        foreach (var same in fit.Priors.GroupBy(prior => (prior.Parameter, prior.Prior, prior.IsDefault)))
        {
            yield return
            [
                model,
                RateLabels.Name(same.Key.Parameter),
                Words.List(same.Select(prior => prior.Name), most: MostNames),
                same.Key.Prior,
                same.Key.IsDefault ? "Default" : "Given",
                Entry.Fixed(100 * same.Max(prior => prior.Overlap), 0),
            ];
        }
    }
}
