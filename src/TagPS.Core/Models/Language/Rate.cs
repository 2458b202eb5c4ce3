namespace TagPS.Models;

/// <summary>
/// What is known or assumed about a rate: known values, or a formula such as <c>Constant</c>, <c>Sex*Year</c>,
/// <c>Year(1991-1999; 2000+)</c> or <c>Lake + Trend(Temperature) + Random(Year)</c>.
/// </summary>
public sealed class Rate
{
    internal Rate(double[]? values, params RateTerm[] terms)
    {
        Values = values;
        Terms = terms;
    }

    /// <summary>One estimated value.</summary>
    public static Rate Constant { get; } = new(null, new RateTerm());

    /// <summary>An estimated value for each year.</summary>
    public static Rate Year { get; } = new(null, new RateTerm(new RateFactor(RateFactor.Year)));

    /// <summary>An estimated value for each age.</summary>
    public static Rate Age { get; } = new(null, new RateTerm(new RateFactor(RateFactor.Age)));

    /// <summary>Whether nothing is left to estimate.</summary>
    public bool IsKnown => !IsRandom && Array.TrueForAll(Terms, term => term.IsKnown);

    /// <summary>The known values, if the rate is a list of them.</summary>
    internal double[]? Values { get; }

    /// <summary>What is added up, apart from any random terms. A list of known values has none.</summary>
    internal RateTerm[] Terms { get; }

    internal RandomTerm[] RandomTerms { get; init; } = [];

    /// <summary>The one known value around which random terms vary, as in 0.6 + Random(Year).</summary>
    internal double? Centre { get; init; }

    internal bool IsRandom => RandomTerms.Length > 0;

    /// <summary>Whether random terms vary around known values, and not around a mean that is estimated.</summary>
    internal bool HasKnownCentre =>
        IsRandom && (Centre is not null || (Terms.Length > 0 && Array.TrueForAll(Terms, term => term.IsKnown)));

    /// <summary>If the rate is one outside estimate and no more, that estimate.</summary>
    internal OutsideEstimate? Outside { get; private init; }

    internal IEnumerable<OutsideEstimate> OutsideEstimates =>
        Factors
            .SelectMany(factor => factor.Groups ?? [])
            .Select(group => group.Outside)
            .Append(Outside)
            .OfType<OutsideEstimate>();

    /// <summary>The values that are known or estimated from outside.</summary>
    internal IEnumerable<double> GivenValues => KnownValues.Concat(OutsideEstimates.Select(outside => outside.Value));

    internal IEnumerable<RateFactor> Factors =>
        Terms.Concat(RandomTerms.Select(random => random.Levels)).SelectMany(term => term.Factors);

    internal bool IsSum => Terms.Length > 1 || IsRandom;

    /// <summary>Whether the rate is linear in its log or logit, instead of having a parameter for each level.</summary>
    internal bool IsLinear => IsSum || Factors.Any(factor => factor.IsTrend);

    internal IEnumerable<double> KnownValues =>
        Values
        ?? Factors
            .SelectMany(factor => factor.Groups ?? [])
            .Select(group => group.Known)
            .Append(Centre)
            .OfType<double>();

    public static implicit operator Rate(double value) => Known(value);

    public static implicit operator Rate(string text) => Parse(text);

    /// <summary>One known value, or one for each year (for selectivity, each age).</summary>
    public static Rate Known(params IEnumerable<double> values) => new([.. values]);

    /// <summary>
    /// One value that has been estimated outside the study. The fit estimates it again, and carries its uncertainty.
    /// </summary>
    public static Rate Estimated(double value, double standardError) =>
        Parse(new OutsideEstimate(value, standardError).ToString());

    public static Rate Parse(string text) => RateParser.Parse(text, "The rate");

    /// <summary>Text that <see cref="Parse"/> reads back.</summary>
    public override string ToString()
    {
        string?[] pieces =
        [
            Centre is { } centre ? Words.Number(centre) : null,
            .. Terms.Select(term => $"{term}"),
            .. RandomTerms.Select(term => $"{term}"),
        ];
        return Values is not null
            ? Words.Numbers(Values)
            : Outside?.ToString() ?? string.Join(" + ", pieces.OfType<string>());
    }

    /// <summary>The default of a rate of fishing, which differs between regions wherever there are any.</summary>
    internal static Rate OfFishing(Data.RecoveryMatrix data, bool byYear = true)
    {
        if (data.Regions.Count > 0)
        {
            return Parse(byYear ? "Year*Region" : "Region");
        }
        return byYear ? Year : Constant;
    }

    internal static Rate Of(OutsideEstimate outside) => new(null, new RateTerm()) { Outside = outside };

    /// <summary>
    /// The same rate with each outside estimate changed, or if the change gives null, left to the counts alone.
    /// </summary>
    internal Rate WithOutside(Func<OutsideEstimate, OutsideEstimate?> change)
    {
        if (Outside is not null)
        {
            return change(Outside) is { } changed ? Of(changed) : Constant;
        }
        return Values is not null
            ? this
            : WithGroups(group => group.Outside is null ? group : group with { Outside = change(group.Outside) });
    }

    /// <summary>The same formula without the factors that pass a test.</summary>
    internal Rate Without(Func<RateFactor, bool> isDropped)
    {
        var terms = Terms
            .Select(term => new RateTerm([.. term.Factors.Where(factor => !isDropped(factor))]))
            .Where(term => term.Factors.Length > 0)
            .DistinctBy(term => $"{term}")
            .ToArray();
        var random = Array.FindAll(RandomTerms, term => !term.Levels.Factors.Any(isDropped));
        return terms.Length + random.Length > 0 ? new Rate(null, terms) { RandomTerms = random } : Constant;
    }

    /// <summary>
    /// The nearest formula that maximum likelihood can fit: each level of a random term has a value of its own.
    /// </summary>
    internal Rate WithFixedEffects()
    {
        if (!IsRandom)
        {
            return this;
        }

        var others = HasKnownCentre ? WithGroups(group => group with { Known = null }).Terms : Terms;
        RateTerm[] terms =
        [
            .. others.Where(term => term.Factors.Length > 0),
            .. RandomTerms.Select(random => random.Levels),
        ];

        // Random terms always have a mean, which covers the cells that they leave out.
        var coversAll = Array.Exists(terms, term => Array.TrueForAll(term.Factors, factor => factor.Groups is null));
        return new Rate(null, coversAll ? terms : [new RateTerm(), .. terms]);
    }

    /// <summary>Whether any term has this word, as a factor or as a trend.</summary>
    internal bool Names(string word) => Factors.Any(factor => Data.LabelText.Same(factor.Name, word));

    /// <summary>The same formula with each of its groups changed.</summary>
    internal Rate WithGroups(Func<RateGroup, RateGroup> change)
    {
        if (Outside is not null)
        {
            return this;
        }
        RateFactor Changed(RateFactor factor) => factor with { Groups = factor.Groups?.Select(change).ToArray() };
        var terms = Array.ConvertAll(Terms, term => new RateTerm(Array.ConvertAll(term.Factors, Changed)));
        return new Rate(null, terms) { RandomTerms = RandomTerms, Centre = Centre };
    }
}
