using TagPS.Estimation;
using TagPS.Models;

namespace TagPS.Inference;

/// <summary>A rate averaged over models. Its standard error is unconditional: it includes the models' disagreement.</summary>
public sealed record AveragedEstimate : TagEstimate
{
    internal AveragedEstimate(Quantity quantity, string status, double weight) : base("Average", quantity, status) => Weight = weight;

    /// <summary>The total weight of the models that can estimate this rate.</summary>
    public double Weight { get; }
}

/// <summary>Averages rates over models by their weights, year by year and age by age.</summary>
public static class ModelAveraging
{
    /// <summary>Among the models that have a rate at all, those that can estimate a given year must hold this share of the weight.</summary>
    private const double LeastWeight = 0.5;

    public static IReadOnlyList<AveragedEstimate> Average(IReadOnlyList<ComparisonRow> rows, double level = 0.95, Func<TagEstimate, bool>? where = null, Work? work = null)
    {
        ModelComparison.Comparable(rows.Select(row => row.Fit), null);
        ModelChecks.Require(rows.DistinctBy(row => (row.Criterion, row.CHat)).Count() == 1, "These rows come from different comparisons. Pipe in the rows of one, or the fits.");
        var quantile = WaldInterval.Quantile(level);
        var targets = Targets([.. rows.Select(row => row.Fit)]).ToArray();
        var answers = rows.Select(row => Answers(row.Fit, targets)).ToArray();
        var total = rows.Sum(row => row.Weight);
        var weightOfKind = Enumerable.Range(0, targets.Length).GroupBy(t => targets[t].Kind).ToDictionary(kind => kind.Key,
            kind => rows.Where((_, m) => kind.Any(t => answers[m][t].Status is not null)).Sum(row => row.Weight) / total);
        var averages = targets
            .Select((target, t) => (Target: target, Parts: rows.Select((row, m) => answers[m][t] with { Weight = row.Weight / total }).ToList()))
            .Where(each => each.Parts.Exists(part => part.Status is not null))
            .Select(each => Combine(each.Target, each.Parts, weightOfKind[each.Target.Kind], rows[0].CHat, quantile)).Where(row => where?.Invoke(row) != false).ToReadOnly();
        if (averages.Where(row => row.Weight < 0.99).Select(row => row.Name).ToList() is [_, ..] partial)
        {
            work?.Warning?.Invoke($"Not every model can estimate {Words.List(partial, most: 6)}. Each is averaged over those that can, "
                + "and gets no number where the better-supported models cannot estimate it: see Weight.");
        }
        if (rows.Where(row => row.Weight / total > 0.01 && row.Fit.Estimates.Any(estimate => estimate.Status == EstimateStatus.AtBound)).ToList() is [_, ..] bounded)
        {
            work?.Warning?.Invoke($"Estimates lie at a bound in {Words.List(bounded.Select(row => row.Name))}. They have no error of their own, so the unconditional errors are too small.");
        }
        return averages;
    }

    /// <summary>Each rate, cut as finely as the finest model cuts it.</summary>
    private static IEnumerable<Quantity> Targets(TagFit[] fits)
    {
        var data = fits[0].Data;
        var rates = fits.SelectMany(fit => fit.Plan.Quantities).Where(quantity => quantity.Cells.Count > 0);
        return
            from rate in rates.GroupBy(quantity => (quantity.Kind, quantity.Gear)).OrderBy(rate => Array.IndexOf(RateKind.All, rate.Key.Kind))
            let cells = rate.SelectMany(quantity => quantity.Cells).ToList()
            let byYear = rate.Any(quantity => quantity.Year is not null)
            from year in cells.Select(cell => cell.Year).Distinct().Order().Take(byYear ? int.MaxValue : 1)
            from age in rate.Select(quantity => quantity.Age).Where(age => age is not null).Distinct().Order().DefaultIfEmpty()
            from part in rate.Select(quantity => quantity.Part).Distinct().Order()
            let name = Quantity.NameOf(rate.Key.Kind.Symbol, byYear ? $"{year}" : null, age is null ? null : $"{age}", part, rate.Key.Gear)
            select new Quantity(rate.Key.Kind, name, Formula.Missing)
            {
                Year = byYear ? year : null,
                Age = age,
                Part = part,
                Gear = rate.Key.Gear,
                IsDerived = rate.All(quantity => quantity.IsDerived),
                Lower = rate.Min(quantity => quantity.Lower),
                Upper = rate.Max(quantity => quantity.Upper),
                Cells = [new RateCell(year, age ?? (data.Ages is [var youngest, ..] ? youngest : null), part)],
            };
    }

    private static Answer[] Answers(TagFit fit, Quantity[] targets)
    {
        var plan = new Plan(fit.Model, fit.Data, paths => targets.Select(target => target with { Formula = paths.Find(target.Kind, target.Cells.Single(), target.Gear) }));
        var uncertainty = fit.Resume(plan).Uncertainty;
        return [.. targets.Select((_, t) => uncertainty.Of(t) is var (value, error, status) && !plan.Quantities[t].Formula.IsMissing
            ? new Answer(value, double.IsNaN(error) ? 0 : error, status)
            : new Answer(double.NaN, 0, null))];
    }

    /// <summary>The unconditional error is the revised one of Burnham and Anderson (2004).</summary>
    private static AveragedEstimate Combine(Quantity target, List<Answer> parts, double weightOfKind, double cHat, double quantile)
    {
        parts.RemoveAll(part => !double.IsFinite(part.Value));
        var weight = parts.Sum(part => part.Weight);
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
        var error = Math.Sqrt(parts.Sum(part => part.Weight * ((cHat * part.Error * part.Error) + Math.Pow(part.Value - mean, 2))) / weight);
        var (lower, upper) = WaldInterval.Of(target, mean, error, quantile);
        return new AveragedEstimate(target, target.IsDerived ? EstimateStatus.Derived : EstimateStatus.Estimated, weight)
        {
            Estimate = mean,
            StandardError = error,
            Lower = lower,
            Upper = upper,
        };
    }

    private sealed record Answer(double Value, double Error, string? Status, double Weight = 0);
}
