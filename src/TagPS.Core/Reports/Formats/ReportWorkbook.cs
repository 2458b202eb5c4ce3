using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Packaging;
using TagPS.Files;
using X = DocumentFormat.OpenXml.Spreadsheet;

namespace TagPS.Reports;

/// <summary>
/// Writes a report as a workbook: its words on the first sheet, and then a sheet for each table. No text can be taken
/// for a formula.
/// </summary>
internal sealed class ReportWorkbook(WorkbookWriter sheets)
{
    private const int LongestSheetName = 31,
        MostDecimals = 3;

    /// <summary>Positions in the list of cell formats. Numbers with 0 to 3 decimals come after these.</summary>
    private enum Look : uint
    {
        Plain,
        Bold,
        BoldRight,
        Wrapped,
        Scientific,
        Decimals,
    }

    public static byte[] Write(Document document, CancellationToken cancellation)
    {
        using var stream = new MemoryStream();
        using (var package = SpreadsheetDocument.Create(stream, SpreadsheetDocumentType.Workbook))
        {
            package.PackageProperties.Title = OfficeText.Clean(document.Title);
            package.PackageProperties.Creator = OfficeText.Clean(document.Author ?? "");
            var book = package.AddWorkbookPart();
            book.AddNewPart<WorkbookStylesPart>().Stylesheet = Looks();
            new ReportWorkbook(new WorkbookWriter(book, ".html", cancellation)).Fill(document);
        }
        return stream.ToArray();
    }

    private static X.Stylesheet Looks()
    {
        const uint FirstCustom = 164,
            BuiltInScientific = 11;
        var decimals = Enumerable.Range(0, MostDecimals + 1).ToList();
        X.CellFormat Number(uint format) => new() { NumberFormatId = format, ApplyNumberFormat = true };
        X.CellFormat Aligned(uint font, X.Alignment alignment) =>
            new(alignment)
            {
                FontId = font,
                ApplyFont = true,
                ApplyAlignment = true,
            };
        return new X.Stylesheet(
            new X.NumberingFormats(
                decimals.Select(count => new X.NumberingFormat
                {
                    NumberFormatId = FirstCustom + (uint)count,
                    FormatCode = ("0." + new string('0', count)).TrimEnd('.'),
                })
            ),
            new X.Fonts(
                new X.Font(new X.FontSize { Val = 10 }, new X.FontName { Val = "Arial" }),
                new X.Font(new X.Bold(), new X.FontSize { Val = 10 }, new X.FontName { Val = "Arial" })
            ),
            new X.Fills(
                new X.Fill(new X.PatternFill { PatternType = X.PatternValues.None }),
                new X.Fill(new X.PatternFill { PatternType = X.PatternValues.Gray125 })
            ),
            new X.Borders(new X.Border()),
            new X.CellStyleFormats(new X.CellFormat()),
            new X.CellFormats([
                new X.CellFormat(),
                Aligned(1, new X.Alignment { Horizontal = X.HorizontalAlignmentValues.Left }),
                Aligned(1, new X.Alignment { Horizontal = X.HorizontalAlignmentValues.Right }),
                Aligned(0, new X.Alignment { WrapText = true, Vertical = X.VerticalAlignmentValues.Top }),
                Number(BuiltInScientific),
                .. decimals.Select(count => Number(FirstCustom + (uint)count)),
            ]),
            new X.CellStyles(
                new X.CellStyle
                {
                    Name = "Normal",
                    FormatId = 0,
                    BuiltinId = 0,
                }
            )
        );
    }

    private static StyledCell Text(string text, Look look = Look.Plain) => new(OfficeText.Clean(text), (uint)look);

    private static StyledCell? Number(double? value, int decimals)
    {
        if (value is not { } number)
        {
            return null;
        }
        if (!double.IsFinite(number))
        {
            return Text(Words.Fixed(number, 0));
        }
        var isTiny = number is not 0 and > -0.001 and < 0.001 && decimals == MostDecimals;
        var look = isTiny ? Look.Scientific : Look.Decimals + (uint)decimals;
        return new StyledCell(number, (uint)look);
    }

    private static StyledCell? Value(Entry entry) =>
        entry switch
        {
            { IsNumeric: true } => Number(entry.Number, entry.Decimals),
            { Text: "" } => null,
            _ => Text(entry.Text),
        };

    private void Fill(Document document)
    {
        var names = new Dictionary<Table, string>(ReferenceEqualityComparer.Instance);
        foreach (var table in document.Blocks.OfType<Table>())
        {
            var earlier = names.Keys.Count(other => other.Name == table.Name);
            names[table] =
                table.Name[..Math.Min(table.Name.Length, LongestSheetName - 4)]
                + (earlier == 0 ? "" : $" {earlier + 1}");
        }
        IEnumerable<StyledCell?> Lines(Block block) =>
            block switch
            {
                Heading heading => [null, Text(heading.Text, Look.Bold)],
                Paragraph paragraph => [Text(paragraph.Text, Look.Wrapped)],
                Bullets list =>
                [
                    .. list.Points.Select(point => Text($"{point.Lead} {point.Text}".Trim(), Look.Wrapped)),
                ],
                Script script => [.. script.Lines.Select(line => Text(line, Look.Wrapped))],
                Table table => [Text($"Sheet '{names[table]}': {table.Caption}", Look.Wrapped)],
                _ => [],
            };
        var words = document.Blocks.SelectMany(Lines);
        sheets.AddSheet(
            "Report",
            words.Prepend(Text(document.Title, Look.Bold)).Select(cell => new object?[] { cell }),
            widths: [130]
        );
        foreach (var table in document.Blocks.OfType<Table>())
        {
            AddSheet(names[table], table);
        }
    }

    /// <summary>An estimate with an interval takes three columns.</summary>
    private void AddSheet(string name, Table table)
    {
        var columns = new List<(string Header, bool IsNumeric, int Width, Func<Entry[], StyledCell?> Cell)>();
        foreach (var c in Enumerable.Range(0, table.Header.Count))
        {
            var width = Math.Min(80, table.Rows.Max(row => row[c].Text.Length));
            columns.Add((table.Header[c], table.IsNumeric(c), width, row => Value(row[c])));
            if (table.HasIntervals(c))
            {
                var prefix = table.Header[c] == "Estimate" ? "" : table.Header[c] + " ";
                columns.Add((prefix + "Lower", true, 8, row => Number(row[c].Interval?.Lower, row[c].Decimals)));
                columns.Add((prefix + "Upper", true, 8, row => Number(row[c].Interval?.Upper, row[c].Decimals)));
            }
        }
        var header = columns
            .Select(column => Text(column.Header, column.IsNumeric ? Look.BoldRight : Look.Bold))
            .ToArray<object?>();
        var rows = table.Rows.Select(row => columns.Select(column => column.Cell(row)).ToArray<object?>());
        var widths = columns.Select(column => 3 + Math.Max(column.Width, column.Header.Length));
        sheets.AddSheet(name, rows.Prepend(header), widths, hasHeader: true);
    }
}
