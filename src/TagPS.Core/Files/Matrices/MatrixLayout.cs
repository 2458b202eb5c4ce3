using TagPS.Data;

namespace TagPS.Files;

/// <summary>What the wide and the long layout share: the columns that say which cohort a row is about.</summary>
internal abstract class MatrixLayout
{
    /// <summary>A comment line that starts with this holds unequal part lengths.</summary>
    public const string PartLengthNote = "# PartLength";

    private const string Layouts =
        "A matrix has Year, Tagged and a column for each recovery year, "
        + "or else ReleaseYear, Tagged, RecoveryYear and Count. "
        + "Name other headers as in -Column @{ Tagged = 'Tags out' }.";

    private readonly int age;
    private readonly int reward;
    private readonly int fate;
    private readonly int releaseTime;
    private readonly StateColumns states;
    private readonly LabelColumns labels;
    private readonly Dictionary<int, string> roles = [];
    private double[]? yearParts;
    private int rowsRead;

    protected MatrixLayout(Table table, TableRow header, MatrixImport options, Work work)
    {
        Table = table;
        Header = header;
        Options = options;
        Work = work;
        Names = options.Names();
        labels = new LabelColumns(table, header, options.GroupBy);
        Unlabelled = labels.Hide(header);
        YearColumn = Require("Year");
        TaggedColumn = Require("Tagged");
        age = Optional("Age", options.Age, text => CellReader.ParseAge(text) is not null);
        reward = Optional("Reward", options.Reward, text => CellReader.ParseReward(text) is not null);
        fate = Optional("Fate", options.Fate, text => CellReader.ParseFate(text) is not null);
        releaseTime = Optional("ReleaseTime", null, text => CellReader.Number(text) is >= 0 and < 1);
        states = FindStates();
    }

    protected Table Table { get; }

    protected TableRow Header { get; }

    protected MatrixImport Options { get; }

    protected Work Work { get; }

    protected ColumnNames Names { get; }

    protected int YearColumn { get; }

    protected int TaggedColumn { get; }

    /// <summary>The header with the labels' columns blank.</summary>
    protected TableRow Unlabelled { get; }

    /// <summary>The columns that have no role as yet.</summary>
    protected int[] SpareColumns =>
        [.. Enumerable.Range(0, Header.Cells.Length).Except(roles.Keys).Except(labels.Columns)];

    /// <summary>The rows below the header that have a year of release.</summary>
    private IEnumerable<TableRow> DatedRows =>
        Table.Rows.Where(row => row.Line > Header.Line && YearText.Parse(row[YearColumn]) is not null);

    public static RecoveryMatrix Read(Table table, MatrixImport options, Work work)
    {
        var names = options.Names();
        var header = MatrixHeader.Find(table, names);
        MatrixColumns.RequireGiven(table, header, options);
        var isLong = names.IsLong(new LabelColumns(table, header, options.GroupBy).Hide(header));
        MatrixLayout layout = isLong
            ? new LongLayout(table, header, options, work)
            : new WideLayout(table, header, options, work);
        var data = layout.Read();
        var origin = new MatrixOrigin(table.Sheet ?? data.Origin.OwnName)
        {
            Account = new DataAccount { Files = [layout.Account()] },
        };
        return StudyNotes.Restore(data.WithOrigin(origin), table, work);
    }

    protected abstract RecoveryMatrix Read();

    protected int Find(string column) => Use(Names.Find(Table, Unlabelled, column), column);

    protected int Require(string column) => Use(Names.Require(Table, Unlabelled, column, Layouts), column);

    protected int Use(int column, string role)
    {
        roles[column] = role;
        return column;
    }

    /// <summary>
    /// The rows of counts, without their footnote marks, and apart from them any rows of totals over the years.
    /// </summary>
    /// <param name="cell">What sets a row apart from others of its cohort and fate.</param>
    protected (List<TableRow> Body, List<TableRow> Totals) SplitRows(int[] countColumns, Func<TableRow, string> cell)
    {
        var (rows, notes) = PassOverNotes();
        // The header is already read, so this only warns of its marks.
        var markedHeaders = countColumns.Where(column => Footnotes.Strip(Header[column]) != Header[column]);
        Footnotes.Strip(Table, Header, markedHeaders, notes, Work);
        rows = rows.ConvertAll(row =>
            Footnotes.Strip(Table, row, [YearColumn, TaggedColumn, .. countColumns], notes, Work)
        );
        var dated = rows.FindAll(row => YearText.Parse(row[YearColumn]) is not null);
        // TagPS writes no totals, so where it has named the labels, a level called Total is just that.
        var sums = Table.Note(LabelColumns.Note) is null
            ? TotalRows.OfGroups(Table, dated, countColumns, row => $"{row[YearColumn]} {cell(row)}", Work)
            : [];
        var body = new List<TableRow>();
        var totals = new List<TableRow>();
        var block = new List<TableRow>();
        foreach (var row in rows.Where(row => !sums.Contains(row.Line)))
        {
            if (
                YearText.Parse(row[YearColumn]) is null
                && (row.Cells.Any(TotalRows.HasTotalName) || TotalRows.IsSum(row, block, dated))
            )
            {
                totals.Add(row);
                block = [];
            }
            else
            {
                body.Add(row);
                block.Add(row);
            }
        }
        foreach (var row in rows.Except(body))
        {
            Work.Detail?.Invoke($"{Table.Place(row)} is taken as a total: {Words.Quote(row.Text)}.");
        }
        rowsRead = body.Count;
        return body.Count > 0
            ? (body, totals)
            : throw Table.Error(
                Header,
                "EmptyFile",
                "there are no rows of counts below the header. Add a row for each release."
            );
    }

    /// <summary>The cohort and fate of each row, as yet without counts.</summary>
    /// <param name="cell">What sets a row apart from others of its cohort and fate.</param>
    protected List<MatrixRow> ReadCohorts(List<TableRow> body, Func<TableRow, string> cell)
    {
        var rows = body.ConvertAll(row => (Row: row, Cohort: ReadCohort(row)));
        labels.Infer(rows, [.. SpareColumns.Where(column => Header[column].Length > 0)], cell, Work);
        return rows.ConvertAll(each => each.Cohort with { Labels = labels.Read(each.Row, each.Cohort.Labels) });
    }

    protected void WarnOfUnusedColumns(List<TableRow> body)
    {
        foreach (var column in SpareColumns.Where(column => body.Exists(row => row[column].Length > 0)))
        {
            var isRowName = column == 0 && Header[0] is "" or "X";
            var isRemark = ColumnNames.Key(Header[column]) is "note" or "notes" or "comments" or "remarks" or "source";
            var isSwitchedOff = MatrixColumns.Usual.Of(Header[column]) != Names.Of(Header[column]);
            var unused = new Finding(
                FindingKind.UnusedColumn,
                Header[column],
                $"{Table.Place(Header)}: column {Words.Quote(Header[column])} is not part of a recovery matrix, "
                    + "and is not used.",
                "If it is a label, name it with -GroupBy."
            );
            if (isRowName || isRemark || isSwitchedOff)
            {
                Work.Detail?.Invoke(unused.Warning);
            }
            else
            {
                Work.Warn(unused);
            }
        }
    }

    /// <summary>A cell before the release must be empty, or hold a mark for that.</summary>
    protected void RequireNoRecovery(TableRow row, int column, int releaseYear, string period)
    {
        if (!IsEmpty(row[column]) && CellReader.Whole(row[column]) != 0)
        {
            throw Table.Error(
                row,
                "RecoveryBeforeRelease",
                $"cohort {releaseYear} has {Words.Quote(row[column])} in {period}, before it was released. "
                    + "Leave the cell empty, and check that the row has not slipped sideways."
            );
        }
    }

    /// <summary>Whether a cell holds no count: a blank, dots, a dash, a cross, or a code such as -1.</summary>
    protected static bool IsEmpty(string cell) =>
        !cell.Any(char.IsDigit) || CellReader.Whole(cell) is -1 or -9 or -99 or -999 or -9999;

    /// <summary>The lengths given as an option, or in a note in the file; otherwise equal ones.</summary>
    protected double[] PartLengths(int parts)
    {
        var lengths = Options.PartLength
            ?? Table
                .Note(PartLengthNote)
                ?.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Select(word => CellReader.Number(word) ?? double.NaN)
                .ToArray();
        if (lengths is null)
        {
            return YearParts.Equal(parts);
        }
        if (lengths.Count != parts)
        {
            throw Table.Error(
                Header,
                "InvalidSetting",
                $"the counts have {Words.Count(parts, "part")} a year, but -PartLength has {lengths.Count}. "
                    + "Give one length for each part."
            );
        }
        return YearParts.Fractions(lengths, "-PartLength");
    }

    /// <summary>
    /// The parts of its first year that are over when a cohort is released. Their cells cannot exist.
    /// </summary>
    protected int PartsBeforeRelease(MatrixRow cohort, int parts) =>
        parts > 1 && cohort.ReleaseTime is { } time ? YearParts.EndedBy(yearParts ??= PartLengths(parts), time) : 0;

    /// <summary>What to add to years numbered from 1 to make them calendar years.</summary>
    protected int Shift(int firstYear)
    {
        var wanted = Options.FirstYear ?? firstYear;
        if (wanted != firstYear && firstYear >= 1000)
        {
            throw Table.Error(
                Header,
                "InvalidSetting",
                $"the file's own years start in {firstYear}, not in {wanted}. "
                    + "Leave -FirstYear out, and use Select-RecoveryMatrix to drop years."
            );
        }
        return wanted - firstYear;
    }

    private static bool IsMostlyCounts(TableRow row) =>
        CellReader.Whole(row[0]) is not null
        && row.Cells.Count(cell => CellReader.Whole(cell.Trim()) is not null)
            >= Math.Max(3, row.Cells.Count(cell => cell.Trim().Length > 0) - 1);

    private FileAccount Account() =>
        new(Table.Name, "Matrix", rowsRead, rowsRead, 0, 0)
        {
            HeaderLine = Header.Line,
            OtherLines = Table.Rows.Count(row => row.Line != Header.Line) - rowsRead,
            Columns = [.. Header.Cells.Select((_, column) => new ColumnUse(Header[column], RoleOf(column)))],
        };

    private string RoleOf(int column) =>
        labels.Columns.Contains(column) ? ColumnUse.Label : roles.GetValueOrDefault(column, ColumnUse.NotUsed);

    /// <summary>A column whose header is only likely must also hold what such a column holds.</summary>
    private int Optional(string name, object? given, Func<string, bool> canRead)
    {
        var found = Names.FindAll(Unlabelled.Cells, name) is [var likeliest, ..] ? likeliest : -1;
        var isSure = found >= 0 && (Names.IsUsual(Header[found]) || MatrixColumns.Usual.Of(Header[found]) != name);
        if (found < 0 || (!isSure && (given is not null || !DatedRows.All(row => canRead(row[found])))))
        {
            return -1;
        }
        return given is null
            ? Find(name)
            : throw Table.Error(Header, "InvalidSetting", $"the file has its own {name} column. Leave -{name} out.");
    }

    /// <summary>
    /// Finds the columns of regions and of tags. Without a region of recovery, a "Release area" is a label like any
    /// other. Without a region of release, a region of recovery counts only if it varies.
    /// </summary>
    private StateColumns FindStates()
    {
        int[] Candidates(string name) => Names.FindAll(Unlabelled.Cells, name);
        int Exactly(string name) => Optional(name, null, _ => false);
        var hasBoth = Candidates(LabelText.ReleaseRegion).Length > 0 && Candidates(LabelText.RecoveryRegion).Length > 0;
        if (hasBoth)
        {
            return With(Find(LabelText.ReleaseRegion), Find(LabelText.RecoveryRegion));
        }
        var varies =
            Candidates(LabelText.RecoveryRegion) is [var column, ..]
            && DatedRows.DistinctBy(row => row[column]).Skip(1).Any();
        return With(Exactly(LabelText.ReleaseRegion), varies ? Exactly(LabelText.RecoveryRegion) : -1);

        StateColumns With(int releaseRegion, int recoveryRegion) =>
            new(
                Table,
                releaseRegion,
                recoveryRegion,
                Exactly(LabelText.TagsAtRelease),
                Exactly(LabelText.TagsAtRecovery)
            );
    }

    private (List<TableRow> Rows, List<TableRow> Notes) PassOverNotes()
    {
        var rows = new List<TableRow>();
        var notes = new List<TableRow>();
        foreach (var row in Table.Rows.Where(row => row.Line != Header.Line))
        {
            Work.Cancellation.ThrowIfCancellationRequested();
            if (row.Line < Header.Line ? IsMostlyCounts(row) : IsAnotherHeader(row))
            {
                throw Table.Error(
                    row,
                    "InvalidShape",
                    $"this row belongs to another table than the header on {Table.Unit} {Header.Line}. "
                        + "Give each table a title, such as Females, on the line above its header."
                );
            }
            var isNote =
                row.Line < Header.Line
                || IsRepeatedHeader(row)
                || Footnotes.IsNote(row)
                || row.IsNote(YearColumn, TaggedColumn)
                || ColumnNames.Key(row[YearColumn]) is "mean" or "average" or "percent";
            (isNote ? notes : rows).Add(row);
        }
        notes.ForEach(row =>
            Work.Detail?.Invoke($"{Table.Place(row)} is taken as a title or note: {Words.Quote(row.Text)}.")
        );
        return (rows, notes);
    }

    private bool IsRepeatedHeader(TableRow row) => row[YearColumn] == Header[YearColumn] && row.Text == Header.Text;

    private bool IsAnotherHeader(TableRow row) =>
        Names.Of(row[YearColumn]) is not null
        && !IsRepeatedHeader(row)
        && Names.Score(row.Cells) >= 2
        && row.Cells.Any(cell => PeriodHeader.Parse(cell) is not null);

    private MatrixRow ReadCohort(TableRow row)
    {
        var cohort = new MatrixRow(
            Table.Year(row, YearColumn, "the release year"),
            Table.Count(row, TaggedColumn, "the number tagged"),
            []
        )
        {
            Place = Table.Place(row),
        };
        if (age >= 0)
        {
            var (years, isOpen) = AgeUnit.Of(Header[age]).Parse(row[age])
                ?? throw Bad(age, "Age", "Write a whole number such as 3, or 8+ for the oldest class.");
            cohort = cohort with { Age = years, AgeIsOpen = isOpen };
        }
        if (releaseTime >= 0)
        {
            var time = CellReader.Number(row[releaseTime])
                ?? throw Bad(
                    releaseTime,
                    "ReleaseTime",
                    "Write a fraction of the year, such as 0.25 for three months in."
                );
            cohort = cohort with { ReleaseTime = time };
        }
        cohort = states.Read(row, cohort);
        cohort = cohort with { Labels = labels.Read(row, cohort.Labels) };
        if (reward >= 0)
        {
            var kind = CellReader.ParseReward(row[reward]) ?? throw Bad(reward, "Reward", "Write Standard or High.");
            cohort = cohort with { Reward = kind };
        }
        if (fate >= 0)
        {
            var how = CellReader.ParseFate(row[fate])
                ?? throw Bad(fate, "Fate", "Write Harvested, Released or Solicited.");
            cohort = cohort with { Fate = how };
        }
        return Options.Label(cohort);

        TagPSException Bad(int column, string name, string cure) =>
            Table.Error(row, "Invalid" + name, $"{name} is {Words.Quote(row[column])}. {cure}");
    }
}
