using TagPS.Data;
using TagPS.Models;

namespace TagPS.Estimation;

/// <summary>The priors of a Bayesian fit, and how long it samples.</summary>
public sealed record BayesOptions
{
    /// <summary>
    /// Such as "Beta(4.2, 2.8)", by the Parameter or the Name of a row. The parameters that none names keep their
    /// defaults.
    /// </summary>
    public IReadOnlyDictionary<string, string> Priors { get; init; } = new Dictionary<string, string>();

    public int Chains { get; init; } = 4;

    /// <summary>The draws that each chain keeps.</summary>
    public int Draws { get; init; } = 1000;

    /// <summary>
    /// The moves in which each chain tunes itself. If it is left out, a posterior that proves hard gets more of them.
    /// </summary>
    public int? WarmUp { get; init; }

    public int Seed { get; init; } = 1;

    /// <summary>The most threads to use. Results do not depend on it.</summary>
    public int ThrottleLimit { get; init; } = Environment.ProcessorCount;

    internal void Check()
    {
        const int LeastDraws = 6,
            MostChains = 1000;
        ModelChecks.Require(
            Chains is >= 1 and <= MostChains,
            $"-Chains {Chains} is out of range. Give 1 to {Words.Count(MostChains)}; 4 is usual."
        );
        ModelChecks.Require(
            Draws >= LeastDraws,
            $"-Draws {Draws} is too few to judge a chain by. Give {LeastDraws} or more; 1000 is usual."
        );
        ModelChecks.Require(
            WarmUp is null or (>= 0 and <= Limits.WarmUp),
            $"-WarmUp {WarmUp} is out of range. Give 0 to {Words.Count(Limits.WarmUp)}, or leave it out."
        );
        ModelChecks.Require(ThrottleLimit >= 1, "-ThrottleLimit must be 1 or more.");
        foreach (var (key, text) in Priors)
        {
            _ = Prior.Parse(text, $"-Prior for {key}");
        }
    }
}

/// <summary>Samples the posteriors of models.</summary>
public static class BayesFitting
{
    /// <summary>Check <see cref="TagBayesFit.Converged"/> and <see cref="TagBayesFit.Warnings"/>.</summary>
    public static TagBayesFit FitBayes(
        this TagModel model,
        RecoveryMatrix data,
        BayesOptions? options = null,
        Work? work = null
    )
    {
        options ??= new BayesOptions();
        work ??= Work.Quiet;
        options.Check();
        var plan = Compile(model, data, work.Cancellation);
        var counts = Fitting.PossibleData(plan);
        var priors = PriorChoice.For(plan, options.Priors);
        CheckSize(plan, (long)options.Chains * options.Draws);
        return new TagBayesFit(
            plan,
            counts,
            options,
            new PosteriorSampler(plan, counts, priors, options, work).Sample(),
            work.Cancellation
        );
    }

    /// <summary>
    /// The options for each of several fits, with only the priors that it can use. A prior that none can use is an
    /// error.
    /// </summary>
    internal static BayesOptions[] Share(
        BayesOptions options,
        IReadOnlyList<(TagModel Model, RecoveryMatrix Data)> fits,
        CancellationToken cancellation
    )
    {
        if (options.Priors.Count == 0 || fits.Count < 2)
        {
            return [.. fits.Select(_ => options)];
        }

        var plans = fits.Select(fit => Compile(fit.Model, fit.Data, cancellation)).ToList();
        var unused = options.Priors.Keys.FirstOrDefault(key => !plans.Exists(plan => PriorChoice.IsUsed(key, plan)));
        if (unused is not null)
        {
            throw PriorChoice.Unused(unused, plans[0]);
        }

        return [.. plans.Select(plan => options with { Priors = PriorsOf(plan) })];

        Dictionary<string, string> PriorsOf(Plan plan) =>
            options.Priors.Where(prior => PriorChoice.IsUsed(prior.Key, plan)).ToDictionary();
    }

    internal static void CheckSize(Plan plan, long draws)
    {
        var rates = plan.Quantities.Count(quantity => !quantity.Formula.IsKnown);
        if (draws * rates > Limits.DrawsTimesRates)
        {
            throw Limits.Exceeded(
                $"{Words.Count(draws, "draw")} of the {Words.Count(rates, "rate")} of {plan.Model.Name} pass the "
                    + $"limit of {Words.Count(Limits.DrawsTimesRates)} values. "
                    + $"Keep -Chains times -Draws to {Words.Count(Limits.DrawsTimesRates / rates)}, "
                    + "or group years or ages."
            );
        }
    }

    private static Plan Compile(TagModel model, RecoveryMatrix data, CancellationToken cancellation)
    {
        var plan = Fitting.Compile(model, data, cancellation);
        ModelChecks.Require(
            plan.Parameters.Length > 0,
            $"Every rate of {model.Name} is known, so there is nothing to sample. "
                + "Leave a rate to be estimated, or use Invoke-TagModelFit."
        );
        return plan;
    }
}
