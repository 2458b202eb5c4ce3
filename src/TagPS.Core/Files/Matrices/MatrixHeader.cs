using TagPS.Data;

namespace TagPS.Files;

/// <summary>Finds the header of a matrix, in the shapes that papers and R give it.</summary>
internal static class MatrixHeader
{
    public static TableRow Find(Table table, ColumnNames names)
    {
        var rows = table
            .Rows.Take(Table.MostTitleRows + 2)
            .Where(row => row.Cells.Any(cell => cell.Any(char.IsLetterOrDigit)))
            .ToList();
        var found = table.FindHeader(names.Score);
        var at = rows.FindIndex(row => row.Line == found.Line);
        var isSpaced = table.Delimiter == ' ';
        var header = isSpaced ? found with { Cells = JoinWords(found.Cells, names) } : found;
        bool IsWhole(TableRow row) =>
            names.HasCohortColumns(row)
            && (row.Cells.Any(IsPeriod) || (names.IsLong(row) && names.FindAll(row.Cells, "Count").Length > 0));
        if (at < 0)
        {
            return header;
        }
        // A printed header may take two lines:
        //     Year   | Number | Recoveries in year
        //     tagged | tagged | 1 | 2
        var above = rows.ElementAtOrDefault(at - 1);
        var below = rows.ElementAtOrDefault(at + 1);
        var hasPartsBelow =
            below.Cells is not null && !isSpaced && below.Cells.Count(IsPartLetter) >= 2 && !below.Cells.Any(IsPeriod);
        if (IsWhole(header) && !hasPartsBelow)
        {
            return Widen(table, header, [.. rows.Skip(at + 1).Take(3)]);
        }
        RefuseSplitYears(table, above, header);
        RefuseSplitYears(table, header, below);
        TableRow? WithLineBelow()
        {
            if (below.Cells is null)
            {
                return null;
            }
            if (isSpaced)
            {
                return Extend(header, below, names);
            }
            return YearText.Parse(below[0]) is null ? Stack(header, below, names) : null;
        }
        TableRow?[] candidates =
        [
            header[0].Length == 0 && !hasPartsBelow ? header with { Cells = ["Year", .. header.Cells[1..]] } : null,
            WithLineBelow(),
            above.Cells is null || isSpaced ? null : Stack(above, header, names),
        ];
        return candidates.OfType<TableRow>().FirstOrDefault(IsWhole, header);
    }

    /// <summary>
    /// Under each year there may be a column for each part of it, but not for each fishery, or for a percentage.
    /// </summary>
    private static void RefuseSplitYears(Table table, TableRow upper, TableRow lower)
    {
        if (upper.Cells is null || lower.Cells is null)
        {
            return;
        }

        var years = Enumerable.Range(0, upper.Cells.Length).Where(column => IsPeriod(upper[column])).ToList();
        if (years is not [var first, var next, ..] || next == first + 1)
        {
            return;
        }

        var below = Sequences.Between(first, next - 1).Select(column => lower[column]).ToList();
        if (
            below[0] == lower[next]
            && below.TrueForAll(cell => cell.Length > 0 && !cell.Any(char.IsDigit))
            && !below.TrueForAll(IsPartLetter)
        )
        {
            throw table.Error(
                lower,
                "InvalidShape",
                $"each year has several columns: {Words.List(below.Select(Words.Quote))}. "
                    + "Give each year one column of counts, and leave out any percentages. "
                    + "For parts of a year, head the columns a, b and so on."
            );
        }
    }

    private static bool IsPeriod(string cell) => PeriodHeader.Parse(cell) is not null;

    private static bool IsPartLetter(string cell) =>
        cell.Trim().Length is 1 or 2 && YearParts.FromLetter(cell.Trim()) > 0;

    /// <summary>R's write.table gives row names a column but no header, and so may a spreadsheet its totals.</summary>
    private static TableRow Widen(Table table, TableRow header, List<TableRow> opening)
    {
        if (
            opening.Count == 0
            || !opening.TrueForAll(row => row.Cells.Length == header.Cells.Length + 1 && row.Cells[^1].Length > 0)
        )
        {
            return header;
        }
        var endsInTotal = opening.TrueForAll(row =>
            CellReader.Whole(row[header.Cells.Length])
            == header.Cells.Select((cell, column) => IsPeriod(cell) ? CellReader.Number(row[column]) ?? 0 : 0).Sum()
        );
        if (endsInTotal)
        {
            return header with { Cells = [.. header.Cells, ""] };
        }
        return table.Delimiter == ',' ? header : header with { Cells = ["", .. header.Cells] };
    }

    private static TableRow Stack(TableRow upper, TableRow lower, ColumnNames names)
    {
        var cells = new string[Math.Max(upper.Cells.Length, lower.Cells.Length)];
        var spanning = "";
        for (var i = 0; i < cells.Length; i++)
        {
            spanning = upper[i].Length > 0 ? upper[i] : spanning;
            var both = upper[i] == lower[i] ? upper[i] : $"{upper[i]} {lower[i]}".Trim();
            if (IsPeriod(spanning) && IsPartLetter(lower[i]))
            {
                cells[i] = spanning + lower[i];
            }
            else if (names.Of(both) is not null && !IsPeriod(lower[i]))
            {
                cells[i] = both;
            }
            else
            {
                cells[i] = lower[i].Length > 0 ? lower[i] : upper[i];
            }
        }
        return lower with { Cells = cells };
    }

    /// <summary>In text split at spaces, the years may stand on a line of their own.</summary>
    private static TableRow? Extend(TableRow header, TableRow below, ColumnNames names)
    {
        if (!below.Cells.All(IsPeriod))
        {
            return null;
        }
        var cohortColumns = header
            .Cells.Where(cell => names.Of(cell) is not (null or "Count" or "RecoveryYear"))
            .DistinctBy(names.Of);
        return below with { Cells = [.. cohortColumns, .. below.Cells] };
    }

    /// <summary>
    /// In text split at spaces, "Year tagged" arrives as two cells. Join them where two columns remain.
    /// </summary>
    private static string[] JoinWords(string[] words, ColumnNames names)
    {
        var joined = new List<string>();
        for (var i = 0; i < words.Length; i++)
        {
            bool IsOneHeader(int count)
            {
                var run = words[i..(i + count)];
                var text = string.Join(' ', run);
                if (run.Any(IsPeriod) || names.Of(text) is not { } column)
                {
                    return false;
                }
                if (column == "Year" && names.FindAll([.. joined, .. words[(i + count)..]], "Tagged").Length == 0)
                {
                    return false;
                }
                var meanings = HeaderWords.Of(text);
                return meanings.Distinct().Count() == meanings.Count;
            }
            var length = Sequences.Between(2, Math.Min(4, words.Length - i)).LastOrDefault(IsOneHeader, 1);
            joined.Add(string.Join(' ', words[i..(i + length)]));
            i += length - 1;
        }
        return [.. joined];
    }
}
