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
/// <param name="Year">Null for returns whose date is itself at fault.</param>
/// <param name="Skipped">It includes a share of the returns that match no release, so it need not be whole.</param>
internal sealed record ReturnTally(int? Year, double Counted, double Skipped)
{
    internal double Total => Counted + Skipped;

    internal double Share => Total > 0 ? Skipped / Total : 0;

    internal static ReturnTally Sum(IEnumerable<ReturnTally> tallies, int? year = null) =>
        tallies.Aggregate(new ReturnTally(year, 0, 0), (sum, tally) =>
            new ReturnTally(year, sum.Counted + tally.Counted, sum.Skipped + tally.Skipped)
        );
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

    /// <summary>What holds for only some groups; null if nothing does. The facts above hold for all.</summary>
    public GroupFacts[]? OfGroups { get; init; }

    public static StudyFacts Together(IReadOnlyList<RecoveryMatrix> matrices)
    {
        var all = matrices.Select(data => data.Origin.Facts).ToList();
        var ofGroups = new List<GroupFacts>();
        foreach (var part in matrices.SelectMany(GroupFacts.ForJoining))
        {
            if (!ofGroups.Exists(part.Repeats))
            {
                ofGroups.Add(part);
            }
        }
        var shared = new StudyFacts
        {
            Timings = [.. all.SelectMany(facts => facts.Timings)],
            Returns = [],
            Pooled = [.. all.SelectMany(facts => facts.Pooled).Distinct()],
            LeftOutLevels = NullIfEmpty(all.SelectMany(facts => facts.LeftOutLevels ?? [])),
        };
        return shared.Adding(ofGroups);
    }

    public StudyFacts Adding(params IEnumerable<GroupFacts> more)
    {
        GroupFacts[] parts = [.. OfGroups ?? [], .. more];
        return this with { OfGroups = parts.Length == 0 ? null : parts };
    }

    /// <summary>With the groups of each fact changed. A fact that is left with none goes.</summary>
    public StudyFacts Regrouped(Func<GroupScope, GroupScope> change)
    {
        if (OfGroups is null)
        {
            return this;
        }
        var changed = OfGroups.Select(part => part with { Scope = change(part.Scope) });
        return (this with { OfGroups = null }).Adding(changed.Where(part => part.Scope.Groups.Length > 0));
    }

    public StudyFacts Pooling(params IEnumerable<string> more) => this with { Pooled = [.. Pooled.Union(more)] };

    public StudyFacts LeavingOut(string[] levels) =>
        levels.Length == 0 ? this : this with { LeftOutLevels = [.. levels.Union(LeftOutLevels ?? [])] };

    private static string[]? NullIfEmpty(IEnumerable<string> levels) =>
        levels.Distinct().ToArray() is [_, ..] some ? some : null;
}
