using MathNet.Numerics.LinearAlgebra;
using TagPS.Models;

namespace TagPS.Estimation;

/// <summary>A top of the posterior, on the scales that the sampler uses.</summary>
/// <param name="Coordinates">For each parameter; null for a random effect.</param>
/// <param name="Free">Each parameter's coordinate. A random effect is its own.</param>
/// <param name="LogMass">Of the normal distribution that fits there.</param>
/// <param name="Precision">The curvature there, without what the random effects have from their SDs.</param>
internal sealed record PosteriorMode(
    Coordinate?[] Coordinates,
    double[] Free,
    double[] Point,
    double LogMass,
    SquareMatrix Precision
);

/// <summary>
/// Finds roughly where the posterior lies, by Fisher scoring. The joint density of random effects rises without end as
/// their SD goes to 0, so each SD is moved to the top of its own marginal density instead (MacKay 1992).
/// </summary>
internal sealed class ModeFinder
{
    private const int MostIterations = 60,
        MostStarts = 6;
    private const double FirstSD = 0.4,
        LongestStep = 2,
        LeastCurvature = 0.05;

    /// <summary>
    /// A narrow margin, in posterior SDs. It leaves a parameter on its own scale wherever the data keep it off the
    /// edge.
    /// </summary>
    private const double MarginInSDs = 0.5;

    /// <summary>A second top counts if the log of its mass is within this of the greatest.</summary>
    private const double TellingMass = 3;

    /// <summary>About how many nanoseconds may go on further starts.</summary>
    private const double Budget = 2e8;

    private readonly Plan plan;
    private readonly Likelihood likelihood;
    private readonly StartingValues starts;
    private readonly RandomEffects[] terms;

    /// <summary>For each parameter; null for a random effect.</summary>
    private readonly Coordinate?[] coordinates;
    private readonly bool[] isClimbed;
    private readonly Sweep sweep;
    private readonly SquareMatrix precision,
        covariance;
    private readonly double[] point,
        slopes,
        gradient;

    private ModeFinder(Plan plan, double[] counts, ParameterPrior[] priors)
    {
        var size = plan.Parameters.Length;
        this.plan = plan;
        terms = plan.Paths.Design.RandomEffects;
        likelihood = new Likelihood(plan);
        starts = new StartingValues(plan);
        likelihood.Load(counts);
        starts.Load(counts);
        coordinates = new Coordinate?[size];
        Array.ForEach(priors, prior => coordinates[prior.Quantity.FreeIndex] = new Coordinate(prior));
        isClimbed = Array.ConvertAll(plan.Parameters, parameter => parameter.Role != ParameterRole.SD);
        sweep = new Sweep(size);
        precision = new SquareMatrix(size);
        covariance = new SquareMatrix(size);
        point = new double[size];
        slopes = new double[size];
        gradient = new double[size];
    }

    /// <returns>
    /// The greatest top, in coordinates with wide margins and with narrow ones, and the points of the other tops that
    /// have nearly its mass.
    /// </returns>
    public static (PosteriorMode[] Top, double[][] Rivals) Find(
        Plan plan,
        double[] counts,
        ParameterPrior[] priors,
        CancellationToken cancellation
    )
    {
        var finder = new ModeFinder(plan, counts, priors);
        var attempts = (int)Math.Clamp(Budget / (MostIterations * plan.IterationCost), 1, MostStarts);
        var modes = Enumerable
            .Range(0, attempts)
            .Select(finder.Start)
            .OfType<double[]>()
            .Select(free => finder.Climb(free, cancellation))
            .ToList();
        var top = modes.MaxBy(mode => mode.LogMass)
            ?? throw new TagPSException(
                "ImpossibleRates",
                $"Within its priors and known rates, {plan.Model.Name} would return more tags than were released. "
                    + "Widen the priors, or lower the known rates."
            );
        double[][] rivals =
        [
            .. modes.Where(mode => mode != top && mode.LogMass > top.LogMass - TellingMass).Select(mode => mode.Point),
        ];
        return ([top, finder.Climb(finder.FitMargins(top), cancellation)], rivals);
    }

    private static double Curvature(Coordinate coordinate, double free, double pull)
    {
        const double Nudge = 1e-4;
        var below = coordinate.At(free - Nudge);
        var above = coordinate.At(free + Nudge);
        return Math.Max(
            (below.LogPriorSlope - above.LogPriorSlope + (pull * (below.Slope - above.Slope))) / (2 * Nudge),
            LeastCurvature
        );
    }

    private double[]? Start(int attempt)
    {
        var values = new double[point.Length];
        for (var shrink = 1.0; shrink > 1e-6; shrink /= 2)
        {
            starts.Fill(values, attempt, shrink);
            double[] free = [.. values.Select((value, i) => coordinates[i]?.Of(isClimbed[i] ? value : FirstSD) ?? 0)];
            if (double.IsFinite(HeightAt(free)))
            {
                return free;
            }
        }

        return null;
    }

    /// <summary>Gives each coordinate a margin to suit its posterior SD.</summary>
    /// <returns>The top in the new coordinates.</returns>
    private double[] FitMargins(PosteriorMode top)
    {
        HeightAt(top.Free);
        Differentiate(top.Free);
        Solve();
        for (var i = 0; i < point.Length; i++)
        {
            var margin = sweep.Swept[i] ? MarginInSDs * slopes[i] * Math.Sqrt(covariance[i, i]) : point[i];
            coordinates[i] = coordinates[i]?.WithMargin(margin);
        }

        return [.. point.Select((value, i) => coordinates[i]?.Of(value) ?? value)];
    }

    private PosteriorMode Climb(double[] free, CancellationToken cancellation)
    {
        var isSettled = false;
        for (var iteration = 0; iteration < (plan.Model.MaxIterations ?? MostIterations) && !isSettled; iteration++)
        {
            cancellation.ThrowIfCancellationRequested();
            var height = HeightAt(free);
            Differentiate(free);
            var step = Solve();
            var gain = Advance(free, step, height);

            // Until the effects have nearly arrived, their spread says nothing of their SD.
            isSettled = gain < 10 && MoveSDs(free) < 0.05 && gain < 0.01;
        }

        var top = HeightAt(free);
        Differentiate(free);
        var own = new SquareMatrix(free.Length);
        precision.CopyTo(own);
        AddRandomPriors();
        var logDeterminant = CreateMatrix
            .Dense(free.Length, free.Length, (i, j) => precision[i, j])
            .Cholesky()
            .DeterminantLn;
        var logMass =
            top - (0.5 * logDeterminant) - terms.Sum(term => term.Effects.Length * Math.Log(term.SDAt(point)));
        return new PosteriorMode([.. coordinates], free, [.. point], logMass, own);
    }

    private double HeightAt(double[] free)
    {
        double height = 0;
        for (var i = 0; i < free.Length; i++)
        {
            var at = coordinates[i]?.At(free[i]) ?? new Located(free[i], 1, 0, 0);
            point[i] = at.Value;
            slopes[i] = at.Slope;
            gradient[i] = at.LogPriorSlope;
            height += at.LogPrior + Math.Log(at.Slope);
        }

        height -= terms.Sum(term => 0.5 * term.Effects.Sum(effect => Math.Pow(point[effect] / term.SDAt(point), 2)));
        return height + likelihood.Evaluate(point);
    }

    /// <summary>At the point whose height was last found.</summary>
    private void Differentiate(double[] free)
    {
        likelihood.Differentiate(InformationKind.Expected);
        for (var i = 0; i < free.Length; i++)
        {
            for (var j = 0; j < free.Length; j++)
            {
                precision[i, j] = likelihood.Information[i, j] * slopes[i] * slopes[j];
            }

            precision[i, i] *= 1 + 1e-10;
            precision[i, i] += coordinates[i] is { } coordinate
                ? Curvature(coordinate, free[i], likelihood.Gradient[i])
                : 0;
            gradient[i] += likelihood.Gradient[i] * slopes[i];
        }
    }

    private void AddRandomPriors()
    {
        foreach (var term in terms)
        {
            var weight = Math.Pow(term.SDAt(point), -2);
            foreach (var effect in term.Effects)
            {
                precision[effect, effect] += weight;
                gradient[effect] -= weight * point[effect];
            }
        }
    }

    private double[] Solve()
    {
        AddRandomPriors();
        sweep.Run(precision, isClimbed, 1e-15, 0);
        sweep.Invert(covariance);
        return [.. gradient.Select((_, i) => Vectors.Dot(covariance.Row(i), gradient))];
    }

    /// <summary>Takes as much of a step as rises, and gives the rise.</summary>
    private double Advance(double[] free, double[] step, double height)
    {
        var fraction = Math.Min(1, LongestStep / step.Max(Math.Abs));
        for (var halving = 0; halving < 12; halving++, fraction /= 2)
        {
            double[] trial = [.. free.Select((value, i) => value + (fraction * step[i]))];
            if (HeightAt(trial) - height is >= 0 and var gain)
            {
                trial.CopyTo(free, 0);
                return gain;
            }
        }

        HeightAt(free);
        return 0;
    }

    /// <returns>The longest move.</returns>
    private double MoveSDs(double[] free)
    {
        double longest = 0;
        foreach (var term in terms.Where(term => term.SD >= 0))
        {
            var coordinate = coordinates[term.SD]!;
            var at = coordinate.At(free[term.SD]);
            var variance = at.Value * at.Value;
            var alongLog = at.Slope / at.Value;
            var spread = term.Effects.Sum(effect => point[effect] * point[effect]) / variance;
            var determined = term.Effects.Sum(effect => 1 - (covariance[effect, effect] / variance));
            var slope = ((spread - determined) * alongLog) + at.LogPriorSlope;
            var curvature = ((spread + determined) * alongLog * alongLog) + Curvature(coordinate, free[term.SD], 0);
            var move = Math.Clamp(slope / curvature, -1, 1);
            free[term.SD] += move;
            longest = Math.Max(longest, Math.Abs(move));
        }

        return longest;
    }
}
