namespace TagPS.Simulation;

/// <summary>Running totals over replicates, in constant memory.</summary>
internal sealed class SummaryBuilder
{
    private readonly SimulationLayout layout;
    private readonly int[] starts;
    private readonly Estimator[] models;

    /// <summary>Follows, in whichever model AIC picked, the targets that all its rivals share.</summary>
    private readonly Estimator selected;

    /// <summary>For each model, which of its own targets stands for each shared one.</summary>
    private readonly int[][] sharedTargets;

    /// <summary>For each shared target, where the results of the first target of that name start.</summary>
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
        sharedStarts = Array.ConvertAll(shared, StartOf);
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
                    var result = own[(sharedTargets[m][t] * layout.ValuesPerTarget)..];
                    selected.Totals[t].Add(result, Departure(results[sharedStarts[t]..], selected.Targets[t]));
                }
            }
        }
    }

    public IReadOnlyList<SimulationSummary> Build(string seeds, Work work)
    {
        WarnOfFailures(work);
        var ofModels = models.Zip(layout.Models, (estimator, model) => Summarise(estimator, model, seeds));
        var ofSelected = Summarise(selected, model: null, seeds);
        return ofModels.SelectMany(rows => rows).Concat(ofSelected).ToReadOnly();
    }

    private void WarnOfFailures(Work work)
    {
        var ofAll = $"of {Words.Count(replicates, "replicate")} of {layout.Scenario}";
        foreach (var model in models.Where(model => model.Converged < replicates))
        {
            var failed = Words.Count(replicates - model.Converged);
            work.Warning?.Invoke($"{model.Name} did not converge in {failed} {ofAll}. See Failed.");
        }
        foreach (var model in models.Where(model => model.Totals.Any(totals => totals.AtCeiling > 0.01 * replicates)))
        {
            var most = Words.Count(model.Totals.Max(totals => totals.AtCeiling));
            work.Warning?.Invoke(
                $"In up to {most} {ofAll}, {model.Name} found no finite estimate of some rate. "
                    + "Those are counted in AtCeiling, and left out of the means, "
                    + "which are therefore too low for that rate."
            );
        }
    }

    /// <param name="model">Null for the estimator that follows AIC's choice.</param>
    private IEnumerable<SimulationSummary> Summarise(Estimator estimator, ModelLayout? model, string seeds)
    {
        var settings = $"{model?.Settings} -Seed {seeds}. Truth and releases: {layout.Truth}.".TrimStart();
        foreach (var (target, totals) in estimator.Targets.Zip(estimator.Totals))
        {
            var hasTruth = target.Truth is not null && (model is not null || SharesTruth(target));
            var withMeanTruth = target with { Truth = target.Truth + totals.MeanDeparture };
            yield return new SimulationSummary(layout.Scenario, estimator.Name, withMeanTruth)
            {
                Mean = totals.Count > 0 ? totals.Mean + totals.MeanDeparture : null,
                StandardDeviation = totals.StandardDeviation,
                MeanStandardError = totals.Errors > 0 ? totals.ErrorSum / totals.Errors : null,
                Rmse = target.Truth is { } truth ? totals.Rmse(truth) : null,
                Coverage = totals.Errors > 0 && hasTruth ? (double)totals.Covered / totals.Errors : null,
                Replicates = replicates,
                Settings = settings,
                Failed = replicates - totals.Count - totals.AtCeiling,
                AtCeiling = totals.AtCeiling,
                CoverageOutOf = totals.Errors,
                AtBound = totals.Count - totals.Errors,
                FitsAtBound = estimator.FitsAtBound,
                Selected = model?.Competes == true ? (double)estimator.Wins / replicates : null,
            };
        }
    }

    private int StartOf(Target target)
    {
        bool HasItsName(Target other) => other.Name == target.Name;
        var m = Array.FindIndex(layout.Models, model => model.Targets.Any(HasItsName));
        var t = Array.FindIndex(layout.Models[m].Targets, HasItsName);
        return starts[m] + 1 + (t * layout.ValuesPerTarget);
    }

    /// <summary>
    /// How far a replicate's own truth lies from the target's. Estimates are summed without it, so that their spread is
    /// that of their errors.
    /// </summary>
    private double Departure(ReadOnlySpan<double> result, Target target) =>
        layout.HasOwnTruths && result[3] - target.Truth is { } gap and not double.NaN ? gap : 0;

    /// <summary>
    /// Whether all rivals checked their intervals against this target's true value. A model with one F for all years
    /// checks against the mean F, which says nothing of its coverage in one year.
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
            Converged += converged ? 1 : 0;
            FitsAtBound += anyAtBound ? 1 : 0;
        }
    }

    /// <summary>
    /// Welford's running mean and sum of squares, with the errors and intervals that came with the estimates.
    /// </summary>
    private struct Totals
    {
        public long Count;
        public long Errors;
        public long Covered;
        public long AtCeiling;
        public double Mean;
        public double Squares;
        public double ErrorSum;
        public double Departures;

        public readonly double MeanDeparture => Departures / Math.Max(Count, 1);

        public readonly double? StandardDeviation => Count > 1 ? Math.Sqrt(Squares / (Count - 1)) : null;

        public readonly double? Rmse(double truth) =>
            Count > 0 ? Math.Sqrt((Squares / Count) + Math.Pow(Mean - truth, 2)) : null;

        /// <returns>Whether the estimate lay at a bound.</returns>
        public bool Add(ReadOnlySpan<double> result, double departure)
        {
            var estimate = result[0];
            var error = result[1];
            var covered = result[2];
            if (double.IsNaN(estimate))
            {
                var isAtCeiling = !double.IsNaN(covered);
                AtCeiling += isAtCeiling ? 1 : 0;
                return isAtCeiling;
            }

            Count++;
            var value = estimate - departure;
            var gap = value - Mean;
            Mean += gap / Count;
            Squares += gap * (value - Mean);
            Departures += departure;
            if (double.IsNaN(error))
            {
                return true;
            }
            Errors++;
            ErrorSum += error;
            Covered += covered == 1 ? 1 : 0;
            return false;
        }
    }
}
