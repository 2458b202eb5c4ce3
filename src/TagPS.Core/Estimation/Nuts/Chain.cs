namespace TagPS.Estimation;

/// <summary>How the chains of one run are tuned.</summary>
/// <param name="Acceptance">The share of points to accept. A higher one takes shorter steps.</param>
/// <param name="Thinning">The moves from one kept draw to the next.</param>
internal sealed record Tuning(int WarmUp, double Acceptance, bool LearnsCorrelations, int Thinning = 1);

/// <summary>Takes a draw's position, and its number in the chain from 0.</summary>
internal delegate void DrawKeeper(int draw, ReadOnlySpan<double> position);

/// <summary>
/// One Markov chain over a density that is roughly standard normal: its start, its warm-up and its draws.
/// </summary>
internal sealed class Chain
{
    /// <summary>Chains start this many standard deviations apart, so that R-hat can tell if they never meet.</summary>
    private const double StartingSpread = 2;

    /// <summary>Fewer draws than this teach the metric nothing.</summary>
    private const int LeastLesson = 15;

    /// <summary>
    /// The shares of the warm-up after which the chain has reached the bulk, and after which the metric changes.
    /// </summary>
    private static readonly double[] Stages = [0.12, 0.32, 0.7];

    private readonly Tuning tuning;
    private readonly Metric metric;
    private readonly Trajectory trajectory;
    private readonly Action onMove;

    /// <param name="number">With the seed, it settles every random choice.</param>
    /// <param name="onMove">Called after each move.</param>
    public Chain(ILogDensity density, Tuning tuning, int seed, int number, Action onMove)
    {
        this.tuning = tuning;
        this.onMove = onMove;
        metric = new Metric(density, tuning.LearnsCorrelations);
        trajectory = new Trajectory(metric, new RandomStream(seed, 2L * number));
        Start(new RandomStream(seed, (2L * number) + 1));
    }

    /// <summary>After warm-up.</summary>
    public int Divergences { get; private set; }

    /// <summary>Warm-up included.</summary>
    public long Steps { get; private set; }

    public void Run(int draws, DrawKeeper keep)
    {
        var step = WarmUp();
        for (var draw = 0; draw < draws; draw++)
        {
            var diverged = false;
            for (var move = 0; move < tuning.Thinning; move++)
            {
                Move(step);
                diverged |= trajectory.Diverged;
            }

            Divergences += diverged ? 1 : 0;
            keep(draw, metric.Outer(trajectory.Position));
        }
    }

    private void Start(RandomStream random)
    {
        var position = new double[metric.Size];
        random.FillNormal(position);
        var spread = StartingSpread;
        while (!trajectory.StartAt(Array.ConvertAll(position, value => spread * value)) && spread > 1e-9)
        {
            spread /= 2;
        }
    }

    /// <returns>The step size.</returns>
    private double WarmUp()
    {
        var ends = Array.ConvertAll(Stages, share => (int)(share * tuning.WarmUp));
        var step = new StepSize(Math.Pow(metric.Size, -0.25), tuning.Acceptance);
        for (int move = 1, observed = 0; move <= tuning.WarmUp; move++)
        {
            Move(step.Trial);
            step.Learn(trajectory.Acceptance);
            if (move > ends[0] && move <= ends[^1])
            {
                metric.Observe(trajectory.Position, trajectory.Gradient);
                observed++;
            }

            if (observed >= LeastLesson && ends.Contains(move))
            {
                trajectory.StartAt(metric.Learn(trajectory.Position));
                step = new StepSize(step.Best, tuning.Acceptance);
                observed = 0;
            }
        }

        return step.Best;
    }

    private void Move(double step)
    {
        trajectory.Move(step);
        Steps += trajectory.Steps;
        onMove();
    }
}
