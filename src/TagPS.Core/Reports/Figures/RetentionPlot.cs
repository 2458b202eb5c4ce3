using OxyPlot;
using OxyPlot.Axes;
using TagPS.Data;
using TagPS.Estimation;
using TagPS.Inference;
using TagPS.Models;

namespace TagPS.Reports;

/// <summary>The plot of tag retention by time at large.</summary>
internal static class RetentionPlot
{
    private const int MostSeries = 4,
        PointsPerYear = 4,
        MostYears = 20;

    /// <summary>
    /// The chance that a tag is still on, for each group or year of release whose tags differ, beside what the double
    /// tags show.
    /// </summary>
    public static Chart? Draw(FittedModel fit, string name, IntervalOptions options, Work work)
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
        CohortKey Traits(Cohort cohort) =>
            cohort.Key with
            {
                Labels = At(cohort).Only(resolution.Labels),
                Age = resolution.Has(RateFactor.Age) ? cohort.Age : null,
            };
        var distinct = data
            .Releases.OrderBy(cohort => cohort.Year)
            .Select(Traits)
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
            + Excerpt.First(cohorts.Count, distinct.Count, "releases that differ");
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
        for (var year = cohort.Year; year <= Math.Min(fit.Data.LastYear, cohort.Year + MostYears); year++)
        {
            var decay = Formula.Decay(paths.Find(RateKind.SheddingRate, Cell.Of(cohort, year)) * (1.0 / PointsPerYear));
            for (var step = 1; step <= PointsPerYear; step++)
            {
                retained *= decay;
                points.Add((year - cohort.Year + ((double)step / PointsPerYear), retained));
            }
        }

        points.RemoveAll(point => point.Retained.IsMissing);
        static Quantity Target(Formula retained, int i) =>
            new(RateKind.TagRetention, Address.Everywhere, retained) { Name = $"Q[{i}]", IsDerived = true };
        var targets = points.Select(point => point.Retained).Select(Target).ToList();
        var rows = fit.Derive(targets, options, work).Select(derived => derived.Row);
        var known = points
            .Zip(rows, (point, row) => (point.Years, Row: row))
            .Where(each => each.Row.Estimate is not null);
        return [.. known.Select(each => Mark.Of(each.Years, each.Row))];
    }

    /// <summary>If a share s of the returns has both tags, each tag is on with chance 2s / (1 + s).</summary>
    private static List<DataPoint> Observed(RecoveryMatrix data)
    {
        const int LeastReturns = 10;
        var doubleTagged = data.ShowsTagLoss ? data.ByYear().Rows().Where(row => row.Key.Tags == 2) : [];
        var returns = doubleTagged.SelectMany(row =>
            row.Counts.Select(
                (count, years) => new Returns(years, count, row.TagsAtRecovery == 2, row.ReleaseTime ?? 0)
            )
        );

        var points = new List<DataPoint>();
        foreach (var year in returns.GroupBy(each => each.YearsAtLarge))
        {
            var all = year.Sum(each => (double)each.Count);
            if (year.Key > MostYears || all < LeastReturns)
            {
                continue;
            }
            var both = year.Where(each => each.HadBothTags).Sum(each => each.Count);
            var time = year.Sum(each => each.Count * each.MeanTimeAtLarge) / all;
            points.Add(new DataPoint(time, 2 * both / (all + both)));
        }
        return points;
    }

    private sealed record Returns(int YearsAtLarge, int Count, bool HadBothTags, double ReleaseTime)
    {
        /// <summary>To the middle of the study year, or of what was left of it at release.</summary>
        public double MeanTimeAtLarge => YearsAtLarge == 0 ? (1 - ReleaseTime) / 2 : YearsAtLarge + 0.5 - ReleaseTime;
    }
}
