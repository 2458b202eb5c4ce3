namespace TagPS.Data;

/// <summary>
/// What a caller makes of a sound release and any sound return: its own number for their history, or -1 for none.
/// </summary>
internal delegate int HistoryFinder(TagEvent release, TagEvent? recovery, Labels group, Outcome outcome);

/// <summary>Goes through records in turn, and works out which releases and returns can be counted.</summary>
internal sealed class RecordChecker
{
    private readonly TabulationOptions options;
    private readonly HistoryFinder? historyOf;
    private readonly StudyCalendar? calendar;
    private readonly RecordLabeller labeller;
    private readonly RecordStates states;
    private readonly RecordLedger ledger = new();
    private readonly RepeatedTags repeats;
    private readonly RecordDoubts doubts = new();
    private readonly List<RecordProblem> faults = [];
    private readonly List<RecordProblem> untagged = [];
    private readonly List<RecordProblem> passedOver = [];
    private readonly List<(int Release, ReturnCount Returns)> lost = [];
    private readonly Dictionary<RecordReading, ReturnCensus> arrived = [];
    private readonly HashSet<Labels> faultyGroups = [];

    /// <summary>A day's grace allows for time zones.</summary>
    private readonly DateTime tomorrow = DateTime.Today.AddDays(1);

    private Verdict last;
    private long untaggedAnimals;
    private int faultsOfGroups;
    private RecordReading? lastReading;
    private ReturnCensus census = new();

    public RecordChecker(TabulationOptions? options = null, HistoryFinder? historyOf = null)
    {
        (this.options, this.historyOf, calendar) = (options ?? new TabulationOptions(), historyOf, options?.Calendar);
        labeller = new RecordLabeller(this.options.GroupBy);
        states = new RecordStates(this.options, faults.Add);
        repeats = new RepeatedTags(ledger, faults.Add);
    }

    /// <summary>Every fault found so far, and the animals that have no tag.</summary>
    public IEnumerable<RecordProblem> Faults => faults.Concat(untagged).Distinct();

    /// <summary>
    /// Those, and the rows that are sound in themselves but are not counted, such as the return of a faulty release.
    /// </summary>
    public IEnumerable<RecordProblem> Skipped =>
        Faults.Concat(passedOver.Distinct()).Concat(faults.Count > 0 ? repeats.LostReturns() : []);

    public DoubleReturns? UncountedLoss => states.UncountedLoss;

    public bool HasRecordsAfterEnd => passedOver.Exists(row => row.Kind == "AfterToYear");

    /// <summary>The groups whose returns have the faults; null if any fault is of no known group.</summary>
    public GroupScope? FaultyGroups =>
        faults.Count > 0 && faultsOfGroups == faults.Count ? new GroupScope(faultyGroups) : null;

    /// <summary>The groups that have returns after -ToYear.</summary>
    public GroupScope GroupsGoingOn =>
        new(lost.Where(each => each.Returns.Year > options.ToYear).Select(each => each.Returns.Group));

    /// <summary>Enters a record. A faulty return leaves its release standing.</summary>
    public void Check(TagRecord whole)
    {
        if (ledger.Count >= Limits.Records)
        {
            throw Limits.Exceeded(
                $"There are more than {Words.Count(Limits.Records)} records. "
                    + "Give batch releases as one row with a Count."
            );
        }
        CensusOf(whole.Reading).Add(whole);
        if (whole.KeepReturns(options.ReturnFilter) is not { } record)
        {
            return;
        }
        var (release, recovery, index) = (record.Release, record.Return, ledger.Count);
        // A batch comes as several records, and its release is judged only once.
        var isNewRelease = release is not null && (!ReferenceEquals(release, last.Release) || release.Count == 1);
        last = isNewRelease ? Judge(record, index) : last;
        var countsRelease = release is not null && last.IsCounted;
        var earlierFaults = faults.Count;
        var returnIsSound = recovery is not null && IsSound(recovery, release);
        var countsReturn = returnIsSound && countsRelease && !IsTooLate(recovery!, "return");
        var outcome = countsReturn ? states.AtReturn(record, last.Group) : null;
        countsReturn = outcome is not null;
        if (returnIsSound && !countsRelease && !recovery!.IsSameRowAs(release))
        {
            passedOver.Add(
                recovery.Problem(
                    "ReleaseSkipped",
                    $"this return is not counted, because its release at {release?.Place} is not."
                )
            );
        }
        var entry = new LedgerEntry
        {
            Release = ledger.RowOf(release, countsRelease),
            Return = ledger.RowOf(recovery, countsReturn),
            First = release is null ? index : last.Index,
            History = countsRelease ? Count(release!, countsReturn ? recovery : null, outcome ?? default) : -1,
            Animals = record.Count,
            Precedence = PrecedenceOf(record, returnIsSound),
        };
        ledger.Add(entry);
        // A return that goes with its release biases nothing, and neither does an animal's second return.
        if (recovery is not null && !countsReturn && countsRelease)
        {
            lost.Add((entry.First, new ReturnCount(last.Group, BelievableYear(recovery, release), record.Count)));
            if (faults.Count > earlierFaults)
            {
                faultsOfGroups += faults.Count - earlierFaults;
                faultyGroups.Add(last.Group);
            }
        }
        if (isNewRelease && !release!.IsBatch)
        {
            repeats.Enter(release, index);
        }
        if (record is { Release: not null, Return: not null, AllReturns: { } all })
        {
            foreach (var twin in all.Returns.Where(other => other.IsOtherTagOf(recovery!)))
            {
                ledger.Add(entry with { Return = ledger.RowOf(twin, countsReturn), History = -1 });
                passedOver.AddRange(
                    countsReturn
                        ? []
                        :
                        [
                            twin.Problem(
                                "ReturnSkipped",
                                $"this is the same return as at {recovery!.Place}, which is not counted."
                            ),
                        ]
                );
            }
        }
        doubts.Notice(record);
    }

    /// <summary>The animals that are counted under each of the caller's histories.</summary>
    public long[] Animals(int histories) => ledger.Animals(histories);

    /// <summary>The same, for the records of one reading.</summary>
    public long[] Animals(int histories, RecordReading reading) => ledger.Animals(histories, reading);

    /// <summary>The returns of known animals that were skipped while their tags still count as released.</summary>
    public IEnumerable<ReturnCount> LostReturns() =>
        lost.Where(each => !ledger[each.Release].IsDisplaced && !(each.Returns.Year > options.ToYear))
            .Select(each => each.Returns);

    /// <summary>
    /// The returns that match no release, by reading and study year. If a filter chose among the records, the chosen
    /// animals are due the same share of these as they have of the other returns, whether or not these passed it.
    /// </summary>
    public IEnumerable<(RecordReading Reading, int? Year, double Animals)> UnmatchedReturns()
    {
        // Records that were changed on the way come as plain rows, which no longer show their reading.
        var ofRows = arrived.Where(each => each.Key.OfferedReturns.IsEmpty).Select(each => each.Value).ToList();
        foreach (var (reading, here) in arrived)
        {
            var offered = reading.OfferedReturns.IsEmpty ? here : reading.OfferedReturns;
            var years = offered
                .Unmatched.Where(record => record.KeepReturns(options.ReturnFilter) is not null)
                .GroupBy(record => BelievableYear(record.Return!, null))
                .Where(year => !(year.Key > options.ToYear));
            foreach (var year in years)
            {
                var share = Math.Min(1, ofRows.Union([here]).Sum(kept => kept.ShareOf(offered, year.Key, calendar!)));
                yield return (reading, year.Key, share * year.Sum(record => (long)record.Count));
            }
        }
    }

    /// <summary>Warns of what is doubtful in the records as a whole, and gives their account.</summary>
    public DataAccount Review(Work work)
    {
        states.Finish();
        var account = ledger.Account(options);
        foreach (var doubt in doubts.Of(account).Concat(states.Doubts()))
        {
            work.Warn(doubt);
        }
        return account;
    }

    /// <summary>Stops at faulty records with a count by kind, or if they are to be skipped, warns of them.</summary>
    public void Finish(bool skipInvalid, Work work)
    {
        if (untagged is [var first, ..])
        {
            work.Warn(
                FindingKind.UntaggedAnimals,
                first.File,
                $"{Words.Count(untaggedAnimals, "animal")} without a tag number "
                    + $"{(untaggedAnimals == 1 ? "is" : "are")} not counted as tagged. The first is at {first.Message}"
            );
        }
        var distinct = faults.Distinct().ToList();
        if (distinct.Count == 0)
        {
            return;
        }
        var kinds = string.Join(
            ", ",
            distinct
                .GroupBy(fault => fault.Kind)
                .OrderByDescending(kind => kind.Count())
                .Select(kind => $"{Words.Count(kind.Count())} {kind.Key}")
        );
        if (!skipInvalid)
        {
            throw new TagPSException(
                "InvalidRecords",
                $"The records have {Words.Count(distinct.Count, "fault")}: {kinds}. "
                    + $"The first is at {distinct[0].Message}"
                    + $"{doubts.DescribeUnknownFates()} List the faults with Test-TagRecord, "
                    + "or leave them out with -SkipInvalid."
            );
        }
        work.Warn(
            FindingKind.FaultyRecords,
            distinct[0].File,
            $"Left out for {Words.Count(distinct.Count, "fault")}: {kinds}. "
                + "A release whose return is faulty still counts as tagged.",
            doubts.DescribeUnknownFates().TrimStart()
        );
    }

    private static Precedence PrecedenceOf(TagRecord record, bool returnIsSound)
    {
        var returnDay = record switch
        {
            { ReturnIsFiltered: true } => Precedence.FilteredReturn,
            { Return: null } => Precedence.NoReturn,
            _ => returnIsSound ? record.Return.Date!.Value.DayNumber : Precedence.Faulty,
        };
        return new Precedence(record.Release?.Date?.DayNumber ?? Precedence.Faulty, returnDay);
    }

    private ReturnCensus CensusOf(RecordReading reading)
    {
        if (reading != lastReading)
        {
            arrived.TryAdd(reading, new ReturnCensus());
            census = arrived[reading];
            lastReading = reading;
        }
        return census;
    }

    private int Count(TagEvent release, TagEvent? recovery, Outcome outcome)
    {
        doubts.Watch(release, isReturn: false, last.Group);
        if (recovery is not null)
        {
            doubts.Watch(recovery, isReturn: true, last.Group);
        }
        return historyOf?.Invoke(release, recovery, last.Group, outcome) ?? -1;
    }

    private Verdict Judge(TagRecord record, int index)
    {
        var (release, before) = (record.Release!, faults.Count);
        if (record.Return is null && release.Faults is [{ Kind: "MissingTagId" } noTag, ..])
        {
            untagged.Add(noTag);
            untaggedAnimals += release.Count;
            return new Verdict(release, index, false, Labels.None);
        }
        foreach (var fault in release.Faults)
        {
            // An age that is given for all records stands in for one that cannot be read.
            if (fault.Kind != "InvalidAge" || options.Age is null)
            {
                faults.Add(fault);
            }
        }
        if (
            release.Date is { } date
            && (InFuture(release, date, "release") ?? TooVague(release, date)) is { } dateFault
        )
        {
            faults.Add(dateFault);
        }
        var group = labeller.GroupOf(record, out var labelFault);
        if (labelFault is not null)
        {
            faults.Add(labelFault);
        }
        group = group is null ? null : states.AtRelease(release, group);
        return new Verdict(
            release,
            index,
            faults.Count == before && !IsTooLate(release, "release"),
            group ?? Labels.None
        );
    }

    private bool IsSound(TagEvent recovery, TagEvent? release)
    {
        faults.AddRange(recovery.Faults.AsSpan());
        if (
            recovery.Date is { } date
            && (InFuture(recovery, date, "recovery") ?? Misdated(recovery, date, release)) is { } fault
        )
        {
            faults.Add(fault);
            return false;
        }
        return recovery.Faults.Length == 0;
    }

    /// <summary>The study year of a return; null if its date is missing, too vague or wrong.</summary>
    private int? BelievableYear(TagEvent recovery, TagEvent? release)
    {
        if (recovery.Date is not { } date || date.First > tomorrow || date.Last < release?.Date?.First)
        {
            return null;
        }
        return calendar?.YearOf(date);
    }

    private RecordProblem? InFuture(TagEvent row, DateRange date, string noun) =>
        date.First > tomorrow
            ? row.Problem(
                "FutureDate",
                $"the {noun} date {date} lies in the future. Correct it; two-digit years are read as 1950 to 2049."
            )
            : null;

    private RecordProblem? TooVague(TagEvent release, DateRange date)
    {
        if (calendar is null || date.Precision == DatePrecision.Day)
        {
            return null;
        }
        if (calendar.YearOf(date) is null)
        {
            return release.Problem(
                "ImpreciseDate",
                $"the release date {date} could lie in two study years. Give the month."
            );
        }
        return options.ByReleaseMonth && (!date.IsWithinMonth || calendar.PartOf(date) is null)
            ? release.Problem(
                "ImpreciseDate",
                $"the release date {date} is too vague for -ByReleaseMonth. "
                    + $"Give the {(date.IsWithinMonth ? "day" : "month")}."
            )
            : null;
    }

    private RecordProblem? Misdated(TagEvent recovery, DateRange date, TagEvent? release)
    {
        if (date.Last < release?.Date?.First)
        {
            return recovery.Problem(
                "RecoveryBeforeRelease",
                $"tag {recovery.TagId} came back on {date}, before its release on {release.Date}. "
                    + "Correct one of the dates."
            );
        }
        if (calendar is null || calendar.PartOf(date) is not null)
        {
            return null;
        }
        var cure =
            date.Precision is DatePrecision.HuntingSeason or DatePrecision.Winter && calendar.YearOf(date) is null
                ? "Start the study year before the season, as with -YearStartMonth 7."
                : "Give the month and day, or use fewer parts.";
        return recovery.Problem("ImpreciseDate", $"the recovery date {date} could lie in more than one period. {cure}");
    }

    private bool IsTooLate(TagEvent row, string noun)
    {
        if (
            options.ToYear is not { } lastYear
            || calendar!.YearOf(row.Date!.Value.First) is var year && year <= lastYear
        )
        {
            return false;
        }
        passedOver.Add(row.Problem("AfterToYear", $"this {noun} is in {year}, after -ToYear."));
        return true;
    }

    /// <param name="Index">The release's entry in the ledger.</param>
    private readonly record struct Verdict(TagEvent? Release, int Index, bool IsCounted, Labels Group);
}
