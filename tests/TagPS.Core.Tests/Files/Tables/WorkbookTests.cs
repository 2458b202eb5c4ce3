using System.IO.Compression;

namespace TagPS.Tests;

/// <summary>Workbooks as other programs write them, put together here from their markup.</summary>
public sealed class WorkbookTests : IDisposable
{
    private static readonly string Header = Row("Tag", "RelDate", "RecDate");

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("", false, "<c><v>43831</v></c>")]
    [InlineData("date1904='1'", false, "<c><v>42369</v></c>")]
    [InlineData("date1904='true'", false, "<c><v>42369</v></c>")]
    [InlineData("", true, "<c t='d'><v>2020-01-01T00:00:00</v></c>")]
    [InlineData(
        "",
        false,
        "<c><f>DATE(2020,1,1)</f><v>43831</v></c><c t='str'><f>IF(1,\"\")</f><v></v></c><c r='XFD2'/>"
    )]
    public void The_first_day_of_2020_is_read_in_every_form(string setting, bool isStrict, string cells)
    {
        var record = RecordFile
            .Read(Write($"{Header}<row>{Text("A")}{cells}</row>", $"<workbookPr {setting}/>", isStrict))
            .Single();
        Assert.Equal((new DateTime(2020, 1, 1), null), (record.ReleaseDate, record.RecoveryFault));
    }

    [Theory]
    [InlineData("<c t='e'><v>#SPILL!</v></c>", "", "#SPILL!")]
    [InlineData("<c><f>B2+30</f></c>", "", "=B2+30")]
    [InlineData("<c><f>B2+30</f><v>0</v></c>", "<calcPr fullCalcOnLoad='1'/>", "never calculated")]
    public void A_cell_without_a_value_is_not_a_blank(string cell, string setting, string phrase) =>
        Assert.Contains(
            phrase,
            RecordFile
                .Read(Write($"{Header}<row>{Text("A")}{Text("2020")}{cell}</row>", setting))
                .FindProblems()
                .Single()
                .Message
        );

    [Fact]
    public void A_formatted_cell_far_from_the_table_is_nothing() =>
        Assert.Single(RecordFile.Read(Write($"{Header}{Row("A", "2020")}<row r='1048576'><c r='XFD1048576'/></row>")));

    [Fact]
    public void An_old_workbook_shows_its_errors_and_its_date_system()
    {
        var records = RecordFile.Read(DataFile(Path.Combine("workbooks", "errors-1904.xls"))).ToList();
        Assert.Equal(
            [(new DateTime(2020, 1, 1), null), (new DateTime(2020, 1, 1), "BrokenCell")],
            records.Select(record => (record.ReleaseDate, record.RecoveryFault))
        );
    }

    [Fact]
    public void Ctrl_C_stops_a_read_and_a_write_and_leaves_the_old_file()
    {
        var stopped = new Work { Cancellation = new CancellationToken(canceled: true) };
        Assert.ThrowsAny<OperationCanceledException>(() =>
            RecordFile.Read(Write(Header + Row("A", "2020")), work: stopped)
        );
        Assert.All(["old.csv", "old.xlsx", "old.inp"], name =>
        {
            Assert.ThrowsAny<OperationCanceledException>(() =>
                MatrixFile.Write(folder.Write(name, "old"), [Trout], overwrite: true, stopped)
            );
            Assert.Equal("old", File.ReadAllText(folder[name]));
        });
        Assert.Empty(Directory.GetFiles(folder.Root, "*.tmp"));
    }

    private static string Text(string text) => $"<c t='inlineStr'><is><t>{text}</t></is></c>";

    private static string Row(params string[] cells) => $"<row>{string.Concat(cells.Select(Text))}</row>";

    private string Write(string rows, string settings = "", bool isStrict = false)
    {
        var (main, links) = isStrict
            ? (
                "http://purl.oclc.org/ooxml/spreadsheetml/main",
                "http://purl.oclc.org/ooxml/officeDocument/relationships"
            )
            : (
                "http://schemas.openxmlformats.org/spreadsheetml/2006/main",
                "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
            );
        string Link(string kind, string target) =>
            "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'><Relationship "
            + $"Id='a' Type='{links}/{kind}' Target='{target}'/></Relationships>";
        var parts = new Dictionary<string, string>
        {
            ["_rels/.rels"] = Link("officeDocument", "xl/workbook.xml"),
            ["xl/_rels/workbook.xml.rels"] = Link("worksheet", "worksheets/sheet1.xml"),
            ["xl/workbook.xml"] =
                $"<workbook xmlns='{main}' xmlns:r='{links}'>{settings}<sheets><sheet name='Tags' sheetId='1' r:id='a'/></sheets></workbook>",
            ["xl/worksheets/sheet1.xml"] = $"<worksheet xmlns='{main}'><sheetData>{rows}</sheetData></worksheet>",
        };
        using (var archive = ZipFile.Open(folder["a.xlsx"], ZipArchiveMode.Create))
        {
            foreach (var (name, markup) in parts)
            {
                using var writer = new StreamWriter(archive.CreateEntry(name).Open());
                writer.Write(markup);
            }
        }
        return folder["a.xlsx"];
    }
}
