using TagPS.Estimation;
using TagPS.Inference;

namespace TagPS.Commands;

[Cmdlet(VerbsCommon.Get, "TagAbundance")]
[OutputType(typeof(AbundanceEstimate))]
public sealed class GetTagAbundance : FitCmdlet
{
    private List<Harvest> harvests = [];

    [Parameter(Mandatory = true, Position = 1)]
    public object[] Harvest { get; set; } = [];

    [Parameter, ValidateNotNullOrEmpty]
    public object[]? ReportingRate { get; set; }

    [Parameter, PlainNumber]
    public double Level { get; set; } = 0.95;

    [Parameter, PlainNumber]
    public double? CHat { get; set; }

    private protected override void Begin() =>
        harvests = [.. Arguments.Items(Harvest).Select((row, i) => HarvestRows.Read(row, $"-Harvest, row {i + 1},"))];

    private protected override void Process() => ForEachFit(WriteAbundance);

    private void WriteAbundance(FittedModel fit, double? pipedCHat)
    {
        var reporting = ModelArguments.Rate(ReportingRate, nameof(ReportingRate));
        WriteEach(Abundance.Estimate(fit, harvests, reporting, Level, CHat ?? pipedCHat ?? 1, Work));
    }
}
