using System.Buffers.Binary;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Validation;
using TagPS.Reports;
using W = DocumentFormat.OpenXml.Wordprocessing;
using X = DocumentFormat.OpenXml.Spreadsheet;

namespace TagPS.Tests;

/// <summary>Reports for Word and Excel, and pictures.</summary>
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

    private static MemoryStream Write(Results results, string extension) =>
        new(TagReport.Write(results, new Byline(Hostile, Hostile, [Hostile]), extension, Work.Quiet));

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

    [Theory]
    [InlineData(null, null, null, 1950, 300)]
    [InlineData(1000, 700, 150, 1000, 150)]
    public void A_png_has_its_size_and_its_resolution(int? width, int? height, int? dpi, int pixels, int resolution)
    {
        var png = new PlotSize(width, height, dpi).Render(
            TagPlot.Of(new Results { Fits = [Published.Fit(Trout)] }, null, null, Work.Quiet),
            isPng: true
        );
        int NumberAfter(ReadOnlySpan<byte> chunk, int offset) =>
            BinaryPrimitives.ReadInt32BigEndian(png.AsSpan(png.AsSpan().IndexOf(chunk) + 4 + offset));
        Assert.Equal(pixels, NumberAfter("IHDR"u8, 0));
        Assert.Equal(height ?? NumberAfter("IHDR"u8, 4), NumberAfter("IHDR"u8, 4));
        Near(resolution / 0.0254, NumberAfter("pHYs"u8, 0), 1);
    }

    [Fact]
    public void A_study_with_many_ages_is_summarised()
    {
        var truth = new TagModel
        {
            FishingMortality = 0.2,
            NaturalMortality = 0.2,
            ReportingRate = 0.5,
        };
        var scenario = TagScenario.Create(
            truth,
            new StudyDesign
            {
                Tagged = [6000],
                Years = 25,
                Ages = [.. Enumerable.Range(1, 20)],
            }
        );
        var fit = new TagModel { ReportingRate = 0.5, NaturalMortality = "Trend(Age)" }.Fit(scenario.Expected);
        var html = TagReport.ToHtml(new Results { Fits = [fit] });
        Assert.Contains("too many to print", html);
        Assert.InRange(html.Length, 0, 500_000);
    }

    [Fact]
    public void Every_kind_of_study_gives_a_report_whose_findings_name_no_command()
    {
        foreach (
            var study in Enumerable
                .Range(1, 60)
                .Select(seed => new RandomStudy(seed))
                .Where(study => study.Plan.IterationCost < 10_000 && study.Plan.Model.PlantedTags is null)
        )
        {
            var fit = study.Plan.Model.Fit(study.Plan.Paths.Data.WithCells("Study", study.Counts));
            var html = TagReport.ToHtml(new Results { Fits = [fit] });
            Assert.DoesNotMatch(
                @"[ (]-[A-Z][a-z]+|[A-Z][a-z]+-(Tag|Recovery)|NaN",
                html[..html.IndexOf("<h2>Appendix", StringComparison.Ordinal)]
            );
        }
    }
}
