using System.Collections;
using TagPS.Files;
using TagPS.Models;

namespace TagPS.Commands;

/// <summary>Turns the arguments of the model parameters into the library's types.</summary>
internal static class ModelArguments
{
    public static ModelKind Kind(object? name) =>
        Enum.GetValues<ModelKind>().Where(kind => Matches(kind, name)).Cast<ModelKind?>().FirstOrDefault()
        ?? throw new TagPSException(
            "UnknownModel",
            $"-Model {Words.Quote(Arguments.Text(name))} is not a model. "
                + $"Use {Words.List(Enum.GetNames<ModelKind>(), "or")}, or a model from New-TagModel."
                + QuotingHint(Arguments.Text(name))
        );

    public static Rate? Rate(object[]? value, string name) =>
        value is null
            ? null
            : Arguments.Items(value) switch
            {
                [Rate rate] => rate,
                [string text] => RateParser.Parse(text, "-" + name),
                _ => Models.Rate.Known(Arguments.Numbers(value, "-" + name)),
            };

    /// <summary>A rate, or a hashtable of chances by move, in which a move that is left out does not happen.</summary>
    public static Rate? Movement(object[]? value)
    {
        if (value is null || Arguments.Items(value) is not [IDictionary byRoute])
        {
            return Rate(value, nameof(Movement));
        }

        var groups = Arguments
            .Fields(byRoute)
            .Select(route =>
                $"{new RateMember(string.Join('>', route.Name.Split('>', StringSplitOptions.TrimEntries)))}={Arguments.Text(route.Value)}"
            );
        return RateParser.Parse(
            $"{Routes.RouteName}({string.Join("; ", groups.Order(StringComparer.Ordinal).Append("*=0"))})",
            "-Movement"
        );
    }

    public static TagSeason? Season(object[]? value) =>
        value is null
            ? null
            : Arguments.Items(value) switch
            {
                [TagSeason season] => season,
                [string name] => Array.Find(TagSeason.Named, season => Matches(season, name))
                    ?? throw new TagPSException(
                        "InvalidSeason",
                        $"-Season {Words.Quote(name)} is not a season. "
                            + $"Use {Words.List(TagSeason.Named.Select(season => $"{season}"), "or")}, "
                            + "effort by period without quotes, such as 0, 1, or a season from New-TagSeason."
                    ),
                [_] when Arguments.Number(value[0], "-Season") is < 1 and var time => throw new TagPSException(
                    "InvalidSeason",
                    $"-Season {Words.Number(time)} has only one period. "
                        + $"For a pulse of fishing, use -Season (New-TagSeason -PulseAt {Words.Number(time)})."
                ),
                _ => TagSeason.FromPatterns(Patterns(value, "-Season", "Effort").Rows),
            };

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
        if (items is [IDictionary byYear] && Arguments.Field(byYear, amount) is null)
        {
            return ByYear(
                Arguments
                    .Fields(byYear)
                    .Select(field =>
                        (
                            Arguments.Whole(field.Name, setting),
                            (IReadOnlyList<double>)Arguments.Numbers(field.Value, setting)
                        )
                    ),
                setting
            );
        }
        if (!items.TrueForAll(Arguments.IsRow))
        {
            return (
                items.TrueForAll(Arguments.IsList)
                    ? [.. items.Select(row => Arguments.Numbers(row, setting))]
                    : [Arguments.Numbers(value, setting)],
                null
            );
        }
        var years = items
            .Select(row => EffortRow(row!, setting, amount))
            .GroupBy(row => row.Year)
            .Select(year => (year.Key, Pattern: Pattern([.. year])))
            .ToList();
        return years is [(null, var only)]
            ? ([only], null)
            : ByYear(years.Select(year => (year.Key ?? -1, year.Pattern)), setting);

        IReadOnlyList<double> Pattern(FishingEffort[] periods) =>
            periods.Select(row => row.Period ?? 0).Order().SequenceEqual(Sequences.Between(1, periods.Length))
                ? [.. periods.OrderBy(row => row.Period).Select(row => row.Effort)]
                : throw new TagPSException(
                    "InvalidSeason",
                    $"{setting} needs one row for each Period from 1 up in every year. "
                        + "Write 0 for a period without fishing."
                );
    }

    /// <summary>A list by year, rows, or a hashtable with a list for each group.</summary>
    public static FishingEffort[]? Effort(object[]? value)
    {
        if (value is null)
        {
            return null;
        }
        if (Arguments.Items(value) is [IDictionary byGroup] && Arguments.Field(byGroup, "Effort") is null)
        {
            var series = Series(byGroup, "-Effort");
            var rows = series.Rows ?? Rows(series, null);
            return
            [
                .. rows.Select(row => new FishingEffort(row.Year, row.Value)
                {
                    Labels = row.Labels.Count == 0 ? null : row.Labels,
                }),
            ];
        }
        return
        [
            .. Arguments
                .Items(value)
                .Select(item =>
                    item as FishingEffort
                    ?? (
                        Arguments.IsRow(item)
                            ? EffortRow(item!, "-Effort", "Effort")
                            : new FishingEffort(null, Arguments.Number(item, "-Effort"))
                    )
                ),
        ];
    }

    /// <summary>
    /// A hashtable by gear, or ratios in the order in which the gears first appear; the first gear may be left out.
    /// </summary>
    public static Dictionary<string, double>? RelativeCatchability(object[]? value, FishingEffort[]? effort)
    {
        const string Setting = "-RelativeCatchability";
        if (value is null || Arguments.Items(value) is [IDictionary])
        {
            return Arguments.Map(Arguments.Unwrap(value?[0]) as IDictionary, Arguments.Number, Setting);
        }
        var gears = effort?.Select(row => row.Gear).OfType<string>().Distinct(StringComparer.OrdinalIgnoreCase).ToList()
            ?? [];
        return gears.Count > 1 && gears.Count - value.Length is 0 or 1
            ? gears.TakeLast(value.Length).Zip(Arguments.Numbers(value, Setting)).ToDictionary()
            : throw new TagPSException(
                "InvalidSetting",
                $"{Setting} needs -Effort with two or more gears, and a ratio for each, "
                    + $"as in @{{ Trawl = 1; Gillnet = 0.4 }}."
            );
    }

    public static Dictionary<string, YearSeries>? Covariates(IDictionary? table) =>
        table is null
            ? null
            : Arguments
                .Fields(table)
                .ToDictionary(
                    covariate => covariate.Name,
                    covariate =>
                        Arguments.Unwrap(covariate.Value) is not IDictionary
                        && Arguments.Items(covariate.Value) is [_, ..] items
                        && items.TrueForAll(Arguments.IsRow)
                            ? new YearSeries([]) { Rows = items.ConvertAll(row => CovariateRow(row!, covariate.Name)) }
                            : Series(covariate.Value, "-Covariate " + covariate.Name)
                );

    /// <summary>A list, a hashtable by year, or a hashtable with one of those for each group.</summary>
    private static YearSeries Series(object? value, string setting)
    {
        if (Arguments.Unwrap(value) is not IDictionary table)
        {
            return new YearSeries(Arguments.Numbers(value, setting));
        }
        var fields = Arguments.Fields(table).ToList();
        if (
            fields.Exists(field =>
                CellReader.Whole(field.Name) is null || Arguments.IsList(field.Value) || Arguments.IsRow(field.Value)
            )
        )
        {
            return new YearSeries([])
            {
                Rows =
                [
                    .. fields.SelectMany(field => Rows(Series(field.Value, $"{setting} for {field.Name}"), field.Name)),
                ],
            };
        }
        var (values, firstYear) = ByYear(
            Arguments
                .Fields(table)
                .Select(field => (Arguments.Whole(field.Name, setting), Arguments.Number(field.Value, setting))),
            setting
        );
        return new YearSeries(values, firstYear);
    }

    public static RateBound Bound(object? value, string setting) =>
        Arguments.Numbers(value, setting) is [var lower, var upper]
            ? new RateBound(lower, upper)
            : throw new TagPSException(
                "InvalidSetting",
                $"{setting} needs a lower and an upper value, as in @{{ NaturalMortality = 0, 1 }}."
            );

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

    /// <summary>PowerShell takes the rest of an unquoted rate for the next argument, which is the model.</summary>
    private static string QuotingHint(string text) =>
        text.StartsWith('+') || text.StartsWith('±')
            ? " If you wrote a sum or an outside estimate, put it in quotes: '0.45 +- 0.06'."
        : CellReader.Number(text) is not null
            ? " If you wrote a rate with brackets, put it in quotes: 'Year(1960-1962; 1963+)'."
        : "";

    private static bool Matches(object known, object? name) =>
        $"{known}".Equals(Arguments.Text(name), StringComparison.OrdinalIgnoreCase);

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

    private static (IReadOnlyList<T> Values, int? FirstYear) ByYear<T>(
        IEnumerable<(int Year, T Value)> items,
        string setting
    )
    {
        var sorted = items.OrderBy(item => item.Year).ToList();
        return sorted.Count > 0 && sorted.Select((item, i) => item.Year - i).Distinct().Count() == 1
            ? ([.. sorted.Select(item => item.Value)], sorted[0].Year)
            : throw new TagPSException(
                "WrongLength",
                $"{setting} skips a year. Give every year from the first to the last."
            );
    }
}
