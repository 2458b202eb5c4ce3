using TagPS.Models;

namespace TagPS.Estimation;

/// <summary>
/// A ridge of the likelihood that slopes ever so slightly ends on a bound, where the other rates seem well determined.
/// Whatever changes along such a ridge has no estimate.
/// </summary>
internal sealed class FlatRidges(Plan plan, Likelihood likelihood)
{
    /// <summary>
    /// A ridge is flat if the log-likelihood falls by less than this while the rate on the bound changes by 1.
    /// </summary>
    private const double SlightFall = 0.01;

    /// <summary>A change along the ridge of this share of an estimate's error is more than the error admits.</summary>
    private const double TellingChange = 0.5;

    private readonly double[] step = new double[plan.Parameters.Length];
    private readonly double[] direction = new double[plan.Parameters.Length];
    private bool any;

    public void Clear() => any = false;

    /// <param name="covariance">
    /// With the parameters at a bound held. The likelihood must hold the observed information.
    /// </param>
    public void Find(ReadOnlySpan<double> point, SquareMatrix covariance)
    {
        any = false;
        Array.Clear(direction);
        for (var held = 0; held < point.Length; held++)
        {
            var parameter = plan.Parameters[held];
            var isOnBound = point[held] <= parameter.Lower || (point[held] >= parameter.Upper && !parameter.HasCeiling);
            if (
                parameter.Role == ParameterRole.Rate
                && isOnBound
                && covariance[held, held] == 0
                && IsFlat(held, covariance)
            )
            {
                // Unequal weights keep two ridges from cancelling.
                var weight = 1 + Scatter.Of(0, held);
                for (var i = 0; i < step.Length; i++)
                {
                    direction[i] += weight * step[i];
                }
                any = true;
            }
        }
    }

    public bool Moves(int slot, SquareMatrix covariance)
    {
        if (!any)
        {
            return false;
        }
        var change = Math.Abs(likelihood.Tape.Along(slot, direction));
        var error = Math.Sqrt(Math.Max(likelihood.Tape.Covariance(slot, slot, covariance), 0));
        return change > 1e-6 + (TellingChange * error);
    }

    /// <summary>
    /// Works out the step by which all parameters follow one that leaves its bound, and what that costs.
    /// </summary>
    private bool IsFlat(int held, SquareMatrix covariance)
    {
        var slope = Math.Abs(likelihood.Gradient[held]);
        if (slope > SlightFall)
        {
            return false;
        }
        var information = likelihood.Information.Row(held);
        for (var i = 0; i < step.Length; i++)
        {
            step[i] = i == held ? 1 : -Vectors.Dot(covariance.Row(i), information[..step.Length]);
        }
        var curvature = Math.Abs(Vectors.Dot(information, step));
        return slope + (curvature / 2) < SlightFall;
    }
}
