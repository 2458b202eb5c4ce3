using TagPS.Data;
using TagPS.Models;

namespace TagPS.Estimation;

/// <summary>
/// A model and the shape of some data, compiled into flat arrays. Counts stay outside, so a simulation or a bootstrap
/// compiles once and fits many times, on any number of threads.
/// </summary>
internal sealed class Plan
{
    public Plan(TagModel model, RecoveryMatrix data)
        : this(new CohortPaths(model, data)) { }

    /// <param name="report">Quantities to report in place of the model's own.</param>
    public Plan(CohortPaths paths, IEnumerable<Quantity>? report = null)
    {
        Paths = paths;
        var data = paths.Data;
        Outcomes = data.Outcomes.Length;
        Tape = new Tape(Parameters.Length);
        Tree = paths.States > 1 ? new PathTree(paths, Tape) : null;
        Steps = Tree is null ? new StepTable(paths, Tape) : null;
        LikelihoodSlots = Tape.Slots;
        Links = Tree?.Nodes.Sum(node => (long)node.Links.Length) ?? (Steps!.Count * (Outcomes + 1L));
        CellStart = new int[Releases.Length + 1];
        for (var r = 0; r < Releases.Length; r++)
        {
            CellStart[r + 1] = CellStart[r] + (r < data.Releases.Length ? data.Releases[r].Counts.Length : Outcomes);
        }
        Measured =
        [
            .. paths.Quantities.Where(quantity =>
                quantity.FreeIndex >= 0 && Parameters[quantity.FreeIndex].Outside is not null
            ),
        ];
        Quantities = report is null ? Paths.Quantities : [.. report];
        QuantitySlots = Array.ConvertAll(Quantities, quantity => Tape.Add(quantity.Formula));

        Structure = new Identifiability(this);
        Quantities = [.. Quantities, .. Structure.Products];
        QuantitySlots = [.. QuantitySlots, .. Structure.Products.Select(product => Tape.Add(product.Formula))];
    }

    public CohortPaths Paths { get; }

    public TagModel Model => Paths.Model;

    public FreeParameter[] Parameters => Paths.Parameters;

    public Release[] Releases => Paths.Releases;

    /// <summary>
    /// Whether an outside estimate, planted tags, high-reward tags, a survey or a group with a known reporting rate say
    /// what the rate is.
    /// </summary>
    public bool HasReportingData =>
        Model.ReportingRate?.OutsideEstimates.Any() == true
        || Model.PlantedTags is not null
        || Paths.Data.HasHighReward
        || Paths.Data.Fates.Contains(Fate.Solicited)
        || HasGroupWithKnownReporting;

    public Identifiability Structure { get; }

    public Tape Tape { get; }

    /// <summary>The likelihood needs only this many slots; the rest are for derived rates.</summary>
    public int LikelihoodSlots { get; }

    /// <summary>The cells of one release in one period.</summary>
    public int Outcomes { get; }

    /// <summary>If a tag has one state; otherwise null.</summary>
    public StepTable? Steps { get; }

    /// <summary>If it has several; otherwise null.</summary>
    public PathTree? Tree { get; }

    /// <summary>The chances that one pass through the steps or the tree multiplies, as a measure of its cost.</summary>
    public long Links { get; }

    /// <summary>Where each release's cells start in a vector of counts; one more marks the end.</summary>
    public int[] CellStart { get; }

    public int Cells => CellStart[^1];

    /// <summary>
    /// The parameters that have an outside estimate. In a vector of counts, those estimates follow the cells.
    /// </summary>
    public Quantity[] Measured { get; }

    /// <summary>The length of a vector of counts with its outside estimates.</summary>
    public int DataLength => Cells + Measured.Length;

    /// <summary>
    /// About how many nanoseconds an iteration takes. Work is rationed by this and not by the clock, so that results
    /// are the same on every run.
    /// </summary>
    public double IterationCost =>
        500
        + (30.0 * LikelihoodSlots)
        + (((Links * (Tree is null ? 1 : 0.4)) + (OuterProducts * 0.3 * Parameters.Length)) * Parameters.Length)
        + (Tree is null ? 0 : 12.0 * Links);

    public Quantity[] Quantities { get; }

    public int[] QuantitySlots { get; }

    /// <summary>About how many of them an iteration takes, its solving included.</summary>
    private double OuterProducts => Parameters.Length + (Tree is null ? Releases.Length : 0.08 * Tree.Values);

    /// <summary>Such a group anchors the others only if it meets the same fishing as they do.</summary>
    private bool HasGroupWithKnownReporting =>
        Model.ReportingRate is { IsKnown: false } rate
        && rate.Factors.Where(factor => factor.Groups?.Any(group => group.Known is not null) == true)
            .Select(factor => LabelText.Find(Paths.Data.Labels, factor.Name))
            .Any(label =>
                label is not null
                && !Paths.ResolutionOf(RateKind.FishingMortality).Has(label)
                && !Paths.ResolutionOf(RateKind.Catchability).Has(label)
            );

    /// <summary>The free parameters by name, in their reported units.</summary>
    public Dictionary<string, double> NamedValues(double[] point) =>
        Paths.ParameterRows.ToDictionary(
            quantity => quantity.Name,
            quantity => quantity.Formula.Offset + (quantity.Formula.Scale * point[quantity.FreeIndex])
        );

    /// <summary>The reverse of <see cref="NamedValues"/>.</summary>
    /// <param name="missing">Gives the value of a parameter that is not among them.</param>
    public double[] PointFrom(IReadOnlyDictionary<string, double> values, Func<Quantity, double> missing)
    {
        var point = new double[Parameters.Length];
        foreach (var quantity in Paths.ParameterRows)
        {
            var (_, _, lower, upper, _) = Parameters[quantity.FreeIndex];
            var value =
                (
                    (values.TryGetValue(quantity.Name, out var reported) ? reported : missing(quantity))
                    - quantity.Formula.Offset
                ) / quantity.Formula.Scale;
            // A change of units must not nudge a value off its bound.
            point[quantity.FreeIndex] =
                value < lower + (1e-14 * Math.Abs(lower)) ? lower
                : value > upper - (1e-14 * Math.Abs(upper)) ? upper
                : value;
        }
        return point;
    }

    /// <summary>The count that each cell expects, given the cells' probabilities.</summary>
    public double[] ExpectedCounts(double[] probabilities) =>
        [
            .. Releases.SelectMany(
                (release, r) =>
                    probabilities[CellStart[r]..CellStart[r + 1]].Select(probability => release.Tagged * probability)
            ),
        ];

    public OutsideEstimate OutsideOf(Quantity measured) => Parameters[measured.FreeIndex].Outside!;

    /// <summary>The values of the parameters that have an outside estimate.</summary>
    public double[] MeasuredValues(double[] point) =>
        Array.ConvertAll(Measured, measured => point[measured.FreeIndex] * Parameters[measured.FreeIndex].Unit);

    /// <summary>
    /// The counts of the plan's own data, with the planted tags that came back and the outside estimates.
    /// </summary>
    public double[] ObservedCounts()
    {
        ModelChecks.Require(
            Model.PlantedTags is null || Model.PlantedReturned is not null,
            "-PlantedTags needs -PlantedReturned: how many of them were reported.",
            "MissingSetting"
        );
        var planted = Paths.PlantedBatches.SelectMany(batch =>
            Enumerable.Range(0, Outcomes).Select(outcome => outcome == 0 ? (double)Model.PlantedReturned![batch] : 0)
        );
        return [.. Paths.Data.Cells(), .. planted, .. Measured.Select(measured => OutsideOf(measured).Value)];
    }
}
