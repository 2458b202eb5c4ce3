using OxyPlot;
using OxyPlot.Axes;
using TagPS.Data;
using TagPS.Estimation;
using TagPS.Inference;
using TagPS.Models;

namespace TagPS.Reports;

/// <summary>Plots of movement and of tag retention. Each is null if there is nothing of its kind.</summary>
internal static class StatePlots
{
    private const int MostMoves = 30,
        MostSeries = 4,
        CurvePoints = 4;

    public static string MoveOf(Labels ends) =>
        ends[Routes.FromName] == ends[Routes.ToName]
            ? $"Stays in {ends[Routes.FromName]}"
            : $"{ends[Routes.FromName]} to {ends[Routes.ToName]}";

    /// <summary>The chance of each move, with a series for each model, period or group that has its own.</summary>
    public static Chart? Movement(List<PlottedRate> rates, string subject)
    {
        // An outside estimate has a row under its route's name, beside the row of the move itself.
        rates = rates.FindAll(rate =>
            rate.Groups[0][Routes.FromName] is not null
            && rate.Name.Contains($"{Routes.FromName}=", StringComparison.Ordinal)
        );
        var hasModels = rates.DistinctBy(rate => rate.Model).Count() > 1;
        string SeriesOf(PlottedRate rate) =>
            string.Join(
                ", ",
                new[] { hasModels ? rate.Model : null, rate.Period, rate.Class, OtherLabels(rate) }.Where(piece =>
                    piece is [_, ..]
                )
            );
        var all = rates.GroupBy(rate => MoveOf(rate.Groups[0])).ToList();
        var moves = all.OrderByDescending(move => move.Max(rate => rate.Mark.Value))
            .Take(MostMoves)
            .OrderBy(all.IndexOf)
            .Select(move => move.Key)
            .ToList();
        var everySeries = rates.Where(rate => moves.Contains(MoveOf(rate.Groups[0]))).GroupBy(SeriesOf).ToList();
        var series = RatePlots
            .Spread(everySeries, MostSeries)
            .ConvertAll(own =>
                (own.Key, own.Select(rate => rate.Mark with { X = moves.IndexOf(MoveOf(rate.Groups[0])) }).ToList())
            );
        var selection =
            (moves.Count < all.Count ? $" These are the {moves.Count} likeliest of {all.Count} moves." : "")
            + (
                series.Count < everySeries.Count
                    ? $" These are {series.Count} of {Words.Count(everySeries.Count)} periods or groups."
                    : ""
            );
        return rates.Count == 0
            ? null
            : new Chart(
                "Movement between regions",
                subject + RatePlots.Key(rates.Select(rate => rate.Mark)) + selection
            )
                .Labels(AxisPosition.Left, "Move", moves)
                .Intervals("Fraction of the animals, at the start of each period", series, axis: AxisPosition.Bottom);

        static string OtherLabels(PlottedRate rate) =>
            string.Join(
                " or ",
                rate.Groups.Select(group => group.Without([Routes.FromName, Routes.ToName]).Text)
                    .OfType<string>()
                    .Distinct()
            );
    }

    /// <summary>
    /// The chance that a tag is still on, for each group or year of release whose tags differ, beside what the double
    /// tags show.
    /// </summary>
    public static Chart? Retention(FittedModel fit, string name, IntervalOptions options, Work work)
    {
        var paths = fit.Plan.Paths;
        var data = fit.Data;
        if (!fit.Model.AllowsForShedding && fit.Model is { TagRetention: null, TagRetentionFormula: null })
        {
            return null;
        }

        var resolution = Resolution.Finest(
            paths.ResolutionOf(RateKind.TagRetention),
            paths.ResolutionOf(RateKind.SheddingRate)
        );
        var byYear =
            resolution.Has(RateFactor.ReleaseYear)
            || fit.Model.TagRetention?.Distinct().Count() > 1
            || Array.Exists(paths.Quantities, rate =>
                (rate.Kind == RateKind.TagRetention || rate.Kind == RateKind.SheddingRate)
                && rate.Address.Levels.Any(level => level.Axis == RateFactor.Year)
            );
        var distinct = data
            .Releases.OrderBy(cohort => cohort.Year)
            .Select(cohort =>
                cohort.Key with
                {
                    Labels = At(cohort).Only(resolution.Labels),
                    Age = resolution.Has(RateFactor.Age) ? cohort.Age : null,
                }
            )
            .DistinctBy(key => (key.Labels, key.Age, byYear ? key.Year : 0))
            .ToList();
        var cohorts = distinct.Take(MostSeries).ToList();
        var curves = cohorts.ConvertAll(cohort => Curve(fit, cohort, options, work));
        if (curves.TrueForAll(curve => curve.Count == 0))
        {
            return null;
        }

        var observed = cohorts.Count == 1 ? Observed(data) : [];
        var key =
            "Thin lines are 95% limits."
            + (observed.Count > 0 ? " Points are what the double tags show, by study year at large." : "")
            + (
                cohorts.Count < distinct.Count
                    ? $" These are the first {cohorts.Count} of {Words.Count(distinct.Count)} releases that differ."
                    : ""
            );
        var chart = new Chart("Tags still on the animal", $"{name} on {data.Name}. {key}")
            .Numbers(AxisPosition.Bottom, "Years at large", 0, curves.SelectMany(curve => curve).Max(mark => mark.X))
            .Numbers(AxisPosition.Left, "Fraction of tags retained", 0, 1);
        foreach (var (curve, c) in curves.Select((curve, c) => (curve, c)))
        {
            string?[] traits =
            [
                byYear ? $"{cohorts[c].Year}" : null,
                cohorts[c].Labels.Text,
                cohorts[c].Age is { } age ? $"tagged at age {age}" : null,
            ];
            var label = string.Join(", ", traits.OfType<string>().DefaultIfEmpty("Model"));
            chart
                .Curve(curve.Select(mark => new DataPoint(mark.X, mark.Value)), c, label)
                .Curve(curve.Select(mark => new DataPoint(mark.X, mark.Lower ?? mark.Value)), c, label, thickness: 0.7)
                .Curve(curve.Select(mark => new DataPoint(mark.X, mark.Upper ?? mark.Value)), c, label, thickness: 0.7);
        }

        return observed.Count == 0 ? chart : chart.Points(observed, 1, "Double tags");

        static Labels At(Cohort cohort) =>
            cohort.ReleaseRegion is { } region ? cohort.Key.Labels.With(LabelText.Region, region) : cohort.Key.Labels;
    }

    private static List<Mark> Curve(FittedModel fit, CohortKey cohort, IntervalOptions options, Work work)
    {
        var paths = fit.Plan.Paths;
        var points = new List<(double Years, Formula Retained)>();
        var retained = paths.Find(RateKind.TagRetention, Cell.Of(cohort, cohort.Year));
        points.Add((0, retained));
        for (var year = cohort.Year; year <= Math.Min(fit.Data.LastYear, cohort.Year + 20); year++)
        {
            var decay = Formula.Decay(paths.Find(RateKind.SheddingRate, Cell.Of(cohort, year)) * (1.0 / CurvePoints));
            for (var step = 1; step <= CurvePoints; step++)
            {
                points.Add((year - cohort.Year + ((double)step / CurvePoints), retained *= decay));
            }
        }

        points.RemoveAll(point => point.Retained.IsMissing);
        var targets = points
            .Select(
                (point, i) =>
                    new Quantity(RateKind.TagRetention, Address.Everywhere, point.Retained)
                    {
                        Name = $"Q[{i}]",
                        IsDerived = true,
                    }
            )
            .ToList();
        var marks = fit is TagBayesFit sampled
            ? DerivedEstimates
                .Of(sampled, targets, work)
                .Select(each => each.Draws.Order().ToArray())
                .Select(draws => new Mark(
                    0,
                    draws.Average(),
                    DrawDiagnostics.Quantile(draws, 0.025),
                    DrawDiagnostics.Quantile(draws, 0.975)
                ))
            : DerivedEstimates
                .Of((TagFit)fit, targets, options, work)
                .Select(row => row.Estimate is null ? null : EstimatePlots.ToMark(0, row));
        return
        [
            .. marks.Zip(points, (mark, point) => mark is null ? null : mark with { X = point.Years }).OfType<Mark>(),
        ];
    }

    /// <summary>If a share s of the returns has both tags, each tag is on with chance 2s / (1 + s).</summary>
    private static List<DataPoint> Observed(RecoveryMatrix data)
    {
        const int LeastReturns = 10;
        var returns =
            from row in data.ShowsTagLoss ? data.ByYear().Rows() : []
            where row.Key.Tags == 2
            from each in row.Counts.Select((count, years) => (count, years))
            select (
                each.years,
                each.count,
                Both: row.TagsAtRecovery == 2 ? each.count : 0,
                Released: row.ReleaseTime ?? 0
            );
        return
        [
            .. returns
                .GroupBy(each => each.years)
                .Where(year => year.Key <= 20 && year.Sum(each => each.count) >= LeastReturns)
                .Select(year =>
                {
                    var all = year.Sum(each => (double)each.count);
                    var both = year.Sum(each => each.Both);
                    var time =
                        year.Sum(each =>
                            each.count * (year.Key == 0 ? (1 - each.Released) / 2 : year.Key + 0.5 - each.Released)
                        ) / all;
                    return new DataPoint(time, 2 * both / (all + both));
                }),
        ];
    }
}
