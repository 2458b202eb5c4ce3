namespace TagPS.Data;

/// <summary>Checks tag records, and counts them up.</summary>
public static class TagRecords
{
    /// <summary>Every fault in the records. Given a calendar, also the dates that are too vague for it.</summary>
    public static IReadOnlyList<RecordProblem> FindProblems(
        this IEnumerable<TagRecord> records,
        TabulationOptions? options = null
    )
    {
        var checker = new RecordChecker(options);
        foreach (var record in records)
        {
            checker.Check(record);
        }
        return checker.Faults.ToReadOnly();
    }

    public static RecoveryMatrix ToRecoveryMatrix(
        this IEnumerable<TagRecord> records,
        TabulationOptions? options = null,
        Work? work = null
    )
    {
        var tabulation = new Tabulation(options ?? new TabulationOptions());
        foreach (var record in records)
        {
            tabulation.Add(record);
        }
        return tabulation.Finish(work ?? Work.Quiet);
    }

    /// <summary>The returns that have a region, for the spatial test of mixing.</summary>
    public static IReadOnlyList<RegionReturn> ToRegionReturns(
        this IEnumerable<TagRecord> records,
        int yearStartMonth = 1,
        bool skipInvalid = false,
        Work? work = null
    ) =>
        records.ToRegionReturns(
            new TabulationOptions { YearStartMonth = yearStartMonth, SkipInvalid = skipInvalid },
            work ?? Work.Quiet
        );

    /// <summary>The returns of double-tagged animals, for the separate estimate of tag loss.</summary>
    public static IReadOnlyList<DoubleTagReturn> ToDoubleTagReturns(
        this IEnumerable<TagRecord> records,
        bool skipInvalid = false,
        Work? work = null
    )
    {
        var tally = new DoubleTagTally(new TabulationOptions { SkipInvalid = skipInvalid });
        foreach (var record in records)
        {
            tally.Add(record);
        }

        return tally.Finish(work ?? Work.Quiet);
    }

    internal static IReadOnlyList<RegionReturn> ToRegionReturns(
        this IEnumerable<TagRecord> records,
        TabulationOptions options,
        Work work
    )
    {
        var tally = new RegionTally(options);
        foreach (var record in records)
        {
            tally.Add(record);
        }
        return tally.Finish(work);
    }
}
