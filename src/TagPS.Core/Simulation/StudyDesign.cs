using TagPS.Data;
using TagPS.Models;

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

    /// <summary>The study as a matrix without recoveries.</summary>
    /// <param name="past">The data of the fit that serves as the truth, if one does.</param>
    internal RecoveryMatrix Shape(TagModel truth, RecoveryMatrix? past)
    {
        if (past is not null && this == new StudyDesign())
        {
            return past.WithCells(past.Name, new double[past.Cells().Length]);
        }
        ModelChecks.Require(
            past is null || FirstYear is null,
            "-FirstYear does not apply when the truth is a fit, which has its own years. Leave it out.",
            "UnusedSetting"
        );
        var tagged = Tagged
            ?? (
                past is null
                    ? DoubleTagged is null
                        ? null
                        : [0]
                    : ByYear(past, Reward.Standard, tags: 1)
            )
            ?? throw new TagPSException(
                "MissingSetting",
                "A scenario needs -Tagged: the number of tags in each release year, such as 1000, 1000, 1000."
            );
        var listed = Math.Max(tagged.Count, DoubleTagged?.Count ?? 0);
        var parts = PartLengths ?? past?.PartLengths ?? [1];
        var years = Years ?? past?.Years ?? Math.Max(ReleaseYears ?? listed, YearsImplied(truth, parts.Count));
        var releases = ReleaseYears
            ?? (
                listed > 1 ? listed
                : past is not null && Years is null ? ByYear(past, Reward.Standard).Length
                : years
            );
        var doubled = DoubleTagged
            ?? (past?.HasDoubleTags == true ? CarriedOver(ByYear(past, Reward.Standard, tags: 2), releases) : null);
        var firstYear = past?.FirstYear
            ?? FirstYear
            ?? truth.Effort?.Min(row => row.Year)
            ?? truth.Season?.FirstYear
            ?? 1;
        ModelChecks.Require(
            releases >= 1 && releases <= years,
            $"There are {Words.Count(releases, "release year")} but {Words.Count(years, "year")} of recoveries. "
                + $"Give -Years {Math.Max(releases, 1)} or more."
        );
        Limits.CheckYears(firstYear, (int)Math.Min(firstYear + (long)years - 1, int.MaxValue), "-Years");

        ModelChecks.Require(
            ReleaseTimes?.All(time => time is >= 0 and < 1) != false,
            "-ReleaseTime takes fractions of the year from 0 to below 1, such as 0, 0.75."
        );
        var cohorts = new PlannedCohorts(this, past);
        var ages = cohorts.Ages;
        ModelChecks.Require(
            ages is not [null] || ModelChecks.SettingByAge(truth) is null,
            $"-{ModelChecks.SettingByAge(truth)} needs the ages at tagging. Give them, as in -Age 1, 2.",
            "MissingSetting"
        );
        var fates = past?.Fates
            ??
            [
                .. Enum.GetValues<Fate>()
                    .Where(fate =>
                        fate switch
                        {
                            Fate.Released => truth.CatchReleaseRate is not null,
                            Fate.Solicited => truth.SurveyedFraction is not null,
                            _ => true,
                        }
                    ),
            ];
        ModelChecks.Require(
            cohorts.Regions is not null || (truth.Movement ?? truth.Homing ?? (object?)truth.Route) is null,
            "A truth with movement needs its regions. Give them, as in -Region Bay, Coast.",
            "MissingSetting"
        );
        var outcomes = Outcome.All(fates, cohorts.Regions, doubled is null ? null : 2);
        Limits.CheckCells(
            (long)releases * cohorts.In(firstYear, default).Count * outcomes.Length,
            years * parts.Count,
            "The scenario"
        );
        var high = HighReward
            ?? (past?.HasHighReward == true ? CarriedOver(ByYear(past, Reward.High), releases) : null);
        return MatrixBuilder.Build(
            "Scenario",
            firstYear,
            firstYear + years - 1,
            parts,
            [
                .. Rows(tagged, Reward.Standard, 1, "-Tagged"),
                .. doubled is null ? [] : Rows(doubled, Reward.Standard, 2, "-DoubleTagged"),
                .. high is null ? [] : Rows(high, Reward.High, 1, "-HighReward"),
            ]
        );

        IEnumerable<MatrixRow> Rows(IReadOnlyList<int> counts, Reward reward, int tags, string setting)
        {
            ModelChecks.Require(
                counts.All(count => count >= 0),
                $"{setting} cannot be negative. Write 0 for a year without releases."
            );
            return counts.Count != 1 && counts.Count != releases
                ? throw StudyYears.WrongLength(setting, counts.Count, $"one for each of the {releases} release years")
                : from i in Enumerable.Range(0, releases)
                let keys = cohorts.In(firstYear + i, reward, doubled is null ? null : tags)
                let total = counts[counts.Count == 1 ? 0 : i]
                from k in Enumerable.Range(0, keys.Count)
                from outcome in outcomes
                select MatrixRow.Of(
                    keys[k],
                    (total / keys.Count) + (k < total % keys.Count ? 1 : 0),
                    new int[(years - i) * parts.Count]
                ) with
                {
                    AgeIsOpen = Ages is null && past?.OldestAgeIsOpen == true && keys[k].Age == ages[^1],
                    Outcome = outcome,
                    Place = Groups is null
                        ? Regions is null
                            ? "-Age"
                            : "-Region"
                        : "-Group",
                };
        }
    }

    /// <param name="tags">Counts only the animals with so many tags.</param>
    internal static int[] ByYear(RecoveryMatrix data, Reward reward, int? tags = null) =>
        [
            .. Sequences
                .Between(data.FirstYear, data.Releases.Max(cohort => cohort.Year))
                .Select(year =>
                    data.Releases.Where(cohort =>
                            cohort.Year == year
                            && cohort.Reward == reward
                            && cohort.TagsAtRelease == (tags ?? cohort.TagsAtRelease)
                        )
                        .Sum(cohort => cohort.Tagged)
                ),
        ];

    /// <summary>
    /// A fit's releases of one kind, in a study that may have another number of release years. Each then gets their
    /// mean.
    /// </summary>
    private static int[] CarriedOver(int[] byYear, int releases) =>
        byYear.Length == releases ? byYear : [(int)Math.Round(byYear.Average())];

    private static int YearsImplied(TagModel truth, int parts) =>
        new[]
        {
            truth.FishingMortality?.Values?.Length,
            truth.NaturalMortality?.Values?.Length,
            truth.Survival?.Values?.Length,
            truth.RecoveryRate?.Values?.Length / parts,
            truth.Effort is [{ Year: null }, ..]
                ? truth.Effort.Count
                : truth.Effort?.DistinctBy(row => row.Year).Count(),
        }.Max()
        ?? 1;
}
