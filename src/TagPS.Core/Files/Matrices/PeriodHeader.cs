using System.Globalization;
using System.Text.RegularExpressions;
using TagPS.Data;

namespace TagPS.Files;

/// <summary>
/// The header of a column of counts: 1960, 1960a, 1990/91, R's X1960, and such as "Year 1" or "Returns in 1960".
/// </summary>
/// <param name="Part">From 1.</param>
internal sealed partial record PeriodHeader(int Year, int Part)
{
    private static readonly string[] Trimmings =
    [
        "x",
        "y",
        "r",
        "v",
        "t",
        "fy",
        "sy",
        "wy",
        "season",
        "fiscal",
        "year",
        "large",
        "number",
        "count",
        HeaderWords.Recovery,
    ];

    public static PeriodHeader? Parse(string header)
    {
        if (int.TryParse(header, NumberStyles.None, CultureInfo.InvariantCulture, out var plain))
        {
            return new PeriodHeader(plain, 1);
        }
        if (ColumnNames.Key(header) is "sameyear" or "direct")
        {
            return new PeriodHeader(0, 1);
        }
        if (
            !header.Any(char.IsAsciiDigit)
            || Pieces().Match(Footnotes.Strip(header.Trim())) is not { Success: true } pieces
        )
        {
            return null;
        }
        var before = pieces.Groups["before"].Value;
        var figures = pieces.Groups["figures"].Value;
        var after = pieces.Groups["after"].Value.Trim();
        var isFiscal = before.Trim().Equals("FY", StringComparison.OrdinalIgnoreCase) && figures.Length == 2;
        var year = isFiscal ? YearText.Parse("FY" + figures) : CellReader.Whole(figures) ?? YearText.Parse(figures);
        var part = after.Length is 1 or 2 ? YearParts.FromLetter(after) : 0;
        var isPeriod = year is >= 0 and <= int.MaxValue && IsTrimming(before) && (part > 0 || IsTrimming(after));
        return isPeriod ? new PeriodHeader((int)year!, Math.Max(part, 1)) : null;
    }

    private static bool IsTrimming(string text) =>
        !text.AsSpan().ContainsAny("%<>≥≤")
        && !text.StartsWith('+')
        && HeaderWords.Of(text).TrueForAll(Trimmings.Contains);

    [GeneratedRegex(@"^(?<before>[^0-9]*)(?<figures>[0-9]([^\p{L}]*[0-9])?)(?<after>[^0-9]*)$")]
    private static partial Regex Pieces();
}
