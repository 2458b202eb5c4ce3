using TagPS.Estimation;
using TagPS.Inference;

namespace TagPS.Reports;

/// <summary>What a report says only of Bayesian fits: their priors, and whether the sampler can be trusted.</summary>
internal sealed class BayesSections(TagBayesFit fit) : MethodSections
{
    private const int MostPanels = 6,
        MostNames = 4,
        MostRows = 60;

    public override string ParametersHeader => "Effective parameters";

    public override int ParametersDecimals => 1;

    public override string HowEstimated =>
        "Each estimate is a posterior mean, each SE a posterior SD, and the limits are quantiles of the draws.";

    public override string Basis =>
        $"The fit is Bayesian, so they are posterior means with credible intervals. {Assumed}".TrimEnd();

    public override string? Assumed => GivenPriors();

    public override Point Check => Convergence();

    public override IEnumerable<Rank> Compare(List<FittedModel> converged, Results results, Work work)
    {
        fit.Method.RequireAllowed(results.CHat);
        return BayesComparison.Compare(converged.Cast<TagBayesFit>(), work).Select(RankOf);
    }

    public override string FitFigures(LackOfFit test, double p) => $"posterior predictive {Words.PValue(p)}";

    /// <summary>The priors of all the models, and the posteriors of this one.</summary>
    public override IEnumerable<Block?> AfterModels(List<ReportedModel> ranked)
    {
        var rows = ranked.SelectMany(model => PriorRows(model.Name, (TagBayesFit)model.Fit)).ToList();
        var caption =
            "The priors, each cut to the range of its rate. The overlap is the most that any of those posteriors "
            + "shares with its prior. Above 35%, the prior matters."
            + Excerpt.First(MostRows, rows.Count);
        string[] header = ["Model", "Rate", "Names", "Prior", "Source", "Overlap (%)"];
        var table = new Table("Priors", caption, header, [.. rows.Take(MostRows)]) { HasSubheadings = true };
        return [table, Picture.Of(PosteriorPlots.Posterior(fit, null, MostPanels))];
    }

    private static Rank RankOf(BayesComparisonRow row) =>
        new(row.Fit, row.Criterion, row.EffectiveParameters, null, row.Score, row.Delta, row.Weight, CHat: 1);

    private string? GivenPriors()
    {
        var given = fit
            .Priors.Where(prior => !prior.IsDefault)
            .GroupBy(prior => (prior.Parameter, prior.Prior), prior => prior.Name)
            .Select(names => $"{names.Key.Prior} for {Words.List(names, most: 2)}")
            .ToList();
        return given.Count == 0 ? null : $"It was given the prior {Words.List(given, most: MostNames)}.";
    }

    private Point Convergence()
    {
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
