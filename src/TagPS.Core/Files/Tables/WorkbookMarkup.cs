using System.IO.Compression;
using System.Text;
using System.Xml;
using System.Xml.Linq;

namespace TagPS.Files;

/// <summary>What a workbook says of itself that ExcelDataReader does not pass on, or gets wrong.</summary>
internal sealed class WorkbookMarkup : IDisposable
{
    private const int DaysFrom1900To1904 = 1462;
    private const string StrictMain = "http://purl.oclc.org/ooxml/spreadsheetml/main";

    private readonly Stream stream;
    private readonly ZipArchive? archive;

    private WorkbookMarkup(Stream stream, ZipArchive? archive)
    {
        this.stream = stream;
        this.archive = archive;
    }

    public double UnpackedBytes => archive?.Entries.Sum(entry => (double)entry.Length) ?? 0;

    /// <summary>Saved as "Strict Open XML", which differs in the names of its namespaces.</summary>
    public bool IsStrict => Settings?.Name.NamespaceName == StrictMain;

    /// <summary>The days to add to a date that is a bare number.</summary>
    public int SerialOffset => DateSystem is "1" or "true" ? DaysFrom1900To1904 : 0;

    /// <summary>
    /// The reader knows the 1904 date system only when it is marked with "1", and some programs write "true".
    /// </summary>
    public int DaysMissed => DateSystem is "true" ? DaysFrom1900To1904 : 0;

    private BinaryWorkbook Binary => field ??= new BinaryWorkbook(stream);

    private XElement? Settings => field ??= Load("xl/workbook.xml");

    private string DateSystem => field ??= archive is null ? BinaryDateSystem : Setting("workbookPr", "date1904");

    private string BinaryDateSystem => Binary.CountsFrom1904 ? "1" : "0";

    private Dictionary<int, string> RaisedStrings => field ??= SheetMarkup.RaisedStrings(Part("xl/sharedStrings.xml"));

    public static WorkbookMarkup Open(Stream stream)
    {
        try
        {
            return new WorkbookMarkup(
                stream,
                stream.ReadByte() == 'P' ? new ZipArchive(stream, ZipArchiveMode.Read) : null
            );
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    /// <param name="number">The sheet's place among the worksheets, from 0.</param>
    public SheetMarkup CellsOf(string sheet, int number)
    {
        if (archive is null)
        {
            return SheetMarkup.Unbounded(Binary.Errors(number));
        }
        var id = Named(Settings, "sheet")
            .FirstOrDefault(each => (string?)each.Attribute("name") == sheet)
            ?.Attributes()
            .FirstOrDefault(attribute => attribute.Name.LocalName == "id")
            ?.Value;
        var link = Named(Load("xl/_rels/workbook.xml.rels"), "Relationship")
            .FirstOrDefault(each => (string?)each.Attribute("Id") == id);
        var target = (string?)link?.Attribute("Target") ?? "";
        using var cells = Part(target.StartsWith('/') ? target[1..] : "xl/" + target);
        // Programs that cannot calculate store a 0 for every formula, and ask the spreadsheet to do it on opening.
        var zerosAreUncalculated = Setting("calcPr", "fullCalcOnLoad") is "1" or "true";
        return cells is null ? SheetMarkup.Unbounded([]) : SheetMarkup.Read(cells, RaisedStrings, zerosAreUncalculated);
    }

    /// <summary>A copy with the usual namespaces.</summary>
    public MemoryStream ToTransitional()
    {
        var copy = new MemoryStream();
        using (var parts = new ZipArchive(copy, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (var entry in archive!.Entries.Where(entry => Path.GetExtension(entry.Name) is ".xml" or ".rels"))
            {
                using var source = new StreamReader(entry.Open());
                using var target = new StreamWriter(parts.CreateEntry(entry.FullName, CompressionLevel.Fastest).Open());
                // The namespaces are declared in a part's opening tags.
                var buffer = new char[1 << 20];
                target.Write(
                    new StringBuilder()
                        .Append(buffer, 0, source.ReadBlock(buffer))
                        .Replace(StrictMain, "http://schemas.openxmlformats.org/spreadsheetml/2006/main")
                        .Replace(
                            "http://purl.oclc.org/ooxml/officeDocument/relationships",
                            "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
                        )
                );
                for (int length; (length = source.ReadBlock(buffer)) > 0; )
                {
                    target.Write(buffer, 0, length);
                }
            }
        }
        copy.Position = 0;
        return copy;
    }

    public void Dispose()
    {
        archive?.Dispose();
        stream.Dispose();
    }

    private static IEnumerable<XElement> Named(XElement? root, string name) =>
        root?.Descendants().Where(each => each.Name.LocalName == name) ?? [];

    private string Setting(string element, string attribute) =>
        (string?)Named(Settings, element).FirstOrDefault()?.Attribute(attribute) ?? "";

    private XmlReader? Part(string name) =>
        archive?.Entries.FirstOrDefault(entry => entry.FullName.Equals(name, StringComparison.OrdinalIgnoreCase))
            is { } part
            ? XmlReader.Create(part.Open(), new XmlReaderSettings { CloseInput = true, CheckCharacters = false })
            : null;

    private XElement? Load(string name)
    {
        using var reader = Part(name);
        return reader is null ? null : XElement.Load(reader);
    }
}
