using System.Collections;
using TagPS.Files;
using TagPS.Models;

namespace TagPS.Commands;

/// <summary>Reads the model parameters that hold a series of values: seasons, effort and covariates.</summary>
internal static class SeriesArguments
{
    /// <summary>
    /// One pattern, a list of patterns, a hashtable of patterns by year, or rows with Year, Period and an amount.
    /// </summary>
    public static (IReadOnlyList<IReadOnlyList<double>> Rows, int? FirstYear) Patterns(
        object[] value,
        string setting,
        string amount
    )
    {
        var items = Arguments.Items(value);
        if (items is [var copy] && Copies.IsCopyOf<Data.RecoveryMatrix>(copy))
        {
            throw Arguments.WrongInput(copy, "a recovery matrix");
        }
        if (items is [IDictionary byYear] && Arguments.Field(byYear, amount) is null)
        {
            return FromTableByYear<IReadOnlyList<double>>(byYear, Arguments.Numbers, setting);
        }
        if (items.TrueForAll(Arguments.IsRow))
        {
            return PatternsOfRows(items, setting, amount);
        }
        if (items.TrueForAll(Arguments.IsList))
        {
            return ([.. items.Select(row => Arguments.Numbers(row, setting))], null);
        }
        return ([Arguments.Numbers(value, setting)], null);
    }

    /// <summary>A list by year, rows, or a hashtable with a list for each group.</summary>
    public static FishingEffort[]? Effort(object[]? value)
    {
        if (value is null)
        {
            return null;
        }

        var items = Arguments.Items(value);
        if (items is [IDictionary byGroup] && Arguments.Field(byGroup, "Effort") is null)
        {
            var series = Series(byGroup, "-Effort");
            var rows = series.Rows ?? Rows(series, null);
            return [.. rows.Select(EffortOfGroup)];
        }
        return [.. items.Select(EffortOfItem)];
    }

    public static Dictionary<string, YearSeries>? Covariates(IDictionary? table) =>
        table is null
            ? null
            : Arguments.Fields(table).ToDictionary(field => field.Name, field => Covariate(field.Name, field.Value));

    private static (IReadOnlyList<IReadOnlyList<double>> Rows, int? FirstYear) PatternsOfRows(
        List<object?> rows,
        string setting,
        string amount
    )
    {
        var years = rows.Select(row => EffortRow(row!, setting, amount))
            .GroupBy(row => row.Year)
            .Select(year => (Year: year.Key, Pattern: Pattern([.. year], setting)))
            .ToList();
        if (years is [(Year: null, Pattern: var only)])
        {
            return ([only], null);
        }
        return ByYear(years.Select(each => (each.Year ?? -1, each.Pattern)), setting);
    }

    private static IReadOnlyList<double> Pattern(FishingEffort[] periods, string setting)
    {
        var numbers = periods.Select(row => row.Period ?? 0).Order();
        if (!numbers.SequenceEqual(Sequences.Between(1, periods.Length)))
        {
            throw new TagPSException(
                "InvalidSeason",
                $"{setting} needs one row for each Period from 1 up in every year. "
                    + "Write 0 for a period without fishing."
            );
        }
        return [.. periods.OrderBy(row => row.Period).Select(row => row.Effort)];
    }

    private static FishingEffort EffortOfGroup(CovariateValue row) =>
        new(row.Year, row.Value) { Labels = row.Labels.Count == 0 ? null : row.Labels };

    private static FishingEffort EffortOfItem(object? item) =>
        item switch
        {
            FishingEffort ready => ready,
            _ when Copies.IsCopyOf<FishingEffort>(item)
                    && Arguments.Field(item!, nameof(FishingEffort.Labels)) is not null => throw Arguments.WrongInput(
                item,
                "the effort of each group as rows"
            ),
            _ when Arguments.IsRow(item) => EffortRow(item!, "-Effort", "Effort"),
            _ => new FishingEffort(null, Arguments.Number(item, "-Effort")),
        };

    private static FishingEffort EffortRow(object row, string setting, string amount)
    {
        string? Optional(string name) =>
            Arguments.Text(Arguments.Field(row, name)).Trim() is [_, ..] text ? text : null;
        return new FishingEffort(
            Optional("Year") is { } year ? Arguments.Whole(year, setting + " Year") : null,
            Arguments.Cell(Arguments.Field(row, amount), $"{setting}, column {amount},"),
            Optional("Period") is { } period ? Arguments.Whole(period, setting + " Period") : null,
            Optional("Gear")
        )
        {
            Labels = GroupArguments.OfRow(row, "Year", amount, "Period", "Gear"),
        };
    }

    private static YearSeries Covariate(string name, object? value)
    {
        var items = Arguments.Items(value);
        var isRows = Arguments.Unwrap(value) is not IDictionary && items.Count > 0 && items.TrueForAll(Arguments.IsRow);
        return isRows
            ? new YearSeries([]) { Rows = items.ConvertAll(row => CovariateRow(row!, name)) }
            : Series(value, "-Covariate " + name);
    }

    /// <summary>A list, a hashtable by year, or a hashtable with one of those for each group.</summary>
    private static YearSeries Series(object? value, string setting)
    {
        if (Arguments.Unwrap(value) is not IDictionary table)
        {
            return new YearSeries(Arguments.Numbers(value, setting));
        }

        var fields = Arguments.Fields(table).ToList();
        if (fields.TrueForAll(field => IsOneYear(field.Name, field.Value)))
        {
            var (values, firstYear) = FromTableByYear(table, Arguments.Number, setting);
            return new YearSeries(values, firstYear);
        }

        var rows = fields.SelectMany(group => Rows(Series(group.Value, $"{setting} for {group.Name}"), group.Name));
        return new YearSeries([]) { Rows = [.. rows] };
    }

    private static bool IsOneYear(string key, object? value) =>
        CellReader.Whole(key) is not null && !Arguments.IsList(value) && !Arguments.IsRow(value);

    private static IEnumerable<CovariateValue> Rows(YearSeries series, string? group) =>
        series.Values.Select(
            (value, i) =>
                new CovariateValue(series.FirstYear + i, value, group is null ? [] : GroupArguments.OfKey(group))
        );

    /// <summary>A row whose value is in the column of the covariate's name, or else in Value.</summary>
    private static CovariateValue CovariateRow(object row, string name)
    {
        var setting = "-Covariate " + name;
        var year = Arguments.Text(Arguments.Field(row, "Year")).Trim();
        return new CovariateValue(
            year.Length == 0 ? null : Arguments.Whole(year, setting + " Year"),
            Arguments.Cell(Arguments.Field(row, name) ?? Arguments.Field(row, "Value"), $"{setting}, column {name},"),
            GroupArguments.OfRow(row, "Year", name, "Value") ?? []
        );
    }

    private static (IReadOnlyList<T> Values, int? FirstYear) FromTableByYear<T>(
        IDictionary table,
        Func<object?, string, T> read,
        string setting
    )
    {
        var years = Arguments
            .Fields(table)
            .Select(field => (Arguments.Whole(field.Name, setting), read(field.Value, setting)));
        return ByYear(years, setting);
    }

    private static (IReadOnlyList<T> Values, int? FirstYear) ByYear<T>(
        IEnumerable<(int Year, T Value)> items,
        string setting
    )
    {
        var sorted = items.OrderBy(item => item.Year).ToList();
        var isUnbroken = sorted.Select((item, i) => item.Year - i).Distinct().Count() == 1;
        if (!isUnbroken)
        {
            throw new TagPSException(
                "WrongLength",
                $"{setting} skips a year. Give every year from the first to the last."
            );
        }
        return ([.. sorted.Select(item => item.Value)], sorted[0].Year);
    }
}
