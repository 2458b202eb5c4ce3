namespace TagPS.Data;

/// <summary>
/// What is known of only some of a matrix's groups, and goes when they are left out. The names are saved with fits.
/// </summary>
internal sealed record GroupFacts
{
    /// <summary>The labels of each group. They may include some that have since been pooled.</summary>
    public IReadOnlyDictionary<string, string>[] Groups
    {
        get => [.. Scope.Groups.Select(group => group.ToDictionary())];
        init => Scope = new GroupScope(value.Select(Labels.From));
    }

    /// <summary>The records that were counted together.</summary>
    public string? Source { get; init; }

    public ShortYear? ShortYear { get; init; }

    public bool PoolsReleased { get; init; }

    public DoubleReturns? UncountedLoss { get; init; }

    public ReturnTally[] Returns { get; init; } = [];

    /// <summary>The texts of the doubts of the reading that are about these groups.</summary>
    public string[] Doubts { get; init; } = [];

    internal GroupScope Scope { get; init; } = GroupScope.All;

    internal bool IsEmpty =>
        ShortYear is null && !PoolsReleased && UncountedLoss is null && Returns.Length == 0 && Doubts.Length == 0;

    /// <summary>All that a matrix knows: of the whole of it, and then of some of its groups.</summary>
    internal static List<GroupFacts> Of(RecoveryMatrix data)
    {
        var facts = data.Origin.Facts;
        var ofGroups = facts.OfGroups ?? [];
        var doubts = data.Account.Findings.Select(doubt => doubt.Text);
        var ofWhole = new GroupFacts
        {
            Source = data.Origin.OwnName,
            ShortYear = facts.ShortYear,
            PoolsReleased = facts.PoolsReleased,
            UncountedLoss = facts.UncountedLoss,
            Returns = SkippedReturns.TalliesOf(data),
            Doubts = [.. doubts.Except(ofGroups.SelectMany(part => part.Doubts))],
        };
        return ofWhole.IsEmpty ? [.. ofGroups] : [ofWhole, .. ofGroups];
    }

    /// <summary>The same, tied to the matrix's own groups, so that it says nothing of those it is joined to.</summary>
    internal static IEnumerable<GroupFacts> ForJoining(RecoveryMatrix data) =>
        Of(data).Select(part => part with { Scope = part.Scope.TiedTo(data) });

    /// <summary>Pieces of one study that are joined again each bring its facts.</summary>
    internal bool Repeats(GroupFacts other) =>
        Source == other.Source
        && ShortYear == other.ShortYear
        && PoolsReleased == other.PoolsReleased
        && UncountedLoss == other.UncountedLoss
        && Scope.Groups.SequenceEqual(other.Scope.Groups)
        && Returns.SequenceEqual(other.Returns)
        && Doubts.SequenceEqual(other.Doubts);
}
