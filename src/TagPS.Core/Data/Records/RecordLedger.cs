using System.Runtime.InteropServices;

namespace TagPS.Data;

/// <summary>
/// What became of a row. A row that gives several records, such as a batch, has the last of their outcomes in this
/// order.
/// </summary>
internal enum RowOutcome : byte
{
    /// <summary>It never reached the count.</summary>
    Filtered,
    Skipped,
    Counted,
}

/// <summary>A row, by the ledger's number for its table.</summary>
internal record struct LedgerRow(int Source, int Line, RowOutcome Outcome);

/// <summary>
/// One record, reduced to what is needed to count it, or to take it back when an earlier row for its tag turns up.
/// </summary>
internal struct LedgerEntry
{
    public LedgerRow Release;
    public LedgerRow Return;

    /// <summary>
    /// The entry that stands for the release: this one, or for the later records of a batch, the first.
    /// </summary>
    public int First;

    /// <summary>The counter's own number for the record's cohort and cell; -1 if it counts nothing.</summary>
    public int History;

    public int Animals;

    /// <summary>Of several rows for one tag, the one with the lowest precedence is counted.</summary>
    public Precedence Precedence;

    public bool IsDisplaced;
}

/// <summary>The days of a release and of its return, with codes that put anything else after every day.</summary>
internal readonly record struct Precedence(int ReleaseDay, int ReturnDay)
{
    public const int Faulty = int.MaxValue - 2;
    public const int NoReturn = int.MaxValue - 1;
    public const int FilteredReturn = int.MaxValue;

    public bool IsBefore(Precedence other) =>
        (ReleaseDay, ReturnDay).CompareTo((other.ReleaseDay, other.ReturnDay)) < 0;
}

/// <summary>
/// Keeps a few numbers for every record, so that the counts and the account do not depend on the order of the rows.
/// </summary>
internal sealed class RecordLedger
{
    /// <summary>Pages that never move spare millions of entries from being copied as the ledger grows.</summary>
    private const int PageSize = 1024;

    private readonly List<LedgerEntry[]> pages = [];
    private readonly List<RecordSource> sources = [];
    private readonly Dictionary<RecordSource, int> numbers = [];
    private (RecordSource? Source, int Number) last;

    public int Count { get; private set; }

    public ref LedgerEntry this[int index] => ref pages[index / PageSize][index % PageSize];

    public void Add(in LedgerEntry entry)
    {
        if (Count % PageSize == 0)
        {
            pages.Add(new LedgerEntry[PageSize]);
        }
        this[Count++] = entry;
    }

    /// <summary>A row's place in the ledger. Where there is no row, it has no outcome to record.</summary>
    public LedgerRow RowOf(TagEvent? row, bool isCounted)
    {
        if (row is null)
        {
            return default;
        }
        var number = last.Source == row.Source ? last.Number : numbers.GetValueOrDefault(row.Source, -1);
        if (number < 0)
        {
            // A file that a filter took out whole still belongs in the account.
            row.Source.Reading.Sources.ForEach(source => numbers.Add(source, numbers.Count));
            sources.AddRange(row.Source.Reading.Sources);
            number = numbers[row.Source];
        }
        last = (row.Source, number);
        return new LedgerRow(number, row.Line, isCounted ? RowOutcome.Counted : RowOutcome.Skipped);
    }

    public RecordSource SourceOf(LedgerRow row) => sources[row.Source];

    /// <summary>The animals that are counted under each of the counter's histories.</summary>
    /// <param name="reading">Only those of this reading; all if it is left out.</param>
    public long[] Animals(int histories, RecordReading? reading = null)
    {
        var animals = new long[histories];
        for (var i = 0; i < Count; i++)
        {
            var isCounted = this[i].History >= 0 && !this[this[i].First].IsDisplaced;
            if (isCounted && (reading is null || SourceOf(this[i].Release).Reading == reading))
            {
                animals[this[i].History] += this[i].Animals;
            }
        }
        return animals;
    }

    public DataAccount Account(TabulationOptions options)
    {
        var releases = sources.ConvertAll(source => new RowOutcome[source.Releases is null ? 0 : source.LastLine + 1]);
        var returns = sources.ConvertAll(source => new RowOutcome[source.Returns is null ? 0 : source.LastLine + 1]);
        for (var i = 0; i < Count; i++)
        {
            var isDisplaced = this[this[i].First].IsDisplaced;
            Mark(releases, this[i].Release, isDisplaced);
            Mark(returns, this[i].Return, isDisplaced);
        }
        var files = sources.SelectMany(
            (source, i) =>
                new[]
                {
                    Sum(source, "Releases", source.Releases, releases[i], options),
                    Sum(source, "Returns", source.Returns, returns[i], options),
                }
        );
        return new DataAccount
        {
            Files = [.. files.OfType<FileAccount>()],
            Findings = [.. sources.Select(source => source.Reading).Distinct().SelectMany(reading => reading.Findings)],
        };
    }

    private static void Mark(List<RowOutcome[]> outcomes, LedgerRow row, bool isDisplaced)
    {
        if (row.Outcome != RowOutcome.Filtered)
        {
            ref var outcome = ref outcomes[row.Source][row.Line];
            outcome =
                outcome == RowOutcome.Counted ? outcome
                : isDisplaced ? RowOutcome.Skipped
                : row.Outcome;
        }
    }

    private static FileAccount? Sum(
        RecordSource source,
        string holds,
        long? rows,
        RowOutcome[] outcomes,
        TabulationOptions options
    )
    {
        int Rows(RowOutcome outcome) => MemoryMarshal.AsBytes(outcomes.AsSpan()).Count((byte)outcome);
        var (counted, skipped) = (Rows(RowOutcome.Counted), Rows(RowOutcome.Skipped));
        var isSecondPart = holds == "Returns" && source.Releases is not null;
        return rows is not { } read
            ? null
            : source.Account with
            {
                Holds = holds,
                Columns = source.ColumnsIn(options),
                Read = read,
                Counted = counted,
                Filtered = read - counted - skipped,
                Skipped = skipped,
                OtherLines = isSecondPart ? 0 : source.Account.OtherLines,
            };
    }
}
