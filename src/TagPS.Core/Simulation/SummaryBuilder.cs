namespace TagPS.Simulation;

/// <summary>Running totals over replicates, in constant memory.</summary>
internal sealed class SummaryBuilder
{
    private readonly SimulationLayout layout;
    private readonly int[] starts;
    private readonly Estimator[] models;

    /// <summary>Follows, in whichever model AIC picked, the targets that all its rivals share.</summary>
    private readonly Estimator selected;
    private readonly int[][] sharedTargets;

    /// <summary>For each of those, where the results of a target of just that name start.</summary>
    private readonly int[] sharedStarts;
    private long replicates;

    public SummaryBuilder(SimulationLayout layout)
    {
        this.layout = layout;
        starts = [.. layout.Models.Select((_, m) => layout.Start(m))];
        models = Array.ConvertAll(layout.Models, model => new Estimator(model.Name, model.Targets));
        var rivals = Array.FindAll(layout.Models, model => model.Competes);
        var shared = rivals
            .SelectMany(model => model.Targets)
            .DistinctBy(target => target.Name)
            .Where(target => rivals.All(rival => rival.Targets.Any(other => other.Covers(target))))
            .ToArray();
        selected = new Estimator("AIC-selected", shared);
        sharedTargets = Array.ConvertAll(layout.Models, model =>
            Array.ConvertAll(shared, target => Array.FindIndex(model.Targets, other => other.Covers(target)))
        );
        sharedStarts = Array.ConvertAll(shared, target =>
            layout
                .Models.SelectMany(
                    (model, m) =>
                        model.Targets.Select(
                            (other, t) => (other.Name, Start: starts[m] + 1 + (t * layout.ValuesPerTarget))
                        )
                )
                .First(other => other.Name == target.Name)
                .Start
        );
    }

    public void Add(ReadOnlySpan<double> results)
    {
        replicates++;
        for (var m = 0; m < models.Length; m++)
        {
            var own = results[(starts[m] + 1)..];
            var anyAtBound = false;
            for (var t = 0; t < models[m].Totals.Length; t++)
            {
                var result = own[(t * layout.ValuesPerTarget)..];
                anyAtBound |= models[m].Totals[t].Add(result, Departure(result, models[m].Targets[t]));
            }
            models[m].Count(converged: results[starts[m]] == 1, anyAtBound);
            if (results[0] == m)
            {
                models[m].Wins++;
                selected.Count(converged: true, anyAtBound);
                for (var t = 0; t < selected.Totals.Length; t++)
                {
                    selected
                        .Totals[t]
                        .Add(
                            own[(sharedTargets[m][t] * layout.ValuesPerTarget)..],
                            Departure(results[sharedStarts[t]..], selected.Targets[t])
                        );
                }
            }
        }
    }

    public IReadOnlyList<SimulationSummary> Build(string seeds, Work work)
    {
        foreach (var model in models.Where(model => model.Converged < replicates))
        {
            work.Warning?.Invoke(
                $"{model.Name} did not converge in {Words.Count(replicates - model.Converged)} of "
                    + $"{Words.Count(replicates, "replicate")} of {layout.Scenario}. See Failed."
            );
        }
        foreach (var model in models.Where(model => model.Totals.Any(totals => totals.AtCeiling > 0.01 * replicates)))
        {
            work.Warning?.Invoke(
                $"In up to {Words.Count(model.Totals.Max(totals => totals.AtCeiling))} of "
                    + $"{Words.Count(replicates, "replicate")} of {layout.Scenario}, "
                    + $"{model.Name} found no finite estimate of some rate. "
                    + "Those are counted in AtCeiling, and left out of the means, "
                    + "which are therefore too low for that rate."
            );
        }
        return models
            .Append(selected)
            .SelectMany((model, m) => model.Targets.Zip(model.Totals, (target, totals) => new SimulationSummary(
                            layout.Scenario,
                            model.Name,
                            target with
                            {
                                Truth = target.Truth + totals.MeanDeparture,
                            }
                        )
                        {
                            Mean = totals.Count > 0 ? totals.Mean + totals.MeanDeparture : null,
                            StandardDeviation =
                                totals.Count > 1 ? Math.Sqrt(totals.Squares / (totals.Count - 1)) : null,
                            MeanStandardError = totals.Errors > 0 ? totals.ErrorSum / totals.Errors : null,
                            Rmse =
                                totals.Count > 0 && target.Truth is { } truth
                                    ? Math.Sqrt((totals.Squares / totals.Count) + Math.Pow(totals.Mean - truth, 2))
                                    : null,
                            Coverage =
                                totals.Errors > 0
                                && target.Truth is not null
                                && (m < models.Length || SharesTruth(target))
                                    ? (double)totals.Covered / totals.Errors
                                    : null,
                            Replicates = replicates,
                            Settings =
                                $"{layout.Models.ElementAtOrDefault(m)?.Settings} -Seed {seeds}. Truth and releases: {layout.Truth}.".TrimStart(),
                            Failed = replicates - totals.Count - totals.AtCeiling,
                            AtCeiling = totals.AtCeiling,
                            CoverageOutOf = totals.Errors,
                            AtBound = totals.Count - totals.Errors,
                            FitsAtBound = model.FitsAtBound,
                            Selected =
                                m < models.Length && layout.Models[m].Competes ? (double)model.Wins / replicates : null,
                        }))
            .ToReadOnly();
    }

    /// <summary>
    /// How far a replicate's own truth lies from the target's. Estimates are summed without it, so that their spread is
    /// that of their errors.
    /// </summary>
    private double Departure(ReadOnlySpan<double> result, Target target) =>
        layout.HasOwnTruths && result[3] - target.Truth is { } gap and not double.NaN ? gap : 0;

    /// <summary>
    /// A constant's interval was checked against the truth's mean, which says nothing of a year whose truth is another.
    /// </summary>
    private bool SharesTruth(Target target) =>
        layout
            .Models.Where(model => model.Competes)
            .All(model =>
                model.Targets.Any(other => other.Covers(target) && Math.Abs((other.Truth - target.Truth) ?? 1) < 1e-12)
            );

    private sealed class Estimator(string name, Target[] targets)
    {
        public string Name => name;

        public Target[] Targets => targets;

        public Totals[] Totals { get; } = new Totals[targets.Length];

        public long Converged { get; private set; }

        public long FitsAtBound { get; private set; }

        public long Wins { get; set; }

        public void Count(bool converged, bool anyAtBound)
        {
            Converged = Converged + (converged ? 1 : 0);
            FitsAtBound = FitsAtBound + (anyAtBound ? 1 : 0);
        }
    }

    /// <summary>
    /// Welford's running mean and sum of squares, with the errors and intervals that came with the estimates.
    /// </summary>
    private struct Totals
    {
        public long Count,
            Errors,
            Covered,
            AtCeiling;
        public double Mean,
            Squares,
            ErrorSum,
            Departures;

        public readonly double MeanDeparture => Departures / Math.Max(Count, 1);

        /// <returns>Whether the estimate lay at a bound.</returns>
        public bool Add(ReadOnlySpan<double> result, double departure)
        {
            if (double.IsNaN(result[0]))
            {
                AtCeiling += double.IsNaN(result[2]) ? 0 : 1;
                return !double.IsNaN(result[2]);
            }
            var value = result[0] - departure;
            var gap = value - Mean;
            Mean += gap / ++Count;
            Squares += gap * (value - Mean);
            Departures += departure;
            if (double.IsNaN(result[1]))
            {
                return true;
            }
            Errors = Errors + 1;
            ErrorSum = ErrorSum + result[1];
            Covered = Covered + (result[2] == 1 ? 1 : 0);
            return false;
        }
    }
}
