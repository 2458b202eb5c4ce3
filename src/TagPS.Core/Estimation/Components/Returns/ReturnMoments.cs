using TagPS.Data;
using TagPS.Models;

namespace TagPS.Estimation;

/// <summary>Rough rates from the first-year return rate, and from how fast returns fall off after it.</summary>
internal sealed class ReturnMoments : IRoughRates
{
    private readonly TagReturns returns;
    private readonly TagModel model;
    private readonly double? knownReporting;
    private double returnRate;
    private double survival;
    private double reporting;
    private double releasedShare;
    private double totalMortality;
    private double fishing;

    public ReturnMoments(TagReturns returns)
    {
        this.returns = returns;
        model = returns.Paths.Model;
        if (model.ReportingRate is { IsKnown: true } or { Outside: not null })
        {
            knownReporting = Math.Max(model.ReportingRate.GivenValues.Average(), 0.01);
        }
    }

    public void Load(ReadOnlySpan<double> data)
    {
        var matrix = returns.Data;
        var yearCells = matrix.PartsPerYear * returns.Outcomes;
        var hasReleased = matrix.Fates is [_, Fate.Released, ..];
        double tagged = 0;

        // The returns of the year of release, and those of them that were let go.
        double first = 0;
        double released = 0;

        // The returns of the first two years, and those one year on. Their ratio is about the survival.
        double earlier = 0;
        double later = 0;
        for (var r = 0; r < returns.Releases.Length; r++)
        {
            var cells = data[returns.CellsOf(r)];
            var scale = matrix.Releases[r].Reward == Reward.High ? knownReporting ?? 0.5 : 1;
            tagged += returns.Releases[r].Tagged * returns.Releases[r].Retention;
            for (var cell = 0; cell < Math.Min(cells.Length, 3 * yearCells); cell++)
            {
                if (cell < Math.Min(cells.Length - yearCells, 2 * yearCells))
                {
                    earlier += cells[cell];
                }
                if (cell >= yearCells)
                {
                    later += cells[cell];
                    continue;
                }
                first += cells[cell] * scale;
                if (hasReleased && matrix.Outcomes[cell % returns.Outcomes].Fate == Fate.Released)
                {
                    released += cells[cell] * scale;
                }
            }
        }

        // Tags released after the season bring nothing until their second year.
        returnRate = ((first > 0 ? first : later) + 0.5) / (tagged + 1);
        releasedShare = hasReleased ? (released + 0.5) / (first + 1) : 0;
        survival = Math.Clamp((later + 0.5) / (earlier + 1), 0.1, 0.9);
        reporting = knownReporting ?? Math.Clamp(returnRate / (0.5 * (1 - survival)), 0.02, 0.9);
        totalMortality = -Math.Log(survival);
        fishing = Math.Min(returnRate / reporting / (1 - survival), 1.5) * totalMortality;
    }

    public double Of(RateKind kind) =>
        kind.Word switch
        {
            nameof(RateKind.NaturalMortality) => Math.Max(totalMortality - fishing, 0.1 * totalMortality),
            nameof(RateKind.SheddingRate) => 0.05,
            nameof(RateKind.Movement) => 0.3 / (returns.Data.Regions.Count - 1),
            nameof(RateKind.CatchReleaseRate) or nameof(RateKind.UnmixedCatchReleaseRate) => fishing * releasedShare,
            nameof(RateKind.Survival) => survival,
            _ when kind.Scale == RateScale.Positive => fishing * (1 - releasedShare),
            _ when kind == RateKind.Selectivity || kind.IsTagLoss => 0.8,
            _ when model.Family.HasReportingRate => reporting,
            _ when kind == RateKind.DeadReportingRate => InOnePart(returnRate / (1 - survival)),
            _ => InOnePart(returnRate),
        };

    private double InOnePart(double yearly) => Math.Min(yearly, 0.9) / returns.Data.PartsPerYear;
}
