using TagPS.Data;

namespace TagPS.Files;

/// <summary>
/// The columns from which a table's records are read; -1 for those that it does not have. A survey of the rows may
/// revise them.
/// </summary>
internal sealed class RecordLayout
{
    private const int RowsSampled = 2000;

    public RecordLayout(Table table, RecordRole role, RecordImport options)
    {
        (Table, Role, Columns) = (table, role, new RecordColumns(table, role, options));
        Codes = new RecordCodes(options, Header);
        var stateHeaders = new StateHeaders(Columns, role);
        States = stateHeaders.FindSure();
        (Tag, SecondTag) = role == RecordRole.Totals ? (-1, -1) : Columns.FindTags();
        LastTag = Tag >= 0 && role is RecordRole.Tags or RecordRole.Releases ? Columns.Find("LastTagId") : -1;
        Count = Columns.Find("Count", likely: false) is >= 0 and var usual
            ? usual
            : Columns.Claim("Count", LikelyCount(Columns, hasTags: Tag >= 0));
        if (Columns.HasReleases)
        {
            (ReleaseDate, Age, Reward) = (
                Columns.FindDate("Release", Codes),
                Optional("Age"),
                Columns.Find("Reward", likely: false)
            );
            Codes.AgeUnit = AgeUnit.Of(Header[Age]);
        }
        if (Columns.HasReturns)
        {
            (RecoveryDate, Fate, Region) = (Columns.FindDate("Recovery", Codes), Optional("Fate"), RecoveryRegion());
        }

        States = Tag < 0 ? States : stateHeaders.WithLikely(States);
        (OpenAge, ReleaseFault, RecoveryFault) = (
            Columns.Find("AgeIsOpen", likely: false),
            Columns.Find("ReleaseFault", likely: false),
            Columns.Find("RecoveryFault", likely: false)
        );
        Tally =
            Tag >= 0 && Count >= 0 && LastTag < 0 && !IsOwnExport && !Columns.IsGiven("Count")
                ? RowTally.In(this, Count)
                : null;
        if (Tally is not null)
        {
            Columns.Unclaim(Count);
            Count = -1;
        }
    }

    public Table Table { get; }

    public RecordRole Role { get; }

    public RecordColumns Columns { get; }

    public RecordCodes Codes { get; }

    public TableRow Header => Columns.Header;

    public DateColumn? ReleaseDate { get; }

    public DateColumn? RecoveryDate { get; }

    public StateCells States { get; }

    public int Tag { get; }

    public int SecondTag { get; set; }

    /// <summary>The last of a run of tags that starts with <see cref="Tag"/>.</summary>
    public int LastTag { get; }

    public int Count { get; }

    /// <summary>A column that would have been the <see cref="Count"/>, but for what it holds.</summary>
    public RowTally? Tally { get; }

    public int Age { get; set; } = -1;

    public int Reward { get; set; } = -1;

    public int Fate { get; set; } = -1;

    public int Region { get; } = -1;

    /// <summary>Says whether the tag came back.</summary>
    public int ReturnFlag { get; set; } = -1;

    /// <summary>Says whether the animal was tagged at all.</summary>
    public int TaggedFlag { get; set; } = -1;

    public int OpenAge { get; }

    public int ReleaseFault { get; }

    public int RecoveryFault { get; }

    /// <summary>The first records, for the doubts that need not look at them all.</summary>
    public List<TableRow> Sample => field ??= [.. Body(default).Take(RowsSampled)];

    /// <summary>Whether the rows are records that TagPS has read once already, and so need no more guessing.</summary>
    public bool IsOwnExport => ReleaseFault >= 0;

    /// <summary>"Fish no." is no count. Beside tag numbers, "Number of fish" may be that of the whole haul.</summary>
    public static int LikelyCount(RecordColumns columns, bool hasTags) =>
        columns
            .Candidates("Count")
            .FirstOrDefault(
                column =>
                    columns.Given("Count").Contains(column)
                    || RecordHeaders.Names.IsUsual(columns.Header[column])
                    || RecordHeaders.Says(
                        columns.Header[column],
                        hasTags ? [HeaderWords.Release] : [HeaderWords.Release, "count"]
                    ),
                -1
            );

    public string? TagIn(TableRow row, int column) => column < 0 ? null : Codes.Tag(row[column]);

    /// <summary>The rows that are records, without titles, totals and notes.</summary>
    /// <param name="passOver">Told of each of those.</param>
    public IEnumerable<TableRow> Body(CancellationToken cancellation, Action<TableRow>? passOver = null)
    {
        var (header, date) = (Header, (ReleaseDate ?? RecoveryDate)!);
        var (dateColumn, dateHeader) = (date.Columns[0], Header[date.Columns[0]]);
        foreach (var row in Table.Rows)
        {
            cancellation.ThrowIfCancellationRequested();
            // Files that were pasted together have their header again, and so has the lower half of a merged one.
            var isHeader = row[dateColumn] == dateHeader && row[0] == header[0];
            if (
                row.Line > header.Line
                && !isHeader
                && !IsTotal(row)
                && !(IsNote(row) && date.Read(row).Form <= DateForm.Unreadable)
            )
            {
                yield return row;
            }
            else if (row.Line != header.Line)
            {
                passOver?.Invoke(row);
            }
        }
    }

    /// <summary>A row with only a tag number is a record without a date. One with only a sentence is a note.</summary>
    private static bool IsNote(TableRow row) =>
        row[1].Length == 0 && row[0].AsSpan().Count(' ') >= 2 && row.Cells.Skip(1).All(string.IsNullOrWhiteSpace);

    private static bool IsTotal(TableRow row) =>
        row[0] is ['T' or 't' or 'G' or 'g', 'O' or 'o' or 'R' or 'r', ..] text && CellReader.IsTotal(text);

    private int RecoveryRegion() =>
        Columns.Candidates("Region").Contains(States.ReleaseRegion)
            ? Columns.Claim(
                "Region",
                Columns.Candidates("Region").FirstOrDefault(column => column != States.ReleaseRegion, -1)
            )
            : Optional("Region");

    /// <summary>Two likely headers are no reason to stop: neither is used, and the user is told.</summary>
    private int Optional(string property) => Columns.Find(property, likely: Columns.Candidates(property).Length == 1);
}
