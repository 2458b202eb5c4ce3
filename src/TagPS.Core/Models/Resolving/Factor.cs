namespace TagPS.Models;

/// <summary>A factor of a term, resolved against a study: it sorts the values of one axis into levels.</summary>
internal abstract class Factor(Axis axis, int? top)
{
    public Axis Axis => axis;

    /// <summary>On an axis that rises, the value from which the factor no longer changes.</summary>
    public int? Top => top;

    /// <summary>Null if the factor does not cover the value.</summary>
    public abstract Level? LevelOf(int value);

    /// <summary>The group that holds a value, if that group is known or has an outside estimate.</summary>
    public virtual RateGroup? GivenAt(int value) => null;
}

/// <summary>A level for each value, as in Year or Sex.</summary>
/// <param name="isOpen">Whether the top level is named as one that holds all higher values.</param>
internal sealed class EachValue(Axis axis, int? top = null, bool isOpen = false) : Factor(axis, top)
{
    public override Level LevelOf(int value) => value >= Top ? Axis.LevelOf(Top.Value, isOpen) : Axis.LevelOf(value);
}

/// <summary>A level for each group that is listed, as in Year(1991-1999; 2000+).</summary>
internal sealed class Grouped : Factor
{
    private readonly RateGroup[] groups;
    private readonly Level[] levels;

    public Grouped(Axis axis, RateGroup[] groups, int? top)
        : base(axis, top)
    {
        this.groups = groups;
        levels =
        [
            .. groups.Select(
                (group, g) => new Level(axis.Name, FirstOf(g), group.IsRest ? RestName() : axis.Describe(group))
            ),
        ];
    }

    public override Level? LevelOf(int value) => GroupOf(value) is >= 0 and var group ? levels[group] : null;

    public override RateGroup? GivenAt(int value) =>
        GroupOf(value) is >= 0 and var group && groups[group].IsGiven ? groups[group] : null;

    private int GroupOf(int value)
    {
        var rest = -1;
        for (var g = 0; g < groups.Length; g++)
        {
            rest = groups[g].IsRest ? g : rest;
            foreach (var member in groups[g].Members)
            {
                if (Axis.Matches(member, value))
                {
                    return g;
                }
            }
        }
        return rest;
    }

    /// <summary>A group that the study never reaches goes under the first value that it names.</summary>
    private int FirstOf(int group) =>
        Sequences
            .Between(Axis.FirstReported, Axis.Last)
            .FirstOrDefault(
                value => GroupOf(value) == group,
                (int?)groups[group].Members.Min(member => member.Range?.First) ?? Axis.Last + 1
            );

    /// <summary>A label may have a level of its own called Other.</summary>
    private string RestName() =>
        Array.Exists(groups, group => Data.LabelText.Same(Axis.Describe(group), Level.Rest)) ? "the rest" : Level.Rest;
}

/// <summary>
/// The levels into which several factors cut one axis between them. Age(0) and Age(0-2; 3+) cut it into 0, 1-2 and 3+.
/// </summary>
internal sealed class CommonCut : Factor
{
    private readonly Dictionary<int, Level> levels = [];

    public CommonCut(Factor[] factors)
        : base(factors[0].Axis, factors.Max(factor => factor.Top))
    {
        var values = Sequences.Between(Axis.FirstReported, Math.Max(Top ?? Axis.Last, Axis.FirstReported)).ToList();
        string LevelsAt(int value) => string.Join('|', factors.Select(factor => factor.LevelOf(value)?.First));
        foreach (var members in values.GroupBy(LevelsAt).Select(same => same.ToList()))
        {
            // Where one factor has just this level, it keeps the name that the user gave it.
            var whole = Array.Find(factors, factor =>
                factor.LevelOf(members[0]) is { } own
                && values.Count(value => factor.LevelOf(value) == own) == members.Count
            );
            var level = whole?.LevelOf(members[0])
                ?? new Level(Axis.Name, members[0], Axis.Describe(members, isOpen: members[^1] >= Top));
            members.ForEach(value => levels[value] = level);
        }
    }

    public override Level LevelOf(int value) =>
        levels.GetValueOrDefault(value > Top ? Math.Max(Top.Value, Axis.FirstReported) : value) ?? Axis.LevelOf(value);
}
