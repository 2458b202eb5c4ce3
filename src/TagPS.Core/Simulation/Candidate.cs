using TagPS.Estimation;
using TagPS.Models;

namespace TagPS.Simulation;

/// <summary>A model, right or wrong, compiled to be fitted to a scenario's data.</summary>
internal sealed class Candidate
{
    private const int Unused = -1;

    /// <summary>For each datum of the scenario, the place in this model's data to which it adds.</summary>
    private readonly int[] places;

    /// <summary>Whether the model takes the scenario's data just as they are.</summary>
    private readonly bool takesDataAsDrawn;

    /// <summary>The values around which the model's outside estimates scatter.</summary>
    private readonly double[] trueOutside;
    private readonly IReplicator outside;

    private Candidate(TagScenario scenario, TagModel model, string name, CancellationToken cancellation)
    {
        ModelChecks.RequireNoRandomTerms(model, "Draw the data with -DataOnly and fit them with Invoke-TagBayesFit");
        Name = name;
        Plan = Fitting.Compile(model, scenario.Expected, cancellation);
        places = PlacesFor(scenario.Plan);
        takesDataAsDrawn = places.SequenceEqual(Enumerable.Range(0, Plan.DataLength));
        RequirePossible(scenario);

        Reported = [.. Enumerable.Range(0, Plan.Quantities.Length).Where(q => IsReported(Plan.Quantities[q]))];
        var quantities = Array.ConvertAll(Reported, q => Plan.Quantities[q]);

        // A chance of moving in one part of a year is not the truth of a chance for the whole year.
        var hasSameParts = scenario.Design.PartsPerYear == Plan.Paths.Data.PartsPerYear;
        Truth = scenario.TruthOf(quantities, hasTruth: quantity => hasSameParts || quantity.Kind != RateKind.Movement);
        Targets = [.. quantities.Zip(scenario.TrueValues(Truth, quantities.Length), Target.Of)];

        // An outside estimate is data, so it scatters around the truth, wherever the truth has such a rate.
        trueOutside = Array.ConvertAll(Plan.Outside.Measured, measured =>
            Targets[Array.IndexOf(quantities, measured)].Truth ?? Plan.Outside.Of(measured).Value
        );
        outside = Plan.Outside.Around(trueOutside);
    }

    public string Name { get; }

    public Plan Plan { get; }

    /// <summary>The plan's quantities that a study of this model reports.</summary>
    public int[] Reported { get; }

    public Target[] Targets { get; }

    /// <summary>The truth, compiled to report the targets.</summary>
    public Plan Truth { get; }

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
        var planted = PlantedTagsOf(models, scenario.Truth);
        if (planted is not null && scenario.Truth.PlantedTags is null)
        {
            scenario = scenario.With(planted);
        }

        var candidates = new List<Candidate>();
        foreach (var (model, name) in models.Zip(ModelSettings.DistinctNames(models)))
        {
            var usesTruths = planted is null && model.Family.HasReportingRate && model.ReportingRate?.IsKnown != true;
            var fitted = usesTruths
                ? model with
                {
                    PlantedTags = scenario.Truth.PlantedTags,
                    PlantedReturned = null,
                }
                : model;
            candidates.Add(new Candidate(scenario, fitted, name, work.Cancellation));
        }
        Warn(scenario, models, candidates, work);
        return (scenario, [.. candidates]);
    }

    /// <summary>The scenario's data as this model takes them: as they are, or added up into the given buffer.</summary>
    public double[] Tabulate(double[] data, double[] buffer)
    {
        if (takesDataAsDrawn)
        {
            return data;
        }
        Array.Clear(buffer);
        for (var i = 0; i < data.Length; i++)
        {
            if (places[i] != Unused)
            {
                buffer[places[i]] += data[i];
            }
        }
        return buffer;
    }

    /// <summary>Adds the model's own outside estimates to the data of a replicate.</summary>
    public void DrawOutside(int seed, long replicate, Span<double> data)
    {
        var dice = new ReplicateDice(seed, replicate);
        outside.Draw(ref dice, data);
    }

    /// <summary>
    /// The fit to the counts that the scenario expects: what the model would find with endless data, and how precisely
    /// with these.
    /// </summary>
    public Fitter FitExpected(TagScenario scenario, CancellationToken cancellation)
    {
        var fitter = new Fitter(Plan);
        var expected = Tabulate(scenario.Plan.ExpectedData(scenario.Predicted), new double[Plan.DataLength]);
        trueOutside.CopyTo(expected, Plan.Outside.Start);
        if (!fitter.Fit(expected, cancellation))
        {
            throw new TagPSException(
                "NotConverged",
                $"{Name} did not converge on the expected counts of {scenario.Name}. Simplify the model."
            );
        }
        return fitter;
    }

    private static bool IsReported(Quantity quantity) => !quantity.Formula.IsKnown && quantity.Kind != RateKind.Product;

    /// <summary>The planted tags that the models ask for; null if none does.</summary>
    private static IReadOnlyList<int>? PlantedTagsOf(IReadOnlyList<TagModel> models, TagModel truth)
    {
        var asked = models.Select(model => model.PlantedTags).OfType<IReadOnlyList<int>>().ToList();
        if (asked.Count == 0)
        {
            return null;
        }
        var planted = truth.PlantedTags ?? asked[0];
        ModelChecks.Require(
            asked.TrueForAll(each => each.SequenceEqual(planted)),
            "The truth and the models differ in -PlantedTags. "
                + "Give the same number, and make a scenario for each number to be tried."
        );
        ModelChecks.Require(
            truth.Family.HasReportingRate,
            "Planted tags need a truth with a reporting rate. Use a Mixed, NonMixed or PartialMixing truth."
        );
        return planted;
    }

    private static void Warn(
        TagScenario scenario,
        IReadOnlyList<TagModel> models,
        List<Candidate> candidates,
        Work work
    )
    {
        foreach (var candidate in candidates)
        {
            foreach (var caution in DesignFindings.Of(candidate.Plan))
            {
                work.Warning?.Invoke(caution.Finding.WarningFor(candidate.Name));
            }
        }

        var truth = scenario.Truth;
        var isUncertain =
            truth.Family.HasReportingRate && (scenario.Plan.HasReportingData() || truth.ReportingRate?.IsKnown != true);
        if (isUncertain && models.All(model => model is { Family.HasReportingRate: true, ReportingRate.IsKnown: true }))
        {
            work.Warning?.Invoke(
                "The reporting rate is taken as known exactly, so the errors leave out its uncertainty. "
                    + "To have it estimated, give -ReportingRate Constant, "
                    + "or an outside estimate such as '0.45 +- 0.06'."
            );
        }
    }

    private int[] PlacesFor(Plan truth)
    {
        var found = new int[truth.DataLength];
        Array.Fill(found, Unused);
        foreach (var drawn in truth.Components)
        {
            var own = Array.Find(Plan.Components, component => component.GetType() == drawn.GetType());
            own?.PlacesFor(drawn).ToArray().CopyTo(found, drawn.Start);
        }
        return found;
    }

    private void RequirePossible(TagScenario scenario)
    {
        bool IsImpossible(int place, int i) =>
            place != Unused && !Plan.Structure.IsPossible[place] && scenario.Predicted[i] != 0;
        var data = Plan.Paths.Data;
        var routes = data.HasMovement
            ? ", and its -Route. To see what ignoring movement does, give -IgnoreMovement"
            : "";
        var loss = data.ShowsTagLoss ? ". Returns with one tag of two need -TagRetention and -SheddingRate" : "";
        ModelChecks.Suits(
            !places.Where(IsImpossible).Any(),
            $"{Name} allows no returns in some cells where the truth has them. "
                + $"Check its -Season, -Effort and -ReleaseTime{routes}{loss}."
        );
    }
}
