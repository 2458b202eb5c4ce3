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
        var targets = Targets([.. rows.Select(row => row.Fit)]).ToArray();
        var answers = rows.Select(row => Answers(row.Fit, targets)).ToArray();
        var total = rows.Sum(row => row.Weight);
        var weightOfKind = Enumerable
            .Range(0, targets.Length)
            .GroupBy(t => targets[t].Kind)
            .ToDictionary(
                kind => kind.Key,
                kind =>
                    rows.Where((_, m) => kind.Any(t => answers[m][t].Status is not null)).Sum(row => row.Weight) / total
            );
        var settings = string.Join("; ", rows.Select(row => $"{row.Fit.Name} {row.Fit.Model.Settings}".TrimEnd()));
        var averages = targets
            .Select(
                (target, t) =>
                    (
                        Target: target,
                        Parts: rows.Select((row, m) => answers[m][t] with { Weight = row.Weight / total }).ToList()
                    )
            )
            .Where(each => each.Parts.Exists(part => part.Status is not null))
            .Select(each =>
                each.Target.Kind == RateKind.TagRetention && HasTwoKindsOfRetention(rows)
                    ? new AveragedEstimate(each.Target, EstimateStatus.Confounded, 1) { Note = TwoKindsOfRetention }
                    : Combine(each.Target, each.Parts, weightOfKind[each.Target.Kind], rows[0].CHat, quantile)
            )
            .Select(average => average with { Data = rows[0].Fit.Data.Name, Settings = settings, Level = level })
            .Where(row => where?.Invoke(row) != false)
            .ToReadOnly();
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
        if (
            rows.Where(row =>
                    row.Weight / total > 0.01 && row.Fit.Rows.Any(estimate => estimate.Status == EstimateStatus.AtBound)
                )
                .ToList()
            is [_, ..] bounded
        )
        {
            work?.Warning?.Invoke(
                $"Estimates lie at a bound in {Words.List(bounded.Select(row => row.Name))}. "
                    + "They have no error of their own, so the unconditional errors are too small."
            );
        }
        return averages;
    }

    /// <summary>
    /// A model that ignores tag loss or late releases estimates something else than one that allows for them, such as
    /// the survival of tags.
    /// </summary>
    private static IReadOnlyList<ComparisonRow> WithOneMeaning(IReadOnlyList<ComparisonRow> rows, Work? work)
    {
        // Where double tags show the loss, a model without some of it is a rival that the counts can judge.
        var isLossSeen = rows[0].Fit.Data.ShowsTagLoss;
        (string What, Func<TagFit, bool> Allows)[] allowances =
        [
            ("tag shedding", fit => isLossSeen || fit.Model.AllowsForShedding),
            ("tags lost at release", fit =>
                isLossSeen ? fit.Model.AllowsForTaggingDeaths : fit.Model.AllowsForRetention
            ),
            ("the time of release", fit =>
                fit.Model.IsInstantaneous
                && (fit.Model.ReleaseTime?.Max() ?? fit.Data.Releases.Max(cohort => cohort.ReleaseTime)) > 0
            ),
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

    private static bool HasTwoKindsOfRetention(IReadOnlyList<ComparisonRow> rows) =>
        rows[0].Fit.Data.ShowsTagLoss
        && rows.Any(row => row.Fit.Model.IsInstantaneous)
        && rows.Any(row => row.Fit.Model is { IsInstantaneous: false, AllowsForShedding: true });

    /// <summary>Each rate, cut as finely as the finest model cuts it.</summary>
    private static IEnumerable<Quantity> Targets(TagFit[] fits) =>
        fits.SelectMany(fit => fit.Plan.Quantities)
            .Where(quantity => quantity.Cells.Count > 0)
            .GroupBy(quantity => (quantity.Kind, quantity.Gear))
            .OrderBy(rate => Array.IndexOf(RateKind.All, rate.Key.Kind))
            .SelectMany(rate => Targets([.. rate], fits[0].Data));

    /// <param name="rows">The rows of one rate in all the models.</param>
    private static IEnumerable<Quantity> Targets(Quantity[] rows, Data.RecoveryMatrix data)
    {
        var groups = Resolution
            .Finest(rows.Select(row => row.Resolution).Distinct())
            .Without(RateFactor.Age)
            .Without(RateFactor.Part);
        var years = rows.SelectMany(row => row.Cells).Select(cell => cell.Year).ToHashSet();
        var byYear = Array.Exists(rows, row => row.Year is not null);
        var cells = groups
            .YearlyCells(data)
            .Where(cell => years.Contains(cell.Year))
            .DistinctBy(cell => byYear ? cell : cell with { Year = 0 });
        var ages = rows.Select(row => row.Age)
            .Where(age => age is not null)
            .Distinct()
            .Order()
            .DefaultIfEmpty()
            .ToList();
        var parts = rows.SelectMany(row => row.Part is null ? [null] : row.Cells.Select(cell => cell.Part))
            .Distinct()
            .Order()
            .ToList();
        var shared = new Quantity(rows[0].Kind, Address.Everywhere, Formula.Missing, rows[0].Gear)
        {
            IsDerived = Array.TrueForAll(rows, row => row.IsDerived),
            Lower = rows.Min(row => row.Lower),
            Upper = rows.Max(row => row.Upper),
        };
        return from cell in cells
            from age in ages
            from part in parts
            let address = (byYear ? groups.AddressOf(cell) : groups.AddressOf(cell).Without(RateFactor.Year))
                .With(age is null ? null : new Level(RateFactor.Age, age.Value, $"{age}"))
                .With(part is null ? null : new Level(RateFactor.Part, part.Value, Data.YearParts.Letter(part.Value)))
            select shared with
            {
                Address = address,
                Name = address.Name(shared.Kind.Symbol, shared.Gear),
                Cells = [cell with { Age = age ?? (data.Ages is [var youngest, ..] ? youngest : null), Part = part }],
            };
    }

    private static Answer[] Answers(TagFit fit, Quantity[] targets)
    {
        var paths = fit.Plan.Paths;
        var plan = new Plan(
            paths,
            targets.Select(target =>
                target with
                {
                    Formula = paths.Find(target.Kind, target.Cells.Single(), target.Gear),
                }
            )
        );
        var uncertainty = fit.Resume(plan).Uncertainty;
        return
        [
            .. targets.Select(
                (_, t) =>
                    uncertainty.Of(t) is var (value, error, status) && !plan.Quantities[t].Formula.IsMissing
                        ? new Answer(value, double.IsNaN(error) ? 0 : error, status)
                        {
                            IsAtCeiling = !plan.Structure.Confounded[t] && uncertainty.RestsOnCeiling(t),
                        }
                        : new Answer(double.NaN, 0, null)
            ),
        ];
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
        if (
            parts
                .Where(part => part.Status == EstimateStatus.AtBound)
                .GroupBy(part => part.Value)
                .Any(bound => bound.Sum(part => part.Weight) > (1 - NegligibleWeight) * weight)
        )
        {
            return new AveragedEstimate(target, EstimateStatus.AtBound, weight)
            {
                Estimate = Math.Round(mean, 15),
                Note = "It is at a bound in the models that have nearly all the weight.",
            };
        }
        var error = Math.Sqrt(
            parts.Sum(part => part.Weight * ((cHat * part.Error * part.Error) + Math.Pow(part.Value - mean, 2)))
                / weight
        );
        var (lower, upper) = WaldInterval.Of(target, mean, error, quantile);
        return new AveragedEstimate(
            target,
            target.IsDerived ? EstimateStatus.Derived : EstimateStatus.Estimated,
            weight
        )
        {
            Estimate = mean,
            StandardError = error,
            Lower = lower,
            Upper = upper,
            Interval = DefaultIntervals.Wald,
        };
    }

    private sealed record Answer(double Value, double Error, string? Status, double Weight = 0)
    {
        public bool IsAtCeiling { get; init; }
    }
}
