using TagPS.Data;

namespace TagPS.Files;

/// <summary>A first pass over a table of records, for what can be told only from whole columns.</summary>
internal sealed class RecordSurvey
{
    private readonly RecordLayout layout;
    private readonly Table table;
    private readonly Work work;
    private readonly TagRanges ranges = new();
    private readonly ColumnGuesses guesses;
    private readonly ReturnIndex? returns;
    private readonly int[] used;
    private long numbered,
        numberedReturns,
        zeros,
        remarks,
        namedBatches,
        lookUps;
    private TableRow? unnumberedBatch,
        namedBatch,
        firstLookUp;

    /// <param name="returns">
    /// Where releases and returns are joined by tag, the tags that came back. The returns are surveyed first.
    /// </param>
    public RecordSurvey(RecordLayout layout, ReturnIndex? returns, Work work)
    {
        (this.layout, table, this.returns, this.work) = (layout, layout.Table, returns, work);
        guesses = new ColumnGuesses(layout, work);
        // In text, #N/A is the user's own word for "blank". In a workbook, it is a formula's.
        used = table.Unit == "row" && !layout.Codes.Missing.Contains("#N/A") ? [.. layout.Columns.Used] : [];
        Func<string, TableRow, bool> isOneTag = IsOneTag;
        foreach (var row in layout.Body(work.Cancellation, PassOver))
        {
            Survey(row, isOneTag);
        }
        layout.ReleaseDate?.Settle(layout.RecoveryDate, work);
        layout.RecoveryDate?.Settle(layout.ReleaseDate, work);
        guesses.Settle();
        SettleTags();
        if (firstLookUp is { } first)
        {
            work.Warn(
                FindingKind.ReadAsBlank,
                table.Name,
                $"{table.Place(first)}: #N/A is read as blank, in {Words.Count(lookUps, "row")}.",
                "If that is what it means, give -MissingCode '#N/A'."
            );
        }
    }

    public long Rows { get; private set; }

    public long OtherLines { get; private set; }

    public int LastLine { get; private set; }

    /// <summary>In a table of tags, the numbers that are those of a batch.</summary>
    public HashSet<string> Batches { get; } = new(StringComparer.OrdinalIgnoreCase);

    public bool HasRuns { get; private set; }

    /// <summary>Whether a row without a tag number is an animal without a tag.</summary>
    public bool BlankIsUntagged { get; private set; }

    /// <summary>
    /// Whether a tag number is really a way of saying "none". One animal may have the tag 0, but not several, and among
    /// numbers, "too small" is a remark.
    /// </summary>
    public bool MeansNoTag(string tag) =>
        Batches.Count == 0 && (tag == "0" ? zeros > 1 : remarks > 0 && 2 * remarks <= numbered && IsRemark(tag));

    /// <summary>
    /// How many rows have a return. Which do can depend on the guesses, so a table that has any is gone through again.
    /// </summary>
    public long CountReturns(Func<TableRow, bool> hasReturn) =>
        layout.Role != RecordRole.Tags ? Rows
        : guesses.FindsUndatedReturns || layout.IsOwnExport ? layout.Body(work.Cancellation).LongCount(hasReturn)
        : guesses.DatedRows;

    private static bool IsRemark(string tag) =>
        tag.Length > 3
        && char.IsLetter(tag[^1])
        && !tag.Any(char.IsDigit)
        && (tag.Contains(' ') || tag.Any(char.IsLower));

    private void PassOver(TableRow row)
    {
        OtherLines++;
        work.Detail?.Invoke($"{table.Place(row)} is taken as a title, a total or a note: {Words.Quote(row.Text)}");
    }

    private void Survey(TableRow row, Func<string, TableRow, bool> isOneTag)
    {
        if (++Rows > Limits.Records)
        {
            throw Limits.Exceeded(
                $"{table.Name} has more than {Words.Count(Limits.Records)} records. "
                    + "Give batch releases as one row with a Count."
            );
        }
        LastLine = row.Line;
        table.CheckWidth(row, layout.Header.Cells.Length);
        layout.ReleaseDate?.Survey(row);
        var isDated = layout.RecoveryDate?.Survey(row) == false;
        guesses.Add(row, isDated);
        if (used.Length > 0 && HasLookUp(row))
        {
            (lookUps, firstLookUp) = (lookUps + 1, firstLookUp ?? row);
        }
        var isBatch = layout.Count >= 0 && CellReader.Whole(row[layout.Count]) > 1;
        var tag = layout.TagIn(row, layout.Tag);
        Index(tag);
        Index(layout.TagIn(row, layout.SecondTag));
        if (tag is null)
        {
            unnumberedBatch ??= isBatch ? row : null;
            return;
        }
        (numbered, numberedReturns, zeros) = (
            numbered + 1,
            numberedReturns + (isDated ? 1 : 0),
            zeros + (tag == "0" ? 1 : 0)
        );
        if (layout.Role != RecordRole.Returns && IsRemark(tag))
        {
            remarks += isBatch ? 0 : 1;
            namedBatches += isBatch ? 1 : 0;
            namedBatch ??= isBatch && !isDated && returns?.Has(tag) != true ? row : null;
        }

        if (isBatch && layout.Role == RecordRole.Tags)
        {
            Batches.Add(tag);
        }
        if (layout.Role is RecordRole.Tags or RecordRole.Releases)
        {
            ranges.Survey(tag, row, isOneTag);
        }
    }

    private void Index(string? tag)
    {
        if (layout.Role == RecordRole.Returns)
        {
            returns?.NoteReturn(tag);
        }
        else
        {
            returns?.NoteRelease(tag);
        }
    }

    private bool HasLookUp(TableRow row) => Array.Exists(used, column => row[column] == "#N/A");

    private bool IsOneTag(string tag, TableRow row) =>
        row[layout.Count] == "1"
        || returns?.Has(tag) == true
        || layout.RecoveryDate?.Text(row) is { } date && layout.Codes.Text(date) is not null;

    private void SettleTags()
    {
        if (layout.IsOwnExport || layout.Role is not (RecordRole.Tags or RecordRole.Releases))
        {
            return;
        }
        // Some tables give numbers only for the tags that came back, and the rest as a count.
        var listsOnlyReturns =
            layout.Role == RecordRole.Tags && numbered == numberedReturns && unnumberedBatch is not null;
        BlankIsUntagged = layout.Role == RecordRole.Releases || (numbered > 0 && !listsOnlyReturns);
        if (numbered > 0 && listsOnlyReturns)
        {
            work.Warn(
                FindingKind.BatchGuessed,
                table.Name,
                $"{table.Place(unnumberedBatch!.Value)}: rows without a tag number are counted as tagged animals that "
                    + "never came back, "
                    + "since every numbered tag did.",
                "To confirm that, give -Column @{ TagId = $null }."
            );
        }
        if (namedBatch is { } named && 2 * namedBatches <= numbered && !MeansNoTag(named[layout.Tag]))
        {
            work.Warn(
                FindingKind.BatchGuessed,
                named[layout.Tag],
                $"{table.Place(named)}: {Words.Quote(named[layout.Tag])} is read as the tag number of a batch, "
                    + $"and its {named[layout.Count]} animals count as tagged.",
                $"If they have no tag that could come back, give -MissingCode {Words.Literal(named[layout.Tag])}."
            );
        }

        HasRuns = layout.LastTag >= 0 || (ranges.AreRuns && !layout.Columns.IsGiven("LastTagId"));
        if (layout.LastTag >= 0 || layout.Columns.IsGiven("LastTagId") || ranges.Example is not { } example)
        {
            return;
        }
        var (place, tag) = (table.Place(example), Words.Quote(example[layout.Tag]));
        if (HasRuns && CellReader.Whole(example[layout.Count]) is null)
        {
            work.Warn(
                FindingKind.TagRunGuessed,
                example[layout.Tag],
                $"{place}: {tag}, and any like it, is read as a run of tags from the first number to the last.",
                "To confirm that, add a Count column. "
                    + "If it is one tag's number, give -Column @{ LastTagId = $null }."
            );
        }
        else if (!HasRuns && layout.Count < 0 && ranges.AreOdd(numbered) && !IsOneTag(example[layout.Tag], example))
        {
            var cure = TagRanges.Parse(example[layout.Tag]) is null
                ? "write both numbers in full, as in 1001-1050"
                : "give the first and last numbers in columns 'Tag from' and 'Tag to'";
            work.Warn(
                FindingKind.TagRunGuessed,
                example[layout.Tag],
                $"{place}: {tag} is read as one tag.",
                $"If it is a run of tags, {cure}."
            );
        }
    }
}
