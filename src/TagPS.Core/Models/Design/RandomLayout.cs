namespace TagPS.Models;

/// <summary>The effects of one random term, by their places among a model's parameters.</summary>
/// <param name="SD">The place of their standard deviation, or -1 if that is known.</param>
internal sealed record RandomEffects(int[] Effects, int SD, double KnownSD)
{
    public double SDAt(ReadOnlySpan<double> point) => SD < 0 ? KnownSD : point[SD];
}

/// <summary>
/// A sum with random terms. Each level of such a term has an effect of its own, and none serves as a base.
/// </summary>
internal sealed class RandomLayout : Layout
{
    /// <summary>Puts the rows of random terms after those of any sum.</summary>
    private const int FirstRank = 1_000_000;

    private readonly RateUse use;
    private readonly LinearLayout others;
    private readonly List<TermLayout> terms;

    public RandomLayout(ResolvedRate rate, List<MetCell> cells, Study study)
    {
        use = rate.Use;
        others = new LinearLayout(rate, use.Rate.HasKnownCentre ? [] : cells, study);
        terms = [.. use.Rate.RandomTerms.Select(term => LayOut(term, cells)).Where(term => term.Effects.Count > 0)];
    }

    public override IEnumerable<Coefficient> Coefficients =>
        others.Coefficients.Concat(
            terms.SelectMany(term => term.Effects.Values.Prepend(term.SD).OfType<Coefficient>())
        );

    public override IEnumerable<Finding> Findings => others.Findings;

    public override Formula FormulaAt(Standing.Estimated cell, Dictionary<Coefficient, int> positions)
    {
        var effects = Formula.Sum(
            cell.RandomEntries.Select(entry => EffectOf(entry)?.At(positions) ?? Formula.Missing)
        );
        if (cell.Centre is not { } centre)
        {
            return others.FormulaAt(cell, positions, offset: effects);
        }

        return use.Kind.Scale == RateScale.Probability
            ? Formula.Logistic(effects + Math.Log(centre / (1 - centre)))
            : Formula.Exp(effects) * centre;
    }

    public override Quantity Describe(Quantity row, Standing.Estimated cell, Dictionary<Coefficient, int> positions) =>
        others.Describe(row, cell, positions);

    public override IEnumerable<Quantity> CoefficientRows(Dictionary<Coefficient, int> positions) =>
        others
            .CoefficientRows(positions)
            .Concat(terms.SelectMany((term, t) => RowsOf(term, FirstRank + (2 * t), positions)));

    public override IEnumerable<RandomEffects> RandomEffects(Dictionary<Coefficient, int> positions) =>
        terms.Select(term => new RandomEffects(
            [.. term.Effects.Values.Select(effect => positions[effect])],
            term.SD is null ? -1 : positions[term.SD],
            term.Written.SD ?? 0
        ));

    private TermLayout LayOut(RandomTerm written, List<MetCell> cells)
    {
        var effects = new Dictionary<Address, Coefficient>();
        var effect = new FreeParameter(
            use.Kind,
            ParameterRole.RandomEffect,
            double.NegativeInfinity,
            double.PositiveInfinity
        );
        foreach (var met in cells)
        {
            var entries = ((Standing.Estimated)met.Standing).RandomEntries;
            if (Array.Find(entries, entry => entry.Term.Written == written.Levels) is { } own)
            {
                effects.TryAdd(own.Level, new Coefficient(effect, met.Order));
            }
        }

        var spread = new FreeParameter(use.Kind, ParameterRole.SD, 0, double.PositiveInfinity);
        return new TermLayout(
            written,
            written.SD is null && effects.Count > 0 ? new Coefficient(spread, cells[0].Order) : null,
            effects
        );
    }

    private Coefficient? EffectOf(Entry entry) =>
        terms.Find(term => term.Written.Levels == entry.Term.Written)?.Effects.GetValueOrDefault(entry.Level);

    private IEnumerable<Quantity> RowsOf(TermLayout term, int rank, Dictionary<Coefficient, int> positions)
    {
        var lead = string.Join(
            ", ",
            new[] { use.Gear, terms.Count > 1 ? $"{term.Written.Levels}" : null }.OfType<string>()
        );
        Quantity Row(Address level, string role, ParameterRole word, Coefficient? coefficient) =>
            new(use.Kind, level, coefficient?.At(positions) ?? term.Written.SD!.Value, use.Gear)
            {
                Name = level.Name($"{use.Kind.Symbol} {role}", lead.Length == 0 ? null : lead),
                Parameter = use.Kind.Word + word,
                FreeIndex = coefficient is null ? -1 : positions[coefficient],
                Upper = double.PositiveInfinity,
            };

        Quantity EffectRow(KeyValuePair<Address, Coefficient> effect) =>
            Row(effect.Key, "random effect", ParameterRole.Effect, effect.Value) with
            {
                Rank = rank + 1,
                Lower = double.NegativeInfinity,
                IsRandomEffect = true,
            };
        var spread = Row(Address.Everywhere, "SD", ParameterRole.SD, term.SD) with { Rank = rank };
        return term.Effects.Select(EffectRow).Prepend(spread);
    }

    /// <param name="SD">Null if it is known.</param>
    private sealed record TermLayout(RandomTerm Written, Coefficient? SD, Dictionary<Address, Coefficient> Effects);
}
