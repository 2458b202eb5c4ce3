namespace TagPS.Data;

/// <summary>A finding about a study, and the animals that it is about.</summary>
internal sealed record ScopedFinding(Finding Finding, GroupScope Scope)
{
    /// <summary>Whether only the returns of the last year are at fault.</summary>
    public bool IsOfLastYear { get; init; }
}

/// <summary>The groups that a fact is about. Once a label is pooled, it no longer keeps any animal out.</summary>
internal sealed class GroupScope(IEnumerable<Labels> groups)
{
    public static GroupScope All { get; } = new([Labels.None]);

    public Labels[] Groups { get; } = [.. groups.Distinct()];

    public static GroupScope Union(IEnumerable<GroupScope> scopes) => new(scopes.SelectMany(scope => scope.Groups));

    /// <summary>Whether some of the animals with these labels may be in it.</summary>
    public bool Meets(Labels other) => Array.Exists(Groups, group => Agree(group, other));

    /// <summary>The matrix's groups that hold some of its animals.</summary>
    public GroupScope In(RecoveryMatrix data) => new(data.GroupLabels.Where(Meets));

    /// <summary>The matrix's other groups.</summary>
    public GroupScope Outside(RecoveryMatrix data) => new(data.GroupLabels.Where(group => !Meets(group)));

    /// <summary>Without the groups that a matrix does not have.</summary>
    public GroupScope LeftIn(RecoveryMatrix data) => new(Groups.Where(new GroupScope(data.GroupLabels).Meets));

    /// <summary>The same animals, with every label that the matrix gives them.</summary>
    public GroupScope TiedTo(RecoveryMatrix data) =>
        new(
            from own in Groups
            from actual in data.GroupLabels
            where Agree(own, actual)
            select Labels.Of(own.Without(actual.Names).All.Concat(actual.All))
        );

    /// <summary>Without a label that has been pooled, whose name is about to be used again.</summary>
    public GroupScope Without(string label) => new(Groups.Select(group => group.Without([label])));

    /// <summary>Such as " for Lake=West"; empty if it is the whole study.</summary>
    public string For(RecoveryMatrix data)
    {
        var shared = Labels.Of(Groups[0].All.Where(label => Groups.All(group => group.IsWithin(Labels.Of([label])))));
        var sharedTellsThem = new GroupScope([shared]).In(data).Groups.Length == In(data).Groups.Length;
        if (sharedTellsThem)
        {
            return shared.IsEmpty ? "" : $" for {shared}";
        }
        var names = Groups.Select(group => group.All.Count > 1 ? $"({group})" : $"{group}");
        return $" for {Words.List(names, most: 6)}";
    }

    private static bool Agree(Labels first, Labels second) =>
        first.All.All(label => second[label.Name] is not { } level || LabelText.Same(level, label.Level));
}
