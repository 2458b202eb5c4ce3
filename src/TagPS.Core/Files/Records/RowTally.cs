namespace TagPS.Files;

/// <summary>
/// A column that is headed like the size of a batch, but only counts the rows of a table in which each row has its own
/// tag.
/// </summary>
/// <param name="Habit">What gives it away.</param>
internal sealed record RowTally(int Column, string Habit)
{
    /// <summary>Fewer batches than this could show the pattern by chance.</summary>
    private const int LeastRows = 6;

    /// <summary>The share of the rows that must show it, which leaves room for a few slips.</summary>
    private const double TellingShare = 0.8;

    /// <summary>Null if the column may well give the sizes of batches.</summary>
    public static RowTally? In(RecordLayout layout, int column)
    {
        var dates = (layout.ReleaseDate ?? layout.RecoveryDate)!;
        var rows = layout
            .Sample.Where(row => layout.TagIn(row, layout.Tag) is not null)
            .Select(row => (Date: dates.Text(row), Count: CellReader.Whole(row[column]) ?? 1))
            .ToList();
        var batches = rows.Count(row => row.Count > 1);
        if (batches < LeastRows)
        {
            return null;
        }

        var running = rows.Zip(rows.Skip(1))
            .Count(pair => pair.Second.Count > 1 && pair.Second.Count == pair.First.Count + 1);
        var totals = rows.Where(row => row.Count > 1)
            .GroupBy(row => row)
            .Where(same => same.Count() % same.Key.Count == 0)
            .Sum(same => same.Count());
        return running >= TellingShare * batches ? new RowTally(column, "goes up by one from row to row")
            : totals >= TellingShare * batches ? new RowTally(column, "repeats the number of rows that share a date")
            : null;
    }

    public Finding Doubt(RecordLayout layout) =>
        new(
            FindingKind.UnusedColumn,
            layout.Header[Column],
            $"{layout.Table.Name}: column {Words.Quote(layout.Header[Column])} {Habit}, so it is not used, "
                + "and each row counts as one animal.",
            "To confirm that, give -Column @{ Count = $null }. "
                + $"If each row is a batch of that size, give -Column @{{ Count = "
                + $"{Words.Literal(layout.Header[Column])} }}."
        );
}
