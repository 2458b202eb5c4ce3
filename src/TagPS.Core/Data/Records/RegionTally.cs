namespace TagPS.Data;

/// <summary>Returns by region in the making, for the spatial test of mixing.</summary>
internal sealed class RegionTally
{
    private readonly TabulationOptions options;
    private readonly StudyCalendar calendar;
    private readonly RecordChecker checker;
    private readonly List<(RegionReturn Row, TagEvent Recovery)> found = [];

    public RegionTally(TabulationOptions options) =>
        (this.options, calendar, checker) = (options, options.Calendar, new RecordChecker(options, HistoryOf));

    public void Add(TagRecord record) => checker.Check(record);

    public IReadOnlyList<RegionReturn> Finish(Work work)
    {
        checker.Finish(options.SkipInvalid, work);
        var counted = found
            .Zip(checker.Animals(found.Count), (each, animals) =>
                each with
                {
                    Row = each.Row with { Count = (int)animals },
                }
            )
            .Where(each => each.Row.Count > 0)
            .ToLookup(each => each.Recovery.Region is not null);
        if (counted[false].ToList() is [var first, ..] unplaced)
        {
            work.Warn(
                FindingKind.ReturnsWithoutRegion,
                first.Recovery.Source.File,
                $"No region is given for {Words.Count(unplaced.Count, "return")}, which the test leaves out. "
                    + $"The first is at {first.Recovery.Place}."
            );
        }
        return counted[true].Select(each => each.Row).ToReadOnly();
    }

    private int HistoryOf(TagEvent release, TagEvent? recovery, Labels group, Outcome outcome)
    {
        if (recovery?.Date is not { } date)
        {
            return -1;
        }
        double? time = date.IsWithinMonth ? calendar.TimeOf(date.First) : null;
        found.Add(
            (
                new RegionReturn(
                    calendar.YearOf(release.Date!.Value),
                    calendar.YearOf(date.First),
                    recovery.Region ?? "",
                    0,
                    time
                )
                {
                    Group = group.Text,
                },
                recovery
            )
        );
        return found.Count - 1;
    }
}
