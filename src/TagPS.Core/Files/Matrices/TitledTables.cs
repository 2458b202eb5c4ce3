namespace TagPS.Files;

/// <summary>Finds several matrices on one sheet, below or beside each other, each under its own title.</summary>
internal static class TitledTables
{
    /// <summary>
    /// The tables, each with its title as its sheet; empty unless there are several, with different titles.
    /// </summary>
    public static List<Table> Split(Table table, ColumnNames names)
    {
        var rows = table.Rows.ToList();
        var header = MatrixHeader.Find(table, names);
        var titled = SideBySide(rows, header, names).SelectMany(side => Stacked(side, header.Line, names)).ToList();
        var areDistinct =
            titled.Count > 1
            && titled.TrueForAll(each => each.Title is not null)
            && titled.DistinctBy(each => each.Title).Count() == titled.Count;
        Table AsTable(Section each) =>
            table with
            {
                Name = $"{table.Name} ({each.Title})",
                Sheet = each.Title,
                Rows = each.Rows,
            };
        return areDistinct ? titled.ConvertAll(AsTable) : [];
    }

    private static bool IsTitle(TableRow row) =>
        row[0] is not ("" or ['#', ..])
        && row.Text.Any(char.IsLetter)
        && !Footnotes.IsNote(row)
        && row.Cells.Count(cell => CellReader.Whole(cell.Trim()) is not null) < 2;

    private static IEnumerable<List<TableRow>> SideBySide(List<TableRow> rows, TableRow header, ColumnNames names)
    {
        var years = names.FindAll(header.Cells, "Year").Order().ToList();
        if (years.Count < 2 || names.FindAll(header.Cells, "Tagged").Length != years.Count)
        {
            return [rows];
        }
        // Each table starts as far before its year column as the first one does.
        var lead = years[0] - Array.FindIndex(header.Cells, cell => cell.Trim().Length > 0);
        int[] edges = [0, .. years.Skip(1).Select(column => column - lead), int.MaxValue];
        return edges.Zip(edges.Skip(1), (from, to) =>
            rows.Select(row => row with { Cells = [.. row.Cells.Take(to).Skip(from)] })
                .Where(row => !row.IsBlank)
                .ToList()
        );
    }

    /// <summary>A title either has a header of its own below it, or shares the first one.</summary>
    private static List<Section> Stacked(List<TableRow> rows, int headerLine, ColumnNames names)
    {
        var top = rows.FindLastIndex(row => row.Line <= headerLine);
        bool IsHeader(int i) => !IsFigure(rows[i][0]) && names.HasCohortColumns(rows[i]);
        bool IsHeading(int i) => IsTitle(rows[i]) && !IsHeader(i) && i != top;
        var headers = Enumerable.Range(0, rows.Count).Where(i => IsHeader(i) && (i == 0 || !IsHeader(i - 1))).ToList();
        if (headers.Count <= 1 && top + 1 < rows.Count && IsHeading(top + 1))
        {
            var headings = Sequences
                .Between(top + 1, rows.Count - 2)
                .Where(i => IsHeading(i) && !IsHeading(i + 1))
                .ToList();
            return Cut(rows, headings, rows[..(top + 1)]);
        }
        // The line above a header may be the top half of it, which starts with a blank.
        var titles = headers.ConvertAll(header =>
            Sequences.Between(Math.Max(0, header - 2), header - 1).LastOrDefault(IsHeading, -1)
        );
        return titles.Count == 0 || titles.Contains(-1)
            ? [new Section(null, rows)]
            : Cut(rows, titles, rows[..titles[0]]);
    }

    private static bool IsFigure(string cell) => cell is [>= '0' and <= '9', ..];

    /// <param name="shared">The opening rows, which hold for every table.</param>
    private static List<Section> Cut(List<TableRow> rows, List<int> titles, List<TableRow> shared) =>
        [
            .. titles.Zip(titles.Skip(1).Append(rows.Count), (from, to) =>
                new Section(rows[from].Text.TrimEnd(':'), [.. shared, .. rows[from..to]])
            ),
        ];

    private sealed record Section(string? Title, List<TableRow> Rows);
}
