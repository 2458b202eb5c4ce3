using TagPS.Models;

namespace TagPS.Estimation;

/// <summary>
/// Solves for one damped Newton or scoring step, holding at its bound each parameter that presses against it.
/// </summary>
internal sealed class BoundedStep(FreeParameter[] parameters)
{
    /// <summary>
    /// Keeps the solution finite where parameters are confounded, and is too small to slow the others.
    /// </summary>
    private const double Ridge = 1e-11;

    private readonly SquareMatrix factor = new(parameters.Length);
    private readonly double[] solution = new double[Vectors.Padded(parameters.Length)];
    private readonly bool[] held = new bool[parameters.Length];

    /// <summary>Where the full step lands. Held parameters are exactly on their bounds.</summary>
    public double[] Target { get; } = new double[parameters.Length];

    /// <summary>The rise in log-likelihood along the full step, to first order.</summary>
    public double Gain { get; private set; }

    /// <summary>The squared length of the step in standard errors.</summary>
    public double Size { get; private set; }

    /// <summary>False if the damped information is not positive definite.</summary>
    public bool Solve(
        ReadOnlySpan<double> point,
        ReadOnlySpan<double> gradient,
        SquareMatrix information,
        double damping
    )
    {
        for (var i = 0; i < held.Length; i++)
        {
            Target[i] = point[i];
            held[i] =
                (point[i] <= parameters[i].Lower && gradient[i] < 1e-9)
                || (point[i] >= parameters[i].Upper && gradient[i] > -1e-9);
        }
        do
        {
            if (!SolveForFree(point, gradient, information, damping + Ridge))
            {
                return false;
            }
        } while (HoldThoseThatCross(point));

        Gain = 0;
        Size = 0;
        for (var i = 0; i < held.Length; i++)
        {
            Target[i] = held[i] ? Target[i] : point[i] + solution[i];
            var move = Target[i] - point[i];
            Gain += gradient[i] * move;
            Size += held[i] ? Math.Abs(gradient[i] * move) + (Math.Abs(information[i, i]) * move * move) : 0;
        }
        Size += Math.Abs(Gain);
        return double.IsFinite(Size);
    }

    private bool HoldThoseThatCross(ReadOnlySpan<double> point)
    {
        var any = false;
        for (var i = 0; i < held.Length; i++)
        {
            var landing = point[i] + solution[i];
            if (!held[i] && (landing < parameters[i].Lower || landing > parameters[i].Upper))
            {
                Target[i] = Math.Clamp(landing, parameters[i].Lower, parameters[i].Upper);
                held[i] = true;
                any = true;
            }
        }
        return any;
    }

    /// <summary>Symmetric elimination (LDLᵀ) by rows, passing over the held parameters.</summary>
    private bool SolveForFree(
        ReadOnlySpan<double> point,
        ReadOnlySpan<double> gradient,
        SquareMatrix information,
        double damping
    )
    {
        var size = held.Length;
        information.CopyTo(factor);
        gradient.CopyTo(solution);
        for (var i = 0; i < size; i++)
        {
            factor[i, i] += damping * (Math.Abs(information[i, i]) + 1);
            if (Target[i] != point[i])
            {
                Vectors.AddScaled(solution, point[i] - Target[i], information.Row(i));
            }
        }
        // Eliminating from the last row up leaves a lower triangle, whose rows all start at a vector boundary.
        for (var k = size - 1; k >= 0; k--)
        {
            if (held[k])
            {
                continue;
            }
            var pivotRow = factor.Row(k);
            if (!(pivotRow[k] > 0))
            {
                return false;
            }
            var inverse = 1 / pivotRow[k];
            for (var i = 0; i < k; i++)
            {
                var ratio = pivotRow[i] * inverse;
                Vectors.AddScaled(factor.Row(i), -ratio, pivotRow[..Vectors.Padded(i + 1)]);
                solution[i] -= ratio * solution[k];
            }
        }
        for (var k = 0; k < size; k++)
        {
            var row = factor.Row(k);
            var sum = solution[k];
            for (var i = 0; i < k; i++)
            {
                sum -= row[i] * solution[i];
            }
            solution[k] = held[k] ? 0 : sum / row[k];
        }
        return true;
    }
}
