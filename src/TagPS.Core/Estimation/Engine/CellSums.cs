namespace TagPS.Estimation;

/// <summary>
/// The sum over a likelihood's cells of count × log probability, and its derivatives in the values of the tape.
/// How the probabilities are put together depends on whether a tag has one state or several. Nothing allocates after
/// construction.
/// </summary>
internal abstract class CellSums(Plan plan)
{
    /// <summary>For each release, its tags that never came back.</summary>
    protected double[] NeverSeen { get; } = new double[plan.Releases.Length];

    /// <summary>A count that stands in for "never seen again" in a cohort whose every tag came back.</summary>
    public double LeastNeverSeen { get; set; }

    public bool HasExhaustedCohort => NeverSeen.AsSpan().Contains(0);

    public static CellSums Of(Plan plan, TapeEvaluator tape) =>
        plan.Tree is { } tree ? new PathSums(plan, tree, tape) : new StepSums(plan, tape);

    /// <param name="only">For each release, whether it counts; all do if this is null.</param>
    public abstract void Load(ReadOnlySpan<double> counts, bool[]? only);

    /// <summary>At the values that the tape holds. It is not finite where the counts are impossible.</summary>
    public abstract double Evaluate();

    /// <summary>Writes the slope of the sum in each slot, which must hold 0 beforehand.</summary>
    public abstract void Differentiate(double[] sensitivities);

    /// <summary>
    /// The same, and adds half of the information, apart from what the curvature of the slots themselves adds to it.
    /// </summary>
    public abstract void Differentiate(double[] sensitivities, InformationKind kind, SquareMatrix half);

    /// <summary>In the order of the counts.</summary>
    public abstract void CellProbabilities(Span<double> probabilities);

    public abstract double NeverSeenChance(int release);

    protected static double NeverSeenTerm(double count, double chance) =>
        count > 0 ? count * Math.Log(chance)
        : chance < -1e-12 ? double.NaN
        : 0;
}
