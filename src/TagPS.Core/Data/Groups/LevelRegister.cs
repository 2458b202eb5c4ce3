namespace TagPS.Data;

/// <summary>
/// The groups met so far. Each level keeps its first spelling, and the limits are checked as they fill.
/// </summary>
internal sealed class LevelRegister
{
    private readonly Dictionary<string, (string Name, HashSet<string> Levels)> known = new(LabelText.Equality);
    private readonly Dictionary<Labels, Labels> groups = [];

    /// <summary>The same group, spelt as it first was.</summary>
    /// <param name="place">Where the group was met, for an error.</param>
    public Labels Add(Labels group, Func<string> place)
    {
        if (groups.TryGetValue(group, out var first))
        {
            return first;
        }
        var spelt = Labels.Of(group.All.Select(label => Add(label, place)));
        if (groups.Count == Limits.Groups)
        {
            throw Limits.Exceeded(
                $"{place()}: {Words.List(group.Names)} make more than {Words.Count(Limits.Groups)} groups, "
                    + "which is the limit. Use fewer labels, or wider classes."
            );
        }
        return groups[group] = spelt;
    }

    private Label Add(Label label, Func<string> place)
    {
        if (!known.TryGetValue(label.Name, out var entry))
        {
            Limits.CheckLabels(known.Count + 1);
            var name = LabelText.IsState(label.Name) ? label.Name : LabelText.NameFrom(label.Name);
            entry = (name, new HashSet<string>(LabelText.Equality));
            known[label.Name] = entry;
        }
        var level = LabelText.Tidy(label.Level);
        if (LabelText.IsBlank(level))
        {
            throw new TagPSException(
                "MissingLabel",
                $"{place()}: {entry.Name} is {Words.QuoteOrBlank(level)}. "
                    + "Fill it in, with a word such as Unknown if it was not recorded."
            );
        }
        if (BrokenCell.Fault(level) is { } fault)
        {
            throw new TagPSException("BrokenCell", $"{place()}: {entry.Name} {fault}");
        }
        if (level.Length > Limits.LevelLength)
        {
            throw Limits.Exceeded(
                $"{place()}: {entry.Name} is {Words.Quote(level)}, and the limit is {Limits.LevelLength} characters. "
                    + "Shorten it."
            );
        }
        if (entry.Levels.Add(level) && entry.Levels.Count > Limits.Levels)
        {
            throw Limits.Exceeded(
                $"{place()}: {entry.Name} has more than {Limits.Levels} different values, "
                    + "which is the limit for a label. Sort them into a few classes, "
                    + "as in -GroupBy @{ Size = { $_.Length -ge 450 ? 'Legal' : 'Small' } }."
            );
        }
        entry.Levels.TryGetValue(level, out var spelt);
        return new Label(entry.Name, spelt!);
    }
}
