using TagPS.Models;

namespace TagPS.Estimation;

/// <summary>
/// What a design can identify, whatever the counts turn out to be. It is read from the expected information at an
/// arbitrary interior point, which has the rank and the null space of the model's Jacobian.
/// Random effects are left out of it, since their common distribution determines them.
/// </summary>
internal sealed class Identifiability
{
    private readonly Plan plan;

    public Identifiability(Plan plan)
    {
        this.plan = plan;
        var size = plan.Parameters.Length;
        var likelihood = new Likelihood(plan);
        InteriorPoint = ArbitraryPoint(likelihood);
        var predicted = likelihood.Predict();
        IsPossible =
        [
            .. plan.Components.SelectMany(component => predicted[component.Places].Select(component.IsPossible)),
        ];

        likelihood.Differentiate(InformationKind.Expected);
        var sweep = new Sweep(size);
        sweep.Run(
            likelihood.Information,
            Array.ConvertAll(plan.Parameters, parameter => !parameter.IsRandom),
            1e-12,
            0
        );
        Rank = sweep.Rank;
        var direction = new double[size];
        sweep.NullDirection(direction);
        likelihood.EvaluateQuantities(InteriorPoint);
        var tape = likelihood.Tape;
        var confounded = Array.ConvertAll(plan.QuantitySlots, slot => sweep.Moves(tape, slot, direction));
        if (!sweep.IsFullRank)
        {
            Groups = Group(sweep);
            Products = [.. plan.Components.SelectMany(component => component.FindProducts(Drift, IsConfounded))];
        }

        if (Groups.Length > 0 && plan.Paths.Design.RandomEffects.Length > 0)
        {
            // Rates that are confounded when all years are alike may be told apart once the years vary, as F and the
            // reporting rate are.
            var stillMoves = MovesWhenEffectsAreFree(likelihood);
            Groups = Array.FindAll(Groups, group => group.All(parameter => stillMoves(parameter + 1)));
            Products = Groups.Length > 0 ? Products : [];
            confounded =
            [
                .. plan.QuantitySlots.Select((slot, q) => confounded[q] && Groups.Length > 0 && stillMoves(slot)),
            ];
        }
        Confounded = [.. confounded, .. Products.Select(_ => false)];

        double Drift(int slot) =>
            sweep.Moves(tape, slot, direction) ? tape.Along(slot, direction) / tape.Values[slot] : 0;
        bool IsConfounded(RateKind kind) => plan.Quantities.Where((row, q) => row.Kind == kind && confounded[q]).Any();
    }

    public int Rank { get; }

    /// <summary>The arbitrary point, at which no parameter is on a bound.</summary>
    public double[] InteriorPoint { get; }

    /// <summary>For each quantity of the plan.</summary>
    public bool[] Confounded { get; }

    /// <summary>Sets of parameters that cannot be told apart.</summary>
    public int[][] Groups { get; } = [];

    public Quantity[] Products { get; } = [];

    /// <summary>For each datum: false before a release, in a closed season, or where a rate is known to be 0.</summary>
    public bool[] IsPossible { get; }

    private Func<int, bool> MovesWhenEffectsAreFree(Likelihood likelihood)
    {
        double[] point =
        [
            .. InteriorPoint.Select((value, i) => plan.Parameters[i].IsRandom ? -0.5 * Scatter.Of(2, i) : value),
        ];
        var sweep = new Sweep(point.Length);
        var direction = new double[point.Length];
        likelihood.Evaluate(point);
        likelihood.Differentiate(InformationKind.Expected);
        sweep.Run(
            likelihood.Information,
            Array.ConvertAll(plan.Parameters, parameter => parameter.Role != ParameterRole.SD),
            1e-12,
            0
        );
        sweep.NullDirection(direction);
        likelihood.EvaluateQuantities(point);
        return slot => sweep.Moves(likelihood.Tape, slot, direction);
    }

    private double[] ArbitraryPoint(Likelihood likelihood)
    {
        var point = new double[plan.Parameters.Length];
        for (var shrink = 1.0; shrink > 1e-6; shrink /= 4)
        {
            for (var i = 0; i < point.Length; i++)
            {
                var parameter = plan.Parameters[i];
                var scatter = Scatter.Of(1, i);
                var unbounded = parameter with { Lower = -20, Upper = 20 };
                point[i] = parameter.Role switch
                {
                    ParameterRole.Slope => 0.3 + scatter,
                    ParameterRole.Effect => scatter - 0.5,
                    ParameterRole.SD or ParameterRole.RandomEffect => 0,
                    _ => unbounded.Place(ArbitraryRate(parameter.Kind, scatter, shrink), margin: 0),
                };
            }
            if (double.IsFinite(likelihood.Evaluate(point)))
            {
                return point;
            }
        }
        throw new TagPSException(
            "ImpossibleRates",
            $"The known rates of {plan.Model.Name} would return more tags than were released. "
                + "Lower the recovery rates or survival."
        );
    }

    /// <param name="shrink">Lowers the chances of a return, for when they would add up to more than 1.</param>
    private double ArbitraryRate(RateKind kind, double scatter, double shrink)
    {
        var data = plan.Paths.Data;
        if (kind == RateKind.Movement)
        {
            return (0.3 + (0.5 * scatter)) / data.Regions.Count;
        }
        if (plan.RaisesReturns(kind))
        {
            return shrink * (0.05 + (0.1 * scatter)) / data.PartsPerYear;
        }
        if (kind.Scale == RateScale.Probability)
        {
            return (0.45 + (0.4 * scatter)) * Math.Pow(shrink, 0.2);
        }
        return kind == RateKind.NaturalMortality ? 0.1 + (0.2 * scatter) : 0.1 + (0.6 * scatter);
    }

    private int[][] Group(Sweep sweep)
    {
        var size = plan.Parameters.Length;
        var groups = new List<HashSet<int>>();
        foreach (var dependent in Enumerable.Range(0, size).Where(i => !sweep.Swept[i] && !plan.Parameters[i].IsRandom))
        {
            var group = Enumerable
                .Range(0, size)
                .Where(i => i == dependent || sweep.AreLinked(dependent, i))
                .ToHashSet();
            foreach (var overlapping in groups.FindAll(group.Overlaps))
            {
                group.UnionWith(overlapping);
                groups.Remove(overlapping);
            }
            groups.Add(group);
        }
        return [.. groups.Select(group => group.Order().ToArray()).OrderBy(group => group[0])];
    }
}
