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

    internal const double NegligibleWeight = 0.01;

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
        work ??= Work.Quiet;

        rows = WithOneMeaning(CountedOnce(rows, work), work);
        var targets = AveragedRates.Of([.. rows.Select(row => row.Fit)]).ToArray();
        var answers = rows.Select(row => ModelAnswer.Of(row.Fit, targets)).ToArray();
        var targetsOfKind = Enumerable.Range(0, targets.Length).GroupBy(t => targets[t].Kind);
        var weightOfKind = targetsOfKind.ToDictionary(kind => kind.Key, WeightOfModelsWithAny);
        var settings = string.Join("; ", rows.Select(row => $"{row.Fit.Name} {row.Fit.Model.Settings}".TrimEnd()));

        var blends = new List<Blend>();
        for (var t = 0; t < targets.Length; t++)
        {
            var target = targets[t];
            var parts = rows.Select((row, m) => answers[m][t] with { Weight = row.Weight }).ToList();
            if (parts.TrueForAll(part => part.Status is null))
            {
                continue;
            }

            var hasTwoMeanings = target.Kind == RateKind.TagRetention && HasTwoKindsOfRetention(rows);
            var average = hasTwoMeanings
                ? WithTwoMeanings(target)
                : Combine(target, [.. parts], weightOfKind[target.Kind], rows[0].CHat, quantile);
            average = average with { Data = rows[0].Fit.Data.Name, Settings = settings, Level = level };
            if (where?.Invoke(average) != false)
            {
                blends.Add(new Blend(average, parts));
            }
        }

        AveragedIntervals.MendNearBounds(blends, rows, level, work);
        return AverageFindings.AddTo(blends, rows, work);

        double WeightOfModelsWithAny(IEnumerable<int> some) =>
            rows.Where((_, m) => some.Any(t => answers[m][t].Status is not null)).Sum(row => row.Weight);
    }

    /// <summary>Rows may have been dropped or repeated since they were compared.</summary>
    private static IReadOnlyList<ComparisonRow> CountedOnce(IReadOnlyList<ComparisonRow> rows, Work work)
    {
        var repeated = new RepeatedModels([.. rows.Select(row => row.Fit)]);
        if (rows.Where((row, i) => repeated.Copies(i) > row.Copies).Any())
        {
            repeated.Tell([.. rows.Select(row => row.Name)], work);
        }
        return ModelComparison.Weighed([.. rows.Select((row, i) => row with { Copies = repeated.Copies(i) })]);
    }

    private static AveragedEstimate WithTwoMeanings(Quantity retention)
    {
        var finding = new Finding(
            FindingKind.TwoKindsOfRetention,
            retention.Kind.Word,
            $"TagRetention gets no average. {TwoKindsOfRetention}"
        );
        return new AveragedEstimate(retention, EstimateStatus.Confounded, 1)
        {
            Note = TwoKindsOfRetention,
            Findings = [finding],
        };
    }

    /// <summary>
    /// A model that ignores tag loss or late releases estimates something else than one that allows for them, such as
    /// the survival of tags.
    /// </summary>
    private static IReadOnlyList<ComparisonRow> WithOneMeaning(IReadOnlyList<ComparisonRow> rows, Work work)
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
                var names = Words.List(sides[false].Select(row => row.Name));
                var text =
                    $"The average leaves out {names}, whose rates do not allow for {what}, "
                    + "and so mean something else than the others'.";
                work.Warn(new Finding(FindingKind.LeftOutOfAverage, names, text));
                rows = ModelComparison.Weighed([.. sides[true]]);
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

    /// <summary>The unconditional error is the revised one of Burnham and Anderson (2004).</summary>
    private static AveragedEstimate Combine(
        Quantity target,
        List<ModelAnswer> parts,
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
        double Variance(ModelAnswer part) => (cHat * part.Error * part.Error) + Math.Pow(part.Value - mean, 2);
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
}
