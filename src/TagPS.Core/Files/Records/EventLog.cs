namespace TagPS.Files;

/// <summary>A table with a row for each event, taken apart into releases and returns.</summary>
/// <param name="Column">The column that says which a row is.</param>
/// <param name="OfReturnsOnly">That column, and those that are blank in every release.</param>
internal sealed record EventLog(Table Releases, Table Returns, int Column, int[] OfReturnsOnly)
{
    private const int MostKinds = 30;

    /// <summary>Null if the table has a date of its own for the returns, or no column of events.</summary>
    public static EventLog? Split(Table table, RecordImport options)
    {
        var columns = new RecordColumns(table, RecordRole.Tags, options);
        var header = columns.Header;
        var isSaid = columns.Given("Event").Length > 0;
        if (
            !isSaid
            && (columns.IsGiven("Event") || columns.NamesDate("Recovery") || columns.Candidates("TagId").Length == 0)
        )
        {
            return null;
        }
        // A title or a note has nothing beyond its first cell.
        var body = table.Rows.Where(row =>
            row.Line > header.Line && row.Cells.Skip(1).Any(cell => cell.Trim().Length > 0) && row.Text != header.Text
        );
        if (
            !isSaid
            && columns
                .Candidates("LikelyRecoveryDate", likely: false)
                .Any(column => body.Any(row => row[column].Count(char.IsAsciiDigit) >= 4))
        )
        {
            return null;
        }
        var candidates = isSaid
            ? columns.Given("Event")
            : [.. Enumerable.Range(0, header.Cells.Length).OrderByDescending(column => NamesEvents(header[column]))];
        foreach (var column in candidates)
        {
            var texts = body.Select(row => row[column]).Distinct().Take(MostKinds + 1).ToList();
            var kinds = texts.ToDictionary(text => text, text => KindOf(text, texts, header[column], options));

            // "Encounter" could head the dates of returns, but not if every row has a 1 or a 2.
            var isCoded =
                texts.Count > 1
                && texts.TrueForAll(text => text.Length == 1)
                && HeaderWords.Sense(header[column]) == HeaderWords.Recovery
                && body.Take(1)
                    .Any(row =>
                        columns.Candidates("Date").Concat(columns.Candidates("Year")).Any(date => row[date].Length >= 4)
                    );
            if (
                kinds.ContainsValue(null)
                && (
                    isSaid
                    || isCoded
                    || (
                        NamesEvents(header[column])
                        && (options.EventCode is not null || kinds.ContainsValue(TagEventKind.Return))
                    )
                )
            )
            {
                var unclear = body.First(row => kinds.GetValueOrDefault(row[column]) is null);
                throw table.Error(
                    unclear,
                    "UnknownEvent",
                    $"column {Words.Quote(header[column])} is {Words.QuoteOrBlank(unclear[column])}, "
                        + "which is not clearly a release or a return. "
                        + $"Say which, as in -EventCode @{{ {Words.Literal(unclear[column])} = 'Return' "
                        + $"}} or 'Release'."
                );
            }
            if (
                !kinds.ContainsValue(null)
                && kinds.ContainsValue(TagEventKind.Release)
                && (isSaid || kinds.ContainsValue(TagEventKind.Return))
            )
            {
                bool IsReturn(TableRow row) =>
                    row.Line > header.Line && kinds.GetValueOrDefault(row[column]) == TagEventKind.Return;
                var blank = Enumerable
                    .Range(0, header.Cells.Length)
                    .Where(other => body.All(row => IsReturn(row) || row[other].Length == 0));
                return new EventLog(
                    table with
                    {
                        Rows = table.Rows.Where(row => !IsReturn(row)),
                    },
                    table with
                    {
                        Rows = table.Rows.Where(row => row.Line == header.Line || IsReturn(row)),
                    },
                    column,
                    [column, .. blank]
                );
            }
        }
        return null;
    }

    private static bool NamesEvents(string header) =>
        RecordHeaders.Says(header, "event", "action", "activity", "type", HeaderWords.Recovery);

    private static TagEventKind? KindOf(string text, List<string> all, string header, RecordImport options)
    {
        if (
            options.EventCode?.FirstOrDefault(code => code.Key.Equals(text, StringComparison.OrdinalIgnoreCase)) is
            { Key: not null } given
        )
        {
            return given.Value;
        }
        if (
            HeaderWords.Sense(header) is HeaderWords.Recovery or "is recovery"
            && all.TrueForAll(each => each.Length == 0 || CellReader.ParseFlag(each) is not null)
        )
        {
            return CellReader.ParseFlag(text) == true ? TagEventKind.Return : TagEventKind.Release;
        }
        if (EventWords.IsEitherKind(text))
        {
            return all.Exists(EventWords.IsTagging) ? TagEventKind.Return : TagEventKind.Release;
        }
        return EventWords.IsReturn(text) ? TagEventKind.Return
            : EventWords.IsTagging(text) ? TagEventKind.Release
            : null;
    }
}
