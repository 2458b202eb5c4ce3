namespace TagPS.Data;

/// <summary>A label to take from tag records.</summary>
/// <param name="Value">Gives a record's level. If left out, the level is in the column of that name.</param>
public sealed record RecordLabel(string Name, Func<TagRecord, string?>? Value = null)
{
    /// <summary>The columns that the level comes from, for the account.</summary>
    internal IReadOnlyList<string> Columns
    {
        get => field ?? (Value is null ? [Name] : []);
        init;
    }
}

/// <summary>Works out the group of each release.</summary>
internal sealed class RecordLabeller
{
    private readonly IReadOnlyList<RecordLabel> labels;
    private readonly string[] names;
    private readonly string[] levels;
    private readonly LevelRegister register = new();

    /// <summary>Each group by its levels as they were written, so that most records cost one look-up.</summary>
    private readonly Dictionary<string, Labels> seen = [];

    public RecordLabeller(IReadOnlyList<RecordLabel> labels)
    {
        Limits.CheckLabels(labels.Count);
        this.labels = labels;
        names = [.. labels.Select(NameOf)];
        levels = new string[labels.Count];
        if (
            names
                .GroupBy(name => LabelText.Find(names, name), LabelText.Equality)
                .FirstOrDefault(same => same.Count() > 1) is
            { } twice
        )
        {
            throw new TagPSException("InvalidLabel", $"-GroupBy names {twice.Key} twice. Give each label once.");
        }
    }

    /// <summary>The record's group; or null, with the fault, if one of its labels is blank.</summary>
    public Labels? GroupOf(TagRecord record, out RecordProblem? fault)
    {
        fault = null;
        if (labels.Count == 0)
        {
            return Labels.None;
        }
        var release = record.Release!;
        for (var i = 0; i < levels.Length; i++)
        {
            levels[i] = (labels[i].Value is { } value ? value(record) : release.GetLabel(labels[i].Name)) ?? "";
        }
        var key = string.Join('\n', levels);
        if (seen.TryGetValue(key, out var group))
        {
            return group;
        }
        if (Array.FindIndex(levels, LabelText.IsBlank) is >= 0 and var blank)
        {
            fault = release.Problem(
                "MissingLabel",
                $"there is no {names[blank]} for this animal. "
                    + "Fill it in, with a word such as Unknown if it was not recorded."
            );
            return null;
        }
        if (
            levels.Select(BrokenCell.Fault).ToList() is var broken
            && broken.FindIndex(each => each is not null) is >= 0 and var at
        )
        {
            fault = release.Problem("BrokenCell", $"{names[at]} {broken[at]}");
            return null;
        }
        return seen[key] = register.Add(Labels.Of(names.Zip(levels, (name, level) => new Label(name, level))), () =>
            release.Place
        );
    }

    private static string NameOf(RecordLabel label)
    {
        if (LabelText.Find([nameof(TagRecord.TagId), nameof(TagRecord.SecondTagId)], label.Name) is not null)
        {
            throw Limits.Exceeded(
                $"-GroupBy {label.Name} would make a group of every tag, "
                    + $"and a label can have at most {Limits.Levels} levels. "
                    + "Group by something that many animals share, such as Sex or Lake."
            );
        }
        return LabelText.NameFrom(label.Name);
    }
}
