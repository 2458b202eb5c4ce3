using TagPS.Data;

namespace TagPS.Models;

/// <summary>A stretch of a year in which nothing changes. A pulse has no length.</summary>
/// <param name="Share">Its share of the year's fishing.</param>
/// <param name="Effort">Its effort by gear, if the model has effort.</param>
internal readonly record struct Stretch(
    double Start,
    double Length,
    double Share,
    double[] Effort,
    bool IsUnmixed = false
);

/// <summary>How fishing is spread over each year, from the season or from effort by period.</summary>
internal sealed class FishingSchedule
{
    /// <summary>Times closer than this are one moment, so that twelfths and quarters meet.</summary>
    public const double Instant = 1e-9;

    private readonly Study study;
    private readonly Dictionary<(int Year, Labels Group), Stretch[]> years = [];
    private readonly GroupedRows<FishingEffort> effort;
    private readonly string?[] gearNames;
    private readonly double[] ratios;

    public FishingSchedule(Study study)
    {
        this.study = study;
        var rows = study.Model.Effort ?? [];
        effort = new GroupedRows<FishingEffort>(rows, row => row.Labels, study, "-Effort");
        Resolution = new Resolution(effort.Axes.Select(axis => new Reach(axis)));
        gearNames = [.. rows.Select(row => row.Gear).Distinct(StringComparer.OrdinalIgnoreCase)];
        ratios = Ratios(study.Model.RelativeCatchability);
        // Known ratios leave one q, so the gears count as one.
        Gears = study.Model.RelativeCatchability is null ? gearNames : [null];
        foreach (var group in effort.Groups)
        {
            var byYear = Dated(group).ToLookup(row => row.Year);
            foreach (var year in Sequences.Between(study.Data.FirstYear, study.Data.LastYear))
            {
                years[(year, group)] = LayOut(year, [.. byYear[year]], group.IsEmpty ? $"{year}" : $"{year}, {group}");
            }
        }
    }

    /// <summary>The labels by which effort differs.</summary>
    public Resolution Resolution { get; }

    public IEnumerable<Finding> Findings => effort.Findings;

    /// <summary>The gears that have a catchability of their own.</summary>
    public string?[] Gears { get; }

    /// <summary>
    /// By gear. It is NaN, and so makes a rate missing, at a cell that does not say which group's effort is meant.
    /// </summary>
    public double[] YearlyEffort(Cell cell) =>
        [.. Gears.Select((_, gear) => Periods(cell).Sum(period => period.Effort[gear]))];

    /// <summary>Over the years and groups in which the gear fished.</summary>
    public double MeanEffort(int gear) =>
        years
            .Values.Select(periods => periods.Sum(period => period.Effort[gear]))
            .Where(total => total > 0)
            .DefaultIfEmpty(1)
            .Average();

    /// <summary>Between two times of a cell's year, over those of its groups in which the gear fished then.</summary>
    public double MeanEffort(int gear, Cell cell, double from, double to)
    {
        var named = effort.GroupOf(cell.Labels);
        var groups = effort.Groups.Where(group => group.IsWithin(named));
        var totals = groups.Select(TotalIn).Where(total => total > 0).ToList();
        return totals.Count > 0 ? totals.Average() : MeanEffort(gear);

        double TotalIn(Labels group) =>
            Stretches(cell with { Labels = group }, from, to, unmixedUntil: 0).Sum(stretch => stretch.Effort[gear]);
    }

    public bool HasFishing(Cell cell) => Array.Exists(Periods(cell), period => period.Share > 0);

    /// <summary>
    /// The stretches between two times of a year, cut where the season changes and where mixing completes.
    /// </summary>
    public IEnumerable<Stretch> Stretches(Cell cell, double from, double to, double unmixedUntil)
    {
        foreach (var period in Periods(cell))
        {
            if (period.Length < Instant)
            {
                // A pulse belongs to what starts at its moment, except that one at the very end stays in its year.
                var moment = Math.Min(period.Start, 1 - (3 * Instant)) + Instant;
                if (moment >= from && moment < to)
                {
                    yield return period with
                    {
                        IsUnmixed = moment < unmixedUntil,
                    };
                }
                continue;
            }
            var start = Math.Max(period.Start, from);
            var end = Math.Min(period.Start + period.Length, to);
            if (Math.Min(end, unmixedUntil) - start > Instant)
            {
                yield return Cut(period, start, Math.Min(end, unmixedUntil)) with
                {
                    IsUnmixed = true,
                };
            }
            if (end - Math.Max(start, unmixedUntil) > Instant)
            {
                yield return Cut(period, Math.Max(start, unmixedUntil), end);
            }
        }
    }

    private static Stretch Cut(Stretch period, double start, double end)
    {
        var fraction = (end - start) / period.Length;
        return new Stretch(
            start,
            end - start,
            period.Share * fraction,
            Array.ConvertAll(period.Effort, amount => amount * fraction)
        );
    }

    private Stretch[] Periods(Cell cell) =>
        years.GetValueOrDefault((cell.Year, effort.GroupOf(cell.Labels)))
        ?? [new Stretch(0, 1, 1, Array.ConvertAll(Gears, _ => double.NaN))];

    /// <summary>A group's rows, with a plain list spread over the years of the study.</summary>
    private IEnumerable<FishingEffort> Dated(Labels group)
    {
        var rows = effort.In(group);
        var setting = group.IsEmpty ? "-Effort" : $"-Effort for {group}";
        return rows is [{ Year: null }, ..]
            ? study.Years.All.Select(year => study.Years.InYear(rows, year, setting) with { Year = year })
            : rows;
    }

    /// <param name="place">The year and the group, for messages.</param>
    private Stretch[] LayOut(int year, List<FishingEffort> rows, string place)
    {
        CheckRows(rows, place);
        return rows is [{ Period: not null }, ..] ? FromPeriods(rows, place) : FromSeason(year, rows);
    }

    private void CheckRows(List<FishingEffort> rows, string place)
    {
        ModelChecks.Require(
            study.Model.Effort is null || rows.Count > 0,
            $"-Effort has nothing for {place}. "
                + $"{effort.UnusedHint}Give every year of the study, with 0 if there was no fishing.",
            "WrongLength"
        );
        if (rows.GroupBy(row => (row.Period, row.Gear?.ToUpperInvariant())).Any(same => same.Count() > 1))
        {
            ModelChecks.Require(
                false,
                $"-Effort has two rows for the same period and gear in {place}. Add them together"
                    + (rows[0].Labels is null ? "." : $", or tell them apart by a label. {study.Data.DescribeLabels()}")
            );
        }
        var absentGears = gearNames.Except(rows.Select(row => row.Gear), StringComparer.OrdinalIgnoreCase);
        if (absentGears.FirstOrDefault() is { } idle)
        {
            ModelChecks.Require(
                false,
                $"-Effort has no row for {idle} in {place}. "
                    + $"{effort.UnusedHint}Add one, with 0 if that gear did not fish.",
                "WrongLength"
            );
        }
    }

    private Stretch[] FromPeriods(List<FishingEffort> rows, string place)
    {
        var count = study.Model.Effort!.Max(row => row.Period!.Value);
        var absent = Sequences.Between(1, count).FirstOrDefault(period => !rows.Exists(row => row.Period == period));
        ModelChecks.Require(
            absent == 0,
            $"-Effort has no period {absent} in {place}. {effort.UnusedHint}"
                + $"Give all {count} periods of every year, with 0 for those without fishing.",
            "WrongLength"
        );
        var amounts = Sequences
            .Between(1, count)
            .Select(period => ByGear(rows.Where(row => row.Period == period)))
            .ToArray();
        var total = amounts.Sum(gears => gears.Sum());
        return [.. amounts.Select(Period)];

        Stretch Period(double[] gears, int k)
        {
            var share = total > 0 ? gears.Sum() / total : 0;
            return new Stretch((double)k / count, 1.0 / count, share, gears);
        }
    }

    private Stretch[] FromSeason(int year, List<FishingEffort> rows)
    {
        var season = study.Model.Season ?? TagSeason.Continuous;
        ModelChecks.Require(
            season.FirstYear is not null || season.Patterns.Count == 1 || season.Patterns.Count == study.Years.Count,
            $"-Season has {season.Patterns.Count} yearly patterns. "
                + $"Give one, or one for each of the {study.Years.Count} years.",
            "WrongLength"
        );
        var starts = season.Lengths.Select((_, k) => season.Lengths.Take(k).Sum()).ToArray();
        var survival =
            season.AdjustForSurvival && study.Model.SeasonSurvival is { } series
                ? study.Years.InYear(series.Values, year, "-Season", series.FirstYear)
                : 1;
        var pattern = study.Years.InYear(season.Patterns, year, "-Season", season.FirstYear);
        var weights = pattern.Select((amount, k) => amount / Math.Pow(survival, starts[k])).ToArray();
        var sum = weights.Sum();
        var yearly = ByGear(rows);
        return [.. weights.Select(Period)];

        Stretch Period(double weight, int k)
        {
            var share = sum > 0 ? weight / sum : 0;
            return new Stretch(starts[k], season.Lengths[k], share, Array.ConvertAll(yearly, amount => amount * share));
        }
    }

    private double[] ByGear(IEnumerable<FishingEffort> rows)
    {
        var amounts = new double[Gears.Length];
        foreach (var row in rows)
        {
            var gear = Array.FindIndex(gearNames, name =>
                string.Equals(name, row.Gear, StringComparison.OrdinalIgnoreCase)
            );
            amounts[Math.Min(gear, Gears.Length - 1)] += row.Effort * ratios[gear];
        }
        return amounts;
    }

    private double[] Ratios(IReadOnlyDictionary<string, double>? given)
    {
        if (given is null)
        {
            return [.. gearNames.Select(_ => 1.0)];
        }
        var gears = gearNames.OfType<string>().ToList();
        ModelChecks.Require(
            gears.Count > 1,
            "-RelativeCatchability needs -Effort with two or more gears. Give rows with Year, Gear and Effort.",
            "MissingSetting"
        );
        ModelChecks.Require(
            !given.Keys.Except(gears, StringComparer.OrdinalIgnoreCase).Any() && given.Count >= gears.Count - 1,
            $"-RelativeCatchability names {Words.List(given.Keys)}, but the gears in -Effort are {Words.List(gears)}. "
                + "Give a ratio for each, or for all but one."
        );
        return [.. gears.Select(gear => given.GetValueOrDefault(gear, 1))];
    }
}
