using TagPS.Data;
using TagPS.Models;

namespace TagPS.Estimation;

/// <summary>Fits models to recovery matrices.</summary>
public static class Fitting
{
    /// <summary>
    /// Finds the maximum-likelihood estimates. Check <see cref="TagFit.Converged"/> and <see cref="TagFit.Warnings"/>.
    /// </summary>
    public static TagFit Fit(this TagModel model, RecoveryMatrix data, CancellationToken cancellation = default)
    {
        ModelChecks.RequireNoRandomTerms(model, "Use Invoke-TagBayesFit");
        var plan = Compile(model, data, cancellation);
        var counts = PossibleData(plan);
        var fitter = new Fitter(plan);
        fitter.Fit(counts, cancellation);
        return new TagFit(plan, counts, fitter.Point, fitter.Converged);
    }

    /// <summary>
    /// The model and the data for every run of so many years, as in the stability analysis of Hoenig et al. (1998a).
    /// </summary>
    public static IEnumerable<(TagModel Model, RecoveryMatrix Data)> Windows(
        this TagModel model,
        RecoveryMatrix data,
        int years
    )
    {
        ModelChecks.Require(
            years >= 1 && years <= data.Years,
            $"-Window {years} does not fit in {data.Name}. Give a number of years from 1 to {data.Years}."
        );
        var firstYears = Sequences.Between(data.FirstYear, data.LastYear - years + 1);
        return firstYears.Where(HasReleases).Select(Window);

        bool HasReleases(int first) => data.Releases.Any(cohort => cohort.Year >= first && cohort.Year < first + years);

        (TagModel, RecoveryMatrix) Window(int first)
        {
            var last = first + years - 1;
            var named = model with
            {
                Name = $"{model.Name} {Words.Years(first, last)}",
                Years = model.Years ?? StudyYears.Of(data),
            };
            return (named, data.SelectYears(first, last));
        }
    }

    internal static Plan Compile(TagModel model, RecoveryMatrix data, CancellationToken cancellation)
    {
        data = model.Tabulate(data);
        if (
            data.ShowsTagLoss
            && model is { TagRetention: null, TagRetentionFormula: null, SheddingRate: null, SheddingRateFormula: null }
        )
        {
            model = model with { TagRetentionFormula = Rate.Constant, SheddingRateFormula = Rate.Constant };
        }

        var isLate = model.ReleaseTime?.Max() > 0 || data.Releases.Max(cohort => cohort.ReleaseTime) > 0;
        // Tags that are released within the year add to its later returns, which would be read as more fishing.
        model = isLate && model.Season?.OfOlderTags is { } season ? model with { Season = season } : model;
        if (model is { Season.AdjustForSurvival: true, SeasonSurvival: null })
        {
            model = model with { SeasonSurvival = ApproximateSurvival(data, isLate, cancellation) };
        }
        return new Plan(model with { HasOneUnitPerGear = false }, data);
    }

    /// <summary>
    /// Survival by year from Brownie's model 1, or for late releases model 0, with the mean of the other years where a
    /// year has none.
    /// </summary>
    private static YearSeries ApproximateSurvival(RecoveryMatrix data, bool isLate, CancellationToken cancellation)
    {
        var pooled = data.SelectReward(data.Releases[0].Reward)
            .ByYear()
            .PoolFates()
            .PoolAges()
            .PoolGroups(data.HasReleaseTimes ? ["*", LabelText.ReleaseTime] : ["*"]);
        var survival = new TagModel { Kind = isLate ? ModelKind.Brownie0 : ModelKind.Brownie1 }
            .Fit(pooled, cancellation)
            .Rows.Where(row => row.Parameter == RateKind.Survival.Word && row.Estimate > 0)
            .ToDictionary(row => row.Year!.Value, row => row.Estimate!.Value);
        ModelChecks.Suits(
            survival.Count > 0,
            "-AdjustForSurvival needs survival from Brownie1, "
                + $"which {data.Name} cannot give without releases in two years running. Leave it out."
        );
        var mean = survival.Values.Average();
        return new YearSeries(
            [
                .. Sequences
                    .Between(data.FirstYear, data.LastYear)
                    .Select(year => survival.GetValueOrDefault(year, mean)),
            ],
            data.FirstYear
        );
    }

    /// <summary>A plan's own data, once it is certain that the model allows them.</summary>
    internal static double[] PossibleData(Plan plan)
    {
        var data = plan.ObservedData();
        foreach (var component in plan.Components)
        {
            if (component.FindImpossible(data, plan.Structure.IsPossible) is { } fault)
            {
                throw fault;
            }
        }
        return data;
    }
}
