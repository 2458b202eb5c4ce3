using TagPS.Data;
using TagPS.Estimation;
using TagPS.Models;

namespace TagPS.Simulation;

public sealed record SimulationOptions
{
    public int Replicates { get; init; } = 1000;

    /// <summary>A replicate depends only on this and on its number.</summary>
    public int Seed { get; init; } = 1;

    public long FirstReplicate { get; init; } = 1;

    /// <summary>The most threads to use. Results do not depend on it.</summary>
    public int ThrottleLimit { get; init; } = Environment.ProcessorCount;

    internal void Check() =>
        ModelChecks.Require(
            Replicates > 0 && FirstReplicate > 0 && ThrottleLimit > 0,
            "-Replicates, -FirstReplicate and -ThrottleLimit must each be 1 or more."
        );
}

/// <summary>Draws data from a scenario again and again, and fits models to each draw.</summary>
public sealed class Simulator
{
    private readonly TagScenario scenario;
    private readonly Candidate[] candidates;

    internal Simulator(TagScenario given, IReadOnlyList<TagModel>? models, SimulationOptions options, Work work)
    {
        options.Check();
        (scenario, candidates) = Candidate.Prepare(given, models, work);
        Options = options;
        // Likelihoods can be compared only on the same tabulation.
        var rivals = candidates
            .GroupBy(candidate =>
                (candidate.Plan.Paths.Data.PartsPerYear, candidate.Plan.DataLength - candidate.Plan.Outside.Length)
            )
            .MaxBy(group => group.Count())!
            .ToList();
        var releases = string.Join("; ", scenario.Design.Releases.Select(cohort => $"{cohort}: {cohort.Tagged}"));
        var truth =
            $"{scenario.Truth.Kind} {scenario.Truth.Settings}; {scenario.Design.PartsPerYear} a year; {releases}";
        var version = scenario.HasRandomEffects ? SimulationLayout.WithOwnTruths : 1;
        Layout = new SimulationLayout(version, scenario.Name, truth, Array.ConvertAll(candidates, LayoutOf));

        ModelLayout LayoutOf(Candidate candidate)
        {
            var competes = rivals.Count > 1 && rivals.Contains(candidate);
            return new ModelLayout(candidate.Name, candidate.Plan.Model.Settings, competes, candidate.Targets);
        }
    }

    internal SimulationOptions Options { get; }

    internal SimulationLayout Layout { get; }

    /// <summary>A summary for each model and quantity, and for the model that AIC selects among several.</summary>
    /// <param name="models">If left out, the scenario's <see cref="TagScenario.DefaultModel"/>.</param>
    public static IReadOnlyList<SimulationSummary> Run(
        TagScenario scenario,
        IReadOnlyList<TagModel>? models = null,
        SimulationOptions? options = null,
        Work? work = null
    )
    {
        work ??= Work.Quiet;
        var simulator = new Simulator(scenario, models, options ?? new SimulationOptions(), work);
        var summary = new SummaryBuilder(simulator.Layout);
        foreach (var results in simulator.Replicates(work))
        {
            summary.Add(results.Span);
        }
        return summary.Build($"{simulator.Options.Seed}", work);
    }

    /// <summary>The data of each replicate, exactly as <see cref="Run"/> would fit them.</summary>
    public static IEnumerable<(RecoveryMatrix Data, IReadOnlyList<int> PlantedReturned)> Draw(
        TagScenario scenario,
        SimulationOptions options
    )
    {
        options.Check();
        var plan = scenario.Plan;
        var counts = new double[plan.DataLength];
        var planted = plan.Components.OfType<PlantedTags>().SingleOrDefault();
        var sampler = new ScenarioSampler(scenario);
        for (var number = options.FirstReplicate; number < options.FirstReplicate + options.Replicates; number++)
        {
            sampler.Draw(options.Seed, number, counts);
            var returned = planted?.AsSetting(counts) ?? new int[scenario.Truth.PlantedTags?.Count ?? 0];
            yield return (scenario.Design.WithCells($"Simulated replicate {number}", counts), returned.ToReadOnly());
        }
    }

    /// <summary>The truth's outside estimates as one replicate draws them, by the name of their setting.</summary>
    internal static IEnumerable<(string Setting, Rate Rate)> DrawOutside(TagScenario scenario, int seed, long number)
    {
        var outside = scenario.Plan.Outside;
        var data = new double[scenario.Plan.DataLength];
        var dice = new ReplicateDice(seed, number);
        outside.CreateReplicator(scenario.Predicted).Draw(ref dice, data);
        var measured = ModelSettings.Rates.Where(rate => rate.Get(scenario.Truth)?.OutsideEstimates.Any() == true);
        return measured.Select(rate => (rate.Kind.Word, rate.Get(scenario.Truth)!.WithOutside(Drawn)));

        OutsideEstimate Drawn(OutsideEstimate stated)
        {
            var k = Array.FindIndex(outside.Measured, row => outside.Of(row) == stated);
            if (k < 0)
            {
                return stated;
            }
            var value = Math.Clamp(data[outside.Start + k], 0, outside.Measured[k].Kind.Highest);
            return new OutsideEstimate(value, stated.Error);
        }
    }

    internal IEnumerable<ReadOnlyMemory<double>> Replicates(Work work) =>
        ReplicateRunner.Run(
            CreateWorker,
            Layout.Start(candidates.Length),
            Options.FirstReplicate,
            Options.Replicates,
            Options.ThrottleLimit,
            work
        );

    /// <param name="ownTruth">Holds the replicate's own true rates, if it has its own.</param>
    private void Record(Candidate candidate, Fitter fitter, TapeEvaluator? ownTruth, Span<double> results)
    {
        results[0] = fitter.Converged ? 1 : 0;
        results[1..].Fill(double.NaN);
        for (var t = 0; t < candidate.Reported.Length && fitter.Converged; t++)
        {
            var (value, error, _) = fitter.Uncertainty.Of(candidate.Reported[t]);
            var own = results[(1 + (t * Layout.ValuesPerTarget))..];
            var target = candidate.Targets[t].Truth;
            if (ownTruth is not null && target is not null)
            {
                target = own[3] = ownTruth.Values[candidate.Truth.QuantitySlots[t]];
            }

            own[0] = double.IsFinite(value) ? value : double.NaN;
            own[1] = error;
            own[2] = fitter.Uncertainty.RestsOnCeiling(candidate.Reported[t]) ? 0 : double.NaN;
            if (!double.IsNaN(error) && target is { } truth)
            {
                var (lower, upper) = WaldInterval.Of(candidate.Plan.Quantities[candidate.Reported[t]], value, error);
                own[2] = lower <= truth && truth <= upper ? 1 : 0;
            }
        }
    }

    private Replicate CreateWorker()
    {
        var counts = new double[scenario.Plan.DataLength];
        var sampler = new ScenarioSampler(scenario);
        var truths = Array.ConvertAll(candidates, candidate =>
            Layout.HasOwnTruths ? new TapeEvaluator(candidate.Truth.Tape) : null
        );
        var fitters = Array.ConvertAll(candidates, candidate => new Fitter(candidate.Plan));
        var buffers = Array.ConvertAll(candidates, candidate => new double[candidate.Plan.DataLength]);
        var starts = Enumerable.Range(0, candidates.Length + 1).Select(Layout.Start).ToArray();
        return (number, results, cancellation) =>
        {
            sampler.Draw(Options.Seed, number, counts);
            var selected = double.NaN;
            var least = double.PositiveInfinity;
            var allConverged = true;
            for (var m = 0; m < candidates.Length; m++)
            {
                var data = candidates[m].Tabulate(counts, buffers[m]);
                candidates[m].DrawOutside(Options.Seed, number, data);
                fitters[m].Fit(data, cancellation);
                truths[m]?.Evaluate(sampler.Point, candidates[m].Truth.Tape.Slots);
                Record(candidates[m], fitters[m], truths[m], results[starts[m]..starts[m + 1]]);
                if (Layout.Models[m].Competes)
                {
                    var halfAic =
                        candidates[m].Plan.Structure.Rank
                        - candidates[m].Plan.Outside.Length
                        - fitters[m].LogLikelihood;
                    if (halfAic < least - 1e-7)
                    {
                        selected = m;
                        least = halfAic;
                    }
                    allConverged &= fitters[m].Converged;
                }
            }
            results[0] = allConverged ? selected : double.NaN;
        };
    }
}
