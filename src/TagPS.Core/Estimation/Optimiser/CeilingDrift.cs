namespace TagPS.Estimation;

/// <summary>
/// Sparse counts can push a rate up without end, and the search stops it at a ceiling. Whatever would change if that
/// ceiling were raised has no estimate either: the rate's own Z and S, or another rate that keeps in step with it.
/// </summary>
internal sealed class CeilingDrift(Plan plan, Likelihood likelihood)
{
    /// <summary>A change below this share of an estimate's error does not matter.</summary>
    private const double Slight = 0.1;

    private readonly bool[] isAtCeiling = new bool[plan.Parameters.Length];
    private readonly bool[] isFlat = new bool[plan.Parameters.Length];
    private readonly double[] drift = new double[plan.Parameters.Length];
    private readonly double[] scratch = new double[plan.Parameters.Length];

    public bool Any { get; private set; }

    public bool Holds(int parameter) => Any && parameter >= 0 && isAtCeiling[parameter];

    /// <summary>Whether an ordinary value would do as well, as for a year in which no tags were left.</summary>
    public bool IsFlat(int parameter) => isFlat[parameter];

    public void Clear() => Any = false;

    /// <summary>Finds the parameters that are at the ceiling. It leaves the likelihood evaluated elsewhere.</summary>
    public void Mark(ReadOnlySpan<double> point)
    {
        Any = false;
        for (var i = 0; i < point.Length; i++)
        {
            isAtCeiling[i] = plan.Parameters[i].IsAtCeiling(point[i]);
            Any |= isAtCeiling[i];
        }
        if (!Any)
        {
            return;
        }
        var top = likelihood.Evaluate(point);
        for (var i = 0; i < point.Length; i++)
        {
            point.CopyTo(scratch);
            scratch[i] = Math.Max(plan.Parameters[i].Lower, 0.5);
            isFlat[i] = isAtCeiling[i] && likelihood.Evaluate(scratch) > top - 1e-4;
        }
    }

    /// <summary>Works out how the other parameters would follow if the ceiling were about twice as high.</summary>
    public void Follow(ReadOnlySpan<double> point, SquareMatrix covariance)
    {
        if (!Any)
        {
            return;
        }
        for (var i = 0; i < drift.Length; i++)
        {
            // Unequal steps show what depends on the ratio of two such rates.
            drift[i] = isAtCeiling[i] ? point[i] * (0.5 + Scatter.Of(0, i)) : 0;
        }
        for (var i = 0; i < drift.Length; i++)
        {
            scratch[i] = Vectors.Dot(likelihood.Information.Row(i), drift);
        }
        for (var i = 0; i < drift.Length; i++)
        {
            drift[i] -= isAtCeiling[i] ? 0 : Vectors.Dot(covariance.Row(i), scratch);
        }
    }

    public bool Moves(int slot, double variance)
    {
        if (!Any)
        {
            return false;
        }
        var change = Math.Abs(likelihood.Tape.Along(slot, drift));
        var error = Math.Sqrt(Math.Max(variance, 0));
        return change > Slight * error && change > 1e-3 * Math.Abs(likelihood.Tape.Values[slot]);
    }
}
