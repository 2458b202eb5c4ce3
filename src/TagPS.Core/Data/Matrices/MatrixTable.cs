namespace TagPS.Data;

/// <summary>
/// A matrix in the wide layout, as it is printed and exported, with only the columns that its cohorts need.
/// </summary>
internal sealed class MatrixTable
{
    /// <param name="isExact">Writes release times in full, so that they read back unchanged.</param>
    public MatrixTable(RecoveryMatrix data, bool isExact = false)
    {
        var columns = CohortColumns(data, isExact).ToList();
        var periods = data.PeriodNames().ToArray();
        FirstPeriod = columns.Count;
        bool HoldsUserText(string header) =>
            (data.Labels.Contains(header) && header != LabelText.TagsAtRelease) || header == LabelText.RecoveryRegion;
        LabelColumns = [.. Enumerable.Range(0, columns.Count).Where(column => HoldsUserText(columns[column].Header))];
        Rows =
        [
            [.. columns.Select(column => column.Header), .. periods],
        ];
        foreach (var row in data.Rows())
        {
            var beforeRelease = Enumerable.Repeat("", periods.Length - row.Counts.Length);
            Rows.Add([
                .. columns.Select(column => column.Text(row)),
                .. beforeRelease,
                .. row.Counts.Select(count => $"{count}"),
            ]);
        }
    }

    /// <summary>The header, then the body.</summary>
    public List<string[]> Rows { get; }

    /// <summary>The first column of counts.</summary>
    public int FirstPeriod { get; }

    /// <summary>The columns that hold the user's own text.</summary>
    public int[] LabelColumns { get; }

    private static IEnumerable<Column> CohortColumns(RecoveryMatrix data, bool isExact)
    {
        yield return new("Year", row => $"{row.Year}");
        if (data.HasReleaseTimes)
        {
            yield return new(LabelText.ReleaseTime, row =>
                isExact ? Words.Number(row.ReleaseTime!.Value) : Words.Fixed(row.ReleaseTime, 3)
            );
        }
        if (data.Ages.Count > 0)
        {
            yield return new("Age", row => row.AgeText);
        }
        foreach (var label in data.Labels)
        {
            yield return new(label, row => row.Labels[label]!);
        }
        if (data.Cohorts.Any(cohort => cohort.Reward == Reward.High))
        {
            yield return new("Reward", row => $"{row.Reward}");
        }
        if (data.Fates is not [Fate.Harvested])
        {
            yield return new("Fate", row => $"{row.Fate}");
        }
        if (data.HasRecoveryRegions)
        {
            yield return new(LabelText.RecoveryRegion, row => row.RecoveryRegion!);
        }

        if (data.Outcomes[0].Tags is not null)
        {
            yield return new(LabelText.TagsAtRecovery, row => $"{row.TagsAtRecovery}");
        }

        yield return new("Tagged", row => $"{row.Tagged}");
    }

    private sealed record Column(string Header, Func<MatrixRow, string> Text);
}
