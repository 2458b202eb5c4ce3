using System.Collections;

namespace TagPS.Models;

/// <summary>The value of a setting, as it would be typed.</summary>
internal static class SettingText
{
    /// <summary>Rows of effort or of a covariate are only summed up.</summary>
    public static string Brief(object value) =>
        value switch
        {
            Rate { Values: null } rate => Words.Argument(rate.ToString()),
            double number => Words.Number(number),
            IReadOnlyList<double> numbers => Words.Numbers(numbers),
            IReadOnlyList<string> texts => string.Join(", ", texts.Select(Words.Literal)),
            IReadOnlyList<int> counts => string.Join(", ", counts),
            IReadOnlyList<FishingEffort> effort => IsPlain(effort)
                ? Words.Numbers(effort.Select(row => row.Effort))
                : TableSummary.Of(effort),
            YearSeries { Rows: { } rows } => TableSummary.Of(rows),
            RateBound bound => Words.Numbers([bound.Lower, bound.Upper]),
            IDictionary map => Table(map.Keys.Cast<string>().Select(key => (key, (string?)Brief(map[key]!)))),
            _ => $"{value}",
        };

    public static string InFull(object value) =>
        value switch
        {
            IReadOnlyList<FishingEffort> effort when effort.All(row => IsBareLevel(row.Labels)) => ByLevel(
                effort.Select(row => new CovariateValue(row.Year, row.Effort, row.Labels!))
            ),
            YearSeries { Rows: { } rows } when rows.All(row => IsBareLevel(row.Labels)) => ByLevel(rows),
            IReadOnlyList<FishingEffort> effort when !IsPlain(effort) => List(effort.Select(EffortRow)),
            YearSeries { Rows: { } rows } => List(
                rows.Select(row => Row(row.Labels, ("Year", $"{row.Year}"), ("Value", Words.Number(row.Value))))
            ),
            YearSeries { FirstYear: { } first } series => Table(
                series.Values.Select((each, i) => ($"{first + i}", (string?)Words.Number(each)))
            ),
            IDictionary map => Table(map.Keys.Cast<string>().Select(key => (key, (string?)InFull(map[key]!)))),
            _ => Brief(value),
        };

    private static bool IsPlain(IReadOnlyList<FishingEffort> effort) =>
        effort.All(row => row is { Year: null, Labels: null });

    private static string List(IEnumerable<string> rows) => $"@({string.Join(", ", rows)})";

    private static string? Quoted(string? text) => text is null ? null : Words.Literal(text);

    /// <summary>Whether a level was given without its label, as in @{ North = 5, 8 }.</summary>
    private static bool IsBareLevel(IReadOnlyDictionary<string, string>? labels) => labels?.ContainsKey("") == true;

    private static string ByLevel(IEnumerable<CovariateValue> rows)
    {
        var levels = rows.GroupBy(row => row.Labels[""]).OrderBy(level => level.Key, StringComparer.Ordinal);
        return Table(levels.Select(level => (level.Key, Series(level))));

        static string? Series(IEnumerable<CovariateValue> level) =>
            InFull(new YearSeries([.. level.Select(row => row.Value)], level.First().Year));
    }

    private static string EffortRow(FishingEffort row) =>
        Row(
            row.Labels,
            ("Year", $"{row.Year}"),
            ("Period", $"{row.Period}"),
            ("Gear", Quoted(row.Gear)),
            ("Effort", Words.Number(row.Effort))
        );

    private static string Row(
        IReadOnlyDictionary<string, string>? labels,
        params (string Name, string? Value)[] fields
    ) => "[pscustomobject]" + Table([.. labels?.Select(label => (label.Key, Quoted(label.Value))) ?? [], .. fields]);

    private static string Table(IEnumerable<(string Name, string? Value)> fields)
    {
        var entries = fields
            .Where(field => !string.IsNullOrEmpty(field.Value))
            .Select(field => $"{Words.Argument(field.Name)} = {field.Value}");
        return "@{ " + string.Join("; ", entries) + " }";
    }
}
