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

    private static readonly string[] Seasons = ["spring", "fall", "autumn", "winter"];

    /// <summary>Whether "Sum" is short for summer, as it is among the names of other seasons.</summary>
    public static bool IsSummer(string text, List<string> others) =>
        IsWordSum(text) && others.Any(IsSeason) && !others.Contains("Summer", LabelText.Equality);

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
        var candidates = Candidates(body, countColumns, cell, HasTotalName);
        var sums = candidates.FindAll(candidate => candidate.Row.Cells.Any(IsWordSum));
        if (sums.Count > 0 && !MostlyAddUp(sums) && IsSumSummer(body, sums[0].Row))
        {
            candidates = Candidates(body, countColumns, cell, text => HasTotalName(text) && !IsWordSum(text));
        }

        // A name means the same all down a table. One row may add up by chance, and one total may be mistyped.
        var namesOfTotals = candidates
            .GroupBy(candidate => candidate.Name)
            .Where(MostlyAddUp)
            .Select(same => same.Key)
            .ToHashSet();
        var totals = new HashSet<int>();
        foreach (var candidate in candidates)
        {
            var place = table.Place(candidate.Row);
            if (candidate.IsTotal(namesOfTotals.Contains(candidate.Name)))
            {
                totals.Add(candidate.Row.Line);
                if (!candidate.AddsUp)
                {
                    work.Warn(
                        FindingKind.TotalDisagrees,
                        place,
                        $"{place}: this total is not the sum of the other rows of its year.",
                        "Those rows are used; check them."
                    );
                }
            }
            else if (candidate.MayIncludeParts)
            {
                work.Warn(
                    FindingKind.MayCountTwice,
                    place,
                    $"{place}: this row is kept as a group of its own, "
                        + "but it may include the other groups of its year.",
                    "If it does, remove it, or its animals count twice."
                );
            }
        }
        return totals;
    }

    private static bool IsSeason(string text) =>
        ColumnNames.Key(text) is { Length: >= 2 } key
        && Array.Exists(Seasons, season => season.StartsWith(key, StringComparison.Ordinal));

    private static bool IsWordSum(string text) => ColumnNames.Key(text) == "sum";

    private static bool IsSumSummer(List<TableRow> body, TableRow example)
    {
        var column = Array.FindIndex(example.Cells, IsWordSum);
        return IsSummer(example[column], body.ConvertAll(row => row[column]));
    }

    private static List<Candidate> Candidates(
        List<TableRow> body,
        int[] countColumns,
        Func<TableRow, string> cell,
        Func<string, bool> namesTotal
    )
    {
        var candidates = new List<Candidate>();
        foreach (var year in body.GroupBy(cell))
        {
            var plain = year.Where(row => !row.Cells.Any(namesTotal)).ToList();
            foreach (var row in year.Where(row => row.Cells.Any(namesTotal)))
            {
                var name = string.Join(' ', row.Cells.Where(namesTotal).Select(ColumnNames.Key));
                candidates.Add(new Candidate(row, name, PartsOf(row, plain, countColumns, namesTotal), countColumns));
            }
        }
        return candidates;
    }

    /// <summary>The rows that a total would add up: those that share its other labels.</summary>
    private static List<TableRow> PartsOf(
        TableRow total,
        List<TableRow> plain,
        int[] countColumns,
        Func<string, bool> namesTotal
    )
    {
        var shared = Enumerable
            .Range(0, total.Cells.Length)
            .Where(column => total[column].Any(char.IsLetter) && !namesTotal(total[column]))
            .Except(countColumns)
            .ToList();
        return plain.FindAll(other => shared.TrueForAll(column => LabelText.Same(other[column], total[column])));
    }

    private static bool MostlyAddUp(IEnumerable<Candidate> candidates)
    {
        var figures = candidates
            .Where(candidate => candidate.Parts.Count > 0)
            .SelectMany(candidate => candidate.Figures)
            .Where(figure => figure.Own + figure.OfParts > 0)
            .ToList();
        return 2 * figures.Count(figure => figure.Own == figure.OfParts) >= figures.Count;
    }

    private static long Adding(List<TableRow> rows, int column) =>
        rows.Sum(row => Math.Clamp(CellReader.Whole(row[column]) ?? 0, 0, int.MaxValue));

    /// <summary>A row that is named like a total, and the rows that it would add up.</summary>
    private sealed record Candidate(TableRow Row, string Name, List<TableRow> Parts, int[] CountColumns)
    {
        public IEnumerable<(long Own, long OfParts)> Figures =>
            CountColumns.Select(column => (Adding([Row], column), Adding(Parts, column)));

        public bool AddsUp => Figures.All(figure => figure.Own == figure.OfParts);

        public bool MayIncludeParts =>
            Parts.Count > 1
            && Figures.Any(figure => figure.Own > 0)
            && Figures.All(figure => figure.Own >= figure.OfParts);

        /// <param name="nameAddsUp">Whether most of the figures under its name are sums.</param>
        public bool IsTotal(bool nameAddsUp)
        {
            var titles = Row.Cells.Where(CellReader.IsTotal).Select(ColumnNames.Key).ToList();
            // "All" and "Sum" can be the names of groups, and "Total" cannot.
            var isSurelyTotal = titles.Exists(title => title is not ("all" or "sum"));
            var isCalledTotal = isSurelyTotal || (nameAddsUp && titles.Contains("sum"));
            return (Parts.Count > 0 && isCalledTotal) || (Parts.Count > 1 && nameAddsUp && AddsUp);
        }
    }
}
