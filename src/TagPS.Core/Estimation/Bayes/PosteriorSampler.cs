using TagPS.Models;

namespace TagPS.Estimation;

/// <summary>Runs the chains, and runs them again with more care for as long as that might make them converge.</summary>
internal sealed class PosteriorSampler
{
    private const int UsualWarmUp = 150;

    /// <summary>
    /// Beyond these numbers of parameters, correlations cost more to learn than they save: at first, and in a run that
    /// needs care.
    /// </summary>
    private const int MostCorrelated = 30,
        MostCorrelatedWithCare = 120;

    /// <summary>
    /// A run with fewer draws than this is a trial. It is not made longer to reach the effective size that convergence
    /// needs.
    /// </summary>
    private const int LeastDrawsToThin = 2000;
    private const int MostThinning = 16;

    /// <summary>
    /// About how many nanoseconds a further run may take. It goes by the steps and not by the clock, so that a seed
    /// settles the result.
    /// </summary>
    private const double Budget = 4e10;

    private static readonly double[] Acceptances = [0.8, 0.95, 0.99];

    private readonly Plan plan;
    private readonly double[] counts;
    private readonly BayesOptions options;
    private readonly Work work;
    private readonly double[][] rivalModes;
    private readonly NormalApproximation approximation;

    /// <summary>The leapfrog steps of the last run.</summary>
    private long steps;

    public PosteriorSampler(Plan plan, double[] counts, ParameterPrior[] priors, BayesOptions options, Work work)
    {
        this.plan = plan;
        this.counts = counts;
        this.options = options;
        this.work = work;
        (var modes, rivalModes) = ModeFinder.Find(plan, counts, priors, work.Cancellation);

        // Wide margins straighten a ridge along which rates multiply, and narrow ones a ridge along which they add.
        approximation = modes
            .Select(mode => new NormalApproximation(plan, mode))
            .MinBy(each => Roughness(new Posterior(plan, counts, each)))!;
    }

    private int Size => plan.Parameters.Length;

    /// <summary>About how many nanoseconds a leapfrog step takes.</summary>
    private double StepCost => 200 + (10.0 * plan.LikelihoodSlots) + (3.0 * plan.Links) + (0.2 * Size * Size);

    public Posterior CreatePosterior() => new(plan, counts, approximation);

    public PosteriorSummary Sample()
    {
        var summary = Run(new Tuning(options.WarmUp ?? UsualWarmUp, Acceptances[0], Size <= MostCorrelated));
        while (!summary.Converged && WithMoreCare(summary) is { } tuning && Cost(tuning, summary.Draws.Tuning) < Budget)
        {
            var change = tuning.Thinning > summary.Draws.Tuning.Thinning ? "longer chains" : "shorter steps";
            work.Detail?.Invoke($"{plan.Model.Name} has not converged yet. Sampling again, with {change}.");
            summary = Run(tuning);
        }

        return summary;
    }

    /// <summary>
    /// How far a density's gradient is from that of the standard normal, at points drawn from the normal.
    /// </summary>
    private static double Roughness(Posterior posterior)
    {
        const int Points = 100;
        const double Worst = 1e12;
        var random = new RandomStream(0, 0);
        var position = new double[posterior.Size];
        var gradient = new double[posterior.Size];
        double sum = 0;
        for (var trial = 0; trial < Points; trial++)
        {
            random.FillNormal(position);
            var error = double.IsFinite(posterior.Evaluate(position, gradient))
                ? position.Zip(gradient, (z, slope) => (z + slope) * (z + slope)).Sum()
                : Worst;
            sum += Math.Log(1 + (error < Worst ? error : Worst));
        }

        return sum;
    }

    /// <summary>Null if nothing is left to try.</summary>
    private Tuning? WithMoreCare(PosteriorSummary failed)
    {
        var last = failed.Draws.Tuning;
        var careful = last with
        {
            WarmUp = options.WarmUp ?? 1000,
            LearnsCorrelations = Size <= MostCorrelatedWithCare,
        };
        var nextAcceptance = Array.Find(Acceptances, each => each > last.Acceptance);
        var shorterSteps = last.Acceptance < Acceptances[^1] ? careful with { Acceptance = nextAcceptance } : null;
        if (failed.Draws.HasTooManyDivergences)
        {
            return shorterSteps;
        }

        if (failed.Unmixed.Length == 0 || failed.Draws.Count < LeastDrawsToThin || last.Thinning == MostThinning)
        {
            return null;
        }

        // A chain that sticks in a narrow place is freed by shorter steps, and one that wanders needs more of them.
        return (last.Acceptance == Acceptances[0] ? shorterSteps! : careful) with
        {
            Thinning = Math.Min(MostThinning, last.Thinning == 1 ? 2 : 3 * last.Thinning),
        };
    }

    private long Moves(Tuning tuning) => options.Chains * (tuning.WarmUp + ((long)tuning.Thinning * options.Draws));

    private double Cost(Tuning next, Tuning last) =>
        StepCost * steps * Moves(next) / Moves(last) * (next.Acceptance > last.Acceptance ? 2 : 1);

    private PosteriorSummary Run(Tuning tuning)
    {
        var byParameter = Array.ConvertAll(plan.Parameters, _ => new double[options.Chains * options.Draws]);
        var outcomes = new (int Divergences, long Steps)[options.Chains];
        Threads.Run(options.Chains, options.ThrottleLimit, Moves(tuning), work, (number, tick) =>
        {
            var posterior = CreatePosterior();
            var chain = new Chain(posterior, tuning, options.Seed, number, tick);
            chain.Run(options.Draws, (draw, position) =>
            {
                var point = posterior.PointAt(position);
                for (var i = 0; i < point.Length; i++)
                {
                    byParameter[i][(number * options.Draws) + draw] = point[i];
                }
            });
            outcomes[number] = (chain.Divergences, chain.Steps);
        });

        steps = outcomes.Sum(outcome => outcome.Steps);
        var isModeUnvisited = Array.Exists(rivalModes, mode => IsUnvisited(mode, byParameter));
        var draws = new PosteriorDraws(
            options.Chains,
            byParameter,
            tuning,
            outcomes.Sum(outcome => outcome.Divergences),
            isModeUnvisited
        );
        return new PosteriorSummary(plan, draws, options.ThrottleLimit, work);
    }

    private bool IsUnvisited(double[] mode, double[][] byParameter)
    {
        return byParameter[0].Length >= Mixing.LeastEss && Enumerable.Range(0, Size).Any(LiesOutsideDraws);

        bool LiesOutsideDraws(int i) =>
            plan.Parameters[i].Role != ParameterRole.RandomEffect
            && (mode[i] < byParameter[i].Min() || mode[i] > byParameter[i].Max());
    }
}
