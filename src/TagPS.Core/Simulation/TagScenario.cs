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
        Plan = own ?? new Plan(new CohortPaths(truth, truth.Tabulate(shape), fitted?.Plan.Paths.Design));
        if (
            fitted is null
            && Array.Find(Plan.Quantities, quantity =>
                quantity is { ParameterIndex: >= 0, IsRandomEffect: false } && !Plan.Measured.Contains(quantity)
            )
                is { } unknown
        )
        {
            var example =
                unknown.Kind == RateKind.Movement
                    ? ", one for each move, such as @{ 'Bay>Coast' = 0.2; 'Coast>Bay' = 0.1 }"
                : Plan.Paths.Design.RateOf(unknown.Kind)?.IsRandom == true
                    ? ", with a known centre and SD for random effects, such as '0.3 + Random(Year; SD=0.2)'"
                : Design.Labels.Count == 0 ? ""
                : ", or as known groups such as 'Sex(F=0.2; M=0.3)'";
            throw new TagPSException(
                "UnknownTruth",
                $"A truth needs every rate known, and {truth.Name} leaves {unknown.Name} to be estimated. "
                    + $"Give -{unknown.Kind} as numbers{example}."
            );
        }
        var estimates = own?.PointFrom(fitted!.Plan.NamedValues(fitted.Point), missing: _ => 0) ?? fitted?.Point;
        Point =
        [
            .. Plan.Parameters.Select(
                (parameter, i) =>
                    parameter.Role == ParameterRole.RandomEffect
                        ? 0
                        : estimates?[i] ?? (parameter.Outside!.Value / parameter.Unit)
            ),
        ];
        var likelihood = new Likelihood(Plan);
        ModelChecks.Require(
            double.IsFinite(likelihood.Evaluate(Point)),
            $"The rates of {truth.Name} would return more tags than this design releases. Use fewer years.",
            "ImpossibleRates"
        );
        likelihood.CellProbabilities(Probabilities = new double[Plan.Cells]);
        Name = name ?? Describe();
    }

    public string Name { get; }

    public TagModel Truth => Plan.Model;

    public long TotalTagged => Design.TotalTagged;

    /// <summary>The releases, with the returns that they are expected to bring, rounded.</summary>
    public RecoveryMatrix Expected => field ??= Design.WithCells(Name, Plan.ExpectedCounts(Probabilities));

    internal RecoveryMatrix Design => Plan.Paths.Data;

    /// <summary>The model against which complete mixing would be tested.</summary>
    internal ModelKind AlternativeKind =>
        Truth.TreatsNewTagsApart ? Truth.Kind
        : Truth.IsInstantaneous ? ModelKind.NonMixed
        : ModelKind.Brownie0;

    internal Plan Plan { get; }

    internal bool HasRandomEffects => Plan.Paths.Design.RandomEffects.Length > 0;

    /// <summary>With any random effects at 0.</summary>
    internal double[] Point { get; }

    internal double[] Probabilities { get; }

    /// <param name="truth">A model with every rate known.</param>
    public static TagScenario Create(TagModel truth, StudyDesign design, string? name = null)
    {
        ModelChecks.Require(
            truth is not { Season.AdjustForSurvival: true, SeasonSurvival: null },
            "A truth has no catches to adjust. Give its season with New-TagSeason -Effort."
        );
        return new TagScenario(truth, design.Shape(truth, null), null, name);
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
        ModelChecks.Require(truth.Converged, truth.Converged ? "" : truth.Warnings[0], "NotConverged");
        ModelChecks.Require(
            truth.Plan.Structure.Groups.Length == 0,
            $"{truth.Name} has confounded rates, whose posterior means do not go together. "
                + "Fit a simpler model, or give the truth as a model.",
            "UnknownTruth"
        );
        return FromFit(truth, design, name);
    }

    private static TagScenario FromFit(FittedModel truth, StudyDesign? design, string? name)
    {
        var past = truth.Data;
        var model = truth.Model;
        var shape = (design ?? new StudyDesign()).Shape(model, past);
        ModelChecks.Require(
            shape.PartsPerYear == past.PartsPerYear
                || (
                    model.IsInstantaneous
                    && !ModelSettings.Rates.Any(rate => rate.Get(model)?.Names(RateFactor.Part) == true)
                ),
            $"The rates of {truth.Name} belong to its own parts of the year. "
                + "Keep to those, or give the truth as a model.",
            "UnknownTruth"
        );
        ModelChecks.Require(
            shape.PartsPerYear == past.PartsPerYear || !past.HasMovement,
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
        return new TagScenario(
            model with
            {
                Years = model.Years ?? StudyYears.Of(past),
                ByYear = false,
            },
            shape,
            truth,
            name
        );
    }

    /// <summary>The truth's own model with its rates set free and its reporting rate known.</summary>
    public TagModel DefaultModel() => ModelSettings.Distribute(new TagModel(), [Truth.Kind], Freed).Single();

    public override string ToString() => Name;

    /// <summary>What a model of the given kind takes over from the truth, unless it is told otherwise.</summary>
    internal TagModel Freed(ModelKind kind)
    {
        var keepsStructure = kind == Truth.Kind || (Truth.IsInstantaneous && kind <= ModelKind.PartialMixing);
        var model = ModelSettings.Rates.Aggregate(Truth, (freed, rate) => rate.Set(
                freed,
                rate.Kind.IsTagLoss ? rate.Get(Truth)
                    : keepsStructure || rate.Kind == RateKind.Movement ? Free(rate.Kind, rate.Get(Truth))
                    : null
            ));
        if (Design.ShowsTagLoss)
        {
            // Double tags are put on in order to estimate the loss.
            model = model with
            {
                TagRetention = null,
                TagRetentionFormula = FreeLoss(
                    RateKind.TagRetention,
                    Truth.TagRetentionFormula,
                    Truth.TagRetention is not null
                ),
                SheddingRate = null,
                SheddingRateFormula = FreeLoss(
                    RateKind.SheddingRate,
                    Truth.SheddingRateFormula,
                    Truth.SheddingRate is not null
                ),
            };
        }

        var bounds = model
            .Bound?.Where(bound =>
                model.ReportingRate?.IsKnown != true
                || !bound.Key.EndsWith("ReportingRate", StringComparison.OrdinalIgnoreCase)
            )
            .ToDictionary();
        return model.WithFixedEffects() with
        {
            Name = null!,
            Bound = bounds,
            PlantedTags = null,
            PlantedReturned = null,
            Start = null,
            ByYear = false,
        };
    }

    /// <summary>The same scenario with planted tags added, or with all its releases multiplied.</summary>
    internal TagScenario With(IReadOnlyList<int>? planted = null, double tagFactor = 1)
    {
        var rows = Design.Rows().Select(row => row with { Tagged = (int)Math.Ceiling(row.Tagged * tagFactor) });
        var shape = MatrixBuilder.Build(Design.Name, Design.FirstYear, Design.LastYear, Design.PartLengths, rows);
        return new TagScenario(
            Truth with
            {
                PlantedTags = planted ?? Truth.PlantedTags,
                PlantedReturned = null,
            },
            shape,
            fitted,
            Name
        );
    }

    /// <summary>
    /// Random effects are drawn afresh, so a design may have more years or groups of them than the fit. Null if it
    /// needs other parameters too.
    /// </summary>
    private static Plan? WithOwnRandomEffects(TagModel truth, RecoveryMatrix shape, FittedModel fitted)
    {
        static HashSet<string> Others(Plan plan) =>
            [.. plan.Paths.ParameterRows.Where(row => !row.IsRandomEffect).Select(row => row.Name)];
        return
            fitted.Plan.Paths.Design.RandomEffects.Length > 0
            && new Plan(truth, shape) is var plan
            && Others(plan).SetEquals(Others(fitted.Plan))
            ? plan
            : null;
    }

    private Rate? FreeLoss(RateKind kind, Rate? formula, bool hasNumbers) =>
        formula is null && !hasNumbers ? null : Free(kind, formula) ?? Rate.Constant;

    private Rate? Free(RateKind kind, Rate? rate)
    {
        if (Truth.IsInstantaneous && (kind == RateKind.ReportingRate || kind == RateKind.ReleasedReportingRate))
        {
            return rate?.IsKnown == true || rate?.OutsideEstimates.Any() == true ? rate : Estimated(kind) ?? rate;
        }
        if (rate?.IsKnown != true)
        {
            return rate;
        }
        if (kind == RateKind.Selectivity && rate.Values is { } curve)
        {
            // Selectivities of 1 stay known, since they anchor the others.
            var youngest = Design.Ages is [var first, ..] ? first : 0;
            var length =
                curve.Length
                - Math.Max(0, Enumerable.Reverse(curve).TakeWhile(value => value == curve[^1]).Count() - 1);
            var ages = curve
                .Take(length)
                .Select(
                    (value, i) =>
                        new RateGroup(
                            [
                                i == length - 1
                                    ? RateMember.From(youngest + i)
                                    : RateMember.Between(youngest + i, youngest + i),
                            ],
                            value == 1 ? 1 : null
                        )
                );
            return Truth.FullyRecruitedAge is not null ? null
                : length == 1 ? rate
                : new Rate(null, new RateTerm(new RateFactor(RateFactor.Age, [.. ages])));
        }
        if (kind == RateKind.Movement && rate.Values is null)
        {
            // Every move has a value of its own in any case.
            return
                rate.WithGroups(group => group with { Known = null })
                    .Without(factor => LabelText.Same(factor.Name, Routes.RouteName))
                    is var freed
                && freed.Factors.Any()
                ? freed
                : null;
        }

        return rate.Values switch
        {
            null => rate.WithGroups(group =>
                kind == RateKind.Selectivity && group.Known == 1 ? group : group with { Known = null }
            ),
            // A list that does not change needs no more than the model's usual structure.
            var list when list.Distinct().Count() == 1 && kind != RateKind.UnmixedCatchReleaseRate => null,
            _ => Rate.Year,
        };
    }

    /// <summary>A fitted reporting rate as known values, where a list by year can hold them.</summary>
    private Rate? Estimated(RateKind kind)
    {
        var years = Truth.Years ?? StudyYears.Of(Design);
        if (!Plan.Paths.Quantities.Any(quantity => quantity.Kind == kind) || Plan.Paths.ResolutionOf(kind).Axes.Any())
        {
            return null;
        }
        var cells = years.All.Select(year => new Cell(Math.Clamp(year, Design.FirstYear, Design.LastYear)));
        var byYear = this.TrueValues([
            .. cells.Select(cell => new Quantity(kind, Address.Everywhere, 0) { Cells = [cell] }),
        ]);
        return byYear.Contains(null)
            ? null
            : Rate.Known(byYear.Distinct().Count() == 1 ? [byYear[0]!.Value] : byYear.OfType<double>());
    }

    /// <summary>A name that tells the scenario from others with which it may be compared.</summary>
    private string Describe()
    {
        var rates = ModelSettings
            .Rates.Where(rate =>
                rate.Get(Truth) is { IsKnown: true } or { Outside: not null } or { HasKnownCentre: true }
            )
            .Select(rate =>
                $"{rate.Kind.Symbol} {(rate.Get(Truth)!.Values is { Length: > 7 } ? "by year" : $"{rate.Get(Truth)}")}"
            )
            .ToList();
        var doubled = Design.Releases.Where(cohort => cohort.TagsAtRelease == 2).Sum(cohort => (long)cohort.Tagged);
        if (doubled > 0)
        {
            rates.AddRange(
                Truth.TagRetention is { } kept
                    ? [$"rho {string.Join(", ", kept.Select(each => Words.Number(each)))}"]
                    : []
            );
            rates.AddRange(Truth.SheddingRate is { } shedding ? [$"L {Words.Number(shedding)}"] : []);
        }
        var model =
            $"{(fitted is null ? "" : "Fitted ")}{Truth.Name}{(rates.Count > 0 ? $" ({string.Join("; ", rates)})" : "")}";
        var animals =
            doubled == 0
                ? Words.Count(TotalTagged, "tag")
                : $"{Words.Count(TotalTagged, "animal")} ({Words.Count(doubled)} with two tags)";
        return $"{model}, {animals} over {Words.Count(Design.Years, "year")}";
    }
}
