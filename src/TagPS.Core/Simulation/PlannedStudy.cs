using TagPS.Data;
using TagPS.Models;

namespace TagPS.Simulation;

/// <summary>Turns a design into a matrix without recoveries. What the design leaves out comes from the truth.</summary>
internal sealed class PlannedStudy
{
    private readonly StudyDesign design;
    private readonly TagModel truth;
    private readonly RecoveryMatrix? past;
    private readonly IReadOnlyList<int> tagged;
    private readonly IReadOnlyList<int>? doubled;
    private readonly IReadOnlyList<double> parts;
    private readonly int firstYear;
    private readonly int years;
    private readonly int releaseYears;

    private PlannedStudy(StudyDesign design, TagModel truth, RecoveryMatrix? past)
    {
        this.design = design;
        this.truth = truth;
        this.past = past;
        tagged = design.Tagged ?? UsualTagged();
        parts = design.PartLengths ?? past?.PartLengths ?? [1];
        var listed = Math.Max(tagged.Count, design.DoubleTagged?.Count ?? 0);
        years = design.Years ?? past?.Years ?? Math.Max(design.ReleaseYears ?? listed, YearsImplied());
        releaseYears = design.ReleaseYears ?? UsualReleaseYears(listed);
        doubled = design.DoubleTagged ?? (past?.HasDoubleTags == true ? CarriedOver(Reward.Standard, tags: 2) : null);
        var firstOfTruth = truth.Effort?.Min(row => row.Year) ?? truth.Season?.FirstYear;
        firstYear = past?.FirstYear ?? design.FirstYear ?? firstOfTruth ?? 1;
    }

    /// <param name="past">The data of the fit that serves as the truth, if one does.</param>
    public static RecoveryMatrix Shape(StudyDesign design, TagModel truth, RecoveryMatrix? past)
    {
        if (past is not null && design == new StudyDesign())
        {
            return past.WithCells(past.Name, new double[past.Cells().Length]);
        }
        ModelChecks.Require(
            past is null || design.FirstYear is null,
            "-FirstYear does not apply when the truth is a fit, which has its own years. Leave it out.",
            "UnusedSetting"
        );
        return new PlannedStudy(design, truth, past).Build();
    }

    private RecoveryMatrix Build()
    {
        CheckTimes();
        var cohorts = new PlannedCohorts(design, past);
        CheckSuitsTruth(cohorts);
        var fates = past?.Fates ?? [.. Enum.GetValues<Fate>().Where(IsInTruth)];
        var outcomes = Outcome.All(fates, cohorts.Regions, doubled is null ? null : 2);
        var rowCount = (long)releaseYears * cohorts.In(firstYear, default).Count * outcomes.Length;
        Limits.CheckCells(rowCount, years * parts.Count, "The scenario");

        var high = design.HighReward ?? (past?.HasHighReward == true ? CarriedOver(Reward.High) : null);
        var rows = new List<MatrixRow>();
        Add(tagged, Reward.Standard, tags: 1, "-Tagged");
        Add(doubled, Reward.Standard, tags: 2, "-DoubleTagged");
        Add(high, Reward.High, tags: 1, "-HighReward");
        return MatrixBuilder.Build("Scenario", firstYear, firstYear + years - 1, parts, rows);

        void Add(IReadOnlyList<int>? counts, Reward reward, int tags, string setting)
        {
            if (counts is null)
            {
                return;
            }

            CheckCounts(counts, setting);
            for (var i = 0; i < releaseYears; i++)
            {
                var keys = cohorts.In(firstYear + i, reward, doubled is null ? null : tags);
                var total = counts[counts.Count == 1 ? 0 : i];
                rows.AddRange(RowsOfYear(keys, total, outcomes, oldestAge: cohorts.Ages[^1]));
            }
        }
    }

    /// <summary>The cohorts of one year share its tags equally, and the first ones get the remainder.</summary>
    private IEnumerable<MatrixRow> RowsOfYear(List<CohortKey> keys, int total, Outcome[] outcomes, int? oldestAge)
    {
        var isOldestOpen = design.Ages is null && past?.OldestAgeIsOpen == true;
        var place = design switch
        {
            { Groups: not null } => "-Group",
            { Regions: not null } => "-Region",
            _ => "-Age",
        };
        for (var k = 0; k < keys.Count; k++)
        {
            var key = keys[k];
            var share = (total / keys.Count) + (k < total % keys.Count ? 1 : 0);
            var periods = (firstYear + years - key.Year) * parts.Count;
            foreach (var outcome in outcomes)
            {
                yield return MatrixRow.Of(key, share, new int[periods]) with
                {
                    AgeIsOpen = isOldestOpen && key.Age == oldestAge,
                    Outcome = outcome,
                    Place = place,
                };
            }
        }
    }

    private void CheckTimes()
    {
        ModelChecks.Require(
            releaseYears >= 1 && releaseYears <= years,
            $"There are {Words.Count(releaseYears, "release year")} but {Words.Count(years, "year")} of recoveries. "
                + $"Give -Years {Math.Max(releaseYears, 1)} or more."
        );
        Limits.CheckYears(firstYear, (int)Math.Min(firstYear + (long)years - 1, int.MaxValue), "-Years");
        ModelChecks.Require(
            design.ReleaseTimes?.All(time => time is >= 0 and < 1) != false,
            "-ReleaseTime takes fractions of the year from 0 to below 1, such as 0, 0.75."
        );
    }

    private void CheckSuitsTruth(PlannedCohorts cohorts)
    {
        var settingByAge = ModelChecks.SettingByAge(truth);
        ModelChecks.Require(
            cohorts.Ages is not [null] || settingByAge is null,
            $"-{settingByAge} needs the ages at tagging. Give them, as in -Age 1, 2.",
            "MissingSetting"
        );
        var hasMovement = truth.Movement is not null || truth.Homing is not null || truth.Route is not null;
        ModelChecks.Require(
            cohorts.Regions is not null || !hasMovement,
            "A truth with movement needs its regions. Give them, as in -Region Bay, Coast.",
            "MissingSetting"
        );
    }

    private void CheckCounts(IReadOnlyList<int> counts, string setting)
    {
        ModelChecks.Require(
            counts.All(count => count >= 0),
            $"{setting} cannot be negative. Write 0 for a year without releases."
        );
        if (counts.Count != 1 && counts.Count != releaseYears)
        {
            throw StudyYears.WrongLength(setting, counts.Count, $"one for each of the {releaseYears} release years");
        }
    }

    private bool IsInTruth(Fate fate) =>
        fate switch
        {
            Fate.Released => truth.CatchReleaseRate is not null,
            Fate.Solicited => truth.SurveyedFraction is not null,
            _ => true,
        };

    private int[] UsualTagged()
    {
        if (past is not null)
        {
            return StudyDesign.ByYear(past, Reward.Standard, tags: 1);
        }
        if (design.DoubleTagged is not null)
        {
            return [0];
        }
        throw new TagPSException(
            "MissingSetting",
            "A scenario needs -Tagged: the number of tags in each release year, such as 1000, 1000, 1000."
        );
    }

    /// <param name="listed">The length of the longest list of tags.</param>
    private int UsualReleaseYears(int listed)
    {
        if (listed > 1)
        {
            return listed;
        }
        return past is not null && design.Years is null ? StudyDesign.ByYear(past, Reward.Standard).Length : years;
    }

    /// <summary>The years that the truth's lists of yearly values cover.</summary>
    private int YearsImplied()
    {
        var effort = truth.Effort;
        var yearsOfEffort = effort is [{ Year: null }, ..] ? effort.Count : effort?.DistinctBy(row => row.Year).Count();
        int?[] lengths =
        [
            truth.FishingMortality?.Values?.Length,
            truth.NaturalMortality?.Values?.Length,
            truth.Survival?.Values?.Length,
            truth.RecoveryRate?.Values?.Length / parts.Count,
            yearsOfEffort,
        ];
        return lengths.Max() ?? 1;
    }

    /// <summary>
    /// The fit's releases of one kind. With another number of release years, each year gets their mean.
    /// </summary>
    private int[] CarriedOver(Reward reward, int? tags = null)
    {
        var byYear = StudyDesign.ByYear(past!, reward, tags);
        return byYear.Length == releaseYears ? byYear : [(int)Math.Round(byYear.Average())];
    }
}
