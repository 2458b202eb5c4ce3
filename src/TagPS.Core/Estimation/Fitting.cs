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
        var counts = PossibleCounts(plan);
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
        return from first in Sequences.Between(data.FirstYear, data.LastYear - years + 1)
            let last = first + years - 1
            where data.Releases.Any(cohort => cohort.Year >= first && cohort.Year <= last)
            select (
                model with
                {
                    Name = $"{model.Name} {Words.Years(first, last)}",
                    Years = model.Years ?? StudyYears.Of(data),
                },
                data.SelectYears(first, last)
            );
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
        return new Plan(model, data);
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

    /// <summary>The counts of a plan's own data, once it is certain that the model allows them.</summary>
    internal static double[] PossibleCounts(Plan plan)
    {
        var data = plan.Paths.Data;
        var counts = plan.ObservedCounts();
        for (var r = 0; r < plan.Releases.Length; r++)
        {
            for (var cell = plan.CellStart[r]; cell < plan.CellStart[r + 1]; cell++)
            {
                if (counts[cell] > 0 && !plan.Structure.IsPossible[cell])
                {
                    ModelChecks.Suits(
                        r < data.Releases.Length,
                        "Planted tags came back, but -ReportingRate is 0. Change one of them."
                    );
                    throw Impossible(plan, r, cell);
                }
            }
        }

        return counts;
    }

    private static TagPSException Impossible(Plan plan, int release, int cell)
    {
        var data = plan.Paths.Data;
        var name = plan.Model.Name;
        var cohort = data.Releases[release];
        var (year, part, outcome) = FittedModel.Locate(plan, release, cell);
        var own = Array.IndexOf(data.Outcomes, outcome);
        bool IsPossible(Outcome other) => plan.Structure.IsPossible[cell - own + Array.IndexOf(data.Outcomes, other)];
        var when = data.PeriodName(year, part);
        var fault =
            outcome.Tags == 1 && cohort.TagsAtRelease == 2 && IsPossible(outcome with { Tags = 2 })
                ? $"has returns with one tag in {when}, when {name} lets no tag have been lost. "
                    + "Give -TagRetention Constant -SheddingRate Constant."
            : outcome.Region is { } region && data.Regions.Any(other => IsPossible(outcome with { Region = other }))
                ? $"has recoveries in {region} in {when}, but in {name} no route reaches it by then, "
                    + "or nothing is caught there. "
                    + $"{(plan.Model.Route is null ? "Give the move a chance in -Movement" : "Add the move to -Route")}, "
                    + "or check -Effort. To take no account of where tags came back, give -IgnoreMovement."
            : $"has recoveries in {when}, when {name} allows none. "
                + "Check -Season, -Effort, -ReleaseTime and any rate given as 0.";
        return new TagPSException(
            "ModelDoesNotSuitData",
            $"{cohort.Places?[own] ?? data.Name}: cohort {cohort} {fault}"
        );
    }
}
