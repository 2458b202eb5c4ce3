using TagPS.Data;

namespace TagPS.Files;

/// <summary>
/// Writes MARK's recovery-matrix form. Labels, ages and rewards become groups, whose names are kept in a comment.
/// </summary>
internal static class MarkWriter
{
    public static List<string> Lines(IReadOnlyList<RecoveryMatrix> matrices, Work work)
    {
        var firstYear = matrices[0].FirstYear;
        var lastYear = matrices[0].LastYear;
        foreach (var data in matrices)
        {
            if (WhatCannotBeHeld(data, matrices[0]) is { } fault)
            {
                throw new TagPSException("FormatCannotHold", $"A MARK recovery matrix cannot hold {fault}.");
            }
        }
        var groups = matrices
            .SelectMany(data =>
                data.Rows()
                    .GroupBy(row => (row.Reward, row.Labels, row.Age))
                    .Where(group => group.Any(row => row.Tagged > 0))
            )
            .ToList();
        if (groups.Count > Limits.Groups)
        {
            throw new TagPSException(
                "FormatCannotHold",
                $"The MARK file would have {groups.Count} groups, and the limit is {Limits.Groups}. Use .csv or .xlsx."
            );
        }
        if (groups.Count > matrices.Count)
        {
            work.Warning?.Invoke(
                $"MARK holds each age, reward and combination of labels as a group, so the file has {groups.Count}. "
                    + "To read them as one matrix, pipe Import-RecoveryMatrix into Join-RecoveryMatrix."
            );
        }
        var releaseYears = Sequences.Between(firstYear, groups.Max(group => group.Max(row => row.Year))).ToList();
        List<string> lines =
        [
            $"/* first year={firstYear}, encounter occasions={lastYear - firstYear + 1}, groups={groups.Count}",
        ];
        if (matrices.Max(data => data.Labels.Count) is > 0 and var labels)
        {
            lines[0] += $", labels={labels}";
        }
        lines.AddRange(groups.Select((group, g) => $"glabel({g + 1})={MarkGroupName.Of(group.First(), g + 1)}"));
        lines.Add("*/");
        foreach (var (group, g) in groups.Select((group, g) => (group.ToDictionary(row => row.Year), g)))
        {
            lines.Add($"recovery matrix group={g + 1};");
            lines.AddRange(
                releaseYears.Select(year =>
                    string.Join(' ', group.GetValueOrDefault(year)?.Counts ?? new int[lastYear - year + 1]) + ";"
                )
            );
            lines.Add(string.Join(' ', releaseYears.Select(year => group.GetValueOrDefault(year)?.Tagged ?? 0)) + ";");
        }
        return lines;
    }

    /// <summary>What MARK's form has no place for, and the cure; null if it can hold the whole matrix.</summary>
    private static string? WhatCannotBeHeld(RecoveryMatrix data, RecoveryMatrix first)
    {
        string Cure(string option) => $"Use .csv or .xlsx for {data.Name}, or Select-RecoveryMatrix {option}";
        if (data.PartsPerYear > 1)
        {
            return "parts of a year. " + Cure("-ByYear");
        }
        if (data.Fates is not [Fate.Harvested])
        {
            return "fates. " + Cure("-PoolFates");
        }
        if (data.Labels.FirstOrDefault(LabelText.IsState) is { } state)
        {
            return "regions or numbers of tags. " + Cure($"-PoolGroups {state}");
        }
        if (data.HasReleaseTimes)
        {
            return "release times. " + Cure("-PoolGroups ReleaseTime");
        }
        var hasOtherYears = data.FirstYear != first.FirstYear || data.LastYear != first.LastYear;
        return hasOtherYears ? "groups with different years. Export each matrix to its own file" : null;
    }
}
