using TagPS.Reports;

namespace TagPS.Commands;

[Cmdlet(VerbsData.Export, "TagReport", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportTagReport : PresentingCmdlet
{
    [Parameter, ValidateNotNullOrEmpty]
    public string? Title { get; set; }

    private protected override string[] Extensions => [".html", ".htm"];

    private protected override string Present(Results results) => TagReport.ToHtml(results, Title, Work);
}
