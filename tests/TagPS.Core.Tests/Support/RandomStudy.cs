using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace TagPS.Tests;

/// <summary>
/// A seeded study with a random combination of features, a random truth, and counts drawn from it. Many are sparse.
/// </summary>
internal sealed class RandomStudy
{
    private readonly Random random;

    /// <summary>
    /// Labels and sums draw from a stream of their own, so that a study without them depends only on the other.
    /// </summary>
    private readonly Random grouping;

    /// <summary>So do outside estimates, and the catch and release of new tags.</summary>
    private readonly Random doubting;

    public RandomStudy(int seed)
    {
        doubting = new Random(HashSeed(-seed));
        random = new Random(seed);
        grouping = new Random(HashSeed(seed));
        var (groups, states) = (Groups(), new RandomStates(HashSeed(seed ^ int.MinValue)));
        double?[] times = grouping.NextDouble() < 0.08 ? [0.1, 0.6] : [null];
        var kind = (ModelKind)random.Next(9);
        var instantaneous = kind <= ModelKind.PartialMixing;
        var (years, parts) = (random.Next(2, 9), kind == ModelKind.Brownie0Prime ? Pick(2, 3) : Pick(1, 1, 1, 2, 4));
        int?[] ages = Chance(0.3) ? [.. Enumerable.Range(1, random.Next(1, 4)).Cast<int?>()] : [null];
        Reward[] rewards = instantaneous && Chance(0.2) ? [Reward.Standard, Reward.High] : [Reward.Standard];
        var fates = Enum.GetValues<Fate>()
            .Where(fate => fate == Fate.Harvested || (instantaneous && Chance(0.2)))
            .ToArray();
        var tags = Pick(20, 20, 100, 1000, 1000, 20_000);
        var releaseYears = Enumerable
            .Range(2000, Chance(0.3) ? random.Next(1, years + 1) : years)
            .Where(year => year == 2000 || !Chance(0.1))
            .ToArray();
        var (cohorts, outcomes) = (states.Divide(groups), states.Outcomes(fates));
        var shape = MatrixBuilder.Build(
            $"Study {seed}",
            2000,
            1999 + years,
            parts == 2 && Chance(0.3) ? [0.3, 0.7] : YearParts.Equal(parts),
            from year in releaseYears
            from age in ages
            from reward in rewards
            from labels in cohorts
            from time in times
            let key = new CohortKey(year, age, reward, labels, time)
            from outcome in outcomes
            select MatrixRow.Of(
                key,
                reward == Reward.High ? tags / 10 : tags,
                new int[(2000 + years - year) * parts]
            ) with
            {
                Outcome = outcome,
            }
        );

        var model = instantaneous ? Instantaneous(kind, shape) : Finite(kind, shape);
        model = groups.Length > 1 ? ByGroup(model, shape) : model;
        model = shape.HasReleaseTimes ? model with { ReleaseTime = null } : model;
        Plan = new Plan(
            states.Apply(WithDoubts(model with { TagRetention = Chance(0.2) ? [0.85] : null }, shape), shape),
            shape
        );
        var (likelihood, intensity) = (new Likelihood(Plan), Pick(1, 1, 1, 1, 1, 0.1, 0.001));
        (Tags, IsLightlyFished) = (tags, intensity < 1);
        do
        {
            Truth = Array.ConvertAll(Plan.Parameters, parameter => TrueValue(parameter, intensity, parts));
        } while (
            !double.IsFinite(likelihood.Evaluate(Truth)) || IsNearlyExhausted(likelihood.Predict()) && !instantaneous
        );
        Predicted = likelihood.Predict();
        Counts = new double[Plan.DataLength];
        new DataSampler(Plan, Predicted).Draw(seed, 1, Counts);
    }

    /// <summary>In each cohort of standard tags.</summary>
    public int Tags { get; }

    public bool IsLightlyFished { get; }

    public Plan Plan { get; }

    public double[] Truth { get; }

    public double[] Predicted { get; }

    /// <summary>Of the cells of the cohorts and of the planted tags.</summary>
    public double[] Probabilities => Predicted[..Plan.Outside.Start];

    /// <summary>Each cohort, and then each batch of planted tags.</summary>
    public List<(int Tagged, Range Cells)> Releases
    {
        get
        {
            var returns = Plan.Returns;
            var releases = returns.Releases.Select((release, r) => (release.Tagged, returns.CellsOf(r))).ToList();
            foreach (var planted in Plan.Components.OfType<PlantedTags>())
            {
                releases.AddRange(
                    planted.Batches.Select((batch, b) => (batch.Planted, (planted.Start + b)..(planted.Start + b + 1)))
                );
            }
            return releases;
        }
    }

    public double[] Counts { get; }

    public TagFit Fit()
    {
        var fitter = new Fitter(Plan);
        fitter.Fit(Counts, default);
        return new TagFit(Plan, Counts, fitter.Point, fitter.Converged);
    }

    /// <summary>Fits the study, and says what is wrong with the fit, if anything.</summary>
    public string? Audit()
    {
        var (fit, likelihood) = (Fit(), new Likelihood(Plan));
        likelihood.Load(Counts);
        if (!fit.Converged)
        {
            return "did not converge";
        }
        double?[] numbers =
        [
            fit.LogLikelihood,
            fit.ChiSquare,
            fit.PValue,
            .. fit.Estimates.SelectMany(row => new[] { row.Estimate, row.StandardError, row.Lower, row.Upper }),
        ];
        if (
            numbers
                .Concat(fit.Correlation.Values.SelectMany(row => row).Cast<double?>())
                .Any(number => number is double.NaN)
        )
        {
            return "has a NaN";
        }
        var (truth, second) = (
            likelihood.Evaluate(Truth) - fit.LogLikelihood,
            SecondOpinion(likelihood, fit.Point) - fit.LogLikelihood
        );
        return truth > 0.001 ? $"is beaten by the truth by {truth:G3}"
            : second > 0.001 ? $"is beaten by L-BFGS-B by {second:G3}"
            : null;
    }

    public override string ToString() =>
        $"{Plan.Model.Kind} {Plan.Model.Settings} on " + $"{Plan.Paths.Data.WithCells(Plan.Paths.Data.Name, Counts)}";

    private bool IsNearlyExhausted(double[] predicted) =>
        Releases.Exists(release => 1 - predicted[release.Cells].Sum() < 0.01);

    /// <summary>The highest log-likelihood that MathNet's bounded quasi-Newton method visits.</summary>
    private double SecondOpinion(Likelihood likelihood, double[] start)
    {
        var best = likelihood.Evaluate(start);
        var objective = ObjectiveFunction.Gradient(x =>
        {
            var value = likelihood.Evaluate([
                .. x.Zip(Plan.Parameters, (each, parameter) => Math.Clamp(each, parameter.Lower, parameter.Upper)),
            ]);
            if (!double.IsFinite(value))
            {
                return (1e12, Vector<double>.Build.Dense(start.Length));
            }
            best = Math.Max(best, value);
            likelihood.Differentiate(InformationKind.Observed);
            return (-value, -Vector<double>.Build.Dense(likelihood.Gradient.ToArray()));
        });
        try
        {
            new BfgsBMinimizer(1e-9, 1e-12, 1e-14, 100).FindMinimum(
                objective,
                Vector<double>.Build.DenseOfEnumerable(Plan.Parameters.Select(parameter => parameter.Lower)),
                Vector<double>.Build.DenseOfEnumerable(Plan.Parameters.Select(parameter => parameter.Upper)),
                Vector<double>.Build.Dense([.. start])
            );
        }
        catch (Exception fault)
            when (fault is OptimizationException or ArgumentException or MathNet.Numerics.NonConvergenceException)
        {
            // It gives up by throwing, most often because it cannot improve on the start. What it visited still counts.
        }
        return best;
    }

    private TagModel Instantaneous(ModelKind kind, RecoveryMatrix shape)
    {
        var years = Enumerable.Range(2000, shape.Years).ToArray();
        var (hasAges, hasEffort, planted) = (shape.Ages.Count > 0, Chance(0.2), Chance(0.15));
        var byPeriod = hasEffort && Chance(0.5);
        var hasCovariate = Chance(0.1);
        return new TagModel
        {
            Kind = kind,
            FishingMortality = hasEffort ? null : Pick<Rate?>(null, null, "Constant", "Trend(Year)", "Year(2000; *)"),
            Effort =
                !hasEffort ? null
                : byPeriod
                    ?
                    [
                        .. from year in years
                        from period in Enumerable.Range(1, 3)
                        from gear in "AB"
                        select new FishingEffort(year, 1 + random.Next(100), period, $"{gear}"),
                    ]
                : [.. years.Select(_ => new FishingEffort(null, 10 + random.Next(200)))],
            NaturalMortality = hasCovariate
                ? "Trend(Heat)"
                : Pick<Rate?>(null, null, null, 0.2, "Year", "Year(2000; 2001+)", hasAges ? "Age(1; 2+)" : "Constant"),
            Covariate = hasCovariate
                ? new Dictionary<string, YearSeries>
                {
                    ["Heat"] = new([.. years.Select(_ => 10 + (3 * random.NextDouble()))]),
                }
                : null,
            ReportingRate = planted || Chance(0.25) ? Rate.Constant : Pick(0.2, 0.5, 1),
            ReleasedReportingRate =
                shape.Fates.Contains(Fate.Released) && Chance(0.5) ? Pick<Rate>(0.4, "Constant") : null,
            HookingMortality = shape.Fates.Contains(Fate.Released) ? 0.1 : null,
            FullyRecruitedAge = hasAges && Chance(0.7) ? random.Next(2, 5) : null,
            Season = byPeriod
                ? null
                : Pick<TagSeason?>([
                    null,
                    .. TagSeason.Named,
                    TagSeason.FromEffort(0, 1),
                    TagSeason.FromEffort([.. Enumerable.Range(0, 12).Select(_ => random.NextDouble())]),
                ]),
            MixingTime = kind == ModelKind.PartialMixing ? [Pick(0.25, 0.5, 0.7, 1)] : null,
            ReleaseTime = Chance(0.2) ? [Pick(0.1, 0.3, 0.6)] : null,
            SheddingRate = Chance(0.2) ? 0.05 : null,
            PlantedTags = planted ? [Pick(10, 100)] : null,
            SurveyedFraction = shape.Fates.Contains(Fate.Solicited) ? [0.2] : null,
        };
    }

    private TagModel Finite(ModelKind kind, RecoveryMatrix shape) =>
        new()
        {
            Kind = kind,
            Survival =
                shape.Ages.Count > 0
                    ? Pick<Rate?>(null, "Age", "Year*Age")
                    : Pick<Rate?>(null, null, null, "Trend(Year)"),
            RecoveryRate = kind != ModelKind.Seber && shape.Ages.Count > 0 ? Pick<Rate?>(null, "Year*Age") : null,
            ReportingRate = kind == ModelKind.Seber ? Pick<Rate?>(null, "Constant") : null,
        };

    /// <summary>Generators with neighbouring seeds start alike, unless the seeds are first spread out.</summary>
    private static int HashSeed(int seed) => (int)(new RandomStream(seed, 0).Next() * int.MaxValue);

    /// <summary>A third of the studies have two sexes, and some of those three lengths too.</summary>
    private Labels[] Groups()
    {
        Labels[] sexes = [Labels.None.With("Sex", "F"), Labels.None.With("Sex", "M")];
        return grouping.NextDouble() switch
        {
            < 0.1 =>
            [
                .. sexes.SelectMany(sex => new[] { "30", "45", "70" }.Select(length => sex.With("Length", length))),
            ],
            < 0.33 => sexes,
            _ => [Labels.None],
        };
    }

    private TagModel ByGroup(TagModel model, RecoveryMatrix shape)
    {
        List<Rate?> formulas =
        [
            null,
            "Sex",
            "Sex*Year",
            "Sex + Year",
            "Sex + Year",
            "Sex*Trend(Year)",
            "Sex + Trend(Year)",
            "Sex + AtLarge(0; 1+)",
            "Year*Sex(F) + Sex(M)",
        ];
        formulas.AddRange(
            shape.Labels.Contains("Length")
                ? ["Year + Trend(Length)", "Sex + Length + Year", "Length(30-45; *)*Sex"]
                : []
        );
        formulas.AddRange(shape.Ages.Count > 0 ? ["Sex*Age + Year", "Year*Age(1) + Age(2+)"] : []);
        Rate? Any(params Rate?[] more) => formulas.Concat(more).ElementAt(grouping.Next(formulas.Count + more.Length));
        var byPart = shape.PartsPerYear > 1 ? "Year + Part" : "Sex + ReleaseYear";
        if (!model.Family.SplitsMortality)
        {
            return model.Kind == ModelKind.Seber
                ? model with
                {
                    Survival = Any(),
                    ReportingRate = Any(byPart),
                }
                : model with
                {
                    Survival = Any(),
                    RecoveryRate = Any(byPart),
                };
        }
        return model with
        {
            FishingMortality = model.Effort is null ? Any(byPart) : null,
            Catchability = model.Effort is null || grouping.Next(2) == 0 ? null : (Rate)"Sex + Trend(Year)",
            NaturalMortality =
                model.Covariate is not null ? "Sex + Trend(Heat)"
                : grouping.Next(2) == 0 ? "Sex"
                : model.NaturalMortality,
        };
    }

    private TagModel WithDoubts(TagModel model, RecoveryMatrix shape)
    {
        if (
            model is { Family.SplitsMortality: true, ReportingRate.Values: [< 1 and var reporting] }
            && doubting.NextDouble() < 0.3
        )
        {
            model = model with { ReportingRate = FormattableString.Invariant($"{reporting} +- 0.04") };
        }
        if (model.TagRetention is not null && doubting.NextDouble() < 0.3)
        {
            model = model with { TagRetention = null, TagRetentionFormula = "0.85 +- 0.03" };
        }
        if (model.SheddingRate is not null && doubting.NextDouble() < 0.3)
        {
            model = model with { SheddingRate = null, SheddingRateFormula = "0.05 +- 0.01" };
        }
        var hasNewTagsLetGo =
            model.Kind is ModelKind.NonMixed or ModelKind.PartialMixing && shape.Fates.Contains(Fate.Released);
        return hasNewTagsLetGo && doubting.NextDouble() < 0.7 ? model with { UnmixedCatchReleaseRate = "Year" } : model;
    }

    private double TrueValue(FreeParameter parameter, double intensity, int parts)
    {
        var (kind, u) = (parameter.Kind, random.NextDouble());
        var rate =
            kind == RateKind.NaturalMortality ? 0.05 + (0.5 * u)
            : kind == RateKind.Movement || kind == RateKind.SheddingRate ? 0.03 + (0.27 * u)
            : kind == RateKind.TagRetention ? 0.7 + (0.25 * u)
            : kind.Scale == RateScale.Positive ? intensity * (0.05 + (0.8 * u))
            : kind == RateKind.Survival || Plan.Model.Family.SplitsMortality ? 0.2 + (0.65 * u)
            : intensity * (kind == RateKind.DeadReportingRate ? 0.1 + (0.4 * u) : 0.02 + (0.18 * u)) / parts;
        rate = parameter.Outside?.Value ?? rate;
        return parameter.IsContrast ? (2 * u) - 1 : Scatter.Place(parameter, rate, 0);
    }

    private bool Chance(double probability) => random.NextDouble() < probability;

    private T Pick<T>(params T[] options) => options[random.Next(options.Length)];
}
