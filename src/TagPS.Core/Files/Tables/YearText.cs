using System.Globalization;
using System.Text.RegularExpressions;
using TagPS.Data;

namespace TagPS.Files;

/// <summary>
/// Reads a year as tables give it: 1990, FY1990, or the season 1990/91, which is named for its first year.
/// </summary>
internal static partial class YearText
{
    public static int? Parse(string text)
    {
        if (CellReader.Whole(text) is { } plain)
        {
            return plain is >= 0 and <= Limits.LatestYear ? (int)plain : null;
        }
        if (Season().Match(text) is not { Success: true } season)
        {
            return null;
        }
        var first = int.Parse(season.Groups["first"].Value, CultureInfo.InvariantCulture);
        var second = season.Groups["second"].Value;
        var next = (first + 1).ToString("0000", CultureInfo.InvariantCulture);
        // 1990-95 is several years together, and no season.
        return next.EndsWith(second, StringComparison.Ordinal) ? Full(first) : null;
    }

    /// <summary>Two-digit years run from 1950 to 2049.</summary>
    public static int Full(int year) => year >= 100 ? year : year + (year < 50 ? 2000 : 1900);

    [GeneratedRegex(
        @"^(((F|S|W|C|B)Y|Season|Fiscal( year)?)[ _.']*)?(?<first>[0-9]{4}|[0-9]{2})"
            + @"(( ?[-–—/_] ?|\.(?=[0-9]{2}))(?<second>[0-9]{4}|[0-9]{1,2}))?( season)?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Season();
}
