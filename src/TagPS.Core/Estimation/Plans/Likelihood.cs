using System.Runtime.CompilerServices;
using TagPS.Data;

namespace TagPS.Estimation;

/// <summary>
/// The sum of a plan's components and of any springs, with its exact gradient and information. The optimiser, the
/// sampler, profiles and the bootstrap see only this. Nothing here allocates from one iteration to the next.
/// </summary>
internal sealed class Likelihood
{
    private readonly Plan plan;
    private readonly ComponentSum[] sums;
    private readonly double[] sensitivities;

    public Likelihood(Plan plan)
    {
        this.plan = plan;
        Tape = new TapeEvaluator(plan.Tape);
        sums = Array.ConvertAll(plan.Components, component => component.CreateSum(Tape));
        sensitivities = new double[plan.Tape.Slots];
        Information = new SquareMatrix(plan.Parameters.Length);
    }

    public TapeEvaluator Tape { get; }

    public SquareMatrix Information { get; }

    public ReadOnlySpan<double> Gradient => sensitivities.AsSpan(1, plan.Parameters.Length);

    /// <summary>The slope of the log-likelihood in each slot of the tape.</summary>
    public ReadOnlySpan<double> Sensitivities => sensitivities;

    /// <summary>
    /// A spring that draws one quantity towards a value, for profiles. It is part of what is maximised.
    /// </summary>
    public (int Slot, double Target, double Stiffness) Pull { get; set; }

    /// <inheritdoc cref="ComponentSum.Barrier"/>
    public double Barrier
    {
        get;
        set
        {
            field = value;
            foreach (var component in sums)
            {
                component.Barrier = value;
            }
        }
    }

    /// <summary>
    /// A spring that draws the coefficients of sums and trends towards 0, and so brings back those that have run off.
    /// </summary>
    public double Shrinkage { get; set; }

    /// <inheritdoc cref="ComponentSum.IsExhausted"/>
    public bool IsExhausted => Array.Exists(sums, component => component.IsExhausted);

    private int Slots => Math.Max(plan.LikelihoodSlots, Pull.Slot + 1);

    /// <param name="group">Only the data of this group count; all do if it is left out.</param>
    public void Load(ReadOnlySpan<double> data, Labels? group = null)
    {
        foreach (var component in sums)
        {
            component.Load(data, group);
        }
    }

    /// <summary>The log-likelihood without its constants; minus infinity where the counts are impossible.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(ReadOnlySpan<double> point)
    {
        Tape.Evaluate(point, Slots);
        double sum = 0;
        foreach (var component in sums)
        {
            sum += component.Evaluate();
        }

        var stretch = Tape.Values[Pull.Slot] - Pull.Target;
        sum -= 0.5 * Pull.Stiffness * (stretch * stretch);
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
        foreach (var component in sums)
        {
            component.Differentiate(sensitivities, kind, Information);
        }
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
        foreach (var component in sums)
        {
            component.Differentiate(sensitivities);
        }
        Tape.Backward(sensitivities, plan.LikelihoodSlots, null);
    }

    /// <summary>Evaluates every quantity of the plan and its gradient.</summary>
    public void EvaluateQuantities(ReadOnlySpan<double> point)
    {
        Tape.Evaluate(point, Tape.Values.Length);
        Tape.Differentiate(Tape.Values.Length);
    }

    /// <summary>What each component predicts for its data, at the point last evaluated.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Predict(Span<double> predicted)
    {
        foreach (var component in sums)
        {
            component.Predict(predicted);
        }
    }

    /// <inheritdoc cref="Predict(Span{double})"/>
    public double[] Predict()
    {
        var predicted = new double[plan.DataLength];
        Predict(predicted);
        return predicted;
    }

    /// <summary>The chance of each distinct observation of each component, at the point last evaluated.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Chances(ReadOnlySpan<double> predicted, Span<double> chances)
    {
        foreach (var component in sums)
        {
            chances = chances[component.Chances(predicted, chances)..];
        }
    }

    private double ShrinkageOf(int parameter) =>
        plan.Parameters[parameter].Role == Models.ParameterRole.Rate ? 0 : Shrinkage;
}
