using TagPS.Data;
using TagPS.Models;

namespace TagPS.Simulation;

/// <summary>
/// The cohorts among which each year's tags of a planned study are shared: every age, group and time of release.
/// </summary>
internal sealed class PlannedCohorts
{
    private readonly RecoveryMatrix? past;
    private readonly IReadOnlyList<double>? times;
    private readonly Labels[] groups;

    /// <param name="past">
    /// The data of the fit that serves as the truth, which supply what the design leaves out.
    /// </param>
    public PlannedCohorts(StudyDesign design, RecoveryMatrix? past)
    {
        this.past = past;
        times = design.ReleaseTimes?.Distinct().Order().ToList();
        Ages = [.. (design.Ages ?? past?.Ages ?? []).Distinct().Order().Cast<int?>().DefaultIfEmpty()];
        groups = design.Groups is null ? GroupsOf(past) : Cross(design.Groups);
        var regions = design.Regions ?? past?.Regions ?? [];
        var released = groups.Select(group => group[LabelText.ReleaseRegion]).OfType<string>().ToList();
        if (released.Find(region => regions.Count > 0 && !regions.Contains(region, LabelText.Equality)) is { } stray)
        {
            throw new TagPSException(
                "UnknownLevel",
                $"Animals are released in {Words.Quote(stray)}, which is not a region. "
                    + $"Use {Words.List(regions, "or")}, or add it to -Region."
            );
        }

        if (released.Count == 0 && regions.Count > 0)
        {
            var inEachRegion = groups.SelectMany(group =>
                regions.Select(region => group.With(LabelText.ReleaseRegion, region))
            );
            groups = [.. inEachRegion.Distinct()];
        }

        var countsByRegion = design.Regions is not null || past?.HasRecoveryRegions == true;
        Regions = countsByRegion ? [.. regions.Distinct(LabelText.Equality)] : null;
    }

    /// <summary>One null in a study without ages.</summary>
    public int?[] Ages { get; }

    /// <summary>Those in which tags can come back; null if the returns are not counted by region.</summary>
    public string[]? Regions { get; }

    /// <param name="tags">On each animal; null in a study without double tags.</param>
    public List<CohortKey> In(int year, Reward reward, int? tags = null)
    {
        Labels WithTags(Labels group) => tags is null ? group : group.With(LabelText.TagsAtRelease, $"{tags}");
        var keys =
            from age in Ages
            from labels in groups
            from time in TimesOf(year, labels)
            select new CohortKey(year, age, reward, WithTags(labels), time);
        return [.. keys];
    }

    private static Labels[] GroupsOf(RecoveryMatrix? past) =>
        past is null
            ? [Labels.None]
            : [.. past.GroupLabels.Select(group => group.Without([LabelText.TagsAtRelease])).Distinct()];

    private static Labels[] Cross(IReadOnlyDictionary<string, IReadOnlyList<string>> levelsByLabel)
    {
        Limits.CheckLabels(levelsByLabel.Count);
        Labels[] groups = [Labels.None];
        foreach (var (label, levels) in levelsByLabel)
        {
            ModelChecks.Require(
                levels.Count > 0,
                $"-Group has no levels for {label}. Give them, as in -Group @{{ Sex = 'F', 'M' }}."
            );
            var name = LabelText.Same(label, LabelText.ReleaseRegion)
                ? LabelText.ReleaseRegion
                : LabelText.NameFrom(label);
            if ((long)groups.Length * levels.Count > Limits.Groups)
            {
                throw Limits.Exceeded(
                    $"-Group makes more than {Words.Count(Limits.Groups)} groups, which is the limit. "
                        + "Use fewer labels or levels."
                );
            }
            groups = [.. groups.SelectMany(group => levels.Select(level => group.With(name, level))).Distinct()];
        }
        return groups;
    }

    /// <summary>Unless they are given, a group keeps the times that it had in the nearest year of the fit.</summary>
    private IEnumerable<double?> TimesOf(int year, Labels group)
    {
        if (times is not null || past?.HasReleaseTimes != true)
        {
            return times?.Cast<double?>() ?? [null];
        }
        var ofGroup = Array.FindAll(past.Releases, cohort => cohort.Key.Labels.IsWithin(group));
        var own = ofGroup.Length > 0 ? ofGroup : past.Releases;
        var nearest = own.MinBy(cohort => Math.Abs(cohort.Year - year))!.Year;
        return own.Where(cohort => cohort.Year == nearest).Select(cohort => cohort.ReleaseTime).Distinct();
    }
}
