using System.Buffers.Binary;
using TagPS.Estimation;
using TagPS.Models;

namespace TagPS.Files;

/// <summary>
/// The draws of a Bayesian fit as they are stored, and what they came to. The names here are the file format.
/// </summary>
/// <param name="WarmUp">As it was given, if it was.</param>
/// <param name="Tuning">As the chains were run in the end.</param>
internal sealed record SavedPosterior(
    bool Converged,
    double WAIC,
    Dictionary<string, string> Priors,
    int Chains,
    int Draws,
    int? WarmUp,
    int Seed,
    Tuning Tuning,
    int Divergences,
    bool HasUnvisitedMode,
    SavedEstimate[] Estimates,
    string[] Warnings,
    SavedFinding[]? Findings,
    Dictionary<string, SavedDraws> Parameters
)
{
    public static SavedPosterior Of(TagBayesFit fit)
    {
        var draws = fit.Summary.Draws;
        var parameters = fit.Plan.Paths.ParameterRows.ToDictionary(
            quantity => quantity.Name,
            quantity => SavedDraws.Of(quantity.Formula, draws.ByParameter[quantity.FreeIndex])
        );
        return new SavedPosterior(
            fit.Converged,
            fit.WAIC,
            fit.Options.Priors.ToDictionary(),
            fit.Chains,
            fit.Draws,
            fit.Options.WarmUp,
            fit.Seed,
            draws.Tuning,
            draws.Divergences,
            draws.HasUnvisitedMode,
            [.. fit.Rows.Select(SavedEstimate.Of)],
            [.. fit.Warnings],
            [.. fit.Findings.Select(SavedFinding.Of)],
            parameters
        );
    }

    /// <summary>
    /// Rebuilds the fit from its draws, without sampling again, and checks that they give its stored results.
    /// </summary>
    public TagBayesFit Restore(Plan plan, FitSource source)
    {
        var work = source.Work;
        var options = new BayesOptions
        {
            Priors = Priors,
            Chains = Chains,
            Draws = Draws,
            WarmUp = WarmUp,
            Seed = Seed,
        };
        options.Check();
        DrawLimit.Check(plan, (long)Chains * Draws);
        var byParameter = plan.Paths.ParameterRows.OrderBy(quantity => quantity.FreeIndex).Select(DrawsOf).ToArray();
        var draws = new PosteriorDraws(Chains, byParameter, Tuning, Divergences, HasUnvisitedMode);
        var fit = new TagBayesFit(
            plan,
            plan.ObservedData(),
            options,
            new PosteriorSummary(plan, draws, options.ThrottleLimit, work),
            work.Cancellation
        );
        var agrees = Math.Abs(fit.WAIC - WAIC) <= 1e-5 + (1e-10 * Math.Abs(WAIC));
        if (!agrees)
        {
            throw SavedFit.Altered("its draws do not give its WAIC on its data");
        }

        var check = new ResultCheck(fit, source);
        check.Flag(nameof(Converged), Converged, fit.Converged);
        check.Estimates(Estimates);
        check.Findings(Findings, Warnings);
        check.Conclude();
        return fit;
    }

    private double[] DrawsOf(Quantity parameter) =>
        Parameters.GetValueOrDefault(parameter.Name)?.Restore(parameter.Formula) is { } draws
        && draws.Length == Chains * Draws
        && Array.TrueForAll(draws, double.IsFinite)
            ? draws
            : throw SavedFit.Altered($"it does not have {Words.Count(Chains * Draws, "draw")} of {parameter.Name}");
}

/// <summary>
/// One parameter's draws, chain by chain. Each is Offset + Scale × the stored number, so that none is changed by a
/// change of units.
/// </summary>
/// <param name="Values">Eight-byte floating-point numbers, low byte first.</param>
internal sealed record SavedDraws(double Scale, double Offset, byte[] Values)
{
    public static SavedDraws Of(Formula reported, double[] draws)
    {
        var bytes = new byte[sizeof(double) * draws.Length];
        for (var i = 0; i < draws.Length; i++)
        {
            BinaryPrimitives.WriteDoubleLittleEndian(bytes.AsSpan(sizeof(double) * i), draws[i]);
        }

        return new SavedDraws(reported.Scale, reported.Offset, bytes);
    }

    public double[] Restore(Formula reported)
    {
        var scale = Scale / reported.Scale;
        var offset = (Offset - reported.Offset) / reported.Scale;
        var draws = new double[Values.Length / sizeof(double)];
        for (var i = 0; i < draws.Length; i++)
        {
            draws[i] = offset + (scale * BinaryPrimitives.ReadDoubleLittleEndian(Values.AsSpan(sizeof(double) * i)));
        }
        return draws;
    }
}
