namespace TagPS.Data;

/// <summary>Double-tagged animals that came back after the same time, with the same number of tags.</summary>
public sealed record DoubleTagReturn(double YearsAtLarge, int TagsAtRecovery, int Count = 1)
{
    internal const double DaysInYear = 365;
}

/// <summary>The returns of double-tagged animals in the making, with their exact times at large.</summary>
internal sealed class DoubleTagTally
{
    private readonly bool skipInvalid;
    private readonly RecordChecker checker;
    private readonly List<DoubleTagReturn> found = [];

    public DoubleTagTally(TabulationOptions options) =>
        (skipInvalid, checker) = (
            options.SkipInvalid,
            new RecordChecker(options with { ByTagCount = true, NeedsTimeAtLarge = true }, HistoryOf)
        );

    public void Add(TagRecord record) => checker.Check(record);

    public IReadOnlyList<DoubleTagReturn> Finish(Work work)
    {
        // Only the returns matter here, so the doubts about missing releases do not.
        checker.Review(Work.Quiet);
        checker.Finish(skipInvalid, work);
        return found
            .Zip(checker.Animals(found.Count), (row, animals) => row with { Count = (int)animals })
            .Where(row => row.Count > 0)
            .ToReadOnly();
    }

    private static DateTime Middle(DateRange date) => date.First + ((date.Last - date.First) / 2);

    private int HistoryOf(TagEvent release, TagEvent? recovery, Labels group, Outcome outcome)
    {
        if (recovery is null || group[LabelText.TagsAtRelease] != "2")
        {
            return -1;
        }

        var days = (Middle(recovery.Date!.Value) - Middle(release.Date!.Value)).TotalDays;
        found.Add(new DoubleTagReturn(Math.Max(days, 0) / DoubleTagReturn.DaysInYear, outcome.Tags!.Value));
        return found.Count - 1;
    }
}
