namespace TagPS.Data;

/// <summary>
/// Words what a matrix knows of its study beyond the counts. A matrix takes the plainest model for granted, and a fit
/// says what its own allows for.
/// </summary>
internal static class MatrixFindings
{
    /// <summary>Fewer lost tags than this, or a smaller share of the double tags, hardly move the rates.</summary>
    private const int FewestLostTags = 5;
    private const double TellingTagLoss = 0.05;

    public static IEnumerable<Finding> Of(RecoveryMatrix data)
    {
        Finding?[] findings =
        [
            LateReleases.Of(data, ReleaseAssumption.AtStart),
            ShortYear(data, ShortGroups(data))?.Finding,
            PooledFates(data)?.Finding,
            UncountedLoss(data)?.Finding,
            .. SkippedReturns.Of(data).Select(loss => loss.Finding),
            UnmatchedRegions.Of(data),
        ];
        return findings.OfType<Finding>();
    }

    /// <summary>The groups whose records stop early in the matrix's last year.</summary>
    public static List<GroupFacts> ShortGroups(RecoveryMatrix data) =>
        GroupFacts.Of(data).FindAll(part => part.ShortYear?.Year == data.LastYear);

    /// <param name="rate">What the model calls the rate at which tags are caught.</param>
    public static ScopedFinding? ShortYear(RecoveryMatrix data, List<GroupFacts> cut, string rate = "recovery rate")
    {
        if (cut.Select(part => part.ShortYear!).MaxBy(each => each.LastDate) is not { } last)
        {
            return null;
        }
        var scope = ScopeOf(cut);
        var end = cut.TrueForAll(part => part.ShortYear!.LastDate == last.LastDate) ? "on" : "by";
        var finding = new Finding(
            FindingKind.ShortYear,
            $"{last.Year}",
            $"The last year, {last.Year}, is cut short{scope.For(data)}: its returns end {end} {last.LastDate}, "
                + $"and in other years {Words.Fixed(100 * last.MissingShare, 0)}% came later than that. "
                + $"So its {rate} is too low.",
            $"End the study with -ToYear {last.Year - 1}."
        );
        return new ScopedFinding(finding, scope) { IsOfLastYear = true };
    }

    public static ScopedFinding? PooledFates(RecoveryMatrix data, bool splitsMortality = false)
    {
        var pooled = GroupFacts.Of(data).FindAll(part => part.PoolsReleased);
        if (pooled.Count == 0)
        {
            return null;
        }
        var scope = ScopeOf(pooled);
        var ofFishing = splitsMortality ? ", and F includes catch and release" : "";
        var finding = new Finding(
            FindingKind.PooledFates,
            data.Name,
            $"Animals that were caught and let go are counted with those that were kept{scope.For(data)}. "
                + $"So S is the survival of tags, which is lower than that of animals{ofFishing}.",
            "For the animals' own rates, keep the fates apart and use -Model Mixed."
        );
        return new ScopedFinding(finding, scope);
    }

    public static ScopedFinding? UncountedLoss(RecoveryMatrix data, bool allowsForTagLoss = false)
    {
        var parts = GroupFacts.Of(data).FindAll(part => part.UncountedLoss is not null);
        if (parts.Count == 0 || (allowsForTagLoss && data.HasDoubleTags))
        {
            return null;
        }
        // A study that loses its tags is not excused by being joined to one that keeps them.
        var losing = parts.FindAll(part => IsTelling(part.UncountedLoss!));
        parts = losing.Count > 0 ? losing : parts;
        var loss = parts.Select(part => part.UncountedLoss!).Aggregate((sum, each) => sum + each);
        if (!IsTelling(loss))
        {
            return null;
        }
        var scope = ScopeOf(parts);
        var fault = allowsForTagLoss
            ? "takes each of them to have had one tag only. So it overstates their loss"
            : "takes no tag as lost. So lost tags count as deaths";
        var finding = new Finding(
            FindingKind.UncountedTagLoss,
            data.Name,
            $"Of the study's {Words.Count(loss.OneTag + loss.TwoTags)} double-tagged animals that came back"
                + $"{scope.For(data)}, {Words.Count(loss.OneTag)} had lost a tag, but the model {fault}.",
            "Count the records with -ByTagCount, and do not pool TagsAtRelease. The fit then estimates the loss."
        );
        return new ScopedFinding(finding, scope);
    }

    /// <summary>The doubts of the reading, each with the groups that it is about.</summary>
    public static IEnumerable<ScopedFinding> Doubts(RecoveryMatrix data)
    {
        var parts = GroupFacts.Of(data);
        return data.Account.Findings.Select(doubt => new ScopedFinding(
            doubt,
            ScopeOf(parts.Where(part => part.Doubts.Contains(doubt.Text)))
        ));
    }

    private static bool IsTelling(DoubleReturns loss) =>
        loss.OneTag >= Math.Max(FewestLostTags, TellingTagLoss * (loss.OneTag + loss.TwoTags));

    private static GroupScope ScopeOf(IEnumerable<GroupFacts> parts) =>
        GroupScope.Union(parts.Select(part => part.Scope));
}
