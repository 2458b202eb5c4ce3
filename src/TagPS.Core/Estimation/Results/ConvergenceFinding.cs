namespace TagPS.Estimation;

/// <summary>Says in what way the chains of a Bayesian fit failed to converge, and what to try next.</summary>
internal static class ConvergenceFinding
{
    private const string Simplify =
        "give the rates that the data hardly determine a narrower -Prior or a known value, or simplify the model";

    public static Finding Of(TagBayesFit fit)
    {
        var faults = Words.List(Faults(fit).DefaultIfEmpty("the chains do not move"));
        var text = $"{fit.Name} did not converge on {fit.Data.Name}: {faults}. Its estimates are not to be relied on.";
        return new Finding(FindingKind.NotConverged, fit.Name, text, Cure(fit));
    }

    private static IEnumerable<string> Faults(TagBayesFit fit)
    {
        var draws = fit.Summary.Draws;
        if (draws.HasUnvisitedMode)
        {
            yield return "the posterior has a second peak that no chain reached";
        }
        if (draws.HasTooManyDivergences)
        {
            yield return $"{Words.Count(draws.Divergences)} of {Words.Count(draws.Count, "draw")} diverged";
        }

        var unmixed = Array.ConvertAll(fit.Summary.Unmixed, q => (BayesEstimate)fit.Rows[q]);
        if (unmixed.MaxBy(row => row.RHat) is { RHat: >= Mixing.MostRHat } apart)
        {
            yield return $"R-hat is {Words.Fixed(apart.RHat, 3)} for {apart.Name} "
                + $"(it should be below {Words.Number(Mixing.MostRHat)})";
        }
        if (unmixed.MinBy(LeastEss) is { } scarce && LeastEss(scarce) < Mixing.LeastEss)
        {
            var size = Words.Fixed(Math.Floor(LeastEss(scarce)), 0);
            yield return $"the effective sample size (ESS) of {scarce.Name} is {size} "
                + $"(it should be {Mixing.LeastEss} or more)";
        }
    }

    private static double LeastEss(BayesEstimate row) => Math.Min(row.BulkEss ?? 0, row.TailEss ?? 0);

    private static string Cure(TagBayesFit fit)
    {
        var draws = fit.Summary.Draws;
        var longer = Math.Max(1000, (int)Math.Ceiling(4.0 * draws.PerChain / 1000) * 1000);
        if (draws.Count < 10 * Mixing.LeastEss || fit.Options.WarmUp < 100)
        {
            var chains = draws.Chains < 4 ? " -Chains 4" : "";
            var warmUp = fit.Options.WarmUp is null ? "" : " and without -WarmUp";
            return $"Sample for longer, with -Draws {longer}{chains}{warmUp}.";
        }
        if (draws.HasTooManyDivergences || draws.HasUnvisitedMode)
        {
            return $"More draws will not mend that: {Simplify}.";
        }
        return $"Try -Draws {longer}. If that fails too, {Simplify}.";
    }
}
