using TagPS.Models;

namespace TagPS.Estimation;

/// <summary>
/// What a design can identify, whatever the counts turn out to be. It is read from the expected information at an
/// arbitrary interior point, which has the rank and the null space of the model's Jacobian.
/// Random effects are left out of it, since their common distribution determines them.
/// </summary>
internal sealed class Identifiability
{
    private const int MostProducts = 500;

    private readonly Plan plan;

    public Identifiability(Plan plan)
    {
        this.plan = plan;
        var size = plan.Parameters.Length;
        var likelihood = new Likelihood(plan);
        var point = InteriorPoint = ArbitraryPoint(likelihood);
        var probabilities = new double[plan.Cells];
        likelihood.CellProbabilities(probabilities);
        IsPossible = Array.ConvertAll(probabilities, probability => probability > 0);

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
        likelihood.EvaluateQuantities(point);
        Confounded = Array.ConvertAll(plan.QuantitySlots, slot => sweep.Moves(likelihood.Tape, slot, direction));
        if (!sweep.IsFullRank)
        {
            Groups = Group(sweep);
            Products = plan.Steps is null
                ? []
                : FindProducts(plan.Steps, slot =>
                    sweep.Moves(likelihood.Tape, slot, direction)
                        ? likelihood.Tape.Along(slot, direction) / likelihood.Tape.Values[slot]
                        : 0
                );
            Confounded = [.. Confounded, .. Products.Select(_ => false)];
        }

        if (Groups.Length > 0 && plan.Paths.Design.RandomEffects.Length > 0)
        {
            // Rates that are confounded when all years are alike may be told apart once the years vary, as F and the
            // reporting rate are.
            var stillMoves = MovesWhenEffectsAreFree(likelihood);
            Groups = Array.FindAll(Groups, group => group.All(parameter => stillMoves(parameter + 1)));
            Products = Groups.Length > 0 ? Products : [];
            Confounded =
            [
                .. plan.QuantitySlots.Select((slot, q) => Confounded[q] && Groups.Length > 0 && stillMoves(slot)),
                .. Products.Select(_ => false),
            ];
        }
    }

    public int Rank { get; }

    /// <summary>The arbitrary point, at which no parameter is on a bound.</summary>
    public double[] InteriorPoint { get; }

    /// <summary>For each quantity of the plan.</summary>
    public bool[] Confounded { get; }

    /// <summary>Sets of parameters that cannot be told apart.</summary>
    public int[][] Groups { get; } = [];

    public Quantity[] Products { get; } = [];

    /// <summary>For each cell: false before a release, in a closed season, or where a rate is known to be 0.</summary>
    public bool[] IsPossible { get; }

    private Func<int, bool> MovesWhenEffectsAreFree(Likelihood likelihood)
    {
        double[] point =
        [
            .. InteriorPoint.Select(
                (value, i) => plan.Parameters[i].IsRandom ? -0.5 * StartingValues.Scatter(2, i) : value
            ),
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
                var scatter = StartingValues.Scatter(1, i);
                var raisesReturns =
                    !plan.Model.IsInstantaneous && parameter.Kind != RateKind.Survival && !parameter.Kind.IsTagLoss;
                var rate =
                    parameter.Kind == RateKind.Movement ? (0.3 + (0.5 * scatter)) / plan.Paths.Data.Regions.Count
                    : raisesReturns ? shrink * (0.05 + (0.1 * scatter)) / plan.Paths.Data.PartsPerYear
                    : parameter.Kind.Scale == RateScale.Probability ? (0.45 + (0.4 * scatter)) * Math.Pow(shrink, 0.2)
                    : parameter.Kind == RateKind.NaturalMortality ? 0.1 + (0.2 * scatter)
                    : 0.1 + (0.6 * scatter);
                point[i] = parameter.Role switch
                {
                    ParameterRole.Slope => 0.3 + scatter,
                    ParameterRole.Effect => scatter - 0.5,
                    ParameterRole.SD or ParameterRole.RandomEffect => 0,
                    _ => StartingValues.Place(parameter with { Lower = -20, Upper = 20 }, rate, 0),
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

    /// <summary>
    /// Every cell's probability is estimable. So along a cohort's path, a run of confounded survivals times the
    /// recovery rate that follows is estimable, and so is the run itself once its drifts cancel.
    /// </summary>
    /// <param name="drift">The relative change of a slot along the null space.</param>
    private Quantity[] FindProducts(StepTable steps, Func<int, double> drift)
    {
        var products = new Dictionary<string, Quantity>();
        var data = plan.Paths.Data;
        var instantaneous = plan.Model.IsInstantaneous;
        var lacksExploitation =
            instantaneous
            && data.PartsPerYear == 1
            && plan.Quantities.Where((quantity, q) => quantity.Kind == RateKind.ReportingRate && Confounded[q]).Any();
        for (var r = 0; r < data.Releases.Length && data.Releases[r].Reward == data.Releases[0].Reward; r++)
        {
            var run = new List<(string Name, Formula Value)>();
            double total = 0,
                size = 0;
            for (var s = steps.FirstSteps[r]; s < steps.Count && products.Count < MostProducts; s = steps.Next[s])
            {
                var step = plan.Paths.Steps[s];
                var address = AddressOf(step, data.Releases[r]);
                if ((run.Count > 0 || lacksExploitation) && !step.Recovery[0].IsZero)
                {
                    Add([.. run, (address.Name(step.IsNew ? "f*" : "f"), step.Own.Recovery[0])], address);
                }
                if (drift(steps.SurvivalSlots[s]) is not 0 and var change)
                {
                    run.Add(
                        (
                            (instantaneous ? address : address.Without(RateFactor.Part)).Name(
                                step.IsNew && instantaneous ? "S*" : "S"
                            ),
                            step.Own.Survival
                        )
                    );
                    total = total + change;
                    size = size + Math.Abs(change);
                    if (Math.Abs(total) < 1e-6 * size)
                    {
                        Add(run, address.Without(RateFactor.Part));
                        run = [];
                        total = 0;
                        size = 0;
                    }
                }
            }
        }
        return [.. products.Values];

        void Add(List<(string Name, Formula Value)> factors, Address last)
        {
            var name = string.Join('*', factors.Select(factor => factor.Name));
            var formula = factors.Aggregate((Formula)1, (product, factor) => product * factor.Value);
            products.TryAdd(name, new Quantity(RateKind.Product, last, formula) { Name = name, IsDerived = true });
        }
    }

    private Address AddressOf(Step step, Data.Cohort cohort)
    {
        var address = plan.Paths.Resolution.AddressOf(step.Cell, marksOpenClasses: false);
        return step.IsNew && plan.Model.IsInstantaneous && cohort.ReleaseTime is { } time
            ? address.With(new Level(Data.LabelText.ReleaseTime, 0, Data.CohortKey.ShortTime(time)))
            : address;
    }
}
