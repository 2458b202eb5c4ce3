using TagPS.Data;

namespace TagPS.Estimation;

internal enum InformationKind
{
    Expected,
    Observed,
}

/// <summary>
/// A component's log-likelihood, and its derivatives in the values of the tape. Nothing allocates after construction.
/// </summary>
internal abstract class ComponentSum
{
    /// <summary>
    /// A count that stands in for "never seen again" where every tag came back. It keeps the chances of a return from
    /// adding up to more than 1.
    /// </summary>
    public double Barrier { get; set; }

    /// <summary>Whether every tag of some release came back, in the data last loaded.</summary>
    public virtual bool IsExhausted => false;

    /// <param name="data">The vector of all data.</param>
    /// <param name="group">Only the data of this group count; null for all.</param>
    public abstract void Load(ReadOnlySpan<double> data, Labels? group);

    /// <summary>At the values that the tape holds. It is not finite where the data are impossible.</summary>
    public abstract double Evaluate();

    /// <summary>Adds the slope of the sum in each slot, at the point last evaluated.</summary>
    public abstract void Differentiate(double[] sensitivities);

    /// <summary>
    /// The same, and adds half of the information, apart from what the curvature of the slots themselves adds to it.
    /// </summary>
    public abstract void Differentiate(double[] sensitivities, InformationKind kind, SquareMatrix half);

    /// <summary>Writes, at its own places, the chance of each cell or the true value behind each measurement.</summary>
    public abstract void Predict(Span<double> predicted);

    /// <summary>Writes the chance of each distinct observation, for WAIC.</summary>
    /// <returns>How many it wrote.</returns>
    public abstract int Chances(ReadOnlySpan<double> predicted, Span<double> chances);

    /// <summary>count × log chance, which is NaN at a chance below 0 even if nothing was counted.</summary>
    protected static double NeverSeenTerm(double count, double chance)
    {
        if (count > 0)
        {
            return count * Math.Log(chance);
        }
        return chance < -1e-12 ? double.NaN : 0;
    }

    /// <summary>Expected information is infinite at a probability of 0. Dividing by this says as much.</summary>
    public static double Divisor(double probability) => probability > 1e-100 ? probability : 1e-10;
}
