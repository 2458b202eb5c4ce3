using TagPS.Data;

namespace TagPS.Files;

/// <summary>Tells rows of totals from cohorts, by their names or by their sums.</summary>
internal static class TotalRows
{
    private static readonly string[] Names =
    [
        "total",
        "totals",
        "subtotal",
        "sum",
        "all",
        "overall",
        "both",
        "combined",
        "pooled",
    ];

    public static bool HasTotalName(string text) =>
        CellReader.IsTotal(text) || text.Split(' ', '-', ':').Any(word => Names.Contains(word, LabelText.Equality));

    /// <summary>Whether a row that has no year adds up either the rows since the last total, or all of them.</summary>
    public static bool IsSum(TableRow row, List<TableRow> block, List<TableRow> all)
    {
        var figures = Enumerable.Range(0, row.Cells.Length).Where(column => CellReader.Whole(row[column]) > 0).ToList();
        bool Adds(List<TableRow> rows) =>
            rows.Count > 1
            && 2 * figures.Count(column => Adding(rows, column) == CellReader.Whole(row[column])) > figures.Count;
        return Adds(block) || Adds(all);
    }

    /// <summary>
    /// The rows that add up other groups of their own year, such as "Both sexes". As a group, they would count each
    /// animal twice.
    /// </summary>
    /// <param name="cell">What else a row must share with those that it adds up, such as its recovery year.</param>
    public static HashSet<int> OfGroups(
        Table table,
        List<TableRow> body,
        int[] countColumns,
        Func<TableRow, string> cell,
        Work work
    )
    {
        var totals = new HashSet<int>();
        foreach (var year in body.GroupBy(cell))
        {
            var named = year.Where(row => row.Cells.Any(HasTotalName)).ToList();
            var plain = year.Where(row => !row.Cells.Any(HasTotalName)).ToList();
            foreach (var row in named)
            {
                var shared = Enumerable
                    .Range(0, row.Cells.Length)
                    .Where(column => row[column].Any(char.IsLetter) && !HasTotalName(row[column]))
                    .Except(countColumns)
                    .ToList();
                var parts = plain.FindAll(other =>
                    shared.TrueForAll(column => LabelText.Same(other[column], row[column]))
                );
                var addsUp = countColumns.All(column => Adding(parts, column) == Adding([row], column));
                var isCalledTotal = row.Cells.Any(text =>
                    CellReader.IsTotal(text) && !LabelText.Same(text.Trim(), "All")
                );
                if (parts.Count > 0 && isCalledTotal && !addsUp)
                {
                    work.Warn(
                        FindingKind.TotalDisagrees,
                        table.Place(row),
                        $"{table.Place(row)}: this total is not the sum of the other rows of its year.",
                        "Those rows are used; check them."
                    );
                }
                else if (
                    parts.Count > 1
                    && !addsUp
                    && countColumns.All(column => Adding([row], column) >= Adding(parts, column))
                )
                {
                    work.Warn(
                        FindingKind.MayCountTwice,
                        table.Place(row),
                        $"{table.Place(row)}: this row is kept as a group of its own, "
                            + "but it may include the other groups of its year.",
                        "If it does, remove it, or its animals count twice."
                    );
                }
                if ((parts.Count > 1 && addsUp) || (parts.Count > 0 && isCalledTotal))
                {
                    totals.Add(row.Line);
                }
            }
        }
        return totals;
    }

    private static long Adding(List<TableRow> rows, int column) =>
        rows.Sum(row => Math.Clamp(CellReader.Whole(row[column]) ?? 0, 0, int.MaxValue));
}
