using TagPS.Data;

namespace TagPS.Simulation;

/// <summary>
/// A planned study. What is left null follows the truth: a fit's own data, or the lengths of a model's lists.
/// </summary>
public sealed record StudyDesign
{
    /// <summary>
    /// Standard tags in each release year, shared equally among the ages, groups and release times. One value holds for
    /// every release year.
    /// </summary>
    public IReadOnlyList<int>? Tagged { get; init; }

    /// <summary>High-reward tags in each release year, on top of the standard ones.</summary>
    public IReadOnlyList<int>? HighReward { get; init; }

    /// <summary>Animals with two standard tags in each release year, on top of those with one.</summary>
    public IReadOnlyList<int>? DoubleTagged { get; init; }

    /// <summary>
    /// The regions. Each has an equal share of the releases, unless <see cref="Groups"/> names those that do as
    /// ReleaseRegion.
    /// </summary>
    public IReadOnlyList<string>? Regions { get; init; }

    /// <summary>Years of recoveries.</summary>
    public int? Years { get; init; }

    /// <summary>Years of tagging, for when one value of <see cref="Tagged"/> should not hold for all years.</summary>
    public int? ReleaseYears { get; init; }

    public int? FirstYear { get; init; }

    public IReadOnlyList<double>? PartLengths { get; init; }

    /// <summary>The ages at tagging.</summary>
    public IReadOnlyList<int>? Ages { get; init; }

    /// <summary>The levels of each label. Every combination of them is a group.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<string>>? Groups { get; init; }

    /// <summary>The fractions of each year at which animals are released.</summary>
    public IReadOnlyList<double>? ReleaseTimes { get; init; }

    /// <summary>The animals that a study tagged in each release year.</summary>
    /// <param name="tags">Counts only the animals with so many tags.</param>
    internal static int[] ByYear(RecoveryMatrix data, Reward reward, int? tags = null)
    {
        var cohorts = data.Releases.Where(cohort =>
            cohort.Reward == reward && (tags is null || cohort.TagsAtRelease == tags)
        );
        var taggedIn = cohorts.ToLookup(cohort => cohort.Year, cohort => cohort.Tagged);
        var lastYear = data.Releases.Max(cohort => cohort.Year);
        return [.. Sequences.Between(data.FirstYear, lastYear).Select(year => taggedIn[year].Sum())];
    }
}
