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
