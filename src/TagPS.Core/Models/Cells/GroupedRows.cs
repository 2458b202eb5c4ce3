using TagPS.Data;

namespace TagPS.Models;

/// <summary>
/// Rows of effort or of a covariate, sorted among a study's groups. A row's other columns count only if they are labels
/// of the data.
/// </summary>
internal sealed class GroupedRows<T>
{
    private readonly Dictionary<Labels, List<T>> byGroup = [];

    public GroupedRows(
        IReadOnlyList<T> rows,
        Func<T, IReadOnlyDictionary<string, string>?> labelsOf,
        Study study,
        string setting
    )
    {
        var columns = rows.SelectMany(row => labelsOf(row)?.Keys ?? []).Distinct().ToList();
        var used = columns
            .Select(column => (Column: column, Axis: AxisOf(column)))
            .Where(each => each.Axis is not null)
            .DistinctBy(each => each.Axis)
            .ToList();
        Axes = [.. used.Select(each => each.Axis!)];
        foreach (var row in rows)
        {
            var group = Labels.Of(used.Select(each => Read(row, each.Column, each.Axis!)));
            byGroup.TryAdd(group, []);
            byGroup[group].Add(row);
        }
        Findings = [.. Axes.Select(axis => UnusedLevels(axis, study, setting)).OfType<Finding>()];
        Groups = [.. new Resolution(Axes.Select(axis => new Reach(axis))).Groups(study.Data)];
        if (rows.Count > 0 && Array.Find(Groups, group => !byGroup.ContainsKey(group)) is { } absent)
        {
            throw new TagPSException(
                "WrongLength",
                $"{setting} has nothing for {absent}. {UnusedHint}Give values for every group, spelt as in the data."
            );
        }

        LabelAxis? AxisOf(string column) => column.Length > 0 ? study.FindAxis(column) as LabelAxis : AxisWithLevels();

        // In @{ North = ...; South = ... }, only the levels say which label is meant.
        LabelAxis AxisWithLevels()
        {
            var levels = rows.Select(row => labelsOf(row)?.GetValueOrDefault("")).OfType<string>().Distinct().ToList();
            var fitting = Array.FindAll(study.Labels, axis =>
                levels.Exists(level => LabelText.FindLevel(axis.Levels, level) is not null)
            );

            // Fishing and weather go by where an animal is, and not by where it was tagged.
            fitting = Array.FindAll(fitting, axis => axis.Name != LabelText.ReleaseRegion);
            return fitting is [var only]
                ? only
                : throw new TagPSException(
                    "UnknownLevel",
                    $"{setting} is given for {Words.List(levels)}, which are not the levels of just one label. "
                        + $"{study.Data.DescribeLabels()} "
                        + "Name the label too, as in @{ 'Lake=North' = ...; 'Lake=South' = ... }."
                );
        }

        Label Read(T row, string column, LabelAxis axis)
        {
            var level = labelsOf(row)?.GetValueOrDefault(column);
            ModelChecks.Require(
                !LabelText.IsBlank(level),
                $"{setting} has {axis.Name} in some rows but not in others. Fill it in everywhere."
            );
            return new Label(axis.Name, LabelText.FindLevel(axis.Levels, level!) ?? level!);
        }
    }

    /// <summary>The labels by which the rows differ.</summary>
    public LabelAxis[] Axes { get; }

    /// <summary>The study's groups, as far as those labels tell them apart.</summary>
    public Labels[] Groups { get; }

    /// <summary>One for each label of which some rows name a level that the study does not have.</summary>
    public Finding[] Findings { get; }

    /// <summary>For an error about missing rows, which are often there under another spelling.</summary>
    public string UnusedHint => string.Concat(Findings.Select(finding => finding.Text + " "));

    public Labels GroupOf(Labels labels) => labels.IsEmpty ? labels : labels.Only(Axes.Select(axis => axis.Name));

    public IReadOnlyList<T> In(Labels group) => byGroup.GetValueOrDefault(group) ?? [];

    private Finding? UnusedLevels(LabelAxis axis, Study study, string setting)
    {
        var named = byGroup.Keys.Select(group => group[axis.Name]!).Distinct(LabelText.Equality);
        var unknown = named.Where(level => !study.Knows(axis, level)).ToList();
        if (unknown.Count == 0)
        {
            return null;
        }

        var levels = $"{axis.Name} {Words.List(unknown.Select(Words.Quote))}";
        var passedOver = $"for {levels}, which the data do not have, so they are not used.";
        return new Finding(
            FindingKind.UnusedLevel,
            Words.List(unknown),
            $"{setting} has values {passedOver}",
            $"The data have {Words.List(axis.Levels)}. Correct the spelling, or leave those values out."
        )
        {
            PlainText = $"Values of {setting.TrimStart('-').ToLowerInvariant()} were given {passedOver}",
        };
    }
}
