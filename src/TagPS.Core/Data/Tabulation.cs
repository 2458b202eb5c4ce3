using System.Runtime.InteropServices;

namespace TagPS.Data;

public sealed record TabulationOptions
{
    public int YearStartMonth { get; init; } = 1;

    /// <summary>The parts of a year, in any unit.</summary>
    public IReadOnlyList<double> PartLengths { get; init; } = [1];

    /// <summary>The last study year to count; if left out, that of the last release or return.</summary>
    public int? ToYear { get; init; }

    /// <summary>Leaves faulty records out, and lists them on the matrix, instead of stopping.</summary>
    public bool SkipInvalid { get; init; }

    internal StudyCalendar Calendar => new(YearStartMonth, YearParts.Fractions(PartLengths, "-PartLength"));
}

/// <summary>Checks tag records, and counts them up.</summary>
public static class TagRecords
{
    /// <summary>Every fault in the records. Given a calendar, also the dates that are too vague for it.</summary>
    public static IReadOnlyList<RecordProblem> FindProblems(this IEnumerable<TagRecord> records, TabulationOptions? options = null)
    {
        var checker = new RecordChecker(options?.Calendar);
        foreach (var record in records)
        {
            checker.Check(record);
        }
        return checker.Faults.ToReadOnly();
    }

    public static RecoveryMatrix ToRecoveryMatrix(this IEnumerable<TagRecord> records, TabulationOptions? options = null, Work? work = null)
    {
        var tabulation = new Tabulation(options ?? new TabulationOptions());
        foreach (var record in records)
        {
            tabulation.Add(record);
        }
        return tabulation.Finish(work ?? Work.Quiet);
    }

    /// <summary>The returns that have a region, for the spatial test of mixing.</summary>
    public static IReadOnlyList<RegionReturn> ToRegionReturns(this IEnumerable<TagRecord> records, int yearStartMonth = 1, bool skipInvalid = false, Work? work = null)
    {
        var calendar = new StudyCalendar(yearStartMonth, [1]);
        var checker = new RecordChecker(calendar);
        var returns = records.Select(record => (record.Count, Sound: checker.Check(record))).Where(each => each.Sound.Return is not null).ToList();
        checker.Finish(skipInvalid, work ?? Work.Quiet);
        if (returns.FindAll(each => each.Sound.Return!.Region is null) is [var first, ..] unplaced)
        {
            work?.Warning?.Invoke($"No region is given for {Words.Count(unplaced.Count, "return")}, which the test leaves out. The first is at {first.Sound.Return!.Place}.");
        }
        return (
            from each in returns
            where each.Sound.Return!.Region is not null
            let date = each.Sound.Return!.Date!.Value
            select new RegionReturn(calendar.YearOf(each.Sound.Release!.Date!.Value), calendar.YearOf(date.First), each.Sound.Return!.Region!, each.Count,
                date.Precision == DatePrecision.Year ? null : calendar.TimeOf(date.First))).ToReadOnly();
    }
}

/// <summary>A matrix in the making. It keeps the counts, not the records.</summary>
internal sealed class Tabulation
{
    /// <summary>So many years without a release or a return look like a mistyped date.</summary>
    private const int SuspiciousGap = 5;

    private readonly TabulationOptions options;
    private readonly StudyCalendar calendar;
    private readonly RecordChecker checker;
    private readonly Dictionary<(int Year, int? Age, Reward Reward), Counts> cohorts = [];
    private readonly Dictionary<int, (TagEvent First, int Rows)> byYear = [];
    private TagEvent? withFate, withoutFate;

    public Tabulation(TabulationOptions options) => (this.options, checker) = (options, new RecordChecker(calendar = options.Calendar));

    public void Add(TagRecord record)
    {
        if (checker.Check(record) is not ({ } release, var recovery))
        {
            return;
        }
        var year = calendar.YearOf(release.Date!.Value.First);
        if (IsTooLate(release, year, "release"))
        {
            return;
        }
        ref var cohort = ref CollectionsMarshal.GetValueRefOrAddDefault(cohorts, (year, release.Age, release.Reward ?? default), out _);
        cohort ??= new Counts(release);
        cohort.Tagged += record.Count;
        cohort.AgeIsOpen |= release.AgeIsOpen;
        if (recovery?.Date is { } date && calendar.YearOf(date.First) is var recoveryYear && !IsTooLate(recovery, recoveryYear, "return"))
        {
            (recovery.Fate is null ? ref withoutFate : ref withFate) ??= recovery;
            var period = ((recoveryYear - year) * calendar.PartLengths.Count) + calendar.PartOf(date)!.Value;
            CollectionsMarshal.GetValueRefOrAddDefault(cohort.Returns, (recovery.Fate ?? default, period), out _) += record.Count;
        }
    }

    public RecoveryMatrix Finish(Work work)
    {
        checker.Finish(options.SkipInvalid, work);
        if (cohorts.Count == 0)
        {
            throw new TagPSException("NoReleases", "No record has a release that can be counted. Check the records with Test-TagRecord, and check -ToYear.");
        }
        var years = byYear.Keys.Order().ToList();
        var (firstYear, lastYear, parts) = (years[0], options.ToYear ?? years[^1], calendar.PartLengths.Count);
        var widest = Enumerable.Range(1, years.Count - 1).DefaultIfEmpty().MaxBy(i => i == 0 ? 0 : years[i] - years[i - 1]);
        // Of the two sides of the widest gap, the one with fewer rows is the likelier mistake.
        var stray = byYear[years[widest == 0 || years[..widest].Sum(year => byYear[year].Rows) >= years[widest..].Sum(year => byYear[year].Rows) ? widest : widest - 1]].First;
        Limits.CheckYears(firstYear, lastYear, years[^1] - firstYear < Limits.Years ? "-ToYear" : stray.Place);
        if (widest > 0 && years[widest] - years[widest - 1] > SuspiciousGap)
        {
            work.Warning?.Invoke($"Nothing was released or returned between {years[widest - 1]} and {years[widest]}. Check the date {stray.Date} at {stray.Place}.");
        }
        if (byYear[years[^1]].First is var latest && latest.Date!.Value.First > DateTime.Today)
        {
            work.Warning?.Invoke($"{latest.Place}: the date {latest.Date} lies in the future. Check it; two-digit years are read as 1950 to 2049.");
        }
        if (withFate is not null && withoutFate is not null)
        {
            throw new TagPSException("UnknownFate", $"{withoutFate.Place}: this return has no fate, but those of {withFate.Source.File} do. Fill it in, or read them all with -Column @{{ Fate = $null }}.");
        }

        // A year without releases keeps a row, so that the gap shows.
        var idle = Sequences.Between(firstYear, cohorts.Keys.Max(key => key.Year)).Except(cohorts.Keys.Select(key => key.Year));
        var model = cohorts.MinBy(cohort => (cohort.Key.Reward, cohort.Key.Age));
        var all = cohorts.Concat(idle.Select(year => KeyValuePair.Create(model.Key with { Year = year }, new Counts(model.Value.First)))).ToList();
        var fates = cohorts.Values.SelectMany(cohort => cohort.Returns.Keys).Select(cell => cell.Fate).Append(Fate.Harvested).Distinct().ToList();
        Limits.CheckCells((long)all.Count * fates.Count, (lastYear - firstYear + 1) * parts, stray.Source.File);
        var rows = all.SelectMany(cohort => fates.Select(fate => new MatrixRow(
            cohort.Key.Year,
            cohort.Value.Tagged <= int.MaxValue ? (int)cohort.Value.Tagged : throw Limits.Exceeded($"{cohort.Value.First.Place}: its cohort has more than {Words.Count(int.MaxValue)} animals. Check Count."),
            [.. Enumerable.Range(0, (lastYear - cohort.Key.Year + 1) * parts).Select(period => (int)cohort.Value.Returns.GetValueOrDefault((fate, period)))])
        {
            Age = cohort.Key.Age,
            AgeIsOpen = cohort.Value.AgeIsOpen,
            Reward = cohort.Key.Reward,
            Fate = fate,
            Place = cohort.Value.First.Place,
        }));
        return MatrixBuilder.Build(model.Value.First.Source.File, firstYear, lastYear, calendar.PartLengths, rows).WithSkipped(checker.Faults.Concat(checker.PassedOver));
    }

    private bool IsTooLate(TagEvent row, int year, string noun)
    {
        if (year > options.ToYear)
        {
            checker.PassedOver.Add(row.Problem("AfterToYear", $"this {noun} is in {year}, after -ToYear."));
            return true;
        }
        ref var seen = ref CollectionsMarshal.GetValueRefOrAddDefault(byYear, year, out _);
        seen = (seen.First ?? row, seen.Rows + 1);
        return false;
    }

    private sealed class Counts(TagEvent first)
    {
        public TagEvent First => first;

        public long Tagged { get; set; }

        public bool AgeIsOpen { get; set; }

        public Dictionary<(Fate Fate, int Period), long> Returns { get; } = [];
    }
}
