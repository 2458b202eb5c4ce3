using TagPS.Data;

namespace TagPS.Files;

/// <summary>How one column of a file would be read.</summary>
/// <param name="Holds">
/// What the table is taken for: Releases, Returns, both, or Matrix; null if it cannot be read as it stands.
/// </param>
/// <param name="Position">From 1.</param>
/// <param name="Role">Such as ReleaseDate, or "not used".</param>
/// <param name="Values">The first few different values.</param>
public sealed record TagColumn(
    string File,
    string? Holds,
    int Position,
    string Header,
    string Role,
    IReadOnlyList<string> Values
);

/// <summary>Shows how files would be read, by reading them.</summary>
internal static class TagColumns
{
    private const int MostValues = 4;
    private const int MostRowsSampled = 10_000;

    /// <summary>
    /// One file, whatever it holds. If it cannot be read, its columns come with a warning that says why.
    /// </summary>
    public static List<TagColumn> Of(string path, RecordImport options, Work work)
    {
        var forMatrix = new MatrixImport { Worksheets = options.Worksheets, Column = options.Column };
        var recordScore = RecordHeaders.Scorer(options);
        int Score(string[] row) =>
            Math.Max(recordScore(row), Math.Max(MatrixColumns.Usual.Score(row), RMarkTable.Score(row)));
        var tables = TableFile.Open(path, new SheetChoice(options.Worksheets ?? [], Score), work, holdsRecords: true);
        var opening = tables[0].Rows.Take(Table.MostTitleRows).ToList();
        var hasPeriods = opening.Exists(IsMatrixHeader);
        Func<Work, List<TagColumn>> asMatrix = quiet =>
            Show(MatrixFile.Read(path, forMatrix, quiet).SelectMany(data => data.Account.Files), tables);
        Func<Work, List<TagColumn>> asRecords = quiet => Of(tables, [], options, quiet);
        Func<Work, List<TagColumn>> asHalf = quiet => [.. tables.SelectMany(table => OfHalf(table, options, quiet))];
        TagPSException? first = null;
        foreach (var read in hasPeriods ? [asMatrix, asRecords] : new[] { asRecords, asHalf, asMatrix })
        {
            var warnings = new List<string>();
            try
            {
                var columns = read(new Work { Cancellation = work.Cancellation, Warning = warnings.Add });
                warnings.ForEach(warning => work.Warning?.Invoke(warning));
                return columns;
            }
            catch (TagPSException fault)
            {
                // That a table of releases has no recovery dates is not what is wrong with it.
                if (first is null || (read == asHalf && first.Id == "MissingColumn" && fault.Id != "MissingColumn"))
                {
                    first = fault;
                }
            }
        }
        work.Warning?.Invoke(
            $"This cannot be read as it stands, so each role is only what its header suggests. {first!.Message}"
        );
        return [.. tables.SelectMany(table => ByHeader(table, hasPeriods, Score))];
    }

    /// <summary>Files of releases and of returns, as they would be read together.</summary>
    public static List<TagColumn> Of(
        IReadOnlyList<string> paths,
        IReadOnlyList<string> recoveryPaths,
        RecordImport options,
        Work work
    )
    {
        var (releases, returns) = RecordFile.OpenTables(paths, recoveryPaths, options, work);
        try
        {
            return Of(releases, returns, options, work);
        }
        catch (TagPSException fault)
        {
            work.Warning?.Invoke(
                $"These cannot be read as they stand, so each role is only what its header suggests. {fault.Message}"
            );
            return
            [
                .. releases
                    .Concat(returns)
                    .SelectMany(table => ByHeader(table, isMatrix: false, RecordHeaders.Scorer(options))),
            ];
        }
    }

    private static bool IsMatrixHeader(TableRow row)
    {
        var hasYears =
            row.Cells.Any(cell => MatrixColumns.Usual.Of(cell) is not null)
            && row.Cells.Count(cell => PeriodHeader.Parse(cell) is not null) > 1;
        return hasYears
            || (
                MatrixColumns.Usual.HasCohortColumns(row) && RecordHeaders.Names.FindAll(row.Cells, "TagId").Length == 0
            );
    }

    private static List<TagColumn> Of(List<Table> first, List<Table> returns, RecordImport options, Work work) =>
        Show(new RecordFile(first, returns, options, work).Reading.Sources.Select(AccountOf), [.. first, .. returns]);

    /// <summary>A table of releases alone, or of returns alone.</summary>
    private static List<TagColumn> OfHalf(Table table, RecordImport options, Work work)
    {
        var columns = new RecordColumns(table, RecordRole.Tags, options);
        if (columns.NamesDate("Recovery") && columns.NamesDate("Release"))
        {
            return Of([table], [], options, work);
        }
        var half = new RecordTable(new RecordLayout(table, RoleOfHalf(columns), options), null, work);
        half.Join(new RecordReading(), [], null);
        return Show([AccountOf(half.Source)], [table]);
    }

    private static RecordRole RoleOfHalf(RecordColumns columns)
    {
        if (columns.NamesDate("Recovery"))
        {
            return RecordRole.Returns;
        }
        var hasTotals =
            columns.Candidates("TagId").Length == 0 && RecordLayout.LikelyCount(columns, hasTags: false) >= 0;
        return hasTotals ? RecordRole.Totals : RecordRole.Releases;
    }

    private static FileAccount AccountOf(RecordSource source)
    {
        var holds = source switch
        {
            { Returns: null } => "Releases",
            { Releases: null } => "Returns",
            _ => "Releases and returns",
        };
        return source.Account with { Holds = holds };
    }

    private static List<TagColumn> Show(IEnumerable<FileAccount> accounts, List<Table> tables)
    {
        var distinct = accounts.DistinctBy(account => (account.File, account.Holds));
        return [.. distinct.SelectMany(account => ColumnsOf(account, tables))];
    }

    private static IEnumerable<TagColumn> ColumnsOf(FileAccount account, List<Table> tables)
    {
        var table = account.HeaderLine > 0 ? tables.Find(each => each.Name == account.File) : null;
        var rows = Sample(table, account.HeaderLine);
        return account.Columns.Select(
            (column, i) =>
                new TagColumn(account.File, account.Holds, i + 1, column.Header, column.Role, Values(rows, i))
        );
    }

    private static IEnumerable<TagColumn> ByHeader(Table table, bool isMatrix, Func<string[], int> score)
    {
        var header = table.FindHeader(score);
        var rows = Sample(table, header.Line);
        string? RoleOf(string cell) =>
            isMatrix
                ? MatrixColumns.Usual.Of(cell) ?? (PeriodHeader.Parse(cell) is null ? null : "Recoveries")
                : RecordHeaders.Names.Of(cell)?.Replace("Likely", "", StringComparison.Ordinal);
        TagColumn Describe(string heading, int i) =>
            new(table.Name, null, i + 1, heading, RoleOf(heading) ?? ColumnUse.NotUsed, Values(rows, i));
        return header.Cells.Select((_, i) => Describe(header[i], i));
    }

    private static List<TableRow> Sample(Table? table, int headerLine)
    {
        var rows = new List<TableRow>();
        try
        {
            foreach (var row in table?.Rows.Where(row => row.Line > headerLine).Take(MostRowsSampled) ?? [])
            {
                rows.Add(row);
            }
        }
        catch (TagPSException)
        {
            // The reading has already told of this fault, and the rows before it are sample enough.
        }
        return rows;
    }

    private static IReadOnlyList<string> Values(List<TableRow> rows, int column) =>
        rows.Select(row => row[column]).Where(text => text.Length > 0).Distinct().Take(MostValues).ToReadOnly();
}
