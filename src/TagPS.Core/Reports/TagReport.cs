using System.Text;

namespace TagPS.Reports;

/// <summary>
/// A report that a committee can use: the findings first, then the evidence, then how to repeat the work.
/// </summary>
public sealed class TagReport
{
    internal static readonly string[] Extensions = [".html", ".docx", ".xlsx", ".htm"];

    private TagReport() { }

    /// <summary>One self-contained page, with today's date.</summary>
    public static string ToHtml(Results results, string? title = null, Work? work = null) =>
        HtmlPage.Write(ReportBuilder.Build(results, new Byline(title), Room.OfPages, work ?? Work.Quiet));

    /// <param name="extension">One of <see cref="Extensions"/>.</param>
    internal static byte[] Write(Results results, Byline byline, string extension, Work work)
    {
        var document = ReportBuilder.Build(results, byline, extension == ".xlsx" ? Room.OfSheets : Room.OfPages, work);
        return extension switch
        {
            ".docx" => WordDocument.Write(document, work.Cancellation),
            ".xlsx" => ReportWorkbook.Write(document, work.Cancellation),
            _ => Encoding.UTF8.GetBytes(HtmlPage.Write(document)),
        };
    }
}
