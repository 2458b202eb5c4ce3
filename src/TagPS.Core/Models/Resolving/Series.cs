using MathNet.Numerics.Statistics;
using TagPS.Data;

namespace TagPS.Models;

/// <summary>
/// The numbers that a trend is in. A trend is measured from their mean, which keeps its intercept and slope apart.
/// </summary>
internal abstract class Series
{
    private readonly double mean;

    /// <param name="factors">How finely the numbers cut the study.</param>
    /// <param name="values">The numbers over the whole study.</param>
    protected Series(string name, Factor[] factors, IReadOnlyList<double> values)
    {
        Name = name;
        Factors = factors;
        mean = values.Average();
        Range = values.Max() - values.Min();
        SD = Range > 0 ? values.StandardDeviation() : 1;
    }

    public string Name { get; }

    public Factor[] Factors { get; }

    public double Range { get; }

    /// <summary>The standard deviation of the numbers; 1 if they are all the same.</summary>
    public double SD { get; }

    public virtual IEnumerable<Finding> Findings => [];

    /// <summary>The series at a cell that has all its coordinates; NaN where it has no value.</summary>
    public double Centred(Cell cell) => At(cell) - mean;

    protected abstract double At(Cell cell);
}

/// <summary>A trend in years, in ages, or in a label whose levels are numbers.</summary>
internal sealed class AxisSeries(EachValue factor, IEnumerable<int> centredOn)
    : Series(factor.Axis.Name, [factor], [.. centredOn.Select(value => factor.Axis.Number(value)!.Value)])
{
    protected override double At(Cell cell) =>
        factor.Axis.Number(factor.LevelOf(factor.Axis.ValueAt(cell)!.Value).First)!.Value;
}

/// <summary>
/// A trend in a series from -Covariate, which has a value for each year, for each group, or for both.
/// </summary>
internal sealed class CovariateSeries : Series
{
    private readonly GroupedRows<CovariateValue> rows;
    private readonly Dictionary<Labels, YearSeries> byGroup;
    private readonly int firstYear;

    private CovariateSeries(
        string name,
        Factor[] factors,
        GroupedRows<CovariateValue> rows,
        Dictionary<Labels, YearSeries> byGroup,
        StudyYears years
    )
        : base(name, factors, [.. byGroup.SelectMany(group => EveryYear(name, group.Key, group.Value, years))])
    {
        this.rows = rows;
        this.byGroup = byGroup;
        firstYear = years.First;
    }

    public override IEnumerable<Finding> Findings => rows.Findings;

    public static CovariateSeries Of(string name, YearSeries given, Study study)
    {
        var rows = new GroupedRows<CovariateValue>(
            given.Rows ?? [],
            row => row.Labels,
            study,
            Setting(name, Labels.None)
        );
        var byGroup = rows.Groups.ToDictionary(
            group => group,
            group => given.Rows is null ? given : ByYear(rows.In(group), Setting(name, group), study)
        );
        var byLabel = rows.Axes.Select(axis => new EachValue(axis));
        var isByGroupAlone =
            rows.Axes.Length > 0 && byGroup.Values.All(series => series is { FirstYear: null, Values.Count: 1 });
        return new CovariateSeries(
            name,
            isByGroupAlone ? [.. byLabel] : [new EachValue(study.Year), .. byLabel],
            rows,
            byGroup,
            study.Years
        );
    }

    protected override double At(Cell cell)
    {
        if (byGroup.GetValueOrDefault(rows.GroupOf(cell.Labels)) is not { } series)
        {
            return double.NaN;
        }
        var position = series is { FirstYear: null, Values.Count: 1 } ? 0 : cell.Year - (series.FirstYear ?? firstYear);
        return position >= 0 && position < series.Values.Count ? series.Values[position] : double.NaN;
    }

    private static IEnumerable<double> EveryYear(string name, Labels group, YearSeries series, StudyYears years) =>
        years.All.Select(year => years.InYear(series.Values, year, Setting(name, group), series.FirstYear));

    private static string Setting(string name, Labels group) =>
        group.IsEmpty ? $"-Covariate {name}" : $"-Covariate {name} for {group}";

    private static YearSeries ByYear(IReadOnlyList<CovariateValue> rows, string setting, Study study)
    {
        if (rows.All(row => row.Year is null))
        {
            return new YearSeries([.. rows.Select(row => row.Value)]);
        }
        var sorted = rows.OrderBy(row => row.Year).ToList();
        ModelChecks.Require(
            sorted[0].Year is not null,
            $"{setting} has a Year in some rows but not in others. Fill it in everywhere."
        );
        foreach (var (row, next) in sorted.Zip(sorted.Skip(1)))
        {
            ModelChecks.Require(
                next.Year != row.Year,
                $"{setting} has two rows for {row.Year}. Give one for each year, or for each year and group. "
                    + study.Data.DescribeLabels()
            );
            ModelChecks.Require(
                next.Year == row.Year + 1,
                $"{setting} skips {row.Year + 1}. Give every year from the first to the last.",
                "WrongLength"
            );
        }
        return new YearSeries([.. sorted.Select(row => row.Value)], sorted[0].Year);
    }
}
