using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml;
using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Packaging;
using X = DocumentFormat.OpenXml.Spreadsheet;

namespace TagPS.Files;

/// <summary>
/// Adds sheets to an .xlsx workbook. Numbers are written as numbers and strings as text, so that no text can be taken
/// for a formula. It stands apart from <see cref="Workbook"/>, so that reading does not load the Office libraries.
/// </summary>
internal sealed partial class WorkbookWriter
{
    private const string Spreadsheet = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";

    private readonly WorkbookPart book;
    private readonly CancellationToken cancellation;
    private readonly X.Sheets sheets = new();
    private readonly List<string> columnLetters = [];

    public WorkbookWriter(WorkbookPart book, CancellationToken cancellation)
    {
        this.book = book;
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
        var writer = new WorkbookWriter(package.AddWorkbookPart(), cancellation);
        foreach (var (name, rows) in sheets)
        {
            writer.AddSheet(name, rows);
        }
    }

    /// <param name="rows">Each cell is a string, a number, or null for an empty one.</param>
    public void AddSheet(string name, IEnumerable<object?[]> rows)
    {
        var part = book.AddNewPart<WorksheetPart>();
        // A matrix can have millions of cells, so they go straight to XML, without an object for each.
        var settings = new XmlWriterSettings { CloseOutput = true, NewLineHandling = NewLineHandling.Entitize };
        using (var xml = XmlWriter.Create(part.GetStream(FileMode.Create), settings))
        {
            xml.WriteStartElement("worksheet", Spreadsheet);
            xml.WriteStartElement("sheetData");
            var number = 0;
            foreach (var cells in rows)
            {
                cancellation.ThrowIfCancellationRequested();
                WriteRow(xml, ++number, cells);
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

    private static void WriteCell(XmlWriter xml, string reference, object value)
    {
        xml.WriteStartElement("c");
        xml.WriteAttributeString("r", reference);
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
