using TagPS.Models;

namespace TagPS.Estimation;

/// <summary>Says in words what a Bayesian fit cannot be trusted for, and what would mend it.</summary>
internal static class BayesWarnings
{
    public static IEnumerable<Caution> Of(TagBayesFit fit, PriorDoubts doubts)
    {
        // A prior as wide as the default tells nothing, though it was given.
        bool IsInformed(RateKind kind) =>
            fit.Priors.Any(prior => !prior.IsDefault && prior.Source.Quantity.Kind == kind && IsNarrow(prior.Source));
        return
        [
            .. fit.Converged ? [] : new[] { Unconverged(fit) },
            .. FitWarnings
                .Confounding(fit.Plan, "so the priors decide those estimates")
                .Select(caution =>
                    caution with
                    {
                        Warning = $"{caution.Warning} As it stands, they are confounded, and the priors decide them.",
                    }
                ),
            .. FitWarnings.Unaided(fit.Plan, IsInformed),
            .. fit.Plan.Paths.Cautions,
            .. StudyWarnings.Of(fit),
            .. fit
                .Pulls.Where(pull => pull.IsSparseIn(fit))
                .Select(pull => Caution.Cured(pull.Finding, pull.Cure(fit))),
            .. Doubts(fit, doubts),
            .. FitWarnings.Conflicts(fit),
        ];
    }

    /// <summary>Whether a prior leaves little chance to one end of what a fraction or a mortality might be.</summary>
    private static bool IsNarrow(ParameterPrior prior)
    {
        const double Low = 0.2,
            High = 0.8,
            Little = 0.1;
        return prior.Quantity.IsCoefficient
            || 1 - prior.Below(High) < Little
            || (prior.Upper <= 1 && prior.Below(Low) < Little);
    }

    private static Caution Unconverged(TagBayesFit fit)
    {
        var draws = fit.Summary.Draws;
        var rows = Array.ConvertAll(fit.Summary.Unmixed, q => fit.Estimates[q]);
        static double LeastEss(BayesEstimate row) => Math.Min(row.BulkEss ?? 0, row.TailEss ?? 0);
        var apart = rows.MaxBy(row => row.RHat);
        var scarce = rows.MinBy(LeastEss);
        string?[] faults =
        [
            draws.HasUnvisitedMode ? "the posterior has a second peak that no chain reached" : null,
            draws.HasTooManyDivergences
                ? $"{Words.Count(draws.Divergences)} of {Words.Count(draws.Count, "draw")} diverged"
                : null,
            apart?.RHat >= Mixing.MostRHat
                ? $"R-hat is {Words.Fixed(apart.RHat, 3)} for {apart.Name} (it should be below "
                    + $"{Words.Number(Mixing.MostRHat)})"
                : null,
            scarce is not null && LeastEss(scarce) < Mixing.LeastEss
                ? $"the effective sample size (ESS) of {scarce.Name} is "
                    + $"{Words.Fixed(Math.Floor(LeastEss(scarce)), 0)} (it should be {Mixing.LeastEss} or more)"
                : null,
        ];
        const string Simplify =
            "give the rates that the data hardly determine a narrower -Prior or a known value, or simplify the model";
        var longer = Math.Max(1000, (int)Math.Ceiling(4.0 * draws.PerChain / 1000) * 1000);
        var cure =
            draws.Count < 10 * Mixing.LeastEss || fit.Options.WarmUp < 100
                ? "Sample for longer, with -Draws "
                    + $"{longer}{(draws.Chains < 4 ? " -Chains 4" : "")}{(fit.Options.WarmUp is null ? "" : " and without -WarmUp")}."
            : draws.HasTooManyDivergences || draws.HasUnvisitedMode ? $"More draws will not mend that: {Simplify}."
            : $"Try -Draws {longer}. If that fails too, {Simplify}.";
        return Caution.Cured(
            $"{fit.Name} did not converge on {fit.Data.Name}: "
                + $"{Words.List(faults.OfType<string>().DefaultIfEmpty("the chains do not move"))}. "
                + "Its estimates are not to be relied on.",
            cure
        );
    }

    private static IEnumerable<Caution> Doubts(TagBayesFit fit, PriorDoubts doubts)
    {
        static string Names(IEnumerable<TagPrior> priors) => Words.List(priors.Select(prior => prior.Name), most: 8);
        if (doubts.Contradicted is [var contradicted, ..])
        {
            yield return Caution.Cured(
                $"The returns pull {Names(doubts.Contradicted)} far into the tail of the prior, {contradicted.Prior}. "
                    + "One of the two is wrong, and the estimate is only a compromise.",
                "Check the prior: LogNormal takes the log of the median, and Normal an SD. "
                    + "Then fit without it, to see what the returns say."
            );
        }

        if (doubts.Overlapping is [_, ..] overlapping)
        {
            var range = string.Join(
                " to ",
                new[] { overlapping.Min(prior => prior.Overlap), overlapping.Max(prior => prior.Overlap) }
                    .Select(PriorDoubts.Percent)
                    .Distinct()
            );
            yield return Caution.Cured(
                $"The prior of {Names(overlapping)} "
                    + $"{(overlapping.All(prior => prior.Overlap > 0.7) ? "mostly decides" : "has a say in")} the "
                    + $"answer: the posterior overlaps it by {range}%.",
                overlapping.FirstOrDefault(prior => prior.Source.Quantity.Share is null) is { } open
                    ? "See how much the answer changes under another prior, "
                        + $"as with -Prior @{{ {Words.Argument(open.Name)} = ... }}."
                    : "Rule moves out with -Route, or give what you know of one, "
                        + "as in -Movement 'Route(Bay>Coast=0.2 +- 0.05; *)'."
            );
        }

        foreach (var pressing in doubts.Pressing.GroupBy(prior => prior.IsDefault))
        {
            yield return pressing.Key
                ? Caution.Cured(
                    $"The posterior of {Names(pressing)} presses on the upper end of the default prior, "
                        + $"{pressing.First().Prior}, so the data set no upper limit there.",
                    "Check the reporting rate, group years together, or give a -Prior that says what is plausible."
                )
                : Caution.Cured(
                    $"The posterior of {Names(pressing)} presses on an end of its prior, {pressing.First().Prior}, "
                        + "so the returns would take it further.",
                    "Widen the prior."
                );
        }

        if (
            fit.Priors.FirstOrDefault(prior =>
                prior.Lower == 0 && prior.Parameter.EndsWith(nameof(ParameterRole.Intercept), StringComparison.Ordinal)
            ) is
            { } positive
        )
        {
            var kind = positive.Source.Quantity.Kind;
            yield return Caution.Cured(
                $"{positive.Name} is the {(kind.HasLogitLink ? "logit" : "log")} of {kind.Symbol}, so its prior, "
                    + $"{positive.Prior}, keeps {kind.Symbol} above {(kind.HasLogitLink ? "0.5" : "1")}.",
                "If that is not meant, give it a Normal prior on that scale."
            );
        }
    }
}
