namespace TagPS.Data;

/// <summary>Notes when in the year releases and returns fall, which their counts by year no longer show.</summary>
internal sealed class RecordTiming(StudyCalendar calendar)
{
    /// <summary>
    /// A year is cut short if this share of its returns is missing, and so many that chance cannot explain it.
    /// </summary>
    private const double TellingShare = 0.1,
        TellingReturns = 7;

    /// <summary>By the number of a history.</summary>
    private readonly List<Sums> releases = [];
    private readonly Dictionary<int, long[]> returnsByMonth = [];
    private DateTime last;

    public void Note(int history, TagEvent release, TagEvent? recovery)
    {
        if (history == releases.Count)
        {
            releases.Add(new Sums());
        }
        if (release.Date is { IsWithinMonth: true } released)
        {
            var (sums, time) = (releases[history], calendar.ReleaseTimeOf(released));
            (sums.Records, sums.Total, sums.Squares) = (
                sums.Records + 1,
                sums.Total + time,
                sums.Squares + (time * time)
            );
        }
        if (recovery?.Date is { IsWithinMonth: true } date)
        {
            var year = calendar.YearOf(date.First);
            var months = returnsByMonth.TryGetValue(year, out var known) ? known : returnsByMonth[year] = new long[12];
            months[MonthOf(date.First)] += recovery.Count;
            last = date.First > last ? date.First : last;
        }
    }

    /// <param name="histories">The cohort of each history, and its number of animals.</param>
    public ReleaseTiming[] Timings(IEnumerable<(CohortKey Cohort, long Animals)> histories) =>
        [
            .. histories
                .Zip(releases)
                .Where(each => each.First.Animals > 0 && each.Second.Records > 0)
                .GroupBy(each => each.First.Cohort with { Reward = default })
                .Select(cohort =>
                {
                    var animals = cohort.Sum(each => (double)each.First.Animals);
                    double Mean(Func<Sums, double> sum) =>
                        cohort.Sum(each => each.First.Animals * sum(each.Second) / each.Second.Records) / animals;
                    var labels = cohort.Key.Labels.IsEmpty ? null : cohort.Key.Labels.ToDictionary();
                    return new ReleaseTiming(
                        cohort.Key.Year,
                        cohort.Key.Age,
                        labels,
                        animals,
                        Mean(sums => sums.Total),
                        Mean(sums => sums.Squares)
                    );
                }),
        ];

    /// <summary>
    /// Null unless the last year's returns stop at a time after which the other years still had many.
    /// </summary>
    public ShortYear? ShortYear(int lastYear)
    {
        if (!returnsByMonth.TryGetValue(lastYear, out var own) || calendar.YearOf(last) != lastYear)
        {
            return null;
        }
        var others = returnsByMonth.Where(year => year.Key != lastYear).Select(year => year.Value).ToList();
        var covered = MonthOf(last) + 1;
        var (earlier, later) = (
            others.Sum(months => months[..covered].Sum()),
            others.Sum(months => months[covered..].Sum())
        );
        var share = later / Math.Max(1.0, earlier + later);
        return share >= TellingShare && own.Sum() * later >= TellingReturns * Math.Max(earlier, 1)
            ? new ShortYear(lastYear, $"{new DateRange(last)}", covered / 12.0, share)
            : null;
    }

    private int MonthOf(DateTime date) => (date.Month - calendar.StartMonth + 12) % 12;

    private sealed class Sums
    {
        public long Records { get; set; }

        public double Total { get; set; }

        public double Squares { get; set; }
    }
}
