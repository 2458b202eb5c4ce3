using TagPS.Data;

namespace TagPS.Models;

/// <summary>A tag's passage through one period. Cohorts that have the same future share their steps.</summary>
/// <param name="period">From 0, counting every part of every year.</param>
internal sealed class Step(int period, Cell cell, bool isNew, Chances chances)
{
    public int Period => period;

    /// <summary>As finely as the model tells cells apart.</summary>
    public Cell Cell => cell;

    public bool IsNew => isNew;

    /// <summary>Its chances for an animal that has its tag.</summary>
    public Chances Own => chances;

    /// <summary>In a cohort's first step, the fraction that starts out with the tag, if that is a formula.</summary>
    public Formula Retention { get; init; } = 1;

    public Formula Survival => Retention * chances.Survival;

    /// <summary>The chance of a return in this period, by fate.</summary>
    public Formula[] Recovery => field ??= Array.ConvertAll(chances.Recovery, chance => Retention * chance);

    public Step? Next { get; set; }
}

/// <summary>The way that one cohort takes through the study.</summary>
/// <param name="Retention">A known chance by which all its returns are multiplied.</param>
internal sealed record Release(int Tagged, double Retention = 1)
{
    /// <summary>Where it starts, in a study with one state.</summary>
    public Step? First { get; init; }

    /// <summary>What it passes through, in a study with several.</summary>
    public Stage[] Stages { get; init; } = [];
}

/// <summary>
/// Takes every cohort from its release to the end of the study, through the steps that a family gives.
/// </summary>
internal sealed class CohortWalk
{
    public const int MostSteps = 250_000;

    /// <summary>Over all the stages of all cohorts.</summary>
    private const long MostLinks = 20_000_000;

    private readonly Study study;
    private readonly FamilySteps family;
    private readonly StateWalk? states;
    private readonly Dictionary<(Cell Cell, Reward Reward), Step> shared = [];
    private long links;

    public CohortWalk(Study study, FamilySteps family)
    {
        this.study = study;
        this.family = family;
        Resolution = Resolution.Finest(family.Resolution, new Resolution([new Reach(study.Part)]));
        states = study.HasStates ? new StateWalk(study, family, Resolution) : null;
        Releases = [.. study.Data.Releases.Select(cohort => states is null ? Walk(cohort) : Walk(cohort, states))];
    }

    /// <summary>How finely the steps are told apart.</summary>
    public Resolution Resolution { get; }

    /// <summary>The states that a tag can be in.</summary>
    public int States => states?.States ?? 1;

    /// <summary>None in a study with several states.</summary>
    public List<Step> Steps { get; } = [];

    /// <summary>The cohorts, in the order of the data.</summary>
    public Release[] Releases { get; }

    private TagModel Model => study.Model;

    public static TagPSException TooLarge(Study study) =>
        Limits.Exceeded(
            $"{study.Model.Name} has too many combinations of period, age, group, "
                + $"region and parameter on {study.Data.Name}. Group ages, pool groups, merge regions, or fit -ByYear."
        );

    /// <summary>
    /// A cohort's cell in each period from its year of release on. It stays in its own region unless a walk through
    /// states moves it.
    /// </summary>
    private IEnumerable<(int Period, Cell Cell)> Cells(Cohort cohort)
    {
        var data = study.Data;
        var parts = study.Data.PartsPerYear;
        var labels =
            states is null && cohort.ReleaseRegion is { } home
                ? cohort.Key.Labels.With(LabelText.Region, home)
                : cohort.Key.Labels;
        var key = cohort.Key with { Labels = labels.Only(Resolution.Labels) };
        for (var period = (cohort.Year - data.FirstYear) * parts; period < data.Years * parts; period++)
        {
            yield return (
                period,
                Resolution.Coarsen(
                    Cell.Of(key, data.FirstYear + (period / parts)) with
                    {
                        Part = parts == 1 ? null : (period % parts) + 1,
                    }
                )
            );
        }
    }

    private Release Walk(Cohort cohort, StateWalk walk)
    {
        var stages = walk.Walk(cohort, [.. Cells(cohort).Select(each => each.Cell)]);
        links += stages.Sum(stage => stage.Links.Length);
        return links <= MostLinks ? new Release(cohort.Tagged) { Stages = stages } : throw TooLarge(study);
    }

    private Release Walk(Cohort cohort)
    {
        Step? first = null,
            previous = null;
        foreach (var (period, cell) in Cells(cohort))
        {
            var isNew = family.IsNew(cohort, cell);
            var retention = first is null ? family.Retention(cell) : null;
            var isOwn = isNew || retention is not null;
            var others = isOwn ? null : shared.GetValueOrDefault((cell, cohort.Reward));
            var step = others
                ?? Add(new Step(period, cell, isNew, family.Step(cohort, cell)) { Retention = retention ?? 1 });
            first ??= step;
            previous?.Next = step;
            previous = step;
            if (others is not null)
            {
                break;
            }
            if (!isOwn)
            {
                shared[(cell, cohort.Reward)] = step;
            }
        }
        return new Release(
            cohort.Tagged,
            Model.TagRetention is { } kept ? study.Years.InReleaseYear(kept, cohort.Year, "-TagRetention") : 1
        )
        {
            First = first,
        };
    }

    private Step Add(Step step)
    {
        Steps.Add(step);
        return Steps.Count <= MostSteps ? step : throw TooLarge(study);
    }
}
