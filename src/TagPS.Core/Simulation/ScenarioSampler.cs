using TagPS.Estimation;
using TagPS.Models;

namespace TagPS.Simulation;

/// <summary>
/// Draws a scenario's data. If its truth has random effects, each replicate first draws its own. One instance serves
/// one thread.
/// </summary>
internal sealed class ScenarioSampler(TagScenario scenario)
{
    private const int MostTries = 100;

    private readonly Plan plan = scenario.Plan;
    private readonly Likelihood? likelihood = scenario.HasRandomEffects ? new Likelihood(scenario.Plan) : null;
    private readonly double[] predicted = [.. scenario.Predicted];
    private DataSampler sampler = new(scenario.Plan, scenario.Predicted);

    /// <summary>The truth of the replicate last drawn.</summary>
    public double[] Point { get; } = [.. scenario.Point];

    public void Draw(int seed, long replicate, Span<double> data)
    {
        if (likelihood is not null)
        {
            // The seed is changed so that this stream is not that of the counts.
            DrawEffects(likelihood, new RandomStream(~seed, replicate));
            likelihood.Predict(predicted);
            sampler = new DataSampler(plan, predicted);
        }

        sampler.Draw(seed, replicate, data);
    }

    /// <summary>Finite rates can add up to more than 1. Effects that make them do so are drawn again.</summary>
    private void DrawEffects(Likelihood truth, RandomStream random)
    {
        for (var tries = 1; ; tries++)
        {
            foreach (var term in plan.Paths.Design.RandomEffects)
            {
                var standard = new double[term.Effects.Length];
                random.FillNormal(standard);
                foreach (var (effect, value) in term.Effects.Zip(standard))
                {
                    Point[effect] = value * term.SDAt(Point);
                }
            }

            if (double.IsFinite(truth.Evaluate(Point)))
            {
                return;
            }

            ModelChecks.Require(
                tries < MostTries,
                $"The random effects of {scenario.Name} nearly always return more tags than are released. "
                    + "Lower their SD, or the rates.",
                "ImpossibleRates"
            );
        }
    }
}
