using OxyPlot.Axes;
using TagPS.Data;
using TagPS.Estimation;

namespace TagPS.Reports;

/// <summary>
/// Plots of rates along years or ages, with a panel for each group. Each is null if there is nothing to draw.
/// </summary>
internal static class RatePlots
{
    /// <summary>With more series than this in one chart, each class of age gets a panel.</summary>
    private const int MostSeries = 4;

    public static string Key(IEnumerable<Mark> marks)
    {
        var shapes = marks.Any(mark => mark.Until is not null) ? "Bars and bands" : "Bars";
        var level = marks.Select(mark => mark.Level).Distinct().ToList() is [{ } only]
            ? $"{Words.Number(Math.Round(100 * only, 2))}% "
            : "";
        var hollow = marks
            .Where(mark => mark.IsHollow)
            .OrderBy(mark => mark.Status)
            .Select(WhyHollow)
            .Distinct()
            .ToList();
        return $"{shapes} are {level}intervals."
            + (hollow.Count > 0 ? $" A hollow point {Words.List(hollow, "or")}." : "")
            + (Chart.RunsOffTheEdge([.. marks]) ? " Some run off the top." : "");
    }

    /// <param name="subject">What the rates are of, as a sentence.</param>
    public static Figure? ByYear(List<PlottedRate> rates, string subject, int mostPanels = Panels.Most)
    {
        // Where a year has both, the yearly total stands for its parts.
        var withTotals = rates.Where(rate => !rate.IsOfPart).Select(rate => (rate.Model, rate.Parameter)).ToHashSet();
        rates = rates.FindAll(rate => !rate.IsOfPart || !withTotals.Contains((rate.Model, rate.Parameter)));
        if (rates.TrueForAll(rate => rate.Years.Length == 0))
        {
            return rates.Count == 0 ? null : ByName(rates, subject);
        }
        var allYears = Sequences
            .Between(rates.SelectMany(rate => rate.Years).Min(), rates.SelectMany(rate => rate.Years).Max())
            .ToArray();
        var points = rates.SelectMany(rate =>
            Points(rate, Runs(rate.Years.Length > 0 ? rate.Years : allYears), rate.Class)
        );
        return new Layout([.. points], "Year").Draw($"{Name(rates)} by year", subject, mostPanels);
    }

    public static Figure? Selectivity(List<PlottedRate> rates, string subject)
    {
        var points = rates.SelectMany(rate => Points(rate, rate.Ages.Select(age => (age, age)), rate.Period)).ToList();
        if (points.Count == 0)
        {
            return null;
        }
        var layout = new Layout(points, "Age (years)") { IsJoined = true };
        return layout.Draw("Selectivity by age", subject + "The last age stands for older ones too. ", Panels.Most);
    }

    private static string WhyHollow(Mark mark) =>
        mark.Status switch
        {
            EstimateStatus.AtBound => "is at a bound",
            EstimateStatus.RestsOnPrior => "rests on its prior",
            EstimateStatus.NotConverged => "is from chains that DID NOT CONVERGE",
            _ => "rests on an unfinished year",
        };

    private static string Name(List<PlottedRate> rates)
    {
        var names = rates.Select(rate => RateLabels.Name(rate.Parameter)).Distinct().ToList();
        return Words
            .List(names.Select((name, i) => i == 0 ? name : name.ToLowerInvariant()))
            .Replace("Fishing mortality and natural", "Fishing and natural", StringComparison.Ordinal);
    }

    private static string AxisTitle(IEnumerable<PlottedRate> rates) =>
        rates.Select(rate => rate.Parameter).Distinct().ToList() is [var only]
            ? RateLabels.WithUnit(only)
            : "Rate (per year)";

    /// <summary>Rates that belong to no year stand one below another.</summary>
    private static Chart ByName(List<PlottedRate> rates, string subject)
    {
        var names = rates.Select(rate => rate.Name).Distinct().ToList();
        var series = rates
            .GroupBy(rate => rate.Model)
            .Select(model =>
                (model.Key, model.Select(rate => rate.Mark with { X = names.IndexOf(rate.Name) }).ToList())
            );
        return new Chart(Name(rates), subject + Key(rates.Select(rate => rate.Mark)))
            .Labels(AxisPosition.Left, "Rate", names)
            .Intervals(AxisTitle(rates), [.. series], axis: AxisPosition.Bottom);
    }

    private static IEnumerable<(int First, int Last)> Runs(int[] years) =>
        years
            .Select((year, i) => (Year: year, Run: year - i))
            .GroupBy(each => each.Run, each => each.Year)
            .Select(run => (run.First(), run.Last()));

    private static IEnumerable<Point> Points(PlottedRate rate, IEnumerable<(int First, int Last)> spans, string kind)
    {
        foreach (var (first, last) in spans)
        {
            var mark = rate.Mark with { X = first, Until = last > first ? last : null };
            foreach (var labels in rate.Groups)
            {
                yield return new Point(rate, labels, kind, mark);
            }
        }
    }

    private sealed record Point(PlottedRate Rate, Labels Group, string Class, Mark Mark);

    private sealed record Panel(Labels Group, string? Class)
    {
        /// <summary>A rate that groups or classes share is in each of their panels.</summary>
        public bool Shows(Point point) =>
            Group.IsWithin(point.Group) && (Class is null || point.Class.Length == 0 || point.Class == Class);

        public override string ToString() => string.Join(", ", new[] { Group.Text, Class }.OfType<string>());
    }

    /// <summary>Sorts points into panels and series.</summary>
    private sealed class Layout(List<Point> points, string axisTitle)
    {
        private readonly bool hasModels = points.DistinctBy(point => point.Rate.Model).Count() > 1;
        private readonly bool hasRates = points.DistinctBy(point => point.Rate.Parameter).Count() > 1;
        private readonly bool hasClassPanels =
            points.DistinctBy(point => (point.Rate.Model, point.Rate.Parameter, point.Class)).Count() > MostSeries
            && points.Exists(point => point.Class.Length > 0);

        public bool IsJoined { get; init; }

        public Figure Draw(string title, string subject, int mostPanels)
        {
            var classes = hasClassPanels
                ? points.Select(point => point.Class).Where(name => name.Length > 0).Distinct().ToArray<string?>()
                : [null];
            var all = Groups().SelectMany(group => classes.Select(name => new Panel(group, name))).ToList();
            var panels = Excerpt.Spread(all, mostPanels);
            var shown = points.FindAll(point => panels.Exists(panel => panel.Shows(point)));
            var subtitle =
                subject + Key(shown.Select(point => point.Mark)) + Excerpt.Some(panels.Count, all.Count, "groups");
            if (panels is [{ Group.IsEmpty: true, Class: null }])
            {
                var valueTitle = AxisTitle(points.Select(point => point.Rate));
                return Fill(new Chart(title, subtitle), shown, shown, valueTitle, across: 1);
            }

            var across = Panels.Across(panels.Count);
            var shortTitle = ShortValueTitle();
            var charts = panels.ConvertAll(panel =>
                Fill(Chart.Panel($"{panel}", across), shown.FindAll(panel.Shows), shown, shortTitle, across)
            );
            return new Panels(title, subtitle, charts, across);
        }

        /// <summary>The group, split by each of the others that does not contradict it.</summary>
        private static IEnumerable<Labels> Split(Labels group, IEnumerable<Labels> others)
        {
            bool Agrees(Labels other) =>
                other.All.All(label => group[label.Name] is not { } level || LabelText.Same(level, label.Level));
            Labels Joined(Labels other) =>
                other.All.Aggregate(group, (both, label) => both.With(label.Name, label.Level));
            return others.Where(Agrees).Select(Joined).DefaultIfEmpty(group);
        }

        /// <summary>A panel has little room for the title of its axis.</summary>
        private string ShortValueTitle()
        {
            const int Longest = 18;
            if (hasRates)
            {
                // "F, M" beside panels of the sexes would read as female and male.
                return "Rate";
            }
            var name = RateLabels.Name(points[0].Rate.Parameter);
            return name.Length <= Longest ? name : points[0].Rate.Name.Split('[')[0];
        }

        /// <summary>
        /// If one rate varies by sex and another by lake, there is a group for each sex in each lake.
        /// </summary>
        private List<Labels> Groups()
        {
            List<Labels> groups = [Labels.None];
            var distinct = points.Select(point => point.Group).Distinct();
            foreach (var cut in distinct.GroupBy(group => string.Join('\n', group.Names)))
            {
                groups = [.. groups.SelectMany(group => Split(group, cut))];
            }
            return [.. groups.Distinct().Order()];
        }

        private string SeriesOf(Point point)
        {
            string?[] pieces =
            [
                hasModels ? point.Rate.Model : null,
                hasRates ? RateLabels.Name(point.Rate.Parameter) : null,
                hasClassPanels ? null : point.Class,
            ];
            return string.Join(", ", pieces.Where(piece => piece is [_, ..])) is [_, ..] name ? name : "All";
        }

        private Chart Fill(Chart chart, List<Point> own, List<Point> shown, string valueTitle, int across)
        {
            var first = shown.Min(point => (int)point.Mark.X);
            var last = shown.Max(point => (int)(point.Mark.Until ?? point.Mark.X));
            var marks = own.ToLookup(SeriesOf, point => point.Mark);
            var series = shown
                .Select(SeriesOf)
                .Distinct()
                .Select(name => (name, marks[name].Distinct().OrderBy(mark => mark.X).ToList()));
            var title = across > 1 && !IsJoined ? "" : axisTitle;
            var mostTicks = across == 3 ? 3 : 12 / across;
            return chart
                .WholeNumbers(AxisPosition.Bottom, title, first, last, mostTicks)
                .Intervals(valueTitle, [.. series], IsJoined, scaleTo: shown.ConvertAll(point => point.Mark));
        }
    }
}
