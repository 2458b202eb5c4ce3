using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Validation;
using TagPS.Reports;
using W = DocumentFormat.OpenXml.Wordprocessing;
using X = DocumentFormat.OpenXml.Spreadsheet;

namespace TagPS.Tests;

/// <summary>Reports for Word and Excel.</summary>
public class ReportFormatTests
{
    private const string Hostile = "=HYPERLINK(\"x\") <w:t> & _x0041_ \u0007";

    private static readonly Results Grouped = new()
    {
        Fits =
        [
            new TagModel
            {
                Name = Hostile,
                ReportingRate = 0.5,
                FishingMortality = "Lake + Year",
                NaturalMortality = "Sex",
            }.Fit(Lakes),
        ],
    };

    [Fact]
    public void A_word_report_is_valid_with_real_headings_tables_and_pictures()
    {
        using var file = WordprocessingDocument.Open(Write(Grouped, ".docx"), isEditable: false);
        Assert.Empty(
            new OpenXmlValidator().Validate(file).Select(fault => $"{fault.Path?.XPath}: {fault.Description}")
        );
        var body = file.MainDocumentPart!.Document!.Body!;
        var headings = body.Elements<W.Paragraph>()
            .Where(paragraph => paragraph.ParagraphProperties?.ParagraphStyleId?.Val == "Heading1");
        Assert.Equal(
            ["Findings", "Rates by year", "Models", "Checks", "Appendix"],
            headings.Select(heading => heading.InnerText)
        );
        Assert.Equal(
            ["Year", "F", "M", "Z", "S", "u"],
            body.Elements<W.Table>()
                .First()
                .GetFirstChild<W.TableRow>()!
                .Elements<W.TableCell>()
                .Select(cell => cell.InnerText)
        );
        Assert.Equal(2, file.MainDocumentPart.ImageParts.Count());
    }

    [Fact]
    public void A_workbook_is_valid_and_holds_no_formula()
    {
        using var file = SpreadsheetDocument.Open(Write(Grouped, ".xlsx"), isEditable: false);
        Assert.Empty(
            new OpenXmlValidator().Validate(file).Select(fault => $"{fault.Path?.XPath}: {fault.Description}")
        );
        Assert.Empty(
            file.WorkbookPart!.WorksheetParts.SelectMany(sheet => sheet.Worksheet!.Descendants<X.CellFormula>())
        );
    }

    [Fact]
    public void The_data_sheet_of_a_workbook_imports_as_the_same_matrix()
    {
        using var folder = new ScratchFolder();
        File.WriteAllBytes(folder["report.xlsx"], Write(Grouped, ".xlsx").ToArray());
        Assert.Equal(
            Lakes,
            MatrixFile.Read(folder["report.xlsx"], new MatrixImport { Worksheets = ["Data"] }).Single()
        );
    }

    private static MemoryStream Write(Results results, string extension) =>
        new(TagReport.Write(results, new Byline(Hostile, Hostile, [Hostile]), extension, Work.Quiet));
}
