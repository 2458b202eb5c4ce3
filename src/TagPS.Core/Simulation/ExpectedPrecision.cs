using MathNet.Numerics.Distributions;
using TagPS.Data;
using TagPS.Models;

namespace TagPS.Simulation;

/// <summary>The chance that the likelihood-ratio test will detect the scenario's non-mixing.</summary>
public sealed record MixingPower
{
    internal MixingPower(
        string scenario,
        string alternative,
        double noncentrality,
        int degreesOfFreedom,
        double alpha,
        double power
    )
    {
        Scenario = scenario;
        Alternative = alternative;
        Noncentrality = noncentrality;
        DegreesOfFreedom = degreesOfFreedom;
        Alpha = alpha;
        Power = power;
    }

    public string Scenario { get; }

    public string Alternative { get; }

    /// <summary>The test's statistic on the expected counts. It grows in proportion to the number of tags.</summary>
    public double Noncentrality { get; }

    public int DegreesOfFreedom { get; }

    public double Alpha { get; }

    public double Power { get; }
}

/// <summary>Precision, bias and power from one fit to a scenario's expected counts, without simulation.</summary>
public static class ExpectedPrecision
{
    /// <param name="targetCV">A relative standard error to reach, as a fraction.</param>
    /// <param name="where">Chooses estimates by their word and their name.</param>
    public static IReadOnlyList<ExpectedEstimate> Measure(
        this TagScenario scenario,
        IReadOnlyList<TagModel>? models = null,
        double? targetCV = null,
        Func<string, string, bool>? where = null,
        Work? work = null
    )
    {
        ModelChecks.Require(
            targetCV is null or (> 0 and < double.PositiveInfinity),
            "-TargetCV must be above 0, such as 0.1 for 10%."
        );
        work ??= Work.Quiet;
        WarnOfRandomEffects(scenario, work);
        var (prepared, candidates) = Candidate.Prepare(scenario, models, work);
        var rows = new List<ExpectedEstimate>();
        foreach (var candidate in candidates)
        {
            var uncertainty = candidate.FitExpected(prepared, work.Cancellation).Uncertainty;
            foreach (
                var (q, target) in candidate
                    .Reported.Zip(candidate.Targets)
                    .Where(each => where?.Invoke(each.Second.Parameter, each.Second.Name) != false)
            )
            {
                var (value, error, status) = uncertainty.Of(q);
                var factor =
                    targetCV * Math.Abs(target.Truth ?? value) is > 0 and var wanted && error > 0
                        ? TagFactor(prepared, candidate, q, error, wanted, work.Cancellation)
                        : null;
                rows.Add(
                    new ExpectedEstimate(scenario.Name, candidate.Name, target, status)
                    {
                        // What differs from the truth only by the optimiser's tolerance has no bias.
                        Mean =
                            !double.IsFinite(value) ? null
                            : Math.Abs(value - (target.Truth ?? double.NaN)) < 1e-6 * error ? target.Truth
                            : value,
                        StandardError = double.IsNaN(error) ? null : error,
                        TargetRelativeSE = 100 * targetCV,
                        TagsByYear = Scaled(Reward.Standard, factor),
                        HighRewardByYear = scenario.Design.HasHighReward ? Scaled(Reward.High, factor) : null,
                    }
                );
            }
        }
        if (targetCV is not null && rows.FindAll(row => row.TagsNeeded is null) is [_, ..] unreached)
        {
            work.Warning?.Invoke(
                $"No number of tags brings {Words.List(unreached.Select(row => row.Name).Distinct(), most: 6)} to the "
                    + "target. Change the design, plant more tags, or narrow an outside estimate."
            );
        }
        if (rows.Exists(row => row.HighRewardByYear is not null || row.TagsByYear?.Distinct().Count() > 1))
        {
            work.Warning?.Invoke(
                "The releases are scaled up or down together, so TagsNeeded is a mean. "
                    + "See TagsByYear and HighRewardByYear for the design itself."
            );
        }
        return rows.ToReadOnly();

        IReadOnlyList<long>? Scaled(Reward reward, double? factor) =>
            factor is { } scale
                ? StudyDesign
                    .ByYear(scenario.Design, reward)
                    .Select(tags => (long)Math.Ceiling(tags * scale))
                    .ToReadOnly()
                : null;
    }

    /// <param name="alternative">
    /// If left out, the truth's own model, or NonMixed or Brownie0 for a truth with complete mixing.
    /// </param>
    public static MixingPower MeasurePower(
        this TagScenario scenario,
        TagModel? alternative = null,
        double alpha = 0.05,
        Work? work = null
    )
    {
        ModelChecks.Require(alpha is > 0 and < 1, "-Alpha must lie between 0 and 1, such as 0.05.");
        var cancellation = work?.Cancellation ?? default;
        WarnOfRandomEffects(scenario, work);
        alternative ??= ModelSettings.Distribute(new TagModel(), [scenario.AlternativeKind], scenario.Freed).Single();
        var (prepared, pair) = Candidate.Prepare(
            scenario,
            [alternative.WithCompleteMixing(), alternative],
            work ?? Work.Quiet
        );
        var degrees = pair[1].Plan.Structure.Rank - pair[0].Plan.Structure.Rank;
        ModelChecks.Require(
            degrees > 0,
            $"In {scenario.Name}, {alternative.Name} has no more parameters than complete mixing, "
                + "so there is no test. Add a year of releases.",
            "NotNested"
        );
        var noncentrality = Math.Max(
            0,
            2
                * (
                    pair[1].FitExpected(prepared, cancellation).LogLikelihood
                    - pair[0].FitExpected(prepared, cancellation).LogLikelihood
                )
        );
        return new MixingPower(
            scenario.Name,
            alternative.Name,
            noncentrality,
            degrees,
            alpha,
            NoncentralTail(ChiSquared.InvCDF(degrees, 1 - alpha), degrees, noncentrality)
        );
    }

    private static void WarnOfRandomEffects(TagScenario scenario, Work? work)
    {
        if (scenario.HasRandomEffects)
        {
            work?.Warning?.Invoke(
                "These figures take every random effect of the truth as 0, as in a run of average years. "
                    + "To include their variation, use Invoke-TagSimulation."
            );
        }
    }

    /// <summary>
    /// A noncentral chi-square is a Poisson mixture of central ones. The lower tail is summed, since its terms soon
    /// vanish.
    /// </summary>
    private static double NoncentralTail(double critical, int degrees, double noncentrality) =>
        1
        - Enumerable
            .Range(0, 200 + (int)critical)
            .Sum(k =>
                (
                    noncentrality > 0 ? Poisson.PMF(noncentrality / 2, k)
                    : k == 0 ? 1
                    : 0
                ) * ChiSquared.CDF(degrees + (2 * k), critical)
            );

    /// <summary>
    /// Variance falls in proportion to the tags, except for the part that comes from a fixed number of planted tags, or
    /// from an outside estimate.
    /// </summary>
    private static double? TagFactor(
        TagScenario scenario,
        Candidate candidate,
        int q,
        double error,
        double wanted,
        CancellationToken cancellation
    )
    {
        if (candidate.Plan.Model.PlantedTags is null && candidate.Plan.Outside.Length == 0)
        {
            return Math.Pow(error / wanted, 2) is < 1e9 and var factor ? factor : null;
        }
        bool Reaches(double factor)
        {
            var (scaled, again) = Candidate.Prepare(
                scenario.With(tagFactor: factor),
                [candidate.Plan.Model],
                new Work { Cancellation = cancellation }
            );
            return again[0].FitExpected(scaled, cancellation).Uncertainty.Of(q).StandardError <= wanted;
        }
        var largest = scenario.Design.Releases.Max(cohort => cohort.Tagged);
        var low = 1.0 / largest;
        var high = 1e8 / largest;
        if (!Reaches(high))
        {
            return null;
        }
        while (high > low * 1.0005)
        {
            var middle = Math.Sqrt(low * high);
            (low, high) = Reaches(middle) ? (low, middle) : (middle, high);
        }
        return high;
    }
}
