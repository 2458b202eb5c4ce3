using TagPS.Data;

namespace TagPS.Files;

/// <summary>
/// Reads tag records: a row for each tag or each event, releases and returns joined by tag number, or totals released
/// with recoveries that say where they belong.
/// </summary>
public sealed class RecordFile
{
    private readonly RecordImport options;
    private readonly ReturnIndex index = new();
    private readonly List<RecordTable> tags,
        releases,
        returns;
    private readonly string[] matched;

    internal RecordFile(
        IReadOnlyList<Table> firstTables,
        IReadOnlyList<Table> returnTables,
        RecordImport options,
        Work work
    )
    {
        this.options = options;
        Reading = new RecordReading { IgnoresLeadingZeros = options.IgnoreLeadingZeros };
        work = work.Keeping(Reading.Findings);
        var logs = new Dictionary<RecordLayout, EventLog>();
        var layouts =
            returnTables.Count == 0
                ? firstTables.SelectMany(table => Alone(table, logs)).ToList()
                : Paired(firstTables, returnTables);
        RequireGivenHeaders(layouts);
        List<RecordTable> Survey(params RecordRole[] roles) =>
            [
                .. layouts
                    .Where(layout => roles.Contains(layout.Role))
                    .Select(layout => new RecordTable(
                        layout,
                        layout.Role is RecordRole.Releases or RecordRole.Returns ? index : null,
                        work
                    )),
            ];
        returns = Survey(RecordRole.Returns, RecordRole.Recoveries);
        (releases, tags) = (Survey(RecordRole.Releases, RecordRole.Totals), Survey(RecordRole.Tags));
        matched = HasTotals
            ? TotalsJoin.Matched(
                layouts,
                options.Column?.FirstOrDefault(column => LabelText.Same(column.Key, "Match")).Value
            )
            : [];
        tags.Concat(releases)
            .ToList()
            .ForEach(table => table.Join(Reading, [], logs.GetValueOrDefault(table.Layout), matched));
        // A recovery's own release data go under the same names as those of its total.
        var taken = HasTotals ? [] : releases.SelectMany(table => table.Source.OtherColumns.Keys).ToList();
        returns.ForEach(table => table.Join(Reading, taken, logs.GetValueOrDefault(table.Layout), matched));
        RequireSettingsUsed(layouts);
    }

    internal RecordReading Reading { get; }

    private bool HasTotals => releases.Exists(table => table.Layout.Role == RecordRole.Totals);

    /// <summary>
    /// The records in the order of the releases, and then the returns that match none. Only the returns are held in
    /// memory.
    /// </summary>
    public static IEnumerable<TagRecord> Read(
        string path,
        string? recoveryPath = null,
        RecordImport? options = null,
        Work? work = null
    ) =>
        Open([path], recoveryPath is null ? [] : [recoveryPath], options ?? new RecordImport(), work ?? Work.Quiet)
            .Records();

    internal static RecordFile Open(
        IReadOnlyList<string> paths,
        IReadOnlyList<string> recoveryPaths,
        RecordImport options,
        Work work
    )
    {
        var (first, second) = OpenTables(paths, recoveryPaths, options, work);
        return new RecordFile(first, second, options, work);
    }

    internal static (List<Table> First, List<Table> Returns) OpenTables(
        IReadOnlyList<string> paths,
        IReadOnlyList<string> recoveryPaths,
        RecordImport options,
        Work work
    )
    {
        var score = RecordHeaders.Scorer(options);
        var sheets = new SheetChoice(SheetChoice.PatternsOf(options.Worksheet, options.Worksheets), score);
        var returnSheets = new SheetChoice(
            SheetChoice.PatternsOf(options.RecoveryWorksheet, options.RecoveryWorksheets),
            score
        )
        {
            Setting = "-RecoveryWorksheet",
        };
        recoveryPaths = recoveryPaths.Count == 0 && returnSheets.Patterns.Count > 0 ? paths : recoveryPaths;
        var (first, second) = (new List<Table>(), new List<Table>());
        foreach (var path in paths.Union(recoveryPaths, SameFile.Comparer))
        {
            var hasReleases = paths.Contains(path, SameFile.Comparer);
            var hasReturns = recoveryPaths.Contains(path, SameFile.Comparer);
            if (
                hasReleases
                && hasReturns
                && sheets.Patterns.SequenceEqual(returnSheets.Patterns, StringComparer.OrdinalIgnoreCase)
            )
            {
                throw Both(Path.GetFileName(path));
            }
            var ofReleases = hasReleases
                ? TableFile.Open(
                    path,
                    sheets with
                    {
                        Except = hasReturns ? returnSheets.Patterns : [],
                    },
                    work,
                    holdsRecords: true
                )
                : [];
            var ofReturns = hasReturns
                ? TableFile.Open(
                    path,
                    returnSheets with
                    {
                        Except = [.. ofReleases.Select(table => table.Sheet ?? "*")],
                    },
                    work,
                    holdsRecords: true
                )
                : [];
            if (ofReleases.Find(table => ofReturns.Exists(other => other.Name == table.Name)) is { } twice)
            {
                throw Both(twice.Name);
            }
            first.AddRange(ofReleases);
            second.AddRange(ofReturns);
        }
        return (first, second);

        static TagPSException Both(string name) =>
            new(
                "InvalidSetting",
                $"{name} would be both the releases and the returns. "
                    + "Name its sheet of returns with -RecoveryWorksheet, or leave -RecoveryPath out."
            );
    }

    internal IEnumerable<TagRecord> Records()
    {
        var whole = tags.SelectMany(table => table.Read())
            .Select(row => new TagRecord(row.Release, row.Return, row.Release!.Count));
        if (releases.Count == 0)
        {
            return whole;
        }
        return whole.Concat(
            HasTotals
                ? TotalsJoin.Records(releases, returns, matched)
                : TagJoin.Records(
                    releases.SelectMany(table => table.Read()).Select(row => row.Release!),
                    returns.SelectMany(table => table.Read()).Select(row => row.Return!),
                    Reading,
                    index.IsContested || releases.Exists(table => table.HasRuns)
                )
        );
    }

    private RecordLayout[] Alone(Table table, Dictionary<RecordLayout, EventLog> logs)
    {
        if (EventLog.Split(table, options) is not { } log)
        {
            return [new RecordLayout(table, RecordRole.Tags, options)];
        }
        RecordLayout[] halves =
        [
            new(log.Releases, RecordRole.Releases, options),
            new(log.Returns, RecordRole.Returns, options),
        ];
        // Both halves have the one column of dates, so either may show whether the day or the month comes first.
        foreach (var row in table.Rows.Where(row => row.Line > halves[0].Header.Line))
        {
            halves[0].ReleaseDate!.Survey(row);
            halves[1].RecoveryDate!.Survey(row);
        }
        (logs[halves[0]], logs[halves[1]]) = (log, log);
        return halves;
    }

    private List<RecordLayout> Paired(IReadOnlyList<Table> releaseTables, IReadOnlyList<Table> returnTables)
    {
        var areTotals = releaseTables
            .Select(table => new RecordColumns(table, RecordRole.Totals, options))
            .All(columns =>
                columns.Candidates("TagId").Length == 0 && RecordLayout.LikelyCount(columns, hasTags: false) >= 0
            );
        return
        [
            .. releaseTables.Select(table => new RecordLayout(
                table,
                areTotals ? RecordRole.Totals : RecordRole.Releases,
                options
            )),
            .. returnTables.Select(table => new RecordLayout(
                table,
                areTotals ? RecordRole.Recoveries : RecordRole.Returns,
                options
            )),
        ];
    }

    private void RequireGivenHeaders(List<RecordLayout> layouts)
    {
        if (
            options
                .Column?.Values.SelectMany(headers => headers)
                .FirstOrDefault(header => !layouts.Exists(layout => layout.Columns.Has(header))) is
            { } absent
        )
        {
            throw new TagPSException(
                "MissingColumn",
                $"-Column names {Words.Quote(absent)}, but "
                    + string.Join(
                        " and ",
                        layouts.Take(2).Select(layout => $"{layout.Table.Name} has {ColumnNames.Show(layout.Header)}")
                    )
                    + ". Use one of those."
            );
        }
    }

    private void RequireSettingsUsed(List<RecordLayout> layouts)
    {
        string?[] wanted =
        [
            options.FateCode is null ? null : "Fate",
            options.RewardCode is null ? null : "Reward",
            options.AgeCode is null ? null : "Age",
            options.EventCode is null ? null : "Event",
            .. options
                .Column?.Where(column => column.Value.Count > 0 && !(HasTotals && LabelText.Same(column.Key, "Match")))
                .Select(column => column.Key)
                ?? [],
        ];
        if (
            Array.Find(wanted, property =>
                property is not null && !layouts.Exists(layout => layout.Columns.IsFound(property))
            ) is
            { } unused
        )
        {
            throw new TagPSException(
                "UnusedSetting",
                $"A column or codes are given for {unused}, but no such column is read. "
                    + $"Name it with -Column @{{ {unused} = 'its header' }}. "
                    + "Age and Reward come from the releases, Fate and Region from the returns, "
                    + "and Match is for totals without tag numbers."
            );
        }
    }
}
