namespace TagPS.Estimation;

/// <summary>
/// Finds the step at which the sampler accepts a given share of its points, by dual averaging (Hoffman and Gelman
/// 2014).
/// </summary>
internal sealed class StepSize(double first, double target)
{
    /// <summary>Larger than theirs, because the first guess is good and the warm-up short.</summary>
    private const double Steadiness = 0.1;
    private const double Delay = 10,
        Forgetting = 0.75;

    private readonly double anchor = Math.Log(first);
    private double shortfall;
    private int moves;

    /// <summary>The step to try next.</summary>
    public double Trial { get; private set; } = first;

    /// <summary>The step to keep.</summary>
    public double Best { get; private set; } = first;

    public void Learn(double acceptance)
    {
        moves++;
        shortfall += (target - acceptance - shortfall) / (moves + Delay);
        Trial = Math.Exp(anchor - (Math.Sqrt(moves) * shortfall / Steadiness));
        Best *= Math.Pow(Trial / Best, Math.Pow(moves, -Forgetting));
    }
}
