using TagPS.Models;

namespace TagPS.Estimation;

/// <summary>Finds the rates of a Bayesian fit for which the priors, and not the data, do the deciding.</summary>
internal sealed class PriorDoubts
{
    /// <summary>The line that Garrett and Zeger (2000) draw.</summary>
    public const double TellingOverlap = 0.35;

    /// <summary>
    /// A posterior presses on the end of a default prior if 1 draw in 100 lies past this share of its range.
    /// </summary>
    private const double NearEdge = 0.9;

    /// <summary>
    /// A posterior that is highest at an end has its median within this many SDs of it. A half-normal's is at 1.1.
    /// </summary>
    private const double PiledUp = 1.25;

    /// <summary>The share of a prior that lies beyond a posterior median which contradicts it.</summary>
    private const double FarTail = 0.005;

    public PriorDoubts(TagBayesFit fit)
    {
        var plan = fit.Plan;
        var places = Enumerable
            .Range(0, plan.Quantities.Length)
            .Where(q => plan.Quantities[q].ParameterIndex >= 0)
            .ToDictionary(q => plan.Quantities[q].ParameterIndex);
        int Row(TagPrior prior) => places[prior.Source.Quantity.FreeIndex];
        FreeParameter Parameter(TagPrior prior) => plan.Parameters[prior.Source.Quantity.FreeIndex];

        // An outside estimate is data, however wide it is.
        Overlapping =
        [
            .. fit.Priors.Where(prior =>
                prior.Overlap > TellingOverlap
                && !plan.Structure.Confounded[Row(prior)]
                && !(prior.IsDefault && Parameter(prior).Outside is not null)
            ),
        ];
        Marginal Of(TagPrior prior) => fit.Summary.Marginals[Row(prior)]!;
        Pressing =
        [
            .. fit.Priors.Where(prior =>
                prior.IsDefault
                    ? Parameter(prior).HasCeiling && Of(prior).At(0.99) > NearEdge * prior.Upper
                    : IsHeldBack(prior.Source, Of(prior))
            ),
        ];
        Contradicted =
        [
            .. fit.Priors.Where(prior => !prior.IsDefault && IsContradicted(prior.Source, Of(prior).At(0.5))),
        ];
    }

    /// <summary>The priors that their posteriors have hardly left, apart from those of confounded rates.</summary>
    public TagPrior[] Overlapping { get; }

    /// <summary>The priors with an end that holds the posterior back.</summary>
    public TagPrior[] Pressing { get; }

    /// <summary>The given priors that the data pull far into a tail.</summary>
    public TagPrior[] Contradicted { get; }

    /// <summary>Null if the data determine the quantity.</summary>
    /// <param name="plan">The fit's own, or one for quantities that are derived from it.</param>
    public string? NoteOn(Plan plan, int q)
    {
        if (plan.Structure.Confounded[q])
        {
            return "The returns cannot tell it from other rates, so the priors decide it.";
        }

        var own = plan.Quantities[q].ParameterIndex;
        int[] parameters = own >= 0 ? [own] : [.. plan.Tape.ParametersOf(plan.QuantitySlots[q])];
        TagPrior? Among(TagPrior[] priors, int parameter) =>
            Array.Find(priors, prior => prior.Source.Quantity.FreeIndex == parameter);
        var pressing = parameters.Select(parameter => Among(Pressing, parameter));
        if (pressing.FirstOrDefault(prior => prior is not null) is { } pressed)
        {
            return own >= 0
                ? "It presses on an end of its prior."
                : $"It follows from {pressed.Name}, which presses on an end of its prior.";
        }

        // A rate that follows from several is in doubt only if all of them are.
        var overlapping = parameters.Select(parameter => Among(Overlapping, parameter)).ToList();
        if (overlapping is not [{ } first, ..] || overlapping.Contains(null))
        {
            return null;
        }

        return own >= 0
            ? $"Its posterior overlaps its prior by {Percent(first.Overlap)}%."
            : $"It follows from {first.Name}, which rests on its prior.";
    }

    /// <summary>Rounded up, so that what is over the line never shows as on it.</summary>
    public static string Percent(double overlap) => Words.Fixed(Math.Min(100, Math.Ceiling(100 * overlap)), 0);

    /// <summary>An end of the prior counts only if the rate itself could lie beyond it.</summary>
    private static bool IsHeldBack(ParameterPrior prior, Marginal posterior) =>
        (prior.Lower > prior.Quantity.Lower && posterior.At(0.5) - prior.Lower < PiledUp * posterior.SD)
        || (prior.Upper < prior.Quantity.Upper && prior.Upper - posterior.At(0.5) < PiledUp * posterior.SD);

    /// <summary>A flat prior has little mass near its ends too, but is not thinner there.</summary>
    private static bool IsContradicted(ParameterPrior prior, double median)
    {
        var slope = prior.Prior.LogDensity(median).Slope;
        return (slope > 0 && prior.Below(median) < FarTail) || (slope < 0 && prior.Below(median) > 1 - FarTail);
    }
}
