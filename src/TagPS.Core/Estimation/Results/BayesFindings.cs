using TagPS.Models;

namespace TagPS.Estimation;

/// <summary>Finds what a Bayesian fit cannot be trusted for, and what would mend it.</summary>
internal static class BayesFindings
{
    public static List<Caution> Of(TagBayesFit fit, PriorDoubts doubts)
    {
        var cautions = new List<Caution>();
        if (!fit.Converged)
        {
            cautions.Add(Caution.Of(ConvergenceFinding.Of(fit)));
        }
        cautions.AddRange(
            DesignFindings.Confounding(fit.Plan, "so the priors decide those estimates").Select(LeftToPriors)
        );
        cautions.AddRange(DesignFindings.Unaided(fit.Plan, IsInformed));
        cautions.AddRange(DesignFindings.OfModel(fit.Plan));
        cautions.AddRange(StudyFindings.Of(fit));
        cautions.AddRange(JointPull.Find(fit).Select(pull => Caution.Of(pull.FindingIn(fit))));
        Caution?[] ofPriors = [Contradicted(doubts), Overlapping(doubts), .. Pressing(doubts), OnLinkScale(fit)];
        cautions.AddRange(ofPriors.OfType<Caution>());
        cautions.AddRange(FitFindings.Conflicts(fit));
        cautions.AddRange(GrossMisfit.Of(fit));
        return cautions;

        // A prior as wide as the default tells nothing, though it was given.
        bool IsInformed(RateKind kind) =>
            fit.Priors.Any(prior => !prior.IsDefault && prior.Source.Quantity.Kind == kind && IsNarrow(prior.Source));
    }

    private static Caution LeftToPriors(Caution confounded)
    {
        var cure = $"{confounded.Finding.Cure} As it stands, they are confounded, and the priors decide them.";
        return confounded with { Finding = confounded.Finding with { Cure = cure } };
    }

    /// <summary>Whether a prior leaves little chance to one end of what a fraction or a mortality might be.</summary>
    private static bool IsNarrow(ParameterPrior prior)
    {
        const double Low = 0.2;
        const double High = 0.8;
        const double Little = 0.1;
        return prior.Quantity.IsCoefficient
            || 1 - prior.Below(High) < Little
            || (prior.Upper <= 1 && prior.Below(Low) < Little);
    }

    private static Caution? Contradicted(PriorDoubts doubts)
    {
        if (doubts.Contradicted is not [var first, ..] priors)
        {
            return null;
        }
        return Through(
            priors,
            FindingKind.PriorConflict,
            $"The returns pull {Names(priors)} far into the tail of the prior, {first.Prior}. "
                + "One of the two is wrong, and the estimate is only a compromise.",
            "Check the prior: LogNormal takes the log of the median, and Normal an SD. "
                + "Then fit without it, to see what the returns say."
        );
    }

    private static Caution? Overlapping(PriorDoubts doubts)
    {
        if (doubts.Overlapping is not [_, ..] priors)
        {
            return null;
        }
        double[] ends = [priors.Min(prior => prior.Overlap), priors.Max(prior => prior.Overlap)];
        var range = string.Join(" to ", ends.Select(PriorDoubts.Percent).Distinct());
        var decides = ends[0] > 0.7 ? "mostly decides" : "has a say in";
        var cure =
            "Rule moves out with -Route, or give what you know of one, "
            + "as in -Movement 'Route(Bay>Coast=0.2 +- 0.05; *)'.";
        if (Array.Find(priors, prior => prior.Source.Quantity.Share is null) is { } open)
        {
            cure =
                "See how much the answer changes under another prior, "
                + $"as with -Prior @{{ {Words.Argument(open.Name)} = ... }}.";
        }
        var text = $"The prior of {Names(priors)} {decides} the answer: the posterior overlaps it by {range}%.";
        return Through(priors, FindingKind.RestsOnPrior, text, cure);
    }

    private static IEnumerable<Caution> Pressing(PriorDoubts doubts) =>
        doubts.Pressing.GroupBy(prior => prior.IsDefault).Select(priors => Pressing([.. priors]));

    private static Caution Pressing(TagPrior[] priors)
    {
        var presses = $"The posterior of {Names(priors)} presses on";
        if (priors[0].IsDefault)
        {
            return Through(
                priors,
                FindingKind.PressesOnPrior,
                $"{presses} the upper end of the default prior, {priors[0].Prior}, "
                    + "so the data set no upper limit there.",
                "Check the reporting rate, group years together, or give a -Prior that says what is plausible."
            );
        }
        return Through(
            priors,
            FindingKind.PressesOnPrior,
            $"{presses} an end of its prior, {priors[0].Prior}, so the returns would take it further.",
            "Widen the prior."
        );
    }

    /// <summary>A prior that was meant for a rate, but was given to its log or logit.</summary>
    private static Caution? OnLinkScale(TagBayesFit fit)
    {
        bool IsIntercept(TagPrior prior) =>
            fit.Plan.Parameters[prior.Source.Quantity.FreeIndex].Role == ParameterRole.Intercept;
        if (fit.Priors.FirstOrDefault(prior => prior.Lower == 0 && IsIntercept(prior)) is not { } positive)
        {
            return null;
        }
        var kind = positive.Source.Quantity.Kind;
        var link = kind.HasLogitLink ? "logit" : "log";
        var least = kind.HasLogitLink ? "0.5" : "1";
        return Through(
            [positive],
            FindingKind.PriorOnLinkScale,
            $"{positive.Name} is the {link} of {kind.Symbol}, "
                + $"so its prior, {positive.Prior}, keeps {kind.Symbol} above {least}.",
            "If that is not meant, give it a Normal prior on that scale."
        );
    }

    private static Caution Through(TagPrior[] priors, string kind, string text, string cure) =>
        Caution.Through(
            new Finding(kind, Names(priors), text, cure),
            priors.Select(prior => prior.Source.Quantity.FreeIndex)
        );

    private static string Names(TagPrior[] priors) => Words.List(priors.Select(prior => prior.Name), most: 8);
}
