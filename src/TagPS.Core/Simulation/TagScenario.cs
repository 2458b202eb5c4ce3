using TagPS.Data;
using TagPS.Estimation;
using TagPS.Models;

namespace TagPS.Simulation;

/// <summary>A planned study, and the true rates under which it would run.</summary>
public sealed class TagScenario
{
    /// <summary>
    /// The fit that serves as the truth, if one does. Its design holds here too, so its coefficients keep their
    /// meaning.
    /// </summary>
    private readonly FittedModel? fitted;

    private TagScenario(TagModel truth, RecoveryMatrix shape, FittedModel? fitted, string? name)
    {
        this.fitted = fitted;
        var own = fitted is null ? null : WithOwnRandomEffects(truth, truth.Tabulate(shape), fitted);
        Plan = own ?? new Plan(truth, truth.Tabulate(shape), fitted?.Plan.Paths.Design);
        if (fitted is null)
        {
            RequireEveryRateKnown();
        }

        var estimates = own?.PointFrom(fitted!.Plan.NamedValues(fitted.Point), missing: _ => 0) ?? fitted?.Point;
        Point = [.. Plan.Parameters.Select((parameter, i) => TrueValue(parameter, estimates?[i]))];
        var likelihood = new Likelihood(Plan);
        ModelChecks.Require(
            double.IsFinite(likelihood.Evaluate(Point)),
            $"The rates of {truth.Name} would return more tags than this design releases. Use fewer years.",
            "ImpossibleRates"
        );
        Predicted = likelihood.Predict();
        Name = name ?? Describe();
    }

    public string Name { get; }

    public TagModel Truth => Plan.Model;

    public long TotalTagged => Design.TotalTagged;

    /// <summary>The releases, with the returns that they are expected to bring, rounded.</summary>
    public RecoveryMatrix Expected => field ??= Design.WithCells(Name, Plan.ExpectedData(Predicted));

    internal RecoveryMatrix Design => Plan.Paths.Data;

    /// <summary>The model against which complete mixing would be tested.</summary>
    internal ModelKind AlternativeKind => Truth.TreatsNewTagsApart ? Truth.Kind : Truth.Family.NewTagsApart;

    internal Plan Plan { get; }

    internal bool HasRandomEffects => Plan.Paths.Design.RandomEffects.Length > 0;

    /// <summary>With any random effects at 0.</summary>
    internal double[] Point { get; }

    internal double[] Predicted { get; }

    /// <param name="truth">A model with every rate known.</param>
    public static TagScenario Create(TagModel truth, StudyDesign design, string? name = null)
    {
        ModelChecks.Require(
            truth is not { Season.AdjustForSurvival: true, SeasonSurvival: null },
            "A truth has no catches to adjust. Give its season with New-TagSeason -Effort."
        );
        return new TagScenario(truth, PlannedStudy.Shape(design, truth, past: null), null, name);
    }

    /// <param name="truth">A fit whose estimates are taken as true.</param>
    public static TagScenario Create(TagFit truth, StudyDesign? design = null, string? name = null)
    {
        truth.RequireConverged();
        return FromFit(truth, design, name);
    }

    /// <param name="truth">
    /// A fit whose posterior means are taken as true. Each replicate draws its random effects afresh.
    /// </param>
    public static TagScenario FromPosterior(TagBayesFit truth, StudyDesign? design = null, string? name = null)
    {
        if (!truth.Converged)
        {
            throw new TagPSException("NotConverged", truth.NotConverged().Warning);
        }
        ModelChecks.Require(
            truth.Plan.Structure.Groups.Length == 0,
            $"{truth.Name} has confounded rates, whose posterior means do not go together. "
                + "Fit a simpler model, or give the truth as a model.",
            "UnknownTruth"
        );
        return FromFit(truth, design, name);
    }

    /// <summary>From a fit of either kind.</summary>
    internal static TagScenario Of(FittedModel truth, StudyDesign design, string? name) =>
        truth is TagBayesFit sampled ? FromPosterior(sampled, design, name) : Create((TagFit)truth, design, name);

    private static TagScenario FromFit(FittedModel truth, StudyDesign? design, string? name)
    {
        var past = truth.Data;
        var model = truth.Model;
        var shape = PlannedStudy.Shape(design ?? new StudyDesign(), model, past);
        var keepsItsParts = shape.PartsPerYear == past.PartsPerYear;
        var hasRateByPart = ModelSettings.Rates.Any(rate => rate.Get(model)?.Names(RateFactor.Part) == true);
        ModelChecks.Require(
            keepsItsParts || (model.Family.FollowsTimeWithinYear && !hasRateByPart),
            $"The rates of {truth.Name} belong to its own parts of the year. "
                + "Keep to those, or give the truth as a model.",
            "UnknownTruth"
        );
        ModelChecks.Require(
            keepsItsParts || !past.HasMovement,
            $"Animals move once in each period, so the chances of moving in {truth.Name} belong to its own periods. "
                + "Keep to those, or give the truth as a model, with -Movement for one period.",
            "UnknownTruth"
        );

        // Confounded rates sit at arbitrary values, which are harmless only in the cells that they were fitted to.
        var keepsItsCells =
            shape.LastYear <= past.LastYear
            && YearParts.Same(shape.PartLengths, past.PartLengths)
            && !shape.Releases.Select(cohort => cohort.Key).Except(past.Releases.Select(cohort => cohort.Key)).Any();
        ModelChecks.Require(
            keepsItsCells || truth.Rows.All(estimate => estimate.Status != EstimateStatus.Confounded),
            $"{truth.Name} has confounded rates, so it cannot say what other releases or years would bring. "
                + "Change only the numbers tagged, or fit a simpler model.",
            "UnknownTruth"
        );
        var withItsYears = model with { Years = model.Years ?? StudyYears.Of(past), ByYear = false };
        return new TagScenario(withItsYears, shape, truth, name);
    }

    /// <summary>The truth's own model with its rates set free and its reporting rate known.</summary>
    public TagModel DefaultModel() => ModelSettings.Distribute(new TagModel(), [Truth.Kind], Freed).Single();

    public override string ToString() => Name;

    /// <summary>What a model of the given kind takes over from the truth, unless it is told otherwise.</summary>
    internal TagModel Freed(ModelKind kind) => new FreedTruth(this).For(kind);

    /// <summary>The same scenario with planted tags added, or with all its releases multiplied.</summary>
    internal TagScenario With(IReadOnlyList<int>? planted = null, double tagFactor = 1)
    {
        var rows = Design.Rows().Select(row => row with { Tagged = (int)Math.Ceiling(row.Tagged * tagFactor) });
        var shape = MatrixBuilder.Build(Design.Name, Design.FirstYear, Design.LastYear, Design.PartLengths, rows);
        var truth = Truth with { PlantedTags = planted ?? Truth.PlantedTags, PlantedReturned = null };
        return new TagScenario(truth, shape, fitted, Name);
    }

    /// <summary>
    /// Random effects are drawn afresh, so a design may have more years or groups of them than the fit. Null if it
    /// needs other parameters too.
    /// </summary>
    private static Plan? WithOwnRandomEffects(TagModel truth, RecoveryMatrix shape, FittedModel fitted)
    {
        static HashSet<string> Others(Plan plan) =>
            [.. plan.Paths.ParameterRows.Where(row => !row.IsRandomEffect).Select(row => row.Name)];
        if (fitted.Plan.Paths.Design.RandomEffects.Length == 0)
        {
            return null;
        }

        var plan = new Plan(truth, shape);
        return Others(plan).SetEquals(Others(fitted.Plan)) ? plan : null;
    }

    /// <summary>Without a fit, the only parameters are random effects and rates with an outside estimate.</summary>
    private static double TrueValue(FreeParameter parameter, double? estimate)
    {
        if (parameter.Role == ParameterRole.RandomEffect)
        {
            return 0;
        }
        return estimate ?? (parameter.Outside!.Value / parameter.Unit);
    }

    private void RequireEveryRateKnown()
    {
        bool IsUnknown(Quantity rate) =>
            rate is { ParameterIndex: >= 0, IsRandomEffect: false } && !Plan.Outside.Measured.Contains(rate);
        if (Array.Find(Plan.Quantities, IsUnknown) is { } unknown)
        {
            throw new TagPSException(
                "UnknownTruth",
                $"A truth needs every rate known, and {Truth.Name} leaves {unknown.Name} to be estimated. "
                    + $"Give -{unknown.Kind} as numbers{ExampleOf(unknown.Kind)}."
            );
        }
    }

    private string ExampleOf(RateKind kind)
    {
        if (kind == RateKind.Movement)
        {
            return ", one for each move, such as @{ 'Bay>Coast' = 0.2; 'Coast>Bay' = 0.1 }";
        }
        if (Plan.Paths.Design.RateOf(kind)?.IsRandom == true)
        {
            return ", with a known centre and SD for random effects, such as '0.3 + Random(Year; SD=0.2)'";
        }
        return Design.Labels.Count == 0 ? "" : ", or as known groups such as 'Sex(F=0.2; M=0.3)'";
    }

    /// <summary>A name that tells the scenario from others with which it may be compared.</summary>
    private string Describe()
    {
        var doubled = Design.Releases.Where(cohort => cohort.TagsAtRelease == 2).Sum(cohort => (long)cohort.Tagged);
        var rates = DescribeRates(withTagLoss: doubled > 0).ToList();
        var name = fitted is null ? Truth.Name : $"Fitted {Truth.Name}";
        var model = rates.Count == 0 ? name : $"{name} ({string.Join("; ", rates)})";
        var animals =
            doubled == 0
                ? Words.Count(TotalTagged, "tag")
                : $"{Words.Count(TotalTagged, "animal")} ({Words.Count(doubled)} with two tags)";
        return $"{model}, {animals} over {Words.Count(Design.Years, "year")}";
    }

    private IEnumerable<string> DescribeRates(bool withTagLoss)
    {
        foreach (var setting in ModelSettings.Rates)
        {
            var rate = setting.Get(Truth);
            if (rate is { IsKnown: true } or { Outside: not null } or { HasKnownCentre: true })
            {
                var values = rate.Values is { Length: > 7 } ? "by year" : $"{rate}";
                yield return $"{setting.Kind.Symbol} {values}";
            }
        }
        if (withTagLoss && Truth.TagRetention is { } kept)
        {
            yield return "rho " + string.Join(", ", kept.Select(each => Words.Number(each)));
        }
        if (withTagLoss && Truth.SheddingRate is { } shedding)
        {
            yield return "L " + Words.Number(shedding);
        }
    }
}
