using TagPS.Tests;

namespace TagPS.Benchmarks;

/// <summary>
/// On random studies, default intervals should cover 92 to 98% of true rates, and a well-designed study should seldom
/// draw a warning.
/// </summary>
internal static class Coverage
{
    public static bool Run(int firstSeed, int studies)
    {
        var outcomes = ParallelEnumerable
            .Range(firstSeed, studies)
            .Select(seed => Outcome.Of(new RandomStudy(seed)))
            .ToList();
        Console.WriteLine($"{studies} studies from seed {firstSeed}");
        (string Name, Func<Outcome, bool> Includes)[] kinds =
        [
            ("All", _ => true),
            ("With a rate at a bound", outcome => outcome.IsAtBound),
            ("With none at a bound", outcome => !outcome.IsAtBound),
            ("20 tags a cohort", outcome => outcome.Tags == 20),
            ("100 tags a cohort", outcome => outcome.Tags == 100),
            ("1,000 tags or more", outcome => outcome.Tags >= 1000),
            ("With an outside estimate", outcome => outcome.HasOutsideEstimate),
        ];
        var covers = true;
        foreach (var (name, includes) in kinds)
        {
            var some = outcomes.Where(includes).ToList();
            var share = some.Sum(outcome => outcome.Covered) / (double)some.Sum(outcome => outcome.Intervals);
            Console.WriteLine($"{name, -28}{some.Count, 7} studies  {share, 7:P1} covered");
            covers &= share is >= 0.92 and <= 0.98;
        }
        var designed = outcomes.FindAll(outcome => outcome.IsWellDesigned);
        var warned = designed.Average(outcome => outcome.Warnings.Count > 0 ? 1 : 0);
        Console.WriteLine($"{designed.Count} are well designed, and {warned:P1} of those draw a warning.");
        Console.WriteLine(
            $"{outcomes.Sum(outcome => outcome.LostLimits)} of {outcomes.Sum(outcome => outcome.Intervals)} "
                + "intervals lack a limit."
        );
        return covers && warned < 0.05;
    }

    private sealed record Outcome(int Tags, int Intervals, int Covered, int LostLimits, IReadOnlyList<string> Warnings)
    {
        public bool IsAtBound { get; init; }

        public bool IsWellDesigned { get; init; }

        public bool HasOutsideEstimate { get; init; }

        public static Outcome Of(RandomStudy study)
        {
            var (plan, fit, truth) = (study.Plan, study.Fit(), new Likelihood(study.Plan));
            truth.EvaluateQuantities(study.Truth);
            var intervals = fit
                .Estimates.Select((row, q) => (Row: row, Truth: truth.Tape.Values[plan.QuantitySlots[q]]))
                .Where(each => each.Row.Interval is not null)
                .ToList();
            var covered = intervals.Count(each => each.Row.Lower <= each.Truth && each.Truth <= each.Row.Upper);
            return new Outcome(
                study.Tags,
                intervals.Count,
                covered,
                intervals.Count(each => each.Row.Lower is null || each.Row.Upper is null),
                fit.Warnings
            )
            {
                IsAtBound = fit.Rows.Any(row => row.Status == EstimateStatus.AtBound),
                IsWellDesigned = !DesignFindings.Of(plan).Any() && IsPrecise(study),
                HasOutsideEstimate = plan.Outside.Length > 0,
            };
        }

        /// <summary>
        /// Judged before any counts are seen: the expected error of each rate is under half of its distance from a
        /// bound.
        /// </summary>
        private static bool IsPrecise(RandomStudy study)
        {
            var plan = study.Plan;
            var expected = plan.ExpectedData(study.Predicted);
            return new TagFit(plan, expected, study.Truth, converged: true)
                .Rows.Select((row, q) => (Row: row, Quantity: plan.Quantities[q]))
                .Where(each =>
                    each.Row.Status != EstimateStatus.Fixed
                    && !each.Quantity.IsCoefficient
                    && (each.Quantity.FreeIndex >= 0 || each.Quantity.IsLinked)
                )
                .All(each =>
                    2 * each.Row.StandardError
                    < Math.Min(
                        each.Row.Estimate - each.Quantity.Lower ?? 0,
                        each.Quantity.Upper - each.Row.Estimate ?? 0
                    )
                );
        }
    }
}
