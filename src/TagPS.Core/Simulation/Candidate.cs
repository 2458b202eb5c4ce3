using TagPS.Estimation;
using TagPS.Models;

namespace TagPS.Simulation;

/// <summary>A model, right or wrong, compiled to be fitted to a scenario's data.</summary>
internal sealed class Candidate
{
    /// <summary>
    /// For each cell of the scenario, the model's cell that it adds to, or -1 for planted tags that the model does not
    /// use.
    /// </summary>
    private readonly int[] cells;
    private readonly double[] trueOutside;

    private Candidate(TagScenario scenario, TagModel model, string name, CancellationToken cancellation)
    {
        ModelChecks.RequireNoRandomTerms(model, "Draw the data with -DataOnly and fit them with Invoke-TagBayesFit");
        Name = name;
        Plan = Fitting.Compile(model, scenario.Expected, cancellation);
        var truth = scenario.Plan;
        var pooled = scenario.Design.PartsPerYear / Plan.Paths.Data.PartsPerYear;
        var own = Plan.Paths.Data;
        var outcomes = Array.ConvertAll(scenario.Design.Outcomes, outcome =>
            Array.IndexOf(own.Outcomes, own.HasRecoveryRegions ? outcome : outcome with { Region = null })
        );
        int CellOf(int cell) => (cell / truth.Outcomes / pooled * Plan.Outcomes) + outcomes[cell % truth.Outcomes];
        cells =
        [
            .. truth.Releases.SelectMany(
                (_, r) =>
                    Enumerable
                        .Range(0, truth.CellStart[r + 1] - truth.CellStart[r])
                        .Select(cell => r >= Plan.Releases.Length ? -1 : Plan.CellStart[r] + CellOf(cell))
            ),
        ];
        ModelChecks.Suits(
            cells
                .Select((cell, i) => cell < 0 || Plan.Structure.IsPossible[cell] || scenario.Probabilities[i] == 0)
                .All(possible => possible),
            $"{name} allows no returns in some cells where the truth has them. "
                + "Check its -Season, -Effort and -ReleaseTime"
                + $"{(own.HasMovement ? ", and its -Route. To see what ignoring movement does, give -IgnoreMovement" : "")}"
                + $"{(own.ShowsTagLoss ? ". Returns with one tag of two need -TagRetention and -SheddingRate" : "")}."
        );
        Reported =
        [
            .. Enumerable
                .Range(0, Plan.Quantities.Length)
                .Where(q =>
                    Plan.Quantities[q] is { Formula.IsKnown: false } quantity && quantity.Kind != RateKind.Product
                ),
        ];
        var quantities = Array.ConvertAll(Reported, q => Plan.Quantities[q]);

        // A chance of moving in one part of a year is not the truth of a chance for the whole year.
        Truth = scenario.TruthOf(quantities, hasTruth: quantity => pooled == 1 || quantity.Kind != RateKind.Movement);
        Targets = [.. quantities.Zip(scenario.TrueValues(Truth, quantities.Length), Target.Of)];
        // An outside estimate is data, so it scatters around the truth, wherever the truth has such a rate.
        trueOutside =
        [
            .. Plan.Measured.Select(measured =>
                Targets[Array.IndexOf(quantities, measured)].Truth ?? Plan.OutsideOf(measured).Value
            ),
        ];
        Outside = new OutsideSampler(Plan, trueOutside);
    }

    public string Name { get; }

    public Plan Plan { get; }

    /// <summary>The plan's quantities that a study of this model reports.</summary>
    public int[] Reported { get; }

    public Target[] Targets { get; }

    /// <summary>The truth, compiled to report the targets.</summary>
    public Plan Truth { get; }

    public OutsideSampler Outside { get; }

    /// <summary>
    /// Compiles the models, and gives the scenario the planted tags that they ask for. If none of them mentions planted
    /// tags, those that estimate the reporting rate use the truth's.
    /// </summary>
    public static (TagScenario Scenario, Candidate[] Candidates) Prepare(
        TagScenario scenario,
        IReadOnlyList<TagModel>? models,
        Work work
    )
    {
        models = models is [_, ..] ? models : [scenario.DefaultModel()];
        var batches = models.Select(model => model.PlantedTags).OfType<IReadOnlyList<int>>().ToList();
        ModelChecks.Require(
            batches
                .Append(scenario.Truth.PlantedTags)
                .OfType<IReadOnlyList<int>>()
                .DistinctBy(planted => string.Join(',', planted))
                .Count() <= 1,
            "The truth and the models differ in -PlantedTags. "
                + "Give the same number, and make a scenario for each number to be tried."
        );
        ModelChecks.Require(
            batches.Count == 0 || scenario.Truth.IsInstantaneous,
            "Planted tags need a truth with a reporting rate. Use a Mixed, NonMixed or PartialMixing truth."
        );
        scenario = batches.Count > 0 && scenario.Truth.PlantedTags is null ? scenario.With(batches[0]) : scenario;
        Candidate[] candidates =
        [
            .. models.Zip(ModelSettings.DistinctNames(models), (model, name) =>
                new Candidate(
                    scenario,
                    batches.Count == 0 && model.IsInstantaneous && model.ReportingRate?.IsKnown != true
                        ? model with
                        {
                            PlantedTags = scenario.Truth.PlantedTags,
                            PlantedReturned = null,
                        }
                        : model,
                    name,
                    work.Cancellation
                )
            ),
        ];
        foreach (
            var warning in candidates.SelectMany(candidate =>
                FitWarnings.OfDesign(candidate.Plan).Select(caution => $"{candidate.Name}: {caution.Warning}")
            )
        )
        {
            work.Warning?.Invoke(warning);
        }
        if (
            scenario.Truth.IsInstantaneous
            && (scenario.Plan.HasReportingData || scenario.Truth.ReportingRate?.IsKnown != true)
            && models.All(model => model is { IsInstantaneous: true, ReportingRate.IsKnown: true })
        )
        {
            work.Warning?.Invoke(
                "The reporting rate is taken as known exactly, so the errors leave out its uncertainty. "
                    + "To have it estimated, give -ReportingRate Constant, "
                    + "or an outside estimate such as '0.45 +- 0.06'."
            );
        }
        return (scenario, candidates);
    }

    /// <summary>
    /// The scenario's counts as this model takes them: as they are, or added up into the given buffer.
    /// </summary>
    public double[] Tabulate(double[] counts, double[] buffer)
    {
        if (counts.Length == buffer.Length && Plan.Measured.Length == 0)
        {
            return counts;
        }
        Array.Clear(buffer);
        for (var cell = 0; cell < counts.Length && cells[cell] >= 0; cell++)
        {
            buffer[cells[cell]] += counts[cell];
        }
        return buffer;
    }

    /// <summary>
    /// The fit to the counts that the scenario expects: what the model would find with endless data, and how precisely
    /// with these.
    /// </summary>
    public Fitter FitExpected(TagScenario scenario, CancellationToken cancellation)
    {
        var fitter = new Fitter(Plan);
        var expected = Tabulate(scenario.Plan.ExpectedCounts(scenario.Probabilities), new double[Plan.DataLength]);
        trueOutside.CopyTo(expected, Plan.Cells);
        return fitter.Fit(expected, cancellation)
            ? fitter
            : throw new TagPSException(
                "NotConverged",
                $"{Name} did not converge on the expected counts of {scenario.Name}. Simplify the model."
            );
    }
}
