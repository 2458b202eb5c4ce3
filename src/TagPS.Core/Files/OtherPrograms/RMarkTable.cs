using TagPS.Data;

namespace TagPS.Files;

/// <summary>
/// Reads RMark's table: a column ch of histories, perhaps a column freq, and columns that make groups.
/// </summary>
internal static class RMarkTable
{
    private const int MostLevels = 20;

    public static int Score(string[] headers) => headers.Any(IsHistoryHeader) ? Math.Min(headers.Length, 2) : 0;

    public static bool IsOne(Table table) =>
        Body(table).Take(2).ToList() is [var header, var first]
        && header.Cells.Any(IsHistoryHeader)
        && first.Cells.Any(cell => cell.Trim() is [_, _, ..] text && text.All(c => c is '0' or '1'));

    public static List<MatrixGroup> Read(Table table, MatrixImport options, Work work)
    {
        var rows = Body(table).ToList();
        var header = rows[0];
        var body = rows[1..];
        // R's write.table gives row names a column but no header.
        if (body.TrueForAll(row => row.Cells.Length == header.Cells.Length + 1 && row.Cells[^1].Length > 0))
        {
            header = header with { Cells = ["", .. header.Cells] };
        }
        body.ForEach(row => table.CheckWidth(row, header.Cells.Length));
        var history = Array.FindIndex(header.Cells, IsHistoryHeader);
        var frequency = FindFrequency(table, header, options);
        var others = Enumerable
            .Range(0, header.Cells.Length)
            .Except([history, frequency])
            .Where(column => !IsRowName(header, column, body))
            .ToList();
        var named = others.FindAll(column =>
            options.GroupBy?.Any(label => LabelText.Find([header[column]], label.Column ?? label.Name) is not null)
            == true
        );
        var grouping =
            named.Count > 0 && options.Age is not { Count: > 1 }
                ? named
                : others.FindAll(column => named.Contains(column) || IsGrouping(column, body));
        if (others.Except(grouping).ToList() is [_, ..] unused)
        {
            work.Warn(
                FindingKind.UnusedColumn,
                Words.List(unused.Select(column => header[column])),
                $"{table.Name}: {Words.List(unused.Select(column => Words.Quote(header[column])))} is not a grouping, "
                    + "and is not used.",
                "If it is a label, name it with -GroupBy."
            );
        }
        string RoleOf(int column) =>
            column switch
            {
                _ when column == history => "History",
                _ when column == frequency => "Count",
                _ when grouping.Contains(column) => "Group",
                _ => ColumnUse.NotUsed,
            };
        var account = new FileAccount(table.Name, "Matrix", body.Count, body.Count, 0, 0)
        {
            HeaderLine = header.Line,
            OtherLines = table.Rows.Count() - rows.Count,
            Columns = [.. header.Cells.Select((_, column) => new ColumnUse(header[column], RoleOf(column)))],
        };
        var groups = body.GroupBy(row => string.Join(", ", grouping.Select(column => row[column])))
            .Take(Limits.Groups + 1)
            .ToList();
        return groups.ConvertAll(group => new MatrixGroup(group.Key, own => Build(group, own))
        {
            Columns = [.. grouping.Select(column => new Label(header[column], group.First()[column]))],
        });

        RecoveryMatrix? Build(IGrouping<string, TableRow> group, MatrixImport own)
        {
            var cohorts = Histories.Tabulate(table, [.. group], history, frequency);
            var data = OtherProgram.Build(
                groups.Count > 1 ? $"{table.Name} ({group.Key})" : table.Name,
                own.FirstYear ?? MarkText.FirstYearIn(table.Rows.First().Text) ?? 1,
                Histories.Years(group.First(), history),
                cohorts,
                own,
                account
            );
            return groups.Count > 1 ? data?.WithOrigin(data.Origin with { OwnName = group.Key }) : data;
        }
    }

    private static bool IsHistoryHeader(string cell) => ColumnNames.Key(cell) == "ch";

    /// <summary>The header and the rows below it.</summary>
    private static IEnumerable<TableRow> Body(Table table) =>
        table
            .Rows.Where((row, i) => i >= Table.MostTitleRows || !row.Text.StartsWith("/*", StringComparison.Ordinal))
            .SkipWhile((row, i) => i < Table.MostTitleRows && !row.Cells.Any(IsHistoryHeader));

    /// <summary>
    /// The column of frequencies, or -1. It may have another name than freq: if it were missed, it would be taken for
    /// a grouping, and each row for one animal.
    /// </summary>
    private static int FindFrequency(Table table, TableRow header, MatrixImport options)
    {
        MatrixColumns.RequireGiven(table, header, options);
        var names = options.Names();
        var usual = Array.FindIndex(header.Cells, cell => ColumnNames.Key(cell) == "freq");
        if (usual >= 0 && options.Column is null)
        {
            return usual;
        }
        return Array.FindIndex(header.Cells, cell =>
            (names.Of(cell) == "Count" && !HeaderWords.Of(cell).Contains(HeaderWords.Recovery))
            || HeaderWords.Sense(cell) == "number"
        );
    }

    private static bool IsRowName(TableRow header, int column, List<TableRow> body) =>
        column == 0 && header[0] is "" or "X" or "...1" or "V1" && body.DistinctBy(row => row[0]).Count() == body.Count;

    private static bool IsGrouping(int column, List<TableRow> body)
    {
        var values = body.Select(row => row[column]).Distinct().ToList();
        var isSerial = values.Count == body.Count && values.Count > 3;
        return !isSerial
            && values.Count <= MostLevels
            && values.TrueForAll(value =>
                CellReader.Number(value) is not { } number || (double.IsInteger(number) && number < MostLevels)
            );
    }
}
