using System.Text.RegularExpressions;
using TagPS.Data;

namespace TagPS.Files;

/// <summary>One of the matrices in a file: a MARK group, a sheet, or a table under a title.</summary>
/// <param name="Read">Takes the settings that hold for this group, and gives null if the group has no animals.</param>
internal sealed record MatrixGroup(string Name, Func<MatrixImport, RecoveryMatrix?> Read)
{
    /// <summary>The columns of RMark's table that make the group.</summary>
    public Label[] Columns { get; init; } = [];

    /// <summary>The headers of the group's own table, any of which may be a label.</summary>
    public string[] Headers { get; init; } = [];
}

/// <summary>Gives the groups of a file their ages and labels.</summary>
internal static partial class MatrixGroups
{
    /// <summary>A matrix for each group, or with -GroupBy, one for all.</summary>
    public static List<RecoveryMatrix> Read(
        string file,
        IReadOnlyList<MatrixGroup> groups,
        MatrixImport options,
        Work work
    )
    {
        CheckCount(file, groups, options);
        // A label that -GroupBy names is either a column of the groups' own tables, or what tells the groups apart.
        bool IsColumn(MatrixLabel label) =>
            groups.Any(group => LabelText.Find(group.Headers, label.Column ?? label.Name) is not null);
        var ofGroups = options.GroupBy?.Where(label => !IsColumn(label)).ToList() ?? [];
        var ofColumns = options.GroupBy?.Except(ofGroups).ToList() is [_, ..] named ? named : null;
        var read = new List<(MatrixGroup Group, RecoveryMatrix Data)>();
        foreach (var (group, number) in groups.Select((group, number) => (group, number)))
        {
            var age = options.Age is { Count: > 1 } ages ? [ages[number]] : options.Age;
            if (group.Read(options with { Age = age, GroupBy = ofColumns }) is { } data)
            {
                read.Add((group, data));
            }
            else if (groups.Count > 1)
            {
                work.Warn(
                    FindingKind.EmptyGroup,
                    group.Name,
                    $"{file}: {Words.Quote(group.Name)} has no animals, so it gives no matrix."
                );
            }
        }
        if (read.Count == 0)
        {
            throw new TagPSException(
                "NoReleases",
                $"{file}: there are no tagged animals. At least one year needs a release."
            );
        }
        if (options.Age is { Count: > 1 })
        {
            CheckAges(file, read, options.Age);
        }
        DropTotal(file, read, work);
        if (ofGroups.Count == 0)
        {
            return read.ConvertAll(each => each.Data);
        }
        RecoveryMatrix Labelled(MatrixGroup group, RecoveryMatrix unlabelled) =>
            ofGroups.Aggregate(unlabelled, (data, label) => WithLabel(file, data, group, label, ofGroups.Count));
        var joined = MatrixOperations.Join(read.ConvertAll(each => Labelled(each.Group, each.Data)));
        return [joined.Rebuild(joined.Rows(), file)];
    }

    /// <summary>Drops a group that is the sum of the others, and warns of one that only sounds as if it were.</summary>
    private static void DropTotal(string file, List<(MatrixGroup Group, RecoveryMatrix Data)> read, Work work)
    {
        if (read.Count <= 2)
        {
            return;
        }
        var total = read.FindIndex(each => AddsUpOthers(each, read));
        if (total >= 0)
        {
            work.Warn(
                FindingKind.TotalLeftOut,
                read[total].Group.Name,
                $"{file}: {Words.Quote(read[total].Group.Name)} is the sum of the others, so it gives no matrix."
            );
            read.RemoveAt(total);
            return;
        }
        var largest = read.MaxBy(each => each.Data.TotalTagged).Group.Name;
        if (TotalRows.HasTotalName(largest) && !TotalRows.IsSummer(largest, read.ConvertAll(each => each.Group.Name)))
        {
            work.Warn(
                FindingKind.MayCountTwice,
                largest,
                $"{file}: {Words.Quote(largest)} is kept as a group of its own, but it may include the others.",
                "If it does, leave it out, or its animals count twice."
            );
        }
    }

    private static void CheckCount(string file, IReadOnlyList<MatrixGroup> groups, MatrixImport options)
    {
        if (groups.Count is 0 or > Limits.Groups)
        {
            throw new TagPSException("InvalidSetting", $"{file} has {groups.Count} groups. Use 1 to {Limits.Groups}.");
        }
        if (options.Age is { Count: > 1 } && options.Age.Count != groups.Count)
        {
            throw new TagPSException(
                "InvalidSetting",
                $"{file} has {Words.Count(groups.Count, "group")}. Give one -Age, or one for each."
            );
        }
    }

    /// <summary>
    /// Ages are given by position, so groups in an unexpected order would swap the young and the adults.
    /// </summary>
    private static void CheckAges(
        string file,
        List<(MatrixGroup Group, RecoveryMatrix Data)> read,
        IReadOnlyList<string> given
    )
    {
        var ranked = read.Where(each => Seniority(each.Group) is not null).ToList();
        var areSwapped = ranked.Exists(young =>
            ranked.Exists(old => Seniority(young.Group) < Seniority(old.Group) && young.Data.Ages[0] > old.Data.Ages[0])
        );
        if (areSwapped)
        {
            throw new TagPSException(
                "InvalidAge",
                $"{file} has its groups in the order {Words.List(read.Select(each => Words.Quote(each.Group.Name)))}, "
                    + $"which -Age {string.Join(", ", given)} contradicts. Give the ages in that order."
            );
        }
    }

    /// <summary>Where a group's own name puts it among the ages; null if the name says nothing of age.</summary>
    private static long? Seniority(MatrixGroup group)
    {
        var level = Array
            .Find(group.Columns, column => column.Name.StartsWith("age", StringComparison.OrdinalIgnoreCase))
            .Level;
        var named = AgeWords().Match(level is null ? group.Name : $"age {level}");
        if (!named.Success)
        {
            return null;
        }
        if (named.Groups["young"].Success)
        {
            return 0;
        }
        return named.Groups["old"].Success ? Limits.OldestAge : CellReader.Whole(named.Groups["years"].Value);
    }

    private static bool AddsUpOthers(
        (MatrixGroup Group, RecoveryMatrix Data) one,
        List<(MatrixGroup Group, RecoveryMatrix Data)> all
    ) =>
        TotalRows.HasTotalName(one.Group.Name)
        && 2 * one.Data.TotalTagged == all.Sum(each => each.Data.TotalTagged)
        && 2 * one.Data.TotalRecovered == all.Sum(each => each.Data.TotalRecovered);

    /// <summary>A label is a column of RMark's table, or else its levels are the groups' names.</summary>
    private static RecoveryMatrix WithLabel(
        string file,
        RecoveryMatrix data,
        MatrixGroup group,
        MatrixLabel label,
        int labels
    )
    {
        var column = LabelText.Find(group.Columns.Select(each => each.Name), label.Column ?? label.Name);
        if (
            column is null
            && (labels > 1 || group.Columns.Length > 1)
            && LabelText.Find(data.Labels, label.Name) is null
        )
        {
            var cure =
                group.Columns.Length > 0
                    ? $"Give -GroupBy {Words.List(group.Columns.Select(each => each.Name), "or")}."
                    : "Give -GroupBy one name, whose levels will be the file's groups.";
            throw new TagPSException(
                "UnknownLabel",
                $"{file} has nothing called {Words.Quote(label.Column ?? label.Name)}. {cure}"
            );
        }
        return data.WithLabel(label.Name, Array.Find(group.Columns, each => each.Name == column).Level);
    }

    [GeneratedRegex(
        @"\b((?<young>young|juv\w*|immatures?|HY|YOY|nestlings?|chicks?|locals?)"
            + @"|(?<old>ad|adults?|AHY|old)|age ?(?<years>[0-9]{1,3}))\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex AgeWords();
}
