using TagPS.Data;
using TagPS.Models;

namespace TagPS.Estimation;

/// <summary>Starting points from the data alone.</summary>
internal sealed class StartingValues(Plan plan)
{
    private const int HeavyFishingEvery = 6;

    private readonly IRoughRates rough = plan
        .Components.Select(component => component.CreateRoughRates())
        .First(rates => rates is not null)!;
    private readonly bool hasFishingMortality = plan.Model.Family.SplitsMortality;
    private readonly bool[] raisesReturns = Array.ConvertAll(plan.Parameters, parameter =>
        plan.RaisesReturns(parameter.Kind)
    );

    public void Load(ReadOnlySpan<double> data) => rough.Load(data);

    /// <summary>
    /// Attempt 0 is the rough estimate, with any starts that the user gave. Later ones scatter ever more widely around
    /// it.
    /// </summary>
    /// <param name="shrink">Lowers the chances of a return, for when they would add up to more than 1.</param>
    public void Fill(Span<double> point, int attempt, double shrink)
    {
        for (var i = 0; i < point.Length; i++)
        {
            point[i] = StartOf(i, attempt, shrink);
        }
    }

    /// <summary>
    /// Sparse counts can have a second top, at which nearly every animal is caught, and few tags are reported.
    /// </summary>
    private static double UnderHeavyFishing(RateKind kind, double typical)
    {
        if (kind == RateKind.NaturalMortality || kind == RateKind.Selectivity || kind.IsTagLoss)
        {
            return typical;
        }
        return kind.Scale == RateScale.Positive ? Math.Max(typical, 3) : typical / 2;
    }

    private double StartOf(int i, int attempt, double shrink)
    {
        var parameter = plan.Parameters[i];
        if (parameter.IsContrast)
        {
            // Effects can raise the chance of a return too, so they shrink with it.
            var reach = parameter.Role == ParameterRole.Slope ? 4 : 2 * shrink;
            return attempt == 0 ? 0 : reach * (Scatter.Of(attempt, i) - 0.5);
        }
        if (attempt == 0 && shrink == 1 && parameter.Start is { } start)
        {
            return parameter.Place(start, margin: 0);
        }

        var lowering = raisesReturns[i] ? shrink : 1;
        if (parameter.Outside is { } outside)
        {
            return parameter.Place(outside.Value * lowering / parameter.Unit, margin: 1e-4);
        }
        return parameter.Place(ScatteredRate(parameter.Kind, i, attempt) * lowering, margin: 1e-4 * shrink);
    }

    private double ScatteredRate(RateKind kind, int i, int attempt)
    {
        var rate = rough.Of(kind);
        if (attempt == 0)
        {
            return rate;
        }
        if (attempt % HeavyFishingEvery == 2 && hasFishingMortality)
        {
            return UnderHeavyFishing(kind, rate) * (0.7 + (0.6 * Scatter.Of(attempt, i)));
        }

        // Every third attempt forgets the counts, in case they misled the others.
        if (attempt % 3 == 0 && kind.Scale == RateScale.Positive)
        {
            rate = 0.3;
        }
        var wholeKind = Scatter.Of(attempt, Limits.FreeParameters + Array.IndexOf(RateKind.All, kind)) - 0.5;
        var own = Scatter.Of(attempt, i) - 0.5;
        var factor = Math.Exp((4 * wholeKind) + (Math.Min(attempt, 4) * own));
        return kind.Scale == RateScale.Probability ? rate * factor / (1 - rate + (rate * factor)) : rate * factor;
    }
}
