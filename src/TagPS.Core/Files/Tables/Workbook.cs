using System.Globalization;
using System.Text;
using ExcelDataReader;
using TagPS.Data;

namespace TagPS.Files;

/// <summary>Reads .xlsx and .xls without Excel.</summary>
internal static class Workbook
{
    private const long MostCells = 200_000_000;

    /// <summary>Every worksheet, with rows in those that may be wanted.</summary>
    /// <param name="mayWant">Takes a sheet's name, and whether it is hidden.</param>
    public static List<Sheet> Read(
        string path,
        long mostUnpackedBytes,
        Func<string, bool, bool> mayWant,
        CancellationToken cancellation
    )
    {
        var file = Path.GetFileName(path);
        using var stream = TextFile.Open(path, mostUnpackedBytes, cancellation);
        try
        {
            using var markup = WorkbookMarkup.Open(TextFile.Open(path, mostUnpackedBytes, cancellation));
            if (markup.UnpackedBytes > mostUnpackedBytes)
            {
                throw Limits.Exceeded(
                    $"{file} unpacks to more than {Words.Count(mostUnpackedBytes >> 20)} MB. "
                        + "Save the sheet that you need as CSV."
                );
            }
            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            using var reader = ExcelReaderFactory.CreateReader(markup.IsStrict ? markup.ToTransitional() : stream);
            var sheets = new List<Sheet>();
            do
            {
                var name = reader.Name ?? "";
                var isHidden = reader.VisibleState is not (null or "visible");
                var isOnly = reader.ResultsCount == 1;
                var title = isOnly ? file : $"{file}, sheet {name}";
                var rows = mayWant(name, isHidden) ? ReadRows(reader, markup, sheets.Count, title, cancellation) : [];
                sheets.Add(
                    new Sheet(
                        name,
                        isHidden,
                        new Table(title, rows, Unit: "row")
                        {
                            Sheet = isOnly ? null : name,
                            SerialOffset = markup.SerialOffset,
                        }
                    )
                );
            } while (reader.NextResult());
            return sheets;
        }
        catch (Exception fault) when (fault is not TagPSException)
        {
            cancellation.ThrowIfCancellationRequested();
            // A damaged workbook can make the reader throw almost anything.
            throw new TagPSException(
                "InvalidWorkbook",
                $"{file} is damaged, has a password, or is not a workbook. "
                    + "Open it in a spreadsheet, and save it again as .xlsx or CSV.",
                fault
            );
        }
    }

    private static List<TableRow> ReadRows(
        IExcelDataReader reader,
        WorkbookMarkup markup,
        int number,
        string title,
        CancellationToken cancellation
    )
    {
        var cells = markup.CellsOf(reader.Name, number);
        // A cell that was only formatted makes the reader think that the sheet reaches that far.
        var height = Math.Min(reader.RowCount, cells.Rows);
        var width = Math.Min(reader.FieldCount, cells.Columns);
        if ((long)height * Math.Max(reader.FieldCount, 1) > MostCells)
        {
            throw Limits.Exceeded(
                $"{title} spans more than {Words.Count(MostCells)} cells. "
                    + "Delete any stray cells far from the table, or save it as CSV."
            );
        }
        var rows = new List<TableRow>();
        for (var row = 0; row < height && reader.Read(); row++)
        {
            cancellation.ThrowIfCancellationRequested();
            var texts = new string[width];
            for (var column = 0; column < width; column++)
            {
                texts[column] = cells.Texts.GetValueOrDefault((row, column)) ?? Text(reader, column, markup.DaysMissed);
            }
            if (new TableRow(row + 1, texts) is { IsBlank: false } filled)
            {
                rows.Add(filled);
            }
        }
        FillMerged(rows, reader.MergeCells ?? [], width);
        return [.. Dittos.Fill(rows)];
    }

    /// <summary>
    /// A cell that is merged downwards holds for all its rows. One that is merged sideways is a heading, and stays
    /// single.
    /// </summary>
    private static void FillMerged(List<TableRow> rows, CellRange[] ranges, int width)
    {
        var lines = rows.ConvertAll(row => row.Line);
        foreach (var range in ranges.Where(range => range.FromColumn < width))
        {
            var top = lines.BinarySearch(range.FromRow + 1);
            for (var below = top + 1; top >= 0 && below < rows.Count && lines[below] <= range.ToRow + 1; below++)
            {
                rows[below].Cells[range.FromColumn] = rows[top].Cells[range.FromColumn];
            }
        }
    }

    private static string Text(IExcelDataReader reader, int column, int daysMissed) =>
        reader.GetValue(column) switch
        {
            DateTime date => date.AddDays(daysMissed).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
            // A format such as 00000 is how a spreadsheet keeps the leading zeros of a tag number.
            double number when double.IsInteger(number) && Math.Abs(number) < 1e17 => ((long)number).ToString(
                reader.GetNumberFormatString(column) is [_, ..] format && format.All(c => c == '0') ? format : "0",
                CultureInfo.InvariantCulture
            ),
            var value => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };
}
