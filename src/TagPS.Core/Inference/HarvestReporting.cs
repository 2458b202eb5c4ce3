using TagPS.Models;

namespace TagPS.Inference;

/// <summary>
/// The fraction of harvested tags that are sent in, as it is given for a Brownie or Seber fit, which has no such rate
/// of its own.
/// </summary>
internal sealed class HarvestReporting
{
    private const string Cure =
        "Give a fraction above 0 and up to 1, one for each year, an outside estimate such as '0.45 +- 0.06', "
        + "or a value for each group, as in 'Region(Bay=0.6; Coast=0.4 +- 0.05)'.";

    private readonly ResolvedRate rate;

    public HarvestReporting(Rate given, Study study)
    {
        ModelChecks.Require(
            !given.IsRandom && given.GivenValues.Any() && given.GivenValues.All(value => value is > 0 and <= 1),
            $"-ReportingRate {given} cannot be used here. {Cure}"
        );
        rate = ResolvedRate.Of(new RateUse(RateKind.ReportingRate, given), study);
    }

    /// <summary>A rate that is known has an error of 0.</summary>
    public OutsideEstimate At(Cell cell)
    {
        if (rate.Resolution.Axes.FirstOrDefault(axis => axis.ValueAt(cell) is null) is { } lacking)
        {
            throw new TagPSException(
                "MissingColumn",
                $"{rate.Use.Setting} varies by {lacking.Name}, and -Harvest for {cell.Year} has none. "
                    + "Give the rate by the year, age, region or labels of the harvest."
            );
        }

        return rate.Locate(cell) switch
        {
            Standing.Known known => new OutsideEstimate(known.Value, 0),
            Standing.Estimated { Measured: { } outside } => outside,
            Standing.Outside outside => throw outside.Fault(),
            _ => throw rate.Use.Mistake(
                $"leaves some of the harvest of {cell.Year} without a value, and none can be estimated here. {Cure}"
            ),
        };
    }
}
