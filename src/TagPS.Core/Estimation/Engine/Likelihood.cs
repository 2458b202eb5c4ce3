using System.Runtime.CompilerServices;

namespace TagPS.Estimation;

internal enum InformationKind
{
    Expected,
    Observed,
}

/// <summary>
/// The product-multinomial likelihood of every model, with its exact gradient and information.
/// It adds outside estimates and any springs to the sum over the cells. Nothing here allocates from one iteration to
/// the next.
/// </summary>
internal sealed class Likelihood
{
    private readonly Plan plan;
    private readonly CellSums cells;
    private readonly double[] sensitivities;

    public Likelihood(Plan plan)
    {
        this.plan = plan;
        Tape = new TapeEvaluator(plan.Tape);
        cells = CellSums.Of(plan, Tape);
        sensitivities = new double[plan.Tape.Slots];
        Information = new SquareMatrix(plan.Parameters.Length);
        Outside = new OutsideTerms(plan);
    }

    public TapeEvaluator Tape { get; }

    public SquareMatrix Information { get; }

    public OutsideTerms Outside { get; }

    public ReadOnlySpan<double> Gradient => sensitivities.AsSpan(1, plan.Parameters.Length);

    /// <summary>The slope of the log-likelihood in each slot of the tape.</summary>
    public ReadOnlySpan<double> Sensitivities => sensitivities;

    /// <summary>
    /// A spring that draws one quantity towards a value, for profiles. It is part of what is maximised.
    /// </summary>
    public (int Slot, double Target, double Stiffness) Pull { get; set; }

    /// <inheritdoc cref="CellSums.LeastNeverSeen"/>
    public double LeastNeverSeen
    {
        get => cells.LeastNeverSeen;
        set => cells.LeastNeverSeen = value;
    }

    /// <summary>
    /// A spring that draws the coefficients of sums and trends towards 0, and so brings back those that have run off.
    /// </summary>
    public double Shrinkage { get; set; }

    public bool HasExhaustedCohort => cells.HasExhaustedCohort;

    private int Slots => Math.Max(plan.LikelihoodSlots, Pull.Slot + 1);

    /// <param name="only">For each release, whether it counts; all do if this is left out.</param>
    public void Load(ReadOnlySpan<double> counts, bool[]? only = null)
    {
        Outside.Load(counts[plan.Cells..], areCounted: only is null);
        cells.Load(counts, only);
    }

    /// <summary>The log-likelihood without its constants; minus infinity where the counts are impossible.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(ReadOnlySpan<double> point)
    {
        Tape.Evaluate(point, Slots);
        var stretch = Tape.Values[Pull.Slot] - Pull.Target;
        var sum = cells.Evaluate() - (0.5 * Outside.ChiSquare(point)) - (0.5 * Pull.Stiffness * (stretch * stretch));
        for (var i = 0; Shrinkage > 0 && i < point.Length; i++)
        {
            sum -= 0.5 * ShrinkageOf(i) * point[i] * point[i];
        }
        return double.IsFinite(sum) ? sum : double.NegativeInfinity;
    }

    /// <summary>Computes <see cref="Gradient"/> and <see cref="Information"/> at the point last evaluated.</summary>
    public void Differentiate(InformationKind kind)
    {
        Tape.Differentiate(Slots);
        Information.Clear();
        Array.Clear(sensitivities);
        var values = Tape.Values;
        var observed = kind == InformationKind.Observed;

        // The matrix is built as one half, and its transpose is added at the end.
        cells.Differentiate(sensitivities, kind, Information);
        if (Pull.Stiffness > 0)
        {
            sensitivities[Pull.Slot] -= Pull.Stiffness * (values[Pull.Slot] - Pull.Target);
            Tape.AddOuter(Information, 0.5 * Pull.Stiffness, Pull.Slot, Pull.Slot);
        }
        for (var i = 0; Shrinkage > 0 && i < Information.Size; i++)
        {
            sensitivities[i + 1] -= ShrinkageOf(i) * values[i + 1];
            Information[i, i] += 0.5 * ShrinkageOf(i);
        }
        Outside.Differentiate(values.AsSpan(1), sensitivities.AsSpan(1), Information);
        Tape.Backward(sensitivities, Slots, observed ? Information : null);
        Information.AddTranspose();
    }

    /// <summary>
    /// Computes only <see cref="Gradient"/>, at the point last evaluated and without any spring. That is all that a
    /// sampler needs.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void DifferentiateOnce()
    {
        sensitivities.AsSpan(0, plan.LikelihoodSlots).Clear();
        cells.Differentiate(sensitivities);
        Outside.Differentiate(Tape.Values.AsSpan(1), sensitivities.AsSpan(1), null);
        Tape.Backward(sensitivities, plan.LikelihoodSlots, null);
    }

    /// <summary>Evaluates every quantity of the plan and its gradient.</summary>
    public void EvaluateQuantities(ReadOnlySpan<double> point)
    {
        Tape.Evaluate(point, Tape.Values.Length);
        Tape.Differentiate(Tape.Values.Length);
    }

    /// <summary>The probability of each cell at the point last evaluated, in the order of the counts.</summary>
    public void CellProbabilities(Span<double> probabilities) => cells.CellProbabilities(probabilities);

    public double NeverSeenChance(int release) => cells.NeverSeenChance(release);

    private double ShrinkageOf(int parameter) =>
        plan.Parameters[parameter].Role == Models.ParameterRole.Rate ? 0 : Shrinkage;
}
