using TagPS.Inference;
using TagPS.Reports;

namespace TagPS.Commands;

[Cmdlet(VerbsData.Export, "TagReport", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportTagReport : PresentingCmdlet
{
    [Parameter, ValidateNotNullOrEmpty]
    public string[]? Author { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public string[]? Note { get; set; }

    [Parameter]
    public DateTime? Date { get; set; }

    private protected override string[] Extensions => TagReport.Extensions;

    private protected override IEnumerable<PlottedRate> AsEstimates(IReadOnlyList<object> others)
    {
        var rest = others.Where(item => item is not (AbundanceEstimate or TagLossEstimate)).ToList();
        if (rest is [Estimation.TagEstimate, ..])
        {
            throw new TagPSException(
                "InvalidInput",
                "A report is made from whole fits, not from their estimates. "
                    + "Leave out Get-TagEstimate or Get-TagModelAverage, and pipe in the fits."
            );
        }
        return base.AsEstimates(rest);
    }

    private protected override byte[] Present(Results results, string extension) =>
        TagReport.Write(
            results,
            new Byline(Title, Author is null ? null : Words.List(Author), Note, Date),
            extension,
            Work
        );
}
