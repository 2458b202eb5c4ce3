using TagPS.Data;
using TagPS.Models;

namespace TagPS.Estimation;

/// <summary>
/// Starting points from the counts alone: the first-year return rate, and how fast returns fall off after it.
/// </summary>
internal sealed class StartingValues
{
    private const int HeavyFishingEvery = 6;

    private readonly Plan plan;
    private readonly double? knownReporting;
    private double returnRate;
    private double survival;
    private double reporting;
    private double releasedShare;
    private double totalMortality;
    private double fishing;

    public StartingValues(Plan plan)
    {
        this.plan = plan;
        knownReporting = plan.Model.ReportingRate is { IsKnown: true } or { Outside: not null }
            ? Math.Max(plan.Model.ReportingRate.GivenValues.Average(), 0.01)
            : null;
    }

    /// <summary>
    /// A value in (0, 1) for each parameter and attempt, spread evenly and the same on every run.
    /// </summary>
    public static double Scatter(int attempt, int parameter)
    {
        var x = Math.Sqrt(2 + (3.7 * attempt) + (1.3 * parameter)) * ((attempt * 7) + parameter + 11) * 12.9898;
        return 0.02 + (0.96 * (x - Math.Floor(x)));
    }

    /// <summary>Puts a rate on its parameter's scale, and inside its bounds.</summary>
    public static double Place(FreeParameter parameter, double rate, double margin)
    {
        var inside = Math.Clamp(rate, 1e-6, parameter.Kind.Scale == RateScale.Probability ? 1 - 1e-6 : double.MaxValue);
        var value =
            parameter.Role != ParameterRole.Intercept ? rate
            : parameter.Kind.Scale == RateScale.Probability ? Math.Log(inside / (1 - inside))
            : Math.Log(inside);
        margin *= Math.Min(1, parameter.Upper - parameter.Lower);
        return Math.Clamp(value, parameter.Lower + margin, parameter.Upper - margin);
    }

    public void Load(ReadOnlySpan<double> counts)
    {
        var data = plan.Paths.Data;
        var yearCells = data.PartsPerYear * plan.Outcomes;
        var hasReleased = data.Fates is [_, Fate.Released, ..];
        double tagged = 0,
            first = 0,
            released = 0,
            earlier = 0,
            later = 0;
        for (var r = 0; r < data.Releases.Length; r++)
        {
            var cells = counts[plan.CellStart[r]..plan.CellStart[r + 1]];
            var scale = data.Releases[r].Reward == Reward.High ? knownReporting ?? 0.5 : 1;
            tagged += plan.Releases[r].Tagged * plan.Releases[r].Retention;
            for (var cell = 0; cell < Math.Min(cells.Length, 3 * yearCells); cell++)
            {
                first += cell < yearCells ? cells[cell] * scale : 0;
                released +=
                    cell < yearCells && hasReleased && data.Outcomes[cell % plan.Outcomes].Fate == Fate.Released
                        ? cells[cell] * scale
                        : 0;
                earlier += cell < Math.Min(cells.Length - yearCells, 2 * yearCells) ? cells[cell] : 0;
                later += cell >= yearCells ? cells[cell] : 0;
            }
        }
        // Tags released after the season bring nothing until their second year.
        returnRate = ((first > 0 ? first : later) + 0.5) / (tagged + 1);
        releasedShare = !hasReleased ? 0 : (released + 0.5) / (first + 1);
        survival = Math.Clamp((later + 0.5) / (earlier + 1), 0.1, 0.9);
        reporting = knownReporting ?? Math.Clamp(returnRate / (0.5 * (1 - survival)), 0.02, 0.9);
        totalMortality = -Math.Log(survival);
        fishing = Math.Min(returnRate / reporting / (1 - survival), 1.5) * totalMortality;
    }

    /// <summary>
    /// Attempt 0 is the moment estimate, with any starts that the user gave. Later ones scatter ever more widely around
    /// it.
    /// <paramref name="shrink"/> lowers the chances of a return, for when they would add up to more than 1.
    /// </summary>
    public void Fill(Span<double> point, int attempt, double shrink)
    {
        for (var i = 0; i < point.Length; i++)
        {
            var parameter = plan.Parameters[i];
            var kind = parameter.Kind;
            if (parameter.IsContrast)
            {
                // Effects can raise the chance of a return too, so they shrink with it.
                var reach = parameter.Role == ParameterRole.Slope ? 4 : 2 * shrink;
                point[i] = attempt == 0 ? 0 : reach * (Scatter(attempt, i) - 0.5);
                continue;
            }
            if (attempt == 0 && shrink == 1 && parameter.Start is { } start)
            {
                point[i] = Place(parameter, start, 0);
                continue;
            }
            if (parameter.Outside is { } outside)
            {
                point[i] = Place(parameter, outside.Value * (RaisesReturns(kind) ? shrink : 1) / parameter.Unit, 1e-4);
                continue;
            }
            var rate = Typical(kind);
            if (attempt % HeavyFishingEvery == 2 && plan.Model.IsInstantaneous)
            {
                rate = UnderHeavyFishing(kind, rate) * (0.7 + (0.6 * Scatter(attempt, i)));
            }
            else if (attempt > 0)
            {
                // Every third attempt forgets the counts, in case they misled the others.
                rate = attempt % 3 == 0 && kind.Scale == RateScale.Positive ? 0.3 : rate;
                // One factor moves a whole kind of rate, and another each of its parameters.
                var factor = Math.Exp(
                    (4 * (Scatter(attempt, Limits.FreeParameters + Array.IndexOf(RateKind.All, kind)) - 0.5))
                        + (Math.Min(attempt, 4) * (Scatter(attempt, i) - 0.5))
                );
                rate =
                    kind.Scale == RateScale.Probability ? rate * factor / (1 - rate + (rate * factor)) : rate * factor;
            }
            point[i] = Place(parameter, RaisesReturns(kind) ? rate * shrink : rate, 1e-4 * shrink);
        }
    }

    /// <summary>
    /// Sparse counts can have a second top, at which nearly every animal is caught, and few tags are reported.
    /// </summary>
    private static double UnderHeavyFishing(RateKind kind, double typical) =>
        kind == RateKind.NaturalMortality || kind.IsTagLoss ? typical
        : kind.Scale == RateScale.Positive ? Math.Max(typical, 3)
        : kind == RateKind.Selectivity ? typical
        : typical / 2;

    private bool RaisesReturns(RateKind kind) =>
        !plan.Model.IsInstantaneous && kind != RateKind.Survival && !kind.IsTagLoss && kind != RateKind.Movement;

    private double Typical(RateKind kind)
    {
        var parts = plan.Paths.Data.PartsPerYear;
        return kind == RateKind.NaturalMortality ? Math.Max(totalMortality - fishing, 0.1 * totalMortality)
            : kind == RateKind.SheddingRate ? 0.05
            : kind == RateKind.Movement ? 0.3 / (plan.Paths.Data.Regions.Count - 1)
            : kind == RateKind.CatchReleaseRate || kind == RateKind.UnmixedCatchReleaseRate ? fishing * releasedShare
            : kind.Scale == RateScale.Positive ? fishing * (1 - releasedShare)
            : kind == RateKind.Survival ? survival
            : kind == RateKind.Selectivity || kind.IsTagLoss ? 0.8
            : plan.Model.IsInstantaneous ? reporting
            : Math.Min(plan.Model.Kind == ModelKind.Seber ? returnRate / (1 - survival) : returnRate, 0.9) / parts;
    }
}
