using System.Collections.ObjectModel;

namespace TagPS.Data;

/// <summary>One thing known of a cohort at release, such as Sex=F.</summary>
internal readonly record struct Label(string Name, string Level)
{
    public override string ToString() => $"{Name}={Level}";
}

/// <summary>The labels of one group, in alphabetical order. Letter case makes no difference to them.</summary>
internal sealed class Labels : IEquatable<Labels>, IComparable<Labels>
{
    public static readonly Labels None = new([]);

    private readonly Label[] labels;
    private readonly string key;
    private readonly int hash;

    private Labels(Label[] labels)
    {
        this.labels = labels;
        key = string.Join('\n', labels);
        hash = key.GetHashCode(StringComparison.OrdinalIgnoreCase);
    }

    public IReadOnlyList<Label> All => labels;

    public IEnumerable<string> Names => labels.Select(label => label.Name);

    public bool IsEmpty => labels.Length == 0;

    /// <summary>Such as "Lake=West, Sex=M"; null if there are no labels.</summary>
    public string? Text => IsEmpty ? null : ToString();

    /// <summary>The level of a label, or null if the group does not have it.</summary>
    public string? this[string name]
    {
        get
        {
            foreach (var label in labels)
            {
                if (LabelText.Same(label.Name, name))
                {
                    return label.Level;
                }
            }
            return null;
        }
    }

    public static Labels Of(IEnumerable<Label> labels)
    {
        var sorted = labels.OrderBy(label => label.Name, StringComparer.OrdinalIgnoreCase).ToArray();
        return sorted.Length == 0 ? None : new Labels(sorted);
    }

    public static Labels From(IReadOnlyDictionary<string, string>? levels) =>
        levels is null ? None : Of(levels.Select(pair => new Label(pair.Key, pair.Value)));

    public Labels With(string name, string level) => Of([.. Without([name]).labels, new Label(name, level)]);

    public Labels Only(IEnumerable<string> names) => Where(label => names.Contains(label.Name, LabelText.Equality));

    public Labels Without(IEnumerable<string> names) => Where(label => !names.Contains(label.Name, LabelText.Equality));

    /// <summary>Whether this group lies within a wider one, as Lake=West, Sex=M does within Sex=M.</summary>
    public bool IsWithin(Labels wider) =>
        Array.TrueForAll(wider.labels, label => LabelText.Same(this[label.Name], label.Level));

    public IReadOnlyDictionary<string, string> ToDictionary() => new Levels(this);

    public bool Equals(Labels? other) => ReferenceEquals(this, other) || LabelText.Same(key, other?.key);

    public override bool Equals(object? obj) => Equals(obj as Labels);

    public override int GetHashCode() => hash;

    public int CompareTo(Labels? other)
    {
        var others = other?.labels ?? [];
        for (var i = 0; i < Math.Min(labels.Length, others.Length); i++)
        {
            var byName = string.Compare(labels[i].Name, others[i].Name, StringComparison.OrdinalIgnoreCase);
            var order = byName != 0 ? byName : LabelText.Compare(labels[i].Level, others[i].Level);
            if (order != 0)
            {
                return order;
            }
        }
        return labels.Length.CompareTo(others.Length);
    }

    public override string ToString() => string.Join(", ", labels);

    private Labels Where(Predicate<Label> keep) =>
        Array.TrueForAll(labels, keep) ? this : Of(Array.FindAll(labels, keep));

    /// <summary>Prints as the group does, so that it still says something in a CSV cell.</summary>
    private sealed class Levels(Labels group)
        : ReadOnlyDictionary<string, string>(
            group.labels.ToDictionary(label => label.Name, label => label.Level, LabelText.Equality)
        )
    {
        public override string ToString() => group.ToString();
    }
}
