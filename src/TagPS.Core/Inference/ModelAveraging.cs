using TagPS.Estimation;
using TagPS.Models;

namespace TagPS.Inference;

/// <summary>
/// A rate averaged over models. Its standard error is unconditional: it includes the models' disagreement.
/// </summary>
public sealed record AveragedEstimate : TagEstimate
{
    internal AveragedEstimate(Quantity quantity, string status, double weight)
        : base("Average", quantity, status) => Weight = weight;

    /// <summary>The total weight of the models that can estimate this rate.</summary>
    public double Weight { get; }
}

/// <summary>Averages rates over models by their weights, by year, age and group.</summary>
public static class ModelAveraging
{
    /// <summary>
    /// Among the models that have a rate at all, those that can estimate a given year must hold this share of the
    /// weight.
    /// </summary>
    private const double LeastWeight = 0.5;

    private const double NegligibleWeight = 0.01;

    private const string TwoKindsOfRetention =
        "In a Brownie or Seber model it takes in the tags that are shed before the catch, "
        + "and in the others it does not.";

    public static IReadOnlyList<AveragedEstimate> Average(
        IReadOnlyList<ComparisonRow> rows,
        double level = 0.95,
        Func<TagEstimate, bool>? where = null,
        Work? work = null
    )
    {
        ModelComparison.Comparable(rows.Select(row => row.Fit), null);
        ModelChecks.Require(
            rows.DistinctBy(row => (row.Criterion, row.CHat)).Count() == 1,
            "These rows come from different comparisons. Pipe in the rows of one, or the fits."
        );
        var quantile = WaldInterval.Quantile(level);
        rows = WithOneMeaning(rows, work);
        var targets = AveragedRates.Of([.. rows.Select(row => row.Fit)]).ToArray();
        var answers = rows.Select(row => Answers(row.Fit, targets)).ToArray();
        var total = rows.Sum(row => row.Weight);
        var targetsOfKind = Enumerable.Range(0, targets.Length).GroupBy(t => targets[t].Kind);
        var weightOfKind = targetsOfKind.ToDictionary(kind => kind.Key, WeightOfModelsWithAny);
        var settings = string.Join("; ", rows.Select(row => $"{row.Fit.Name} {row.Fit.Model.Settings}".TrimEnd()));

        var averages = new List<AveragedEstimate>();
        for (var t = 0; t < targets.Length; t++)
        {
            var target = targets[t];
            var parts = rows.Select((row, m) => answers[m][t] with { Weight = row.Weight / total }).ToList();
            if (parts.TrueForAll(part => part.Status is null))
            {
                continue;
            }

            var hasTwoMeanings = target.Kind == RateKind.TagRetention && HasTwoKindsOfRetention(rows);
            var average = hasTwoMeanings
                ? new AveragedEstimate(target, EstimateStatus.Confounded, 1) { Note = TwoKindsOfRetention }
                : Combine(target, parts, weightOfKind[target.Kind], rows[0].CHat, quantile);
            averages.Add(average with { Data = rows[0].Fit.Data.Name, Settings = settings, Level = level });
        }

        averages.RemoveAll(row => where?.Invoke(row) == false);
        WarnOfGaps(averages, work);
        WarnOfBounds(rows.Where(row => row.Weight / total > NegligibleWeight), work);
        return averages.ToReadOnly();

        double WeightOfModelsWithAny(IEnumerable<int> some) =>
            rows.Where((_, m) => some.Any(t => answers[m][t].Status is not null)).Sum(row => row.Weight) / total;
    }

    private static void WarnOfGaps(List<AveragedEstimate> averages, Work? work)
    {
        if (averages.Any(row => row.Note == TwoKindsOfRetention))
        {
            work?.Warning?.Invoke($"TagRetention gets no average. {TwoKindsOfRetention}");
        }

        if (averages.Where(row => row.Weight < 0.99).Select(row => row.Name).ToList() is [_, ..] partial)
        {
            work?.Warning?.Invoke(
                $"Not every model can estimate {Words.List(partial, most: 6)}. Each is averaged over those that can, "
                    + "and gets no number where the better-supported models cannot estimate it, "
                    + "or one finds no finite value: see Weight."
            );
        }
    }

    private static void WarnOfBounds(IEnumerable<ComparisonRow> rows, Work? work)
    {
        var bounded = rows.Where(row => row.Fit.Rows.Any(rate => rate.Status == EstimateStatus.AtBound)).ToList();
        if (bounded.Count > 0)
        {
            work?.Warning?.Invoke(
                $"Estimates lie at a bound in {Words.List(bounded.Select(row => row.Name))}. "
                    + "They have no error of their own, so the unconditional errors are too small."
            );
        }
    }

    /// <summary>
    /// A model that ignores tag loss or late releases estimates something else than one that allows for them, such as
    /// the survival of tags.
    /// </summary>
    private static IReadOnlyList<ComparisonRow> WithOneMeaning(IReadOnlyList<ComparisonRow> rows, Work? work)
    {
        // Where double tags show the loss, a model without some of it is a rival that the counts can judge.
        var isLossSeen = rows[0].Fit.Data.ShowsTagLoss;
        bool AllowsForShedding(TagModel model) => isLossSeen || model.AllowsForShedding;
        bool AllowsForEarlyLoss(TagModel model) => isLossSeen ? model.AllowsForTaggingDeaths : model.AllowsForRetention;
        (string What, Func<TagFit, bool> Allows)[] allowances =
        [
            ("tag shedding", fit => AllowsForShedding(fit.Model)),
            ("tags lost at release", fit => AllowsForEarlyLoss(fit.Model)),
            ("the time of release", AllowsForLateReleases),
        ];
        foreach (var (what, allows) in allowances)
        {
            if (rows.ToLookup(row => allows(row.Fit)) is { Count: 2 } sides)
            {
                work?.Warning?.Invoke(
                    $"The average leaves out {Words.List(sides[false].Select(row => row.Name))}, "
                        + $"whose rates do not allow for {what}, and so mean something else than the others'."
                );
                var best = sides[true].Min(row => row.Score);
                rows = [.. sides[true].Select(row => row with { Weight = Math.Exp((best - row.Score) / 2) })];
            }
        }
        return rows;
    }

    private static bool AllowsForLateReleases(TagFit fit) =>
        fit.Model.Family.FollowsTimeWithinYear
        && (fit.Model.ReleaseTime?.Max() ?? fit.Data.Releases.Max(cohort => cohort.ReleaseTime)) > 0;

    private static bool HasTwoKindsOfRetention(IReadOnlyList<ComparisonRow> rows) =>
        rows[0].Fit.Data.ShowsTagLoss
        && rows.Any(row => row.Fit.Model.Family.FollowsTimeWithinYear)
        && rows.Any(row => row.Fit.Model is { Family.FollowsTimeWithinYear: false, AllowsForShedding: true });

    private static Answer[] Answers(TagFit fit, Quantity[] targets)
    {
        var paths = fit.Plan.Paths;
        Quantity InThisModel(Quantity target) =>
            target with
            {
                Formula = paths.Find(target.Kind, target.Cells.Single(), target.Gear),
            };
        var plan = new Plan(paths, targets.Select(InThisModel));
        var uncertainty = fit.Resume(plan).Uncertainty;
        return [.. Enumerable.Range(0, targets.Length).Select(AnswerFor)];

        Answer AnswerFor(int t)
        {
            var (value, error, status) = uncertainty.Of(t);
            if (plan.Quantities[t].Formula.IsMissing)
            {
                return new Answer(double.NaN, 0, null);
            }

            var isAtCeiling = !plan.Structure.Confounded[t] && uncertainty.RestsOnCeiling(t);
            return new Answer(value, double.IsNaN(error) ? 0 : error, status) { IsAtCeiling = isAtCeiling };
        }
    }

    /// <summary>The unconditional error is the revised one of Burnham and Anderson (2004).</summary>
    private static AveragedEstimate Combine(
        Quantity target,
        List<Answer> parts,
        double weightOfKind,
        double cHat,
        double quantile
    )
    {
        // Leaving out a model that puts the rate at infinity would pass off the others' answer as that of all.
        var isUnlimited = parts.Where(part => part.IsAtCeiling).Sum(part => part.Weight) > NegligibleWeight;
        parts.RemoveAll(part => !double.IsFinite(part.Value));
        var weight = parts.Sum(part => part.Weight);
        if (isUnlimited)
        {
            return new AveragedEstimate(target, EstimateStatus.Confounded, weight)
            {
                Note = "One of the models has no finite estimate of it.",
            };
        }
        if (weight <= LeastWeight * weightOfKind)
        {
            return new AveragedEstimate(target, EstimateStatus.Confounded, weight);
        }
        if (parts.TrueForAll(part => part.Error == 0 && part.Value == parts[0].Value))
        {
            return new AveragedEstimate(target, parts[0].Status!, weight) { Estimate = parts[0].Value };
        }
        var mean = parts.Sum(part => part.Weight * part.Value) / weight;
        if (parts.TrueForAll(part => part.Status == EstimateStatus.Fixed))
        {
            return new AveragedEstimate(target, EstimateStatus.Fixed, weight) { Estimate = mean };
        }
        // An error that comes from models of next to no weight says nothing, and in the logit it gives an interval from
        // 0 to 1.
        var bounds = parts.Where(part => part.Status == EstimateStatus.AtBound).GroupBy(part => part.Value);
        if (bounds.Any(bound => bound.Sum(part => part.Weight) > (1 - NegligibleWeight) * weight))
        {
            return new AveragedEstimate(target, EstimateStatus.AtBound, weight)
            {
                Estimate = Math.Round(mean, 15),
                Note = "It is at a bound in the models that have nearly all the weight.",
            };
        }
        double Variance(Answer part) => (cHat * part.Error * part.Error) + Math.Pow(part.Value - mean, 2);
        var error = Math.Sqrt(parts.Sum(part => part.Weight * Variance(part)) / weight);
        var (lower, upper) = WaldInterval.Of(target, mean, error, quantile);
        var status = target.IsDerived ? EstimateStatus.Derived : EstimateStatus.Estimated;
        return new AveragedEstimate(target, status, weight)
        {
            Estimate = mean,
            StandardError = error,
            Lower = lower,
            Upper = upper,
            Interval = DefaultIntervals.Wald,
        };
    }

    /// <summary>What one model says of one rate.</summary>
    /// <param name="Status">Null if the model has no such rate.</param>
    private sealed record Answer(double Value, double Error, string? Status, double Weight = 0)
    {
        public bool IsAtCeiling { get; init; }
    }
}
