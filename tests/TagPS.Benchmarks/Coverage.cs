using TagPS.Tests;

namespace TagPS.Benchmarks;

/// <summary>
/// On random studies, default intervals should cover 93 to 98% of true rates, near a bound too, and at most 2% of
/// well-designed studies should draw a warning.
/// </summary>
internal static class Coverage
{
    public static bool Run(int firstSeed, int studies)
    {
        var covers = NearBoundCoverage.Run(firstSeed, Math.Max(studies, 2000));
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

        foreach (var (name, includes) in kinds)
        {
            covers &= Report(name, outcomes.Where(includes).SelectMany(outcome => outcome.Intervals));
        }
        var intervals = outcomes.SelectMany(outcome => outcome.Intervals).ToList();
        var ofSmallGap = intervals.FindAll(interval => interval.IsTruthNearBound);
        covers &= Report("In a fit near a bound", outcomes.Where(IsNearBound).SelectMany(outcome => outcome.Intervals));
        covers &= Report("Truth near a bound", ofSmallGap);

        var designed = outcomes.FindAll(outcome => outcome.IsWellDesigned);
        var warned = designed.Average(outcome => outcome.Warnings.Count > 0 ? 1 : 0);
        Console.WriteLine($"{designed.Count} are well designed, and {warned:P1} of those draw a warning.");
        var kindsWarnedOf = designed.SelectMany(outcome => outcome.Warnings).CountBy(finding => finding.Kind);
        Console.WriteLine("  " + string.Join(", ", kindsWarnedOf.Select(kind => $"{kind.Key} {kind.Value}")));
        var misfits = outcomes.Count(outcome => outcome.IsCalledMisfit);
        Console.WriteLine($"{misfits} of all these true models are called a gross misfit.");
        var lost = intervals.Count(interval => interval.LacksLimit);
        Console.WriteLine($"{lost} of {intervals.Count} intervals lack a limit.");
        return covers && warned <= 0.02;
    }

    /// <summary>Prints the share that cover, and says whether it is within the limits.</summary>
    public static bool Report(string name, IReadOnlyList<bool> covered)
    {
        var share = covered.Count(each => each) / (double)covered.Count;
        Console.WriteLine($"{name, -36}{covered.Count, 8} intervals  {share, 7:P1} covered");
        return share is >= 0.93 and <= 0.98;
    }

    private static bool Report(string name, IEnumerable<Interval> intervals) =>
        Report(name, intervals.Select(interval => interval.Covers).ToList());

    private static bool IsNearBound(Outcome outcome) =>
        !outcome.IsAtBound && outcome.Intervals.Exists(interval => interval.IsProfile);

    private sealed record Interval(bool Covers, bool LacksLimit, bool IsProfile, bool IsTruthNearBound)
    {
        /// <param name="expected">The same row, for counts that are just as expected.</param>
        public static Interval Of(TagEstimate row, double truth, TagEstimate expected) =>
            new(
                Covers: row.Lower <= truth && truth <= row.Upper,
                LacksLimit: row.Lower is null || row.Upper is null,
                IsProfile: row.Interval == DefaultIntervals.Profile,
                IsTruthNearBound: expected.StandardError is not null && !IsClearOfBounds(expected)
            );
    }

    /// <summary>Whether its error is under half of its distance from a bound.</summary>
    private static bool IsClearOfBounds(TagEstimate row)
    {
        var quantity = row.Source.Quantity;
        var distance = Math.Min(row.Estimate - quantity.Lower ?? 0, quantity.Upper - row.Estimate ?? 0);
        return 2 * row.StandardError < distance;
    }

    private sealed record Outcome(int Tags, List<Interval> Intervals, List<Finding> Warnings)
    {
        public bool IsCalledMisfit { get; init; }

        public bool IsAtBound { get; init; }

        public bool IsWellDesigned { get; init; }

        public bool HasOutsideEstimate { get; init; }

        public static Outcome Of(RandomStudy study)
        {
            var plan = study.Plan;
            var fit = study.Fit();
            var truth = new Likelihood(plan);
            truth.EvaluateQuantities(study.Truth);
            var expected = new TagFit(plan, plan.ExpectedData(study.Predicted), study.Truth, converged: true).Rows;
            var intervals = Enumerable
                .Range(0, fit.Rows.Count)
                .Where(q => fit.Estimates[q].Interval is not null)
                .Select(q => Interval.Of(fit.Estimates[q], truth.Tape.Values[plan.QuantitySlots[q]], expected[q]));

            // A design is judged before any counts are seen.
            var isPrecise = expected.Where(IsEstimatedRate).All(IsClearOfBounds);
            return new Outcome(study.Tags, [.. intervals], [.. fit.Findings.Where(finding => finding.IsWarning)])
            {
                IsAtBound = fit.Rows.Any(row => row.Status == EstimateStatus.AtBound),
                IsWellDesigned = !DesignFindings.Of(plan).Any() && isPrecise,
                HasOutsideEstimate = plan.Outside.Length > 0,
                IsCalledMisfit = fit.Findings.Any(finding => finding.Kind == FindingKind.GrossMisfit),
            };
        }

        private static bool IsEstimatedRate(TagEstimate row) =>
            row.Status != EstimateStatus.Fixed
            && row.Source.Quantity is { IsCoefficient: false } and ({ FreeIndex: >= 0 } or { IsLinked: true });
    }
}
