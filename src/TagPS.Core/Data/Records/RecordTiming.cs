namespace TagPS.Data;

/// <summary>Notes when in the year releases and returns fall, which their counts by year no longer show.</summary>
internal sealed class RecordTiming(StudyCalendar calendar)
{
    /// <summary>By the number of a history.</summary>
    private readonly List<Sums> histories = [];

    public void Note(int history, TagEvent release, TagEvent? recovery)
    {
        if (history == histories.Count)
        {
            histories.Add(new Sums());
        }
        if (release.Date is { IsWithinMonth: true } released)
        {
            var (sums, time) = (histories[history], calendar.ReleaseTimeOf(released));
            (sums.Records, sums.Total, sums.Squares) = (
                sums.Records + 1,
                sums.Total + time,
                sums.Squares + (time * time)
            );
        }
        if (recovery is { Count: > 0, Date: { IsWithinMonth: true } date })
        {
            var returns = histories[history].Returns ??= new MonthlyReturns(calendar.YearOf(date.First));
            returns.Months[MonthOf(date.First)] += recovery.Count;
            returns.Last = date.First > returns.Last ? date.First : returns.Last;
        }
    }

    /// <param name="cohorts">The cohort of each history, and its number of animals.</param>
    public ReleaseTiming[] Timings(IEnumerable<(CohortKey Cohort, long Animals)> cohorts) =>
        [
            .. cohorts
                .Zip(histories)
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

    /// <summary>Null for a history that has no return whose month is known.</summary>
    public MonthlyReturns? ReturnsOf(int history) => histories[history].Returns;

    private int MonthOf(DateTime date) => (date.Month - calendar.StartMonth + 12) % 12;

    private sealed class Sums
    {
        public long Records { get; set; }

        public double Total { get; set; }

        public double Squares { get; set; }

        public MonthlyReturns? Returns { get; set; }
    }
}
