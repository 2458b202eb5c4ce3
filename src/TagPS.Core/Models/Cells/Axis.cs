using TagPS.Data;

namespace TagPS.Models;

/// <summary>
/// One direction in which a rate can vary in a study. Its values are whole numbers, and a label's are the positions of
/// its levels.
/// </summary>
/// <param name="first">The lowest value in the study.</param>
/// <param name="last">The highest.</param>
internal abstract class Axis(string name, int first, int last)
{
    public string Name => name;

    public int First => first;

    public int Last => last;

    public IEnumerable<int> Values => Sequences.Between(first, last);

    /// <summary>The value under which a group that starts earlier is reported.</summary>
    public virtual int FirstReported => first;

    /// <summary>
    /// Whether the values rise by one a year, so that cohorts past a rate's last class have the same future.
    /// </summary>
    public virtual bool Rises => false;

    /// <summary>Null if the cell does not have this coordinate.</summary>
    public abstract int? ValueAt(Cell cell);

    /// <summary>The cell with this coordinate. Its year and its labels are never changed one by one.</summary>
    public virtual Cell Set(Cell cell, int value) => cell;

    public virtual string Text(int value) => $"{value}";

    /// <summary>A value as a trend takes it; null if it is not a number.</summary>
    public virtual double? Number(int value) => value;

    /// <summary>Whether an entry of a group stands for a value.</summary>
    public virtual bool Matches(RateMember member, int value) => member.Range!.Contains(value);

    public virtual string Describe(RateGroup group) => string.Join(',', group.Members.Select(member => member.Text));

    /// <summary>Some values in a few characters, such as 1991-1995,1998.</summary>
    /// <param name="isOpen">The last of them stands for all higher ones too.</param>
    public virtual string Describe(IReadOnlyList<int> values, bool isOpen)
    {
        var runs = values
            .Select((value, i) => (Value: value, Run: value - i))
            .GroupBy(each => each.Run, each => each.Value);
        string DescribeRun(IEnumerable<int> run)
        {
            var start = Text(run.First());
            var end = Text(run.Last());
            if (isOpen && run.Last() == values[^1])
            {
                return $"{start}+";
            }
            return start == end ? start : $"{start}-{end}";
        }
        return string.Join(',', runs.Select(DescribeRun));
    }

    /// <summary>A value as a message names it, such as "age 3".</summary>
    public virtual string Mention(string value) => $"{Name} {value}";

    public Level LevelOf(int value, bool isOpen = false) => new(Name, value, isOpen ? Text(value) + "+" : Text(value));
}

/// <param name="years">A window of years keeps those of the whole study, so that its formulas may name them.</param>
internal sealed class YearAxis(StudyYears years, RecoveryMatrix data) : Axis(RateFactor.Year, years.First, years.Last)
{
    public override int FirstReported => data.FirstYear;

    public override int? ValueAt(Cell cell) => cell.Year;

    public override string Mention(string value) => value;
}

internal sealed class AgeAxis(StudyYears years, RecoveryMatrix data)
    : Axis(RateFactor.Age, years.YoungestAge, Study.OldestAgeReached(data))
{
    public override bool Rises => true;

    public override int? ValueAt(Cell cell) => cell.Age;

    public override Cell Set(Cell cell, int value) => cell with { Age = value };

    public override string Mention(string value) => "age " + value;
}

internal sealed class PartAxis(int parts) : Axis(RateFactor.Part, 1, parts)
{
    public override int? ValueAt(Cell cell) => cell.Part;

    public override Cell Set(Cell cell, int value) => cell with { Part = value };

    public override string Text(int value) => YearParts.Letter(value);

    public override string Describe(RateGroup group) =>
        Describe(
            [.. Values.Where(value => Array.Exists(group.Members, member => Matches(member, value)))],
            isOpen: false
        );
}

internal sealed class AtLargeAxis(StudyYears years) : Axis(RateFactor.AtLarge, 0, years.Last - years.Releases[0])
{
    public override bool Rises => true;

    public override int? ValueAt(Cell cell) => cell.AtLarge;

    public override Cell Set(Cell cell, int value) => cell with { AtLarge = value };
}

internal sealed class ReleaseYearAxis(StudyYears years)
    : Axis(RateFactor.ReleaseYear, years.Releases[0], years.Releases[^1])
{
    public override int? ValueAt(Cell cell) => cell.ReleaseYear;

    public override Cell Set(Cell cell, int value) => cell with { ReleaseYear = value };
}

internal sealed class LabelAxis(string name, string[] levels) : Axis(name, 0, levels.Length - 1)
{
    private readonly Dictionary<string, int> positions = Enumerable
        .Range(0, levels.Length)
        .ToDictionary(i => levels[i], LabelText.Equality);

    public IReadOnlyList<string> Levels => levels;

    /// <summary>Whether an animal's level changes as it moves, so that any cohort may meet all of them.</summary>
    public bool IsOfPlace { get; init; }

    /// <summary>Each of some groups, in each place.</summary>
    public IEnumerable<Labels> Cross(IEnumerable<Labels> groups) =>
        groups.SelectMany(group => levels.Select(level => group.With(Name, level)));

    public override int? ValueAt(Cell cell) =>
        cell.Labels[Name] is { } level && positions.TryGetValue(level, out var position) ? position : null;

    public override string Text(int value) => levels[value];

    public override double? Number(int value) => LabelText.Number(levels[value]);

    /// <summary>A level that is itself called 30-40 is meant before the numbers from 30 to 40.</summary>
    public override bool Matches(RateMember member, int value) =>
        positions.TryGetValue(LabelText.Tidy(member.Text), out var position)
            ? position == value
            : Number(value) is { } number && member.Range?.Contains(number) == true;

    public override string Describe(RateGroup group) =>
        string.Join(',', group.Members.Select(member => LabelText.FindLevel(levels, member.Text) ?? member.Text));

    public override string Describe(IReadOnlyList<int> values, bool isOpen) => string.Join(',', values.Select(Text));

    public override string Mention(string value) => $"{Name}={value}";
}
