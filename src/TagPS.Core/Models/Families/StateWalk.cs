using TagPS.Data;

namespace TagPS.Models;

/// <summary>The chance of passing from one state to another, or in a stage of returns, to an outcome.</summary>
internal readonly record struct Link(int From, int To, Formula Chance);

/// <summary>
/// One thing that can happen to the tags at large: their release, a move, a period's returns, or its survival.
/// </summary>
/// <param name="isOfReturns">Whether its links lead to outcomes. The tags at large are then left as they were.</param>
internal sealed class Stage(IEnumerable<Link> links, bool isOfReturns = false)
{
    public Link[] Links { get; } = [.. links.Where(link => !link.Chance.IsZero)];

    public bool IsOfReturns => isOfReturns;

    /// <summary>A bit for each state that it leads to.</summary>
    public ulong Reached => Links.Aggregate(0UL, (states, link) => states | (1UL << link.To));
}

/// <summary>
/// Takes cohorts through a study in which a tag has a state: its region, and the number of tags left on the animal.
/// In each period it moves, and then meets the chances that the family gives for its region.
/// </summary>
internal sealed class StateWalk(Study study, FamilySteps family, Resolution resolution)
{
    private static readonly Stage NoReturns = new([], isOfReturns: true);

    private readonly RecoveryMatrix data = study.Data;
    private readonly int mostTags = study.Data.HasDoubleTags ? 2 : 1;
    private readonly Dictionary<Outcome, int> outcomes = study
        .Data.Outcomes.Select((outcome, o) => (outcome, o))
        .ToDictionary();
    private readonly Dictionary<(Cell Cell, int Home, ulong States), (Stage Stage, ulong Reached)> moves = [];
    private readonly Dictionary<
        (Cell Cell, CohortKey? Own, Reward Reward, ulong States, bool IsLast),
        (Stage Returns, Stage? Survival, ulong Reached)
    > periods = [];

    public int States => Math.Max(1, study.Region?.Levels.Count ?? 1) * mostTags;

    /// <summary>
    /// A cohort's stages, with one of returns for each of its periods. The first starts from state 0.
    /// </summary>
    /// <param name="cells">One for each period, without a region.</param>
    public Stage[] Walk(Cohort cohort, IReadOnlyList<Cell> cells)
    {
        var home = study.Region is { } regions ? regions.Levels.ToList().IndexOf(cohort.ReleaseRegion!) : 0;
        List<Stage> stages = [Release(cohort, In(cells[0], home), home)];
        var states = stages[0].Reached;
        for (var period = 0; period < cells.Count; period++)
        {
            if (!family.IsAtLarge(cohort, cells[period]))
            {
                stages.Add(NoReturns);
                continue;
            }

            if (data.HasMovement)
            {
                (var move, states) = Move(cells[period], home, states);
                stages.Add(move);
            }

            (var returns, var survival, states) = Period(
                cohort,
                cells[period],
                states,
                isLast: period == cells.Count - 1
            );
            stages.AddRange(survival is null ? [returns] : [returns, survival]);
        }

        return [.. stages];
    }

    private int StateOf(int region, int tags) => (region * mostTags) + tags - 1;

    private IEnumerable<(int State, int Region, int Tags)> Each(ulong states) =>
        Enumerable
            .Range(0, States)
            .Where(state => (states >> state & 1) == 1)
            .Select(state => (state, state / mostTags, (state % mostTags) + 1));

    private Cell In(Cell cell, int region) =>
        study.Region is { } axis
            ? resolution.Coarsen(cell with { Labels = cell.Labels.With(axis.Name, axis.Levels[region]) })
            : cell;

    private Stage Release(Cohort cohort, Cell cell, int home)
    {
        var lives = family.Find(RateKind.TaggingSurvival, cell);
        var kept = family.Find(RateKind.TagRetention, cell);
        return cohort.TagsAtRelease == 1
            ? new Stage([new Link(0, StateOf(home, 1), lives * kept)])
            : new Stage([
                new Link(0, StateOf(home, 1), 2 * lives * kept * (1 - kept)),
                new Link(0, StateOf(home, 2), lives * kept * kept),
            ]);
    }

    private (Stage, ulong) Move(Cell cell, int home, ulong states)
    {
        var movement = family.Movement!;
        var isHoming = study.Model.Homing == true;
        var key = (movement.Resolution.Project(cell), isHoming ? home : -1, states);
        if (!moves.TryGetValue(key, out var move))
        {
            var stage = new Stage(Each(states).SelectMany(LinksFrom));
            moves[key] = move = (stage, stage.Reached);
        }

        return move;

        IEnumerable<Link> LinksFrom((int State, int Region, int Tags) from)
        {
            var chances = movement.From(cell, isHoming ? home : from.Region);
            return chances.Select((chance, to) => new Link(from.State, StateOf(to, from.Tags), chance));
        }
    }

    /// <summary>
    /// If each tag stays on with chance Q, both do with Q², and just one with 2Q - 2Q². The family gives the chances
    /// that go with Q and with Q², each integrated over the period.
    /// </summary>
    private (Stage, Stage?, ulong) Period(Cohort cohort, Cell cell, ulong states, bool isLast)
    {
        CohortKey? own = family.IsNew(cohort, cell) ? cohort.Key with { Age = null, Labels = Labels.None } : null;
        if (periods.TryGetValue((cell, own, cohort.Reward, states, isLast), out var known))
        {
            return known;
        }

        var returns = new List<Link>();
        var survivals = new List<Link>();
        foreach (var (state, region, tags) in Each(states))
        {
            void Add(int tagsLeft, Chances chances)
            {
                survivals.Add(new Link(state, StateOf(region, tagsLeft), chances.Survival));
                returns.AddRange(
                    data.Fates.Zip(chances.Recovery, (fate, chance) =>
                        new Link(state, OutcomeOf(fate, region, tagsLeft), chance)
                    )
                );
            }

            var one = family.Step(cohort, In(cell, region));
            var all = tags == 1 || !study.Model.AllowsForShedding ? one : family.Step(cohort, In(cell, region), tags);
            Add(tags, all);
            if (tags == 2 && study.Model.AllowsForShedding)
            {
                var recoveryWithOne = one.Recovery.Zip(all.Recovery, (single, both) => 2 * (single - both));
                Add(1, new Chances(2 * (one.Survival - all.Survival), [.. recoveryWithOne]));
            }
        }

        var survival = isLast ? null : new Stage(survivals);
        return periods[(cell, own, cohort.Reward, states, isLast)] = (
            new Stage(returns, isOfReturns: true),
            survival,
            survival?.Reached ?? 0
        );
    }

    private int OutcomeOf(Fate fate, int region, int tags)
    {
        var recoveryRegion = data.HasRecoveryRegions ? data.Regions[region] : null;
        int? tagsLeft = data.Outcomes[0].Tags is null ? null : tags;
        return outcomes[new Outcome(fate, recoveryRegion, tagsLeft)];
    }
}
