using TagPS.Reports;

namespace TagPS.Commands;

[Cmdlet(VerbsData.Export, "TagPlot", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportTagPlot : PresentingCmdlet
{
    [Parameter]
    public PlotKind? Kind { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ParameterCompleter))]
    public string? Parameter { get; set; }

    private protected override string[] Extensions => [".svg"];

    private protected override string Present(Results results) => results.ToSvg(Kind, Parameter, Work);
}
