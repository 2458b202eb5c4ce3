using System.Text.RegularExpressions;
using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Packaging;
using X = DocumentFormat.OpenXml.Spreadsheet;

namespace TagPS.Reports;

/// <summary>
/// Writes a report as a workbook: its words on the first sheet, and then a sheet for each table. No text can be taken
/// for a formula.
/// </summary>
internal sealed partial class ReportWorkbook(WorkbookPart book)
{
    private const int LongestSheetName = 31,
        LongestText = 32_000,
        MostDecimals = 3;

    private readonly X.Sheets sheets = new();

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
            var writer = new ReportWorkbook(package.AddWorkbookPart());
            writer.Fill(document, cancellation);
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

    private static X.Cell Text(string text, Look look = Look.Plain)
    {
        // A workbook reads _x0041_ as the letter A, unless its underscore is itself written in that way.
        var kept = EscapedLetter().Replace(OfficeText.Clean(text[..Math.Min(text.Length, LongestText)]), "_x005F$0");
        return new X.Cell(new X.InlineString(new X.Text(kept) { Space = SpaceProcessingModeValues.Preserve }))
        {
            DataType = X.CellValues.InlineString,
            StyleIndex = (uint)look,
        };
    }

    private static X.Cell? Number(double? value, int decimals)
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
        return new X.Cell(new X.CellValue(number)) { StyleIndex = (uint)look };
    }

    private static X.Cell? Value(Entry entry) =>
        entry switch
        {
            { IsNumeric: true } => Number(entry.Number, entry.Decimals),
            { Text: "" } => null,
            _ => Text(entry.Text),
        };

    private static X.Column Column(int width, int index) =>
        new()
        {
            Min = (uint)index + 1,
            Max = (uint)index + 1,
            Width = width,
            CustomWidth = true,
        };

    private static string ColumnLetters(int column) =>
        (column < 26 ? "" : ColumnLetters((column / 26) - 1)) + (char)('A' + (column % 26));

    [GeneratedRegex("_x[0-9A-Fa-f]{4}_")]
    private static partial Regex EscapedLetter();

    private void Fill(Document document, CancellationToken cancellation)
    {
        book.Workbook = new X.Workbook(sheets);
        book.AddNewPart<WorkbookStylesPart>().Stylesheet = Looks();
        var names = new Dictionary<Table, string>(ReferenceEqualityComparer.Instance);
        foreach (var table in document.Blocks.OfType<Table>())
        {
            var earlier = names.Keys.Count(other => other.Name == table.Name);
            names[table] =
                table.Name[..Math.Min(table.Name.Length, LongestSheetName - 4)]
                + (earlier == 0 ? "" : $" {earlier + 1}");
        }
        IEnumerable<X.Cell?> Lines(Block block) =>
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
        AddSheet(
            "Report",
            [130],
            words.Prepend(Text(document.Title, Look.Bold)).Select(cell => new[] { cell }),
            hasHeader: false
        );
        foreach (var table in document.Blocks.OfType<Table>())
        {
            cancellation.ThrowIfCancellationRequested();
            AddSheet(names[table], table);
        }
    }

    /// <summary>An estimate with an interval takes three columns.</summary>
    private void AddSheet(string name, Table table)
    {
        var columns = new List<(string Header, bool IsNumeric, int Width, Func<Entry[], X.Cell?> Cell)>();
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
            .ToArray<X.Cell?>();
        var rows = table.Rows.Select(row => columns.Select(column => column.Cell(row)).ToArray());
        AddSheet(
            name,
            columns.Select(column => 3 + Math.Max(column.Width, column.Header.Length)),
            rows.Prepend(header),
            hasHeader: true
        );
    }

    private void AddSheet(string name, IEnumerable<int> widths, IEnumerable<X.Cell?[]> rows, bool hasHeader)
    {
        var part = book.AddNewPart<WorksheetPart>();
        // Row by row, so that a large table is never held twice.
        using (var writer = OpenXmlWriter.Create(part))
        {
            var pane = new X.Pane
            {
                VerticalSplit = 1,
                TopLeftCell = "A2",
                ActivePane = X.PaneValues.BottomLeft,
                State = X.PaneStateValues.Frozen,
            };
            writer.WriteStartElement(new X.Worksheet());
            OpenXmlElement[] frozen = hasHeader ? [pane] : [];
            writer.WriteElement(new X.SheetViews(new X.SheetView(frozen) { WorkbookViewId = 0 }));
            writer.WriteElement(new X.Columns(widths.Select(Column)));
            writer.WriteStartElement(new X.SheetData());
            uint number = 0;
            foreach (var cells in rows)
            {
                number++;
                for (var c = 0; c < cells.Length; c++)
                {
                    cells[c]?.CellReference = $"{ColumnLetters(c)}{number}";
                }
                writer.WriteElement(new X.Row(cells.OfType<X.Cell>()) { RowIndex = number });
            }
            writer.WriteEndElement();
            writer.WriteEndElement();
        }
        sheets.AppendChild(
            new X.Sheet
            {
                Name = name,
                Id = book.GetIdOfPart(part),
                SheetId = (uint)sheets.ChildElements.Count + 1,
            }
        );
    }
}
