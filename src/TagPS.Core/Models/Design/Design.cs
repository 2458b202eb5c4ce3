using TagPS.Data;

namespace TagPS.Models;

/// <summary>
/// The free parameters of a model in a study, and each rate's formula in them. Nothing changes after it is built.
/// </summary>
internal sealed class Design : IRateSource
{
    private readonly RateDesign[] rates;

    public Design(RateSurvey survey, Study study)
    {
        var layouts = survey.Rates.ConvertAll(surveyed => Layout.Of(surveyed, study));
        var coefficients = layouts
            .SelectMany(layout => layout.Coefficients)
            .OrderBy(coefficient => coefficient.FirstMet)
            .ToList();
        if (coefficients.Count > Limits.FreeParameters)
        {
            throw TooManyParameters(study);
        }
        Parameters = [.. coefficients.Select(coefficient => coefficient.Parameter)];
        var positions = Enumerable.Range(0, coefficients.Count).ToDictionary(i => coefficients[i]);
        rates = [.. survey.Rates.Zip(layouts, (surveyed, layout) => new RateDesign(surveyed, layout, positions))];
        RandomEffects = [.. layouts.SelectMany(layout => layout.RandomEffects(positions))];
        Findings =
        [
            .. survey.Rates.SelectMany(surveyed => surveyed.Rate.Findings),
            .. layouts.SelectMany(layout => layout.Findings),
        ];
    }

    /// <summary>In the order in which the cohorts first need them.</summary>
    public FreeParameter[] Parameters { get; }

    /// <summary>One set for each random term.</summary>
    public RandomEffects[] RandomEffects { get; }

    public Finding[] Findings { get; }

    /// <summary>Each rate of the model, with the formula that it was given or has by default.</summary>
    public IEnumerable<RateUse> Uses => rates.Select(rate => rate.Use);

    /// <summary>A row for each parameter, each known value, and each distinct cell of a sum or a trend.</summary>
    public IEnumerable<Quantity> Quantities => rates.SelectMany(rate => rate.Quantities);

    public static TagPSException TooManyParameters(Study study) =>
        Limits.Exceeded(
            $"{study.Model.Name} has more than {Words.Count(Limits.FreeParameters)} free parameters "
                + $"on {study.Data.Name}. "
                + "Group years or ages, add terms with + instead of crossing them, use a trend, or fit -ByYear."
        );

    public IRate Use(RateUse use) => Find(use)!;

    /// <summary>The formula that a rate has, whether it was given or is the default.</summary>
    public Rate? RateOf(RateKind kind) => Array.Find(rates, rate => rate.Use.Kind == kind)?.Use.Rate;

    /// <summary>
    /// The name of the first rate that another study needs and this design does not have; null if it has them all.
    /// </summary>
    public string? FirstLacking(RateSurvey other)
    {
        foreach (var surveyed in other.Rates)
        {
            var use = surveyed.Rate.Use;
            var own = Find(use);
            if (surveyed.Cells.FirstOrDefault(met => own is null || own.At(met.Cell).IsMissing) is { } lacking)
            {
                return lacking.Standing is Standing.Estimated estimated
                    ? estimated.Address.Name(use.Kind.Symbol, use.Gear)
                    : use.Kind.Symbol;
            }
        }
        return null;
    }

    private RateDesign? Find(RateUse use) =>
        Array.Find(rates, rate => rate.Use.Kind == use.Kind && rate.Use.Gear == use.Gear);
}
