namespace TagPS.Data;

/// <summary>When some animals were released, as fractions of their study year.</summary>
/// <param name="Labels">Their group; null in a study without groups.</param>
/// <param name="MeanSquare">With the mean, it gives the spread.</param>
internal sealed record ReleaseTiming(
    int Year,
    int? Age,
    IReadOnlyDictionary<string, string>? Labels,
    double Animals,
    double Mean,
    double MeanSquare
)
{
    /// <summary>Whether these animals are in a cohort, which may since have been pooled or given more labels.</summary>
    public bool AreIn(Cohort cohort) =>
        cohort.Year == Year
        && (cohort.Age is null || Age is null || cohort.Age == Age)
        && (
            Labels?.All(label => cohort.Key.Labels[label.Key] is not { } level || LabelText.Same(level, label.Value))
            ?? true
        );
}

/// <summary>A last year whose records stop early.</summary>
/// <param name="Time">The fraction of the year that they cover.</param>
/// <param name="MissingShare">The share of the other years' returns that came later in the year than that.</param>
internal sealed record ShortYear(int Year, string LastDate, double Time, double MissingShare);

/// <summary>The double-tagged animals that came back with one tag, and those with both.</summary>
internal sealed record DoubleReturns(long OneTag, long TwoTags)
{
    public static DoubleReturns operator +(DoubleReturns first, DoubleReturns second) =>
        new(first.OneTag + second.OneTag, first.TwoTags + second.TwoTags);
}

/// <summary>The tags that came back in one year, by whether their records could be counted.</summary>
/// <param name="Source">The records that were counted together.</param>
/// <param name="Year">Null for returns whose date is itself at fault.</param>
internal sealed record ReturnTally(string Source, int? Year, long Counted, long Skipped)
{
    internal double Share => Skipped / (double)Math.Max(1, Skipped + Counted);
}

/// <summary>
/// What a matrix knows of its study beyond the counts, so that a fit can say when its model ignores it. The names are
/// saved with fits.
/// </summary>
internal sealed record StudyFacts
{
    public static StudyFacts None { get; } = new();

    /// <summary>For cohorts that have no release time of their own.</summary>
    public ReleaseTiming[] Timings { get; init; } = [];

    public ShortYear? ShortYear { get; init; }

    /// <summary>What has been added up, such as "ages" or a label.</summary>
    public string[] Pooled { get; init; } = [];

    /// <summary>Whether animals that were caught and let go are counted with those that were kept.</summary>
    public bool PoolsReleased { get; init; }

    /// <summary>What double tags showed, where the counts no longer tell one tag from two.</summary>
    public DoubleReturns? UncountedLoss { get; init; }

    /// <summary>The study's levels and regions that a selection has left out; null if there are none.</summary>
    public string[]? LeftOutLevels { get; init; }

    /// <summary>Empty if no return was skipped, and null if that is not known.</summary>
    public ReturnTally[]? Returns { get; init; }

    public static StudyFacts Together(IReadOnlyList<StudyFacts> all) =>
        new()
        {
            Timings = [.. all.SelectMany(facts => facts.Timings)],
            // A later short year has been cut off, since matrices that are joined end together.
            ShortYear = all.Select(facts => facts.ShortYear).MinBy(last => last?.Year),
            Returns = [.. all.SelectMany(facts => facts.Returns ?? []).Distinct()],
            Pooled = [.. all.SelectMany(facts => facts.Pooled).Distinct()],
            PoolsReleased = all.Any(facts => facts.PoolsReleased),
            LeftOutLevels = NullIfEmpty(all.SelectMany(facts => facts.LeftOutLevels ?? [])),
            UncountedLoss = all.Select(facts => facts.UncountedLoss)
                .Aggregate((DoubleReturns?)null, (sum, loss) => sum is null || loss is null ? sum ?? loss : sum + loss),
        };

    public StudyFacts Pooling(params IEnumerable<string> more) => this with { Pooled = [.. Pooled.Union(more)] };

    public StudyFacts LeavingOut(string[] levels) =>
        levels.Length == 0 ? this : this with { LeftOutLevels = [.. levels.Union(LeftOutLevels ?? [])] };

    private static string[]? NullIfEmpty(IEnumerable<string> levels) =>
        levels.Distinct().ToArray() is [_, ..] some ? some : null;
}
