using TagPS.Data;
using TagPS.Models;

namespace TagPS.Estimation;

/// <summary>
/// A model and the shape of some data, compiled into components on one tape. The data themselves stay outside, so a
/// simulation or a bootstrap compiles once and fits many times, on any number of threads.
/// </summary>
internal sealed class Plan
{
    /// <summary>
    /// Every kind of data. A new kind is a folder under Components, and its name here. Outside estimates stay last,
    /// since they belong to a model, and the data before them are the same for all models of a study.
    /// </summary>
    private static readonly IComponentKind[] Kinds = [TagReturns.Kind, PlantedTags.Kind, OutsideEstimates.Kind];

    /// <param name="fitted">
    /// The design of a fit whose rates are to hold here, in place of one made for these data.
    /// </param>
    public Plan(TagModel model, RecoveryMatrix data, Design? fitted = null)
        : this(new CohortPaths(model, data, AskForRates, fitted), report: null) { }

    /// <param name="report">Quantities to report in place of the model's own.</param>
    public Plan(CohortPaths paths, IEnumerable<Quantity>? report)
    {
        Paths = paths;
        Tape = new Tape(Parameters.Length);
        var components = new List<Component>();
        foreach (var kind in Kinds)
        {
            if (kind.Compile(paths, Tape, DataLength) is { } component)
            {
                components.Add(component);
                DataLength += component.Length;
            }
        }
        Returns = components.OfType<TagReturns>().Single();
        Outside = components.OfType<OutsideEstimates>().Single();
        Components = [.. components.Where(component => component.Length > 0)];
        LikelihoodSlots = Tape.Slots;

        Quantities = report is null ? Paths.Quantities : [.. report];
        QuantitySlots = Array.ConvertAll(Quantities, quantity => Tape.Add(quantity.Formula));
        Structure = new Identifiability(this);
        Quantities = [.. Quantities, .. Structure.Products];
        QuantitySlots = [.. QuantitySlots, .. Structure.Products.Select(product => Tape.Add(product.Formula))];
    }

    public CohortPaths Paths { get; }

    public TagModel Model => Paths.Model;

    public FreeParameter[] Parameters => Paths.Parameters;

    /// <summary>The terms of the likelihood, in the order of their data.</summary>
    public Component[] Components { get; }

    /// <summary>For what only tag returns have, such as a map of their residuals.</summary>
    public TagReturns Returns { get; }

    /// <summary>For what only outside estimates have, such as a conflict with the returns.</summary>
    public OutsideEstimates Outside { get; }

    /// <summary>The length of the vector of all data.</summary>
    public int DataLength { get; }

    /// <summary>The n of AICc.</summary>
    public long SampleSize => Components.Sum(component => component.SampleSize);

    public Identifiability Structure { get; }

    public Tape Tape { get; }

    /// <summary>The likelihood needs only this many slots; the rest are for derived rates.</summary>
    public int LikelihoodSlots { get; }

    public Quantity[] Quantities { get; }

    public int[] QuantitySlots { get; }

    /// <summary>The chances that one evaluation multiplies, as a measure of its cost.</summary>
    public long Links => Components.Sum(component => component.Links);

    /// <summary>
    /// About how many nanoseconds an iteration takes. Work is rationed by this and not by the clock, so that results
    /// are the same on every run.
    /// </summary>
    public double IterationCost
    {
        get
        {
            var size = Parameters.Length;
            var solving = 0.3 * size * size * size;
            return 500 + (30.0 * LikelihoodSlots) + solving + Components.Sum(each => each.IterationCost(size));
        }
    }

    /// <summary>The reported value of a quantity that is 1 to the optimiser. Its ceiling is in these units.</summary>
    public double UnitOf(Quantity quantity) =>
        quantity switch
        {
            { FreeIndex: >= 0 } => Parameters[quantity.FreeIndex].Unit,
            // The q of a sum or a trend is an exponential times its unit, which is one over the effort.
            { IsLinked: true } when quantity.Kind == RateKind.Catchability => quantity.Formula.Scale,
            _ => 1,
        };

    /// <summary>Whether a rate is a chance of a return that must be lowered when those add up to more than 1.</summary>
    public bool RaisesReturns(RateKind kind) =>
        Model.Family.CanReturnTooMany && kind != RateKind.Survival && !kind.IsTagLoss && kind != RateKind.Movement;

    /// <summary>The study's own data, of every component.</summary>
    public double[] ObservedData() => [.. Components.SelectMany(component => component.Observed())];

    public double[] ExpectedData(double[] predicted)
    {
        var data = new double[DataLength];
        foreach (var component in Components)
        {
            component.Expect(predicted, data);
        }
        return data;
    }

    /// <summary>Hands every datum, beside what is expected of it, to a measure of fit.</summary>
    /// <param name="group">Only the data of this group; null for all.</param>
    public T Compare<T>(double[] data, double[] predicted, T residuals, Labels? group = null)
        where T : IResiduals
    {
        var evidence = new Evidence(data, predicted, Structure.IsPossible);
        foreach (var component in Components)
        {
            component.AddResiduals(evidence, group, residuals);
        }
        return residuals;
    }

    /// <summary>The free parameters by name, in their reported units.</summary>
    public Dictionary<string, double> NamedValues(double[] point) =>
        Paths.ParameterRows.ToDictionary(
            row => row.Name,
            row => row.Formula.Offset + (row.Formula.Scale * point[row.FreeIndex])
        );

    /// <summary>The reverse of <see cref="NamedValues"/>.</summary>
    /// <param name="missing">Gives the value of a parameter that is not among them.</param>
    public double[] PointFrom(IReadOnlyDictionary<string, double> values, Func<Quantity, double> missing)
    {
        var point = new double[Parameters.Length];
        foreach (var row in Paths.ParameterRows)
        {
            var reported = values.TryGetValue(row.Name, out var given) ? given : missing(row);
            var value = (reported - row.Formula.Offset) / row.Formula.Scale;
            point[row.FreeIndex] = SnapToBounds(value, Parameters[row.FreeIndex]);
        }
        return point;
    }

    private static void AskForRates(Study study, FamilySteps rates)
    {
        foreach (var kind in Kinds)
        {
            kind.AskForRates(study, rates);
        }
    }

    /// <summary>A change of units must not nudge a value off its bound.</summary>
    private static double SnapToBounds(double value, FreeParameter parameter)
    {
        if (value < parameter.Lower + (1e-14 * Math.Abs(parameter.Lower)))
        {
            return parameter.Lower;
        }
        return value > parameter.Upper - (1e-14 * Math.Abs(parameter.Upper)) ? parameter.Upper : value;
    }
}
