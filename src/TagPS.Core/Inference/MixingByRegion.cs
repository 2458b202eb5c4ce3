using MathNet.Numerics.Distributions;
using TagPS.Data;
using TagPS.Estimation;
using TagPS.Models;

namespace TagPS.Inference;

/// <summary>The spatial chi-square test for non-mixing of Latour et al. (2001).</summary>
public sealed class MixingByRegion
{
    private const int MostRegions = 1000;
    private const double Significance = 0.05;

    private readonly SpatialOptions options;
    private readonly Work work;

    private MixingByRegion(SpatialOptions options, Work work)
    {
        this.options = options;
        this.work = work;
    }

    public static IReadOnlyList<MixingTest> Test(
        IEnumerable<RegionReturn> returns,
        SpatialOptions? options = null,
        Work? work = null
    )
    {
        options ??= new SpatialOptions();
        ModelChecks.Require(
            !(options.Yates && options.Exact),
            "-Yates and -Exact are two cures for small counts. Use one of them."
        );
        ModelChecks.Require(options.Replicates > 0, "-Replicates must be 1 or more.");
        ModelChecks.Require(
            options.After?.All(time => time is >= 0 and < 1) != false,
            "-After takes fractions of the year from 0 to below 1, such as 0, 0.25, 0.5."
        );
        var test = new MixingByRegion(options, work ?? Work.Quiet);
        var merged = test.Merge([.. returns]);
        ModelChecks.Require(
            options.After is null || merged.TrueForAll(row => row.Time is not null),
            "-After needs the date of every return. "
                + "Pipe in records from Import-TagRecord that have whole recovery dates.",
            "MissingDates"
        );
        var run = new MixingRun(
            null,
            $"{Words.Count(merged.Sum(row => (long)row.Count), "return")} by region",
            options.Describe()
        );
        var starts = options.After?.Select(time => (double?)time) ?? [null];
        var results = starts
            .SelectMany(after => test.TestYears(merged, after))
            .Select(result => result with { Run = run })
            .ToReadOnly();
        return results.Count > 0
            ? results
            : throw new TagPSException(
                "NothingToTest",
                "No recovery year has returns of both newly and previously tagged animals from two or more regions. "
                    + "Check ReleaseYear, RecoveryYear and Region."
            );
    }

    private List<RegionReturn> Merge(List<RegionReturn> returns)
    {
        if (returns.Find(row => row.Count < 0 || row.ReleaseYear > row.RecoveryYear) is { } bad)
        {
            throw new TagPSException(
                bad.Count < 0 ? "InvalidCount" : "RecoveryBeforeRelease",
                $"{bad} has a negative count, or comes before its release. Correct it."
            );
        }
        // Regions that differ only in letter case are one region, under the first spelling.
        var names = returns
            .Select(row => row.Region)
            .Distinct(StringComparer.OrdinalIgnoreCase)
            .ToDictionary(name => name, StringComparer.OrdinalIgnoreCase);
        ModelChecks.Require(
            names.Count <= MostRegions,
            $"There are {Words.Count(names.Count)} regions, and the limit is {Words.Count(MostRegions)}. "
                + "Group places into a few regions first.",
            "LimitExceeded"
        );
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        var merges = options.MergeRegion?.SelectMany(region => region.Value.Select(member => (region.Key, member)));
        foreach (var (name, member) in merges ?? [])
        {
            ModelChecks.Require(
                names.ContainsKey(member),
                $"-MergeRegion names {Words.Quote(member)}, which is not a region. "
                    + $"The regions are {Words.List(names.Keys)}."
            );
            ModelChecks.Require(
                taken.Add(member),
                $"-MergeRegion names {Words.Quote(member)} twice. Put it in one new region."
            );
            names[member] = name;
        }
        return returns.ConvertAll(row => row with { Region = names[row.Region] });
    }

    private IEnumerable<MixingTest> TestYears(List<RegionReturn> returns, double? after)
    {
        var regions = returns.Select(row => row.Region).Distinct().Order(StringComparer.OrdinalIgnoreCase).ToList();
        var groups = returns
            .GroupBy(row => row.Group)
            .OrderBy(group => group.Key, StringComparer.OrdinalIgnoreCase)
            .Select(group => (group.Key, Years: TabulateYears([.. group], regions, after)))
            .ToList();
        var named = groups.Where(group => group.Key is not null);
        var apart = named.SelectMany(group =>
            Test(group.Years, regions).Select(result => result with { Group = group.Key })
        );

        // Groups may live in different places, so each keeps its own tables when they are tested together.
        var allYears = groups.SelectMany(group => group.Years).OrderBy(year => year.Year);
        var together = Test([.. allYears], regions);
        return apart.Concat(together).Select(result => result with { After = after });
    }

    private List<MixingTest> Test(List<YearTable> years, List<string> regions)
    {
        if (options.Combined)
        {
            return years.Count == 0 ? [] : [Combine(years, regions)];
        }
        return [.. years.GroupBy(year => year.Year).Select(same => Stack([.. same], regions) with { Year = same.Key })];
    }

    /// <summary>One year's tables: that of one group, or those of several, one below the other.</summary>
    private MixingTest Stack(List<YearTable> tables, List<string> regions)
    {
        if (tables is [var only])
        {
            return Result(tables, only.Table!.Observed, only.Table.Expected);
        }
        var rows = tables.SelectMany(year => year.Table!.Observed.Rows.Select(row => (Year: year, Row: row))).ToList();
        return Result(
            tables,
            Gather(rows, regions, table => table.Observed),
            Gather(rows, regions, table => table.Expected)
        );
    }

    private static LabelledTable Gather(
        List<(YearTable Year, string Row)> rows,
        List<string> regions,
        Func<ContingencyTable, LabelledTable> pick
    )
    {
        var names = rows.Select(each => each.Year.Group is null ? each.Row : $"{each.Row}, {each.Year.Group}");
        return new LabelledTable(names, regions, Cell);

        double Cell(int r, int c)
        {
            var table = pick(rows[r].Year.Table!);
            return table.Columns.Contains(regions[c]) ? table[rows[r].Row, regions[c]] : 0;
        }
    }

    /// <summary>The years of one group that can be tested.</summary>
    private List<YearTable> TabulateYears(List<RegionReturn> returns, List<string> regions, double? after)
    {
        var group = returns[0].Group;
        bool IsCounted(RegionReturn row) => row.Count > 0 && !(row.Time < after);
        var years = returns
            .GroupBy(row => row.RecoveryYear)
            .OrderBy(year => year.Key)
            .Select(year => Tabulate(year.Key, [.. year.Where(IsCounted)], regions) with { Group = group })
            .ToList();

        // The first year of a study has no previously tagged animals, so it needs no warning.
        bool HasOldTags(int year) => returns.Exists(row => row.RecoveryYear == year && row.ReleaseYear != year);
        var untested = years.Where((year, i) => year.Table is null && (i > 0 || HasOldTags(year.Year)));
        if (untested.Select(year => $"{year.Year}").ToList() is [_, ..] skipped)
        {
            var which =
                (group is null ? "" : $" in {group}") + (after is null ? "" : " after " + Words.Number(after.Value));
            var subject = Words.List(skipped) + which;
            var text = $"No test for {subject}: it takes returns from two groups of tags and two regions.";
            work.Warn(new Finding(FindingKind.NoMixingTest, subject, text));
        }
        return years.FindAll(year => year.Table is not null);
    }

    private YearTable Tabulate(int year, List<RegionReturn> returns, List<string> allRegions)
    {
        var rows = returns
            .GroupBy(row => options.ByCohort || row.ReleaseYear == year ? row.ReleaseYear : null)
            .OrderBy(row => row.Key)
            .Select(row => (row.Key, Counts: row.ToLookup(each => each.Region, each => (double)each.Count)))
            .ToList();
        var regions = allRegions.FindAll(region => rows.Exists(row => row.Counts.Contains(region)));
        var firstNamed = rows.Min(row => row.Key) ?? year;
        var observed = new LabelledTable(
            rows.Select(row => row.Key is null ? $"Pre-{firstNamed}" : $"{row.Key}"),
            regions,
            (r, c) => rows[r].Counts[regions[c]].Sum()
        );
        return new YearTable(year, rows.Count > 1 && regions.Count > 1 ? new ContingencyTable(observed) : null);
    }

    private MixingTest Result(List<YearTable> years, LabelledTable observed, LabelledTable expected)
    {
        bool Corrects(YearTable year) => options.Yates && year.Table!.DegreesOfFreedom == 1;
        var statistic = years.Sum(year => year.Table!.ChiSquare(Corrects(year)));
        var degrees = years.Sum(year => year.Table!.DegreesOfFreedom);
        var findings = new List<Finding>();
        if (!options.Exact && YearsWhere(year => year.Table!.IsSparse) is [_, ..] sparse)
        {
            findings.Add(RegionFindings.Of(FindingKind.SmallExpectedCounts, sparse));
        }
        if (options.Yates && YearsWhere(year => !Corrects(year)) is [_, ..] larger)
        {
            findings.Add(RegionFindings.Of(FindingKind.YatesNotUsed, larger));
        }

        var pValue = options.Exact ? MonteCarlo(years, statistic) : FitStatistics.PValue(statistic, degrees)!.Value;
        if (pValue < Significance)
        {
            findings.Add(RegionFindings.Of(FindingKind.NotMixed, years is [var only] ? [only.Year] : []));
        }

        var chiSquareMethod = years.Exists(Corrects) ? "SpatialYates" : "Spatial";
        return new MixingTest(options.Exact ? "SpatialExact" : chiSquareMethod, observed, expected)
        {
            Statistic = statistic,
            DegreesOfFreedom = degrees,
            PValue = pValue,
            Findings = findings.ToReadOnly(),
        };

        List<int> YearsWhere(Func<YearTable, bool> test) => [.. years.Where(test).Select(year => year.Year)];
    }

    private double MonteCarlo(List<YearTable> years, double statistic)
    {
        var asLarge = ReplicateRunner
            .Run(() => Draw, 1, 1, options.Replicates, Environment.ProcessorCount, work)
            .Count(result => result.Span[0] >= statistic - 1e-9);
        return (asLarge + 1.0) / (options.Replicates + 1.0);

        void Draw(long number, Span<double> results, CancellationToken _)
        {
            var random = new RandomStream(options.Seed, number);
            results[0] = 0;
            foreach (var year in years)
            {
                results[0] += year.Table!.DrawChiSquare(ref random);
            }
        }
    }

    /// <summary>The years are independent, so their statistics and degrees of freedom add.</summary>
    private MixingTest Combine(List<YearTable> years, List<string> regions)
    {
        var newTags = years
            .Select(year => (Year: year, Row: $"{year.Year}"))
            .Where(each => each.Year.Table!.Observed.Rows.Contains(each.Row))
            .ToList();
        var observed = Gather(newTags, regions, table => table.Observed);
        var expected = Gather(newTags, regions, table => table.Expected);
        var signs = new LabelledTable(observed.Rows, regions, (r, c) =>
            Math.Sign(Math.Round(observed[r, c] - expected[r, c], 9))
        );
        double[][] signTests = [.. regions.Select((_, c) => SignTest(signs, c))];
        var leastPValue = signTests.Min(test => test[^1]);
        return Result(years, observed, expected) with
        {
            Signs = signs,
            SignTests = new LabelledTable(regions, ["Positive", "Negative", "PValue"], (r, c) => signTests[r][c]),
            // Two regions mirror each other, and so make only one test.
            SignPValue = Math.Min(1, leastPValue * (regions.Count == 2 ? 1 : regions.Count)),
        };
    }

    /// <returns>The region's numbers of positive and negative signs, and their two-sided P-value.</returns>
    private static double[] SignTest(LabelledTable signs, int region)
    {
        var positive = signs.Values.Count(row => row[region] > 0);
        var negative = signs.Values.Count(row => row[region] < 0);
        var tail = Binomial.CDF(0.5, positive + negative, Math.Min(positive, negative));
        return [positive, negative, Math.Min(1, 2 * tail)];
    }

    private sealed record YearTable(int Year, ContingencyTable? Table, string? Group = null);
}
