using System.Runtime.InteropServices;

namespace TagPS.Data;

/// <summary>A matrix in the making. It keeps the counts, not the records.</summary>
internal sealed class Tabulation
{
    /// <summary>So many years without a release or a return look like a mistyped date.</summary>
    private const int SuspiciousGap = 5;

    private readonly TabulationOptions options;
    private readonly StudyCalendar calendar;
    private readonly RecordChecker checker;
    private readonly RecordTiming timing;
    private readonly Dictionary<History, int> numbers = [];
    private readonly List<(History History, TagEvent Release, TagEvent? Return)> histories = [];
    private readonly Dictionary<Batch, Counts> cohorts = [];
    private readonly Dictionary<int, (TagEvent First, long Rows)> byYear = [];
    private TagEvent? withFate,
        withoutFate,
        otherAge;

    public Tabulation(TabulationOptions options)
    {
        this.options = options;
        calendar = options.Calendar;
        timing = new RecordTiming(calendar);
        checker = new RecordChecker(options, HistoryOf);
    }

    public void Add(TagRecord record) => checker.Check(record);

    public RecoveryMatrix Finish(Work work)
    {
        var findings = new List<Finding>();
        var kept = work.Keeping(findings);
        var account = checker.Review(kept);
        checker.Finish(options.SkipInvalid, kept);
        var counted = checker.Animals(histories.Count);
        foreach (var ((history, release, recovery), animals) in histories.Zip(counted))
        {
            // A history whose rows were all displaced is gone, but a release of no animals still marks its year.
            if (animals > 0 || release.Count == 0)
            {
                Count(history, release, recovery, animals);
            }
        }
        var data = Build(kept);
        var monthly = ReturnsByMonth();

        var shortYear = ShortYears.OfStudy(monthly, data.LastYear);
        var shortGroups = shortYear is null ? ShortYears.OfGroups(monthly, data.LastYear, checker.GroupsGoingOn) : [];
        var facts = new StudyFacts
        {
            Timings = options.ByReleaseMonth
                ? []
                : timing.Timings(histories.Select(each => each.History.Batch.Cohort).Zip(counted)),
            // Records that go on after -ToYear show that its last year is whole.
            ShortYear = checker.HasRecordsAfterEnd ? null : shortYear,
            UncountedLoss = checker.UncountedLoss,
            Returns = [],
        };
        return data.WithFacts(
                facts.Adding([.. shortGroups, .. LostReturns(counted, account), .. FaultyGroups(findings)])
            )
            .WithSkipped(checker.Skipped)
            .WithAccount(
                account with
                {
                    YearStartMonth = options.YearStartMonth,
                    Findings = [.. account.Findings, .. findings],
                }
            );
    }

    private List<GroupReturns> ReturnsByMonth()
    {
        var returns = new List<GroupReturns>();
        foreach (var (history, number) in numbers)
        {
            if (timing.ReturnsOf(number) is { } months)
            {
                var group = history.Batch.Cohort.Labels;
                var region = history.Outcome.Region;
                returns.Add(new GroupReturns(region is null ? group : group.With(LabelText.Region, region), months));
            }
        }
        return returns;
    }

    /// <summary>Empty if no return was lost.</summary>
    private IEnumerable<GroupFacts> LostReturns(long[] counted, DataAccount account)
    {
        var all = ReturnsAmong(counted);
        var lost = checker.LostReturns().ToList();
        foreach (var unmatched in checker.UnmatchedReturns().GroupBy(each => each.Reading))
        {
            var ofReading = ReturnsAmong(checker.Animals(histories.Count, unmatched.Key));
            var guide = ofReading.Count > 0 ? ofReading : all;
            lost.AddRange(unmatched.SelectMany(each => ReturnTallies.ShareOut(each.Animals, each.Year, guide)));
        }
        var source = Words.List(account.Files.Select(file => file.File).Distinct(), most: 3);
        return ReturnTallies.ByGroup(all, lost, source);
    }

    /// <param name="animals">The number that have each history.</param>
    private List<ReturnCount> ReturnsAmong(long[] animals)
    {
        var returns = new List<ReturnCount>();
        foreach (var ((history, _, recovery), count) in histories.Zip(animals).Where(each => each.Second > 0))
        {
            int? year = recovery?.Date is { } date ? calendar.YearOf(date.First) : null;
            returns.Add(new ReturnCount(history.Batch.Cohort.Labels, year, year is null ? 0 : count));
        }
        return returns;
    }

    /// <summary>Ties the warning of faulty records to their groups, if those are known.</summary>
    private GroupFacts[] FaultyGroups(List<Finding> findings)
    {
        var warning = findings.Find(finding => finding.Kind == FindingKind.FaultyRecords);
        return warning is not null && checker.FaultyGroups is { } scope
            ? [new GroupFacts { Scope = scope, Doubts = [warning.Text] }]
            : [];
    }

    private int HistoryOf(TagEvent release, TagEvent? recovery, Labels group, Outcome outcome)
    {
        var released = release.Date!.Value;
        var key = new CohortKey(
            calendar.YearOf(released.First),
            options.Age ?? release.Age,
            release.Reward ?? default,
            group,
            null
        );
        var history = options.ByReleaseMonth
            ? new History(
                new Batch(key, released.First.Month, calendar.PartOf(released)!.Value),
                calendar.ReleaseTimeOf(released)
            )
            : new History(new Batch(key));
        history = history with { AgeIsOpen = options.Age is null ? release.AgeIsOpen : options.AgeIsOpen };
        if (recovery?.Date is { } date)
        {
            history = history with
            {
                Outcome = outcome,
                HasFate = recovery.Fate is not null,
                Period =
                    ((calendar.YearOf(date.First) - key.Year) * calendar.PartLengths.Count)
                    + calendar.PartOf(date)!.Value,
            };
        }
        otherAge ??= release.Age is not null && release.Age != key.Age ? release : null;
        ref var number = ref CollectionsMarshal.GetValueRefOrAddDefault(numbers, history, out var isKnown);
        if (!isKnown)
        {
            number = histories.Count;
            histories.Add((history, release, recovery));
        }
        timing.Note(number, release, recovery);
        return number;
    }

    private void Count(History history, TagEvent release, TagEvent? recovery, long animals)
    {
        ref var cohort = ref CollectionsMarshal.GetValueRefOrAddDefault(cohorts, history.Batch, out _);
        cohort ??= new Counts(release);
        cohort.Tagged += animals;
        cohort.TotalTime += animals * history.ReleaseTime;
        cohort.AgeIsOpen |= history.AgeIsOpen;
        NoteYear(release, animals);
        if (recovery is not null)
        {
            (recovery.Fate is null ? ref withoutFate : ref withFate) ??= recovery;
            CollectionsMarshal.GetValueRefOrAddDefault(cohort.Returns, (history.Outcome, history.Period), out _) +=
                animals;
            cohort.FirstReturns.TryAdd(history.Outcome, recovery);
            NoteYear(recovery, animals);
        }
    }

    private void NoteYear(TagEvent row, long animals)
    {
        ref var seen = ref CollectionsMarshal.GetValueRefOrAddDefault(
            byYear,
            calendar.YearOf(row.Date!.Value.First),
            out _
        );
        seen = (seen.First ?? row, seen.Rows + animals);
    }

    private RecoveryMatrix Build(Work work)
    {
        if (cohorts.Count == 0)
        {
            throw new TagPSException(
                "NoReleases",
                "No record has a release that can be counted. Check the records with Test-TagRecord, and check -ToYear."
            );
        }
        var years = byYear.Keys.Order().ToList();
        var (firstYear, lastYear) = (years[0], options.ToYear ?? years[^1]);
        var widest = Enumerable
            .Range(1, years.Count - 1)
            .DefaultIfEmpty()
            .MaxBy(i => i == 0 ? 0 : years[i] - years[i - 1]);
        // Of the two sides of the widest gap, the one with fewer rows is the likelier mistake.
        var stray = byYear[
            years[
                widest == 0
                || years[..widest].Sum(year => byYear[year].Rows) >= years[widest..].Sum(year => byYear[year].Rows)
                    ? widest
                    : widest - 1
            ]
        ].First;
        Limits.CheckYears(firstYear, lastYear, years[^1] - firstYear < Limits.Years ? "-ToYear" : stray.Place);
        if (widest > 0 && years[widest] - years[widest - 1] > SuspiciousGap)
        {
            work.Warn(
                FindingKind.GapInYears,
                $"{stray.Date}",
                $"Nothing was released or returned between {years[widest - 1]} and {years[widest]}.",
                $"Check the date {stray.Date} at {stray.Place}."
            );
        }
        if (withFate is not null && withoutFate is not null)
        {
            throw new TagPSException(
                "UnknownFate",
                $"{withoutFate.Place}: this return has no fate, but those of {withFate.Source.File} do. "
                    + $"Fill it in, or read them all with -Column @{{ Fate = $null }}."
            );
        }
        if (otherAge is not null)
        {
            work.Warn(
                FindingKind.AgesReplaced,
                otherAge.Source.File,
                $"-Age {options.Age} replaces the ages in the records, such as {otherAge.Age} at {otherAge.Place}.",
                "To keep those, leave -Age out."
            );
        }
        var file = cohorts.MinBy(cohort => (cohort.Key.Cohort.Reward, cohort.Key.Cohort.Age)).Value.First.Source.File;
        return MatrixBuilder.Build(file, firstYear, lastYear, calendar.PartLengths, Rows(firstYear, lastYear, file));
    }

    private IEnumerable<MatrixRow> Rows(int firstYear, int lastYear, string file)
    {
        // A month in which nothing was tagged has no mean time.
        var all = cohorts
            .Where(cohort => cohort.Value.Tagged > 0 || !options.ByReleaseMonth)
            .Select(cohort => (cohort.Key.Cohort, Counts: cohort.Value))
            .ToList();
        // A year without releases keeps a row, so that the gap shows.
        var model = cohorts.MinBy(cohort => cohort.Key.Cohort);
        var idle = Sequences
            .Between(firstYear, cohorts.Keys.Max(key => key.Cohort.Year))
            .Except(all.Select(each => each.Cohort.Year))
            .ToList();
        all.AddRange(idle.Select(year => (model.Key.Cohort with { Year = year }, new Counts(model.Value.First))));

        var met = cohorts.Values.SelectMany(cohort => cohort.FirstReturns.Keys).ToList();
        var regions = met.Select(outcome => outcome.Region)
            .Concat(all.Select(each => each.Cohort.Region))
            .OfType<string>()
            .Distinct()
            .ToList();
        var outcomes = Outcome.All(
            met.Select(outcome => outcome.Fate).Append(Fate.Harvested),
            options.ByRegion ? regions : null,
            options.ByTagCount ? 2 : null
        );
        Limits.CheckCells(
            (long)all.Count * outcomes.Length,
            (lastYear - firstYear + 1) * calendar.PartLengths.Count,
            file
        );
        return all.SelectMany(each => outcomes.Select(outcome => Row(each.Cohort, each.Counts, outcome, lastYear)));
    }

    private MatrixRow Row(CohortKey key, Counts cohort, Outcome outcome, int lastYear)
    {
        if (cohort.Tagged > int.MaxValue)
        {
            throw Limits.Exceeded(
                $"{cohort.First.Place}: its cohort has more than {Words.Count(int.MaxValue)} animals. Check Count."
            );
        }
        var periods = Enumerable.Range(0, (lastYear - key.Year + 1) * calendar.PartLengths.Count);
        return MatrixRow.Of(
            key,
            (int)cohort.Tagged,
            [.. periods.Select(period => (int)cohort.Returns.GetValueOrDefault((outcome, period)))]
        ) with
        {
            // Rounding keeps the mean from depending on the order of the records.
            ReleaseTime = options.ByReleaseMonth ? Math.Round(cohort.TotalTime / Math.Max(cohort.Tagged, 1), 10) : null,
            AgeIsOpen = cohort.AgeIsOpen,
            Outcome = outcome,
            Place = (
                options.ByRegion || options.ByTagCount
                    ? cohort.FirstReturns.GetValueOrDefault(outcome, cohort.First)
                    : cohort.First
            ).Place,
        };
    }

    /// <summary>What some animals have in common: their cohort, and the cell in which they came back.</summary>
    /// <param name="Period">From the start of the year of release; -1 if they never came back.</param>
    private readonly record struct History(
        Batch Batch,
        double ReleaseTime = 0,
        bool AgeIsOpen = false,
        Outcome Outcome = default,
        bool HasFate = false,
        int Period = -1
    )
    {
        /// <summary>
        /// Every record is looked up by its history, and the hash that the compiler writes takes longer than the rest
        /// of the look-up.
        /// </summary>
        public override int GetHashCode() =>
            HashCode.Combine(
                (Batch.Cohort.Year << 16) + Period,
                Batch.Cohort.Age ?? 0,
                Batch.Cohort.Labels.GetHashCode(),
                (int)(ReleaseTime * 1000),
                Outcome.Region
            );
    }

    /// <summary>
    /// A cohort before its release time is known. A month that lies in two parts is cut, so that no return precedes its
    /// cohort.
    /// </summary>
    private readonly record struct Batch(CohortKey Cohort, int Month = 0, int Part = 0);

    private sealed class Counts(TagEvent first)
    {
        public TagEvent First => first;

        public long Tagged { get; set; }

        /// <summary>The sum of the animals' release times.</summary>
        public double TotalTime { get; set; }

        public bool AgeIsOpen { get; set; }

        public Dictionary<(Outcome Outcome, int Period), long> Returns { get; } = [];

        public Dictionary<Outcome, TagEvent> FirstReturns { get; } = [];
    }
}
