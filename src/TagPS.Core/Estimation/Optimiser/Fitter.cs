using TagPS.Models;

namespace TagPS.Estimation;

/// <summary>Fits one plan to one set of data after another, on one thread, without allocating.</summary>
internal sealed class Fitter
{
    private const int DefaultIterations = 500;

    /// <summary>
    /// An ordinary fit takes about five iterations. One that takes more than this may have several tops.
    /// </summary>
    private const int EasyIterations = 12;

    /// <summary>A hard fit is left alone once this many starts in a row have found nothing higher.</summary>
    private const int FruitlessStarts = 6;

    private const int MostStarts = 30;
    private const double LastBarrier = 1e-6;

    private readonly Plan plan;
    private readonly Maximiser maximiser;
    private readonly StartingValues starts;
    private readonly double[] trial;

    /// <summary>A rising and a falling trend can each be a top, however quickly the first is found.</summary>
    private readonly bool hasTrend;

    public Fitter(Plan plan)
    {
        this.plan = plan;
        Likelihood = new Likelihood(plan);
        Uncertainty = new Uncertainty(plan, Likelihood);
        maximiser = new Maximiser(Likelihood, plan.Parameters);
        starts = new StartingValues(plan);
        Point = new double[plan.Parameters.Length];
        trial = new double[plan.Parameters.Length];
        hasTrend = Array.Exists(plan.Parameters, parameter => parameter.Role == ParameterRole.Slope);
    }

    public Likelihood Likelihood { get; }

    public Uncertainty Uncertainty { get; }

    public double[] Point { get; }

    public double LogLikelihood { get; private set; }

    public int Iterations { get; private set; }

    public bool Converged { get; private set; }

    /// <summary>
    /// When every tag of a cohort came back, nothing in the likelihood keeps its probabilities from adding up to more
    /// than 1. A fading barrier does, and lets the climb slide along that edge. Instantaneous rates in their usual
    /// range need none.
    /// </summary>
    private bool NeedsBarrier =>
        Likelihood.IsExhausted && (plan.Model.Family.CanReturnTooMany || plan.Model.Bound is not null);

    /// <summary>Finds the maximum and, if that succeeds, the standard errors.</summary>
    public bool Fit(ReadOnlySpan<double> data, CancellationToken cancellation)
    {
        Likelihood.Load(data);
        starts.Load(data);
        Converged = false;
        LogLikelihood = double.NegativeInfinity;
        Iterations = 0;
        for (
            int attempt = 0, lastGain = 0;
            attempt < MostStarts && (!Converged || attempt <= lastGain + FruitlessStarts);
            attempt++
        )
        {
            for (var shrink = 1.0; shrink > 1e-6; shrink /= 2)
            {
                starts.Fill(trial, attempt, shrink);
                if (Climb(trial, cancellation) is var converged && double.IsFinite(maximiser.Value))
                {
                    lastGain = Keep(converged) ? attempt : lastGain;
                    break;
                }
            }
            if (
                attempt == 0
                && Converged
                && !hasTrend
                && Iterations <= EasyIterations
                && Uncertainty.TryOrdinary(Point)
            )
            {
                return true;
            }
        }
        if (Converged)
        {
            Uncertainty.Compute(Point);
        }
        return Converged;
    }

    /// <summary>Takes a point as the answer without searching, as for a saved fit or a scenario's truth.</summary>
    public void Adopt(ReadOnlySpan<double> data, ReadOnlySpan<double> point, bool converged)
    {
        Likelihood.Load(data);
        Likelihood.Barrier = NeedsBarrier ? LastBarrier : 0;
        point.CopyTo(Point);
        Converged = converged;
        LogLikelihood = Likelihood.Evaluate(Point);
        if (converged)
        {
            Uncertainty.Compute(Point);
        }
    }

    /// <summary>
    /// Climbs from one point with the data last loaded, and leaves the likelihood evaluated where it stops.
    /// </summary>
    public bool Climb(Span<double> point, CancellationToken cancellation)
    {
        var mostIterations = plan.Model.MaxIterations ?? DefaultIterations;
        Likelihood.Barrier = 0;
        if (!NeedsBarrier)
        {
            return maximiser.Climb(point, mostIterations, cancellation);
        }
        var converged = false;
        for (var barrier = 1.0; barrier > LastBarrier / 2; barrier /= 10)
        {
            Likelihood.Barrier = barrier;
            converged = maximiser.Climb(point, mostIterations, cancellation);
        }
        return converged;
    }

    /// <summary>Keeps the trial if it is clearly higher, or as high and the first to converge.</summary>
    private bool Keep(bool converged)
    {
        const double Clearly = 1e-5;
        var gain = maximiser.Value - LogLikelihood;
        var needed = (converged, Converged) switch
        {
            (true, false) => -10 * Clearly,
            (false, true) => 10 * Clearly,
            _ => Clearly,
        };
        if (gain <= needed)
        {
            return false;
        }
        trial.CopyTo(Point, 0);
        Converged = converged;
        LogLikelihood = maximiser.Value;
        Iterations = maximiser.Iterations;
        return true;
    }
}
