using TagPS.Data;
using TagPS.Models;

namespace TagPS.Estimation;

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
        DrawLimit.Check(plan, (long)options.Chains * options.Draws);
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
        var unused = options.Priors.FirstOrDefault(prior => !plans.Exists(plan => PriorChoice.IsUsed(prior, plan)));
        if (unused.Key is not null)
        {
            throw PriorChoice.Unused(unused, plans[0]);
        }

        return [.. plans.Select(plan => options with { Priors = PriorsOf(plan) })];

        Dictionary<string, string> PriorsOf(Plan plan) =>
            options.Priors.Where(prior => PriorChoice.IsUsed(prior, plan)).ToDictionary();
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
