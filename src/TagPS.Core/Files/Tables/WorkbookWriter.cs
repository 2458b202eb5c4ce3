using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml;
using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Packaging;
using TagPS.Data;
using X = DocumentFormat.OpenXml.Spreadsheet;

namespace TagPS.Files;

/// <summary>A cell with a look of its own.</summary>
/// <param name="Style">Its place among the workbook's cell formats.</param>
internal sealed record StyledCell(object Value, uint Style);

/// <summary>
/// Adds sheets to an .xlsx workbook. Numbers are written as numbers and strings as text, so that no text can be taken
/// for a formula. It stands apart from <see cref="Workbook"/>, so that reading does not load the Office libraries.
/// </summary>
internal sealed partial class WorkbookWriter
{
    private const string Spreadsheet = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";

    // Excel takes a workbook that passes one of its limits for a damaged one.
    private const int MostRows = 1_048_576;
    private const int MostColumns = 16_384;
    private const int LongestText = 32_767;

    private readonly WorkbookPart book;
    private readonly string otherFormat;
    private readonly CancellationToken cancellation;
    private readonly X.Sheets sheets = new();
    private readonly List<string> columnLetters = [];

    /// <param name="otherFormat">The extension to suggest for what Excel cannot hold.</param>
    public WorkbookWriter(WorkbookPart book, string otherFormat, CancellationToken cancellation)
    {
        this.book = book;
        this.otherFormat = otherFormat;
        this.cancellation = cancellation;
        book.Workbook = new X.Workbook(sheets);
    }

    /// <summary>Writes a whole workbook of plain sheets.</summary>
    public static void Write(
        Stream stream,
        IEnumerable<(string Name, IEnumerable<object?[]> Rows)> sheets,
        CancellationToken cancellation
    )
    {
        using var package = SpreadsheetDocument.Create(stream, SpreadsheetDocumentType.Workbook);
        var writer = new WorkbookWriter(package.AddWorkbookPart(), ".csv", cancellation);
        foreach (var (name, rows) in sheets)
        {
            writer.AddSheet(name, rows);
        }
    }

    /// <param name="rows">Each cell is a string, a number, a <see cref="StyledCell"/>, or null for none.</param>
    /// <param name="widths">Of the columns, in characters.</param>
    /// <param name="hasHeader">Whether the first row stays in view.</param>
    public void AddSheet(
        string name,
        IEnumerable<object?[]> rows,
        IEnumerable<int>? widths = null,
        bool hasHeader = false
    )
    {
        var part = book.AddNewPart<WorksheetPart>();
        // A matrix can have millions of cells, so they go straight to XML, without an object for each.
        var settings = new XmlWriterSettings { CloseOutput = true, NewLineHandling = NewLineHandling.Entitize };
        using (var xml = XmlWriter.Create(part.GetStream(FileMode.Create), settings))
        {
            xml.WriteStartElement("worksheet", Spreadsheet);
            if (hasHeader)
            {
                FrozenHeader().WriteTo(xml);
            }
            if (widths is not null)
            {
                new X.Columns(widths.Select(Column)).WriteTo(xml);
            }
            xml.WriteStartElement("sheetData");
            var number = 0;
            foreach (var cells in rows)
            {
                cancellation.ThrowIfCancellationRequested();
                RequireRoom(name, ++number, cells);
                WriteRow(xml, number, cells);
            }
            xml.WriteEndDocument();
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

    private static X.SheetViews FrozenHeader()
    {
        var pane = new X.Pane
        {
            VerticalSplit = 1,
            TopLeftCell = "A2",
            ActivePane = X.PaneValues.BottomLeft,
            State = X.PaneStateValues.Frozen,
        };
        return new X.SheetViews(new X.SheetView(pane) { WorkbookViewId = 0 });
    }

    private static X.Column Column(int width, int index) =>
        new()
        {
            Min = (uint)index + 1,
            Max = (uint)index + 1,
            Width = width,
            CustomWidth = true,
        };

    private static void WriteCell(XmlWriter xml, string reference, object value)
    {
        xml.WriteStartElement("c");
        xml.WriteAttributeString("r", reference);
        if (value is StyledCell styled)
        {
            xml.WriteAttributeString("s", styled.Style.ToString(CultureInfo.InvariantCulture));
            value = styled.Value;
        }
        if (value is string text)
        {
            xml.WriteAttributeString("t", "inlineStr");
            xml.WriteStartElement("is");
            xml.WriteStartElement("t");
            xml.WriteAttributeString("xml", "space", null, "preserve");
            xml.WriteString(Escape(text));
            xml.WriteEndElement();
            xml.WriteEndElement();
        }
        else
        {
            xml.WriteElementString("v", Convert.ToString(value, CultureInfo.InvariantCulture));
        }
        xml.WriteEndElement();
    }

    /// <summary>
    /// A workbook writes a character that XML forbids by its code, as in _x0001_. Text that already looks like such a
    /// code has its underscore written in that way.
    /// </summary>
    private static string Escape(string text) => NeedsCode().Replace(text, found => $"_x{(int)found.Value[0]:X4}_");

    private static string Letters(int column) =>
        (column < 26 ? "" : Letters((column / 26) - 1)) + (char)('A' + (column % 26));

    [GeneratedRegex(
        @"_(?=x[0-9A-Fa-f]{4}_)|[\x00-\x08\x0B\x0C\x0E-\x1F\uFFFE\uFFFF]"
            + @"|[\uD800-\uDBFF](?![\uDC00-\uDFFF])|(?<![\uD800-\uDBFF])[\uDC00-\uDFFF]"
    )]
    private static partial Regex NeedsCode();

    private static bool IsTooLong(object? cell) =>
        cell is string { Length: > LongestText } or StyledCell { Value: string { Length: > LongestText } };

    private void RequireRoom(string sheet, int row, object?[] cells)
    {
        if (row > MostRows)
        {
            throw Beyond(sheet, Words.Count(MostRows, "row"));
        }
        if (cells.Length > MostColumns)
        {
            throw Beyond(sheet, Words.Count(MostColumns, "column"));
        }
        if (Array.Exists(cells, IsTooLong))
        {
            throw Beyond(sheet, $"{Words.Count(LongestText)} characters in a cell of row {row}");
        }
    }

    private TagPSException Beyond(string sheet, string limit) =>
        Limits.Exceeded(
            $"The sheet {Words.Quote(sheet)} would have more than {limit}, which is all that Excel can hold. "
                + $"Nothing was written. Write a {otherFormat} file, or put less in the workbook."
        );

    private void WriteRow(XmlWriter xml, int number, object?[] cells)
    {
        while (columnLetters.Count < cells.Length)
        {
            columnLetters.Add(Letters(columnLetters.Count));
        }
        var row = number.ToString(CultureInfo.InvariantCulture);
        xml.WriteStartElement("row");
        xml.WriteAttributeString("r", row);
        for (var column = 0; column < cells.Length; column++)
        {
            if (cells[column] is { } value)
            {
                WriteCell(xml, columnLetters[column] + row, value);
            }
        }
        xml.WriteEndElement();
    }
}
