using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace TagPS.Models;

/// <summary>
/// A table of effort or of a covariate in a few words, such as (18 rows, mean North 65, South 91, checksum 5d41a0). The
/// means show a reader which table it is, and the checksum tells apart tables that have the same means.
/// </summary>
internal static class TableSummary
{
    private const int MostMeans = 4;
    private const int ChecksumBytes = 3;

    public static string Of(IReadOnlyList<FishingEffort> rows) =>
        Describe([.. rows.Select(row => new Row(GroupOf(row.Labels, row.Gear), row.Year, row.Period, row.Effort))]);

    public static string Of(IReadOnlyList<CovariateValue> rows) =>
        Describe([.. rows.Select(row => new Row(GroupOf(row.Labels, gear: null), row.Year, null, row.Value))]);

    private static string GroupOf(IReadOnlyDictionary<string, string>? labels, string? gear)
    {
        var levels = labels?.OrderBy(label => label.Key, StringComparer.Ordinal).Select(label => label.Value) ?? [];
        return string.Join(' ', levels.Append(gear).OfType<string>());
    }

    /// <summary>The order of the rows plays no part, except that rows without a year are a list by year.</summary>
    private static string Describe(Row[] rows)
    {
        var sorted = rows.OrderBy(row => row.Group, StringComparer.Ordinal)
            .ThenBy(row => row.Year)
            .ThenBy(row => row.Period)
            .ToList();
        return $"({Words.Count(rows.Length, "row")}, mean {Means(sorted)}, checksum {Checksum(sorted)})";
    }

    private static string Means(List<Row> rows)
    {
        var groups = rows.GroupBy(row => row.Group).ToList();
        if (groups.Count is <= 1 or > MostMeans)
        {
            return Mean(rows);
        }
        return string.Join(", ", groups.Select(group => $"{group.Key} {Mean(group)}"));
    }

    private static string Mean(IEnumerable<Row> rows)
    {
        var mean = rows.Select(row => row.Value).DefaultIfEmpty().Average();
        return mean.ToString(Math.Abs(mean) < 100 ? "G3" : "F0", CultureInfo.InvariantCulture);
    }

    private static string Checksum(List<Row> rows)
    {
        var lines = rows.Select(row => $"{row.Group},{row.Year},{row.Period},{Words.Number(row.Value)}");
        var digest = SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', lines)));
        return Convert.ToHexString(digest, 0, ChecksumBytes).ToLowerInvariant();
    }

    private sealed record Row(string Group, int? Year, int? Period, double Value);
}
