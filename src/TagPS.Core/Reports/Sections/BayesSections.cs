using TagPS.Estimation;

namespace TagPS.Reports;

/// <summary>What a report says only of Bayesian fits: their priors, and whether the sampler can be trusted.</summary>
internal static class BayesSections
{
    private const int MostPanels = 6,
        MostNames = 4,
        MostRows = 60;

    /// <summary>For page one, with a space before it; empty for maximum likelihood.</summary>
    public static string Basis(Analysis analysis) =>
        analysis.IsBayesian
            ? $" The fit is Bayesian, so they are posterior means with credible intervals. {GivenPriors(analysis.Best.Fit)}".TrimEnd()
            : "";

    /// <summary>Null if none were given.</summary>
    public static string? GivenPriors(FittedModel fit) =>
        (fit as TagBayesFit)
            ?.Priors.Where(prior => !prior.IsDefault)
            .GroupBy(prior => (prior.Parameter, prior.Prior))
            .ToList()
            is [_, ..] given
            ? "It was given the prior "
                + $"{Words.List(given.Select(same => $"{same.Key.Prior} for {Words.List(same.Select(prior => prior.Name), most: 2)}"), most: MostNames)}."
            : null;

    public static Point? Convergence(Analysis analysis)
    {
        if (analysis.Best.Fit is not TagBayesFit fit)
        {
            return null;
        }

        var leastEss = fit.Estimates.Min(row => row.BulkEss < row.TailEss ? row.BulkEss : row.TailEss);
        return new Point(
            "Sampling.",
            $"The chains converged. Over {Words.Count(fit.Chains, "chain")} of {Words.Count(fit.Draws, "draw")}, "
                + "the largest R-hat is "
                + $"{Words.Fixed(fit.Estimates.Max(row => row.RHat), 3)} and the least effective sample size is "
                + $"{Words.Count((long)leastEss.GetValueOrDefault())}. "
                + $"{(fit.Divergences == 0 ? "No draw" : Words.Count(fit.Divergences, "draw"))} diverged."
        );
    }

    public static IEnumerable<Block?> Priors(Analysis analysis)
    {
        if (analysis.Best.Fit is not TagBayesFit best)
        {
            return [];
        }

        var rows = (
            from model in analysis.Ranked
            from same in ((TagBayesFit)model.Fit).Priors.GroupBy(prior =>
                (prior.Parameter, prior.Prior, prior.IsDefault)
            )
            select new Entry[]
            {
                model.Name,
                RateLabels.Name(same.Key.Parameter),
                Words.List(same.Select(prior => prior.Name), most: MostNames),
                same.Key.Prior,
                same.Key.IsDefault ? "Default" : "Given",
                Entry.Fixed(100 * same.Max(prior => prior.Overlap), 0),
            }
        ).ToList();
        var caption =
            "The priors, each cut to the range of its rate. The overlap is the most that any of those posteriors "
            + "shares with its prior. Above 35%, the prior matters."
            + (rows.Count > MostRows ? $" These are the first {MostRows} of {Words.Count(rows.Count)}." : "");
        return
        [
            new Table(
                "Priors",
                caption,
                ["Model", "Rate", "Names", "Prior", "Source", "Overlap (%)"],
                [.. rows.Take(MostRows)]
            )
            {
                HasSubheadings = true,
            },
            Picture.Of(PosteriorPlots.Posterior(best, null, MostPanels)),
        ];
    }
}
