namespace TagPS.Models;

/// <summary>A rate written as one term, or as a sum of terms that may each cover only some cells.</summary>
internal sealed class FormulaRate : ResolvedRate
{
    private readonly ResolvedTerm[] terms;
    private readonly ResolvedTerm[] randomTerms;

    /// <summary>For each axis, the levels under which a sum or a trend is reported.</summary>
    private readonly Factor[] cuts;

    public FormulaRate(RateUse use, Study study, Factor? crossedWith)
        : base(use)
    {
        List<Factor> implied = crossedWith is null ? [] : [crossedWith];
        if (use.Parts is not null && study.Data.PartsPerYear > 1 && !use.Rate.Names(RateFactor.Part))
        {
            implied.Add(new EachValue(study.Part));
        }
        if (use.Kind == RateKind.Movement)
        {
            implied.AddRange([new EachValue(study.Routes.From), new EachValue(study.Routes.To)]);
        }

        var resolver = new FactorResolver(use, study);

        // Random effects vary around a mean, which they have even where no term gives them one.
        var needsMean = use.Rate.IsRandom && (!use.Rate.HasKnownCentre || use.Rate.Terms.Length == 0);
        terms = Array.ConvertAll(needsMean ? [new RateTerm(), .. use.Rate.Terms] : use.Rate.Terms, term =>
            resolver.Resolve(term, implied)
        );
        randomTerms = Array.ConvertAll(use.Rate.RandomTerms, random => resolver.Resolve(random.Levels, []));
        Findings = [.. resolver.Findings, .. terms.SelectMany(term => term.Trend?.Findings ?? [])];
        var factors = terms.Concat(randomTerms).SelectMany(term => term.AllFactors).Distinct().ToList();
        Resolution = new Resolution(factors.Select(factor => new Reach(factor.Axis, factor.Top)));
        cuts =
        [
            .. factors
                .GroupBy(factor => factor.Axis)
                .Select(same => same.Count() == 1 && !use.Rate.IsSum ? same.First() : new CommonCut([.. same])),
        ];
    }

    public override Resolution Resolution { get; }

    public override IReadOnlyList<ResolvedTerm> Terms => terms;

    public override IReadOnlyList<Finding> Findings { get; }

    public override Standing Locate(Cell cell)
    {
        if (Use.Rate.Outside is { } whole)
        {
            return new Standing.Estimated(Address.Everywhere, []) { Measured = whole };
        }
        if (Array.Exists(cuts, cut => cut.Axis.ValueAt(cell) is null))
        {
            return TooCoarse;
        }
        var covering = Array.FindAll(terms, term => Excluding(term, cell) is null);
        if (covering.Length == 0)
        {
            return new Standing.Outside(() => InNoTerm(cell));
        }
        var varying = Array.FindAll(randomTerms, term => Excluding(term, cell) is null);
        var entries = Array.ConvertAll(covering, term => EntryOf(term, cell));
        // A group that is given settles its cells, whatever other terms cover them.
        var given = Array.FindAll(covering, term => GivenIn(term, cell) is not null);
        if (given.Length == 0)
        {
            var address = Use.Rate.IsLinear ? AddressOf(cell, [.. covering, .. varying]) : entries[0].Level;
            return Use.Rate.Centre is { } centre
                ? Around(centre, address, varying, cell)
                : new Standing.Estimated(address, entries)
                {
                    RandomEntries = Array.ConvertAll(varying, term => EntryOf(term, cell)),
                };
        }
        var (factor, group) = GivenIn(given[0], cell)!;
        if (
            given.Length > 1
            && !Array.TrueForAll(given, term => GivenIn(term, cell)!.Group.Known is { } value && value == group.Known)
        )
        {
            return new Standing.Outside(() => KnownTwice(cell));
        }
        if (Use.Rate.HasKnownCentre)
        {
            return Around(group.Known!.Value, AddressOf(cell, [.. covering, .. varying]), varying, cell);
        }

        if (group.Known is { } known)
        {
            return new Standing.Known(AddressIn(given[0].AllFactors.DistinctBy(each => each.Axis), cell), known);
        }
        var naming = given[0].Factors.Where(each => each == factor || (each is Grouped && terms.Length > 1));
        return new Standing.Estimated(AddressIn(naming, cell), []) { Measured = group.Outside };
    }

    private static int ValueAt(Factor factor, Cell cell) => factor.Axis.ValueAt(cell)!.Value;

    private static Entry EntryOf(ResolvedTerm term, Cell cell) =>
        new(term, AddressIn(term.Factors, cell), term.Trend?.Centred(cell) ?? 0);

    private static Address AddressIn(IEnumerable<Factor> factors, Cell cell) =>
        new(factors.Select(factor => factor.LevelOf(ValueAt(factor, cell))!));

    /// <summary>The factor that keeps a cell out of a term; null if the term covers it.</summary>
    private static Factor? Excluding(ResolvedTerm term, Cell cell) =>
        Array.Find(term.Factors, factor => factor is Grouped && factor.LevelOf(ValueAt(factor, cell)) is null);

    private static Given? GivenIn(ResolvedTerm term, Cell cell)
    {
        foreach (var factor in term.Factors)
        {
            if (factor.GivenAt(ValueAt(factor, cell)) is { } group)
            {
                return new Given(factor, group);
            }
        }
        return null;
    }

    /// <summary>No effect in the log or the logit moves a rate off the edge of its range.</summary>
    private Standing Around(double centre, Address address, ResolvedTerm[] varying, Cell cell) =>
        varying.Length == 0 || centre == 0 || centre == Use.Kind.Highest
            ? new Standing.Known(address, centre)
            : new Standing.Estimated(address, [])
            {
                Centre = centre,
                RandomEntries = Array.ConvertAll(varying, term => EntryOf(term, cell)),
            };

    /// <summary>
    /// A cell goes by the axes of the terms that cover it, and by those that keep it out of the others.
    /// </summary>
    private Address AddressOf(Cell cell, ResolvedTerm[] covering)
    {
        var axes = covering
            .SelectMany(term => term.AllFactors)
            .Concat(terms.Concat(randomTerms).Select(term => Excluding(term, cell)))
            .Select(factor => factor?.Axis)
            .ToList();
        return AddressIn(cuts.Where(cut => axes.Contains(cut.Axis)), cell);
    }

    private TagPSException InNoTerm(Cell cell)
    {
        var excluding = terms.Select(term => Excluding(term, cell)!).DistinctBy(factor => factor.Axis).ToList();
        var place = string.Join(
            " with ",
            excluding.Select(factor => factor.Axis.Mention(factor.Axis.Text(ValueAt(factor, cell))))
        );
        if (terms.Length == 1)
        {
            return Use.Mistake(
                $"leaves out {place}. Add it to a group, or end with '{(excluding[0].Axis.Rises ? "+" : "; *")}'."
            );
        }
        var term = string.Join('*', excluding.Select(factor => $"{factor.Axis.Name}({Member(factor)})"));
        return Use.Mistake(
            $"leaves out {place}, which is in no term. Add it to a group, or add a term, as in '{Use.Rate} + {term}'."
        );

        RateMember Member(Factor factor) =>
            ValueAt(factor, cell) >= cuts.Single(cut => cut.Axis == factor.Axis).Top
                ? RateMember.From(ValueAt(factor, cell))
                : new(factor.Axis.Text(ValueAt(factor, cell)));
    }

    private TagPSException KnownTwice(Cell cell) =>
        Use.Mistake(
            $"gives {AddressOf(cell, terms).Name(Use.Kind.Symbol)} two known values. Known values are not added up. "
                + "Give each cell one, as in 'Sex(F)*Lake(North=0.2; South=0.3) + Sex(M)*Lake(North=0.25; South=0.4)'."
        );

    private sealed record Given(Factor Factor, RateGroup Group);
}
