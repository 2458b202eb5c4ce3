using TagPS.Data;

namespace TagPS.Estimation;

/// <summary>Refuses more draws than can be kept in memory.</summary>
internal static class DrawLimit
{
    public static void Check(Plan plan, long draws)
    {
        var rates = plan.Quantities.Count(quantity => !quantity.Formula.IsKnown);
        if (draws * rates > Limits.DrawsTimesRates)
        {
            throw Limits.Exceeded(
                $"{Words.Count(draws, "draw")} of the {Words.Count(rates, "rate")} of {plan.Model.Name} pass the "
                    + $"limit of {Words.Count(Limits.DrawsTimesRates)} values. "
                    + $"Keep -Chains times -Draws to {Words.Count(Limits.DrawsTimesRates / rates)}, "
                    + "or group years or ages."
            );
        }
    }
}
