using TagPS.Models;

namespace TagPS.Estimation;

/// <summary>
/// The prior of one parameter, cut to the range that the parameter can take. All is in its reported units.
/// </summary>
internal sealed record ParameterPrior(Quantity Quantity, Prior Prior, bool IsDefault)
{
    public double Lower => Math.Max(Prior.Lower, Quantity.Lower);

    public double Upper => Math.Min(Prior.Upper, Quantity.Upper);

    /// <summary>For a move between regions, the prior of all its region's moves, from which its own follows.</summary>
    public Prior? Dirichlet { get; private init; }

    public string Text
    {
        get
        {
            if (IsDefault && Quantity.Share is { } share)
            {
                return $"Dirichlet({string.Join(", ", Enumerable.Repeat(1, share.Choices))})";
            }
            return $"{Dirichlet ?? Prior}";
        }
    }

    /// <summary>The beta prior of a move's share that gives the chances of its region this Dirichlet prior.</summary>
    public static ParameterPrior OfMove(Quantity move, Prior dirichlet, bool isDefault) =>
        new(move, AgainstOthers(dirichlet, move.Share?.Later ?? 1), isDefault) { Dirichlet = dirichlet };

    /// <summary>The share of the cut prior below a value of the row that is reported.</summary>
    public double Below(double value)
    {
        if (Quantity.Share is { } share)
        {
            return AgainstOthers(Dirichlet!, share.Choices - 1).Below(value);
        }
        var belowLower = Prior.Below(Lower);
        return (Prior.Below(Math.Clamp(value, Lower, Upper)) - belowLower) / (Prior.Below(Upper) - belowLower);
    }

    /// <param name="others">The choices that one move is set against, staying among them.</param>
    private static Prior AgainstOthers(Prior dirichlet, int others) =>
        new(PriorFamily.Beta, dirichlet.A, ((others - 1) * dirichlet.A) + dirichlet.B);
}

/// <summary>
/// Gives each parameter of a model its prior: the one that names it, the one for its rate, or the default.
/// </summary>
internal static class PriorChoice
{
    /// <summary>
    /// The end of the default prior of an instantaneous rate. Under it, fewer than 1 animal in 100 would survive a
    /// year.
    /// </summary>
    public const double HighestRate = 5;

    /// <summary>
    /// A prior whose range for a rate lies this far out in one tail was meant for something else, such as a percentage.
    /// </summary>
    private const double LeastMass = 1e-4;

    /// <summary>All ways of dividing a region's animals are equally likely.</summary>
    private static readonly Prior FlatMoves = new(PriorFamily.Dirichlet, 1, 1);

    /// <returns>In the order of a table of estimates. Random effects have none of their own.</returns>
    public static ParameterPrior[] For(Plan plan, IReadOnlyDictionary<string, string> given)
    {
        var priors = given.ToDictionary(pair => pair.Key, Parse);
        if (given.FirstOrDefault(pair => !IsUsed(pair, plan)) is { Key: not null } unused)
        {
            throw Unused(unused, plan);
        }

        return [.. Parameters(plan).Select(Choose)];

        ParameterPrior Choose(Quantity quantity)
        {
            var keys = priors.Keys.Where(each => Names(each, quantity) && Suits(priors[each], quantity, plan));
            var key = keys.OrderByDescending(each => IsName(each, quantity)).FirstOrDefault();
            if (quantity.Share is not null || (key is not null && priors[key].Family == PriorFamily.Dirichlet))
            {
                return ParameterPrior.OfMove(quantity, key is null ? FlatMoves : priors[key], isDefault: key is null);
            }

            var chosen = key is null ? Default(plan.Parameters[quantity.FreeIndex], quantity) : priors[key];
            var prior = new ParameterPrior(quantity, chosen, IsDefault: key is null);
            var isGivenBeta = !prior.IsDefault && chosen.Family == PriorFamily.Beta;
            ModelChecks.Require(
                !isGivenBeta || quantity.Lower == 0 || !quantity.IsCoefficient,
                $"-Prior for {key} is a Beta, but {quantity.Name} is in the log or the logit, "
                    + "and is no fraction. Give it a Normal prior on that scale.",
                "InvalidPrior"
            );
            return HasMass(prior) ? prior : throw NoMass(key!, given[key!], quantity);
        }
    }

    public static bool IsUsed(KeyValuePair<string, string> given, Plan plan)
    {
        var prior = Parse(given);
        var named = Parameters(plan).Where(quantity => Names(given.Key, quantity)).ToList();
        if (prior.Family == PriorFamily.Dirichlet)
        {
            return !given.Key.Contains('[') && named.Exists(quantity => Suits(prior, quantity, plan));
        }
        return named.Count > 0 && named.TrueForAll(quantity => quantity.Share is null);
    }

    public static TagPSException Unused(KeyValuePair<string, string> given, Plan plan)
    {
        var key = given.Key;
        if (Parameters(plan).Any(quantity => quantity.Share is not null && Names(key, quantity)))
        {
            return new TagPSException(
                "InvalidPrior",
                $"-Prior names {Words.Quote(key)}, but the moves from a region add up to 1, "
                    + "and share one Dirichlet prior, such as @{ Movement = 'Dirichlet(0.25, 1)' }. "
                    + "Give what you know of a move as an outside estimate: "
                    + "-Movement 'Route(Bay>Coast=0.2 +- 0.05; *)'."
            );
        }
        if (Parse(given).Family == PriorFamily.Dirichlet && Parameters(plan).Any(quantity => Names(key, quantity)))
        {
            return new TagPSException(
                "InvalidPrior",
                $"-Prior for {key} is a Dirichlet, which is only for all the estimated moves between regions, "
                    + "as in @{ Movement = 'Dirichlet(0.25, 1)' }. Give it a prior of another family."
            );
        }

        var ofCase = key.Trim().Length == 1 ? " (in a symbol, letter case counts)" : "";
        var fault = Array.Find(plan.Quantities, quantity => Names(key, quantity)) switch
        {
            null => $"which is not a rate of {plan.Model.Name}{ofCase}",
            { Formula.IsKnown: true } => "which is known, and so can have no prior",
            { FreeIndex: >= 0 } => "which is a random effect, and gets its prior from its SD",
            _ => "which follows from other parameters, and gets its prior from theirs. "
                + "Intercepts, effects and slopes are in the log or the logit",
        };
        var words = Parameters(plan).Select(quantity => quantity.Parameter).Distinct();
        var indexed = Parameters(plan).FirstOrDefault(quantity => quantity.Name.Contains('['));
        var example = (indexed ?? Parameters(plan).First()).Name;
        return new TagPSException(
            "InvalidPrior",
            $"-Prior names {Words.Quote(key)}, {fault}. "
                + $"Use {Words.List(words, "or", most: 20)}, or the name of one row, such as {Words.Quote(example)}."
        );
    }

    private static Prior Parse(KeyValuePair<string, string> given) =>
        Prior.Parse(given.Value, $"-Prior for {given.Key}");

    /// <summary>A move with an outside estimate is set aside before the others divide the animals.</summary>
    private static bool Suits(Prior prior, Quantity quantity, Plan plan) =>
        prior.Family != PriorFamily.Dirichlet
        || (quantity.Parameter == RateKind.Movement.Word && plan.Parameters[quantity.FreeIndex].Outside is null);

    private static TagPSException NoMass(string key, string text, Quantity quantity)
    {
        var upTo = double.IsFinite(quantity.Upper) ? "to " + Words.Number(quantity.Upper) : "up";
        var hint = quantity.Upper == 1 ? ", in fractions and not percentages" : "";
        return new TagPSException(
            "InvalidPrior",
            $"-Prior for {key} {Words.Quote(text)} has no mass where {quantity.Name} can lie, "
                + $"from {Words.Number(quantity.Lower)} {upTo}. Give a prior in that range{hint}."
        );
    }

    private static IEnumerable<Quantity> Parameters(Plan plan) =>
        plan.Paths.ParameterRows.Where(quantity => !quantity.IsRandomEffect);

    /// <summary>Symbols keep their case, since F is not f.</summary>
    private static bool Names(string key, Quantity quantity) =>
        IsName(key, quantity)
        || key.Trim().Equals(quantity.Parameter, StringComparison.OrdinalIgnoreCase)
        || key.Trim() == quantity.Name.Split('[')[0];

    private static bool IsName(string key, Quantity quantity) =>
        key.Trim().Split('[')[0] == quantity.Name.Split('[')[0]
        && key.Replace(" ", "").Equals(quantity.Name.Replace(" ", ""), StringComparison.OrdinalIgnoreCase);

    private static bool HasMass(ParameterPrior cut) =>
        cut.Lower < cut.Upper
        && (
            cut.Prior.Family == PriorFamily.Uniform
            || (cut.Prior.Below(cut.Upper) > LeastMass && cut.Prior.Below(cut.Lower) < 1 - LeastMass)
        );

    private static Prior Default(FreeParameter parameter, Quantity quantity)
    {
        var isProbability = parameter.Kind.Scale == RateScale.Probability;
        var highest = double.IsFinite(quantity.Upper)
            ? quantity.Upper
            : Math.Max(quantity.Lower, 0) + (HighestRate * parameter.Unit);
        return parameter.Role switch
        {
            ParameterRole.Rate => new Prior(PriorFamily.Uniform, quantity.Lower, highest),
            ParameterRole.Intercept when isProbability => new Prior(PriorFamily.Logistic, 0, 1),
            ParameterRole.Intercept => new Prior(PriorFamily.Normal, -1.5 + parameter.LogOfRateUnit, 2),
            ParameterRole.SD => new Prior(PriorFamily.HalfNormal, 1),
            _ => new Prior(PriorFamily.Normal, parameter.LogOfRateUnit, 2 / parameter.SeriesSD),
        };
    }
}
