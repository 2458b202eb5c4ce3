using System.Globalization;
using System.Text.RegularExpressions;
using TagPS.Data;

namespace TagPS.Files;

internal enum DateForm
{
    /// <summary>Blank or NA: nothing happened, or nothing was written down.</summary>
    Blank,

    /// <summary>UNK, or a code such as 9999: something happened, at an unknown time.</summary>
    Unknown,
    Unreadable,
    Certain,
    YearAlone,
    Serial,

    /// <summary>Such as 1/2/2024, whose meaning rests on the order of day and month.</summary>
    Numeric,
}

/// <summary>What the text of a date could mean, before its column has been seen.</summary>
/// <param name="Date">The date; for the numeric form, if the month comes first.</param>
/// <param name="DayFirst">For the numeric form, the date if the day comes first.</param>
internal readonly partial record struct DateText(DateForm Form, DateRange? Date = null, DateRange? DayFirst = null)
{
    public static readonly DateText Blank = new(DateForm.Blank);
    private static readonly DateText Unreadable = new(DateForm.Unreadable);
    private static readonly string[] Months = CultureInfo.InvariantCulture.DateTimeFormat.MonthNames;

    /// <summary>The common forms, such as 2021-09-14 and 9/14/21, read quickly; null for any other text.</summary>
    public static DateText? ReadPlain(ReadOnlySpan<char> text)
    {
        if (text is [>= '1' and <= '2', _, _, _, '-', _, _, '-', _, _] && IsoDate(text) is { } iso)
        {
            return new DateText(DateForm.Certain, new DateRange(iso));
        }
        Span<int> numbers = stackalloc int[3],
            digits = stackalloc int[3];
        var i = 0;
        foreach (var c in text)
        {
            if (char.IsAsciiDigit(c) && ++digits[i] <= 4)
            {
                numbers[i] = (10 * numbers[i]) + (c - '0');
            }
            else if (c is not ('/' or '-' or '.') || digits[i] == 0 || ++i == 3)
            {
                return null;
            }
        }
        return digits[2] == 0 ? null : FromNumbers(0, numbers, digits);
    }

    public static DateText Read(string text)
    {
        if (CellReader.IsMissing(text))
        {
            return new DateText(CellReader.IsUnknown(text) ? DateForm.Unknown : DateForm.Blank);
        }
        if (CellReader.Number(text) is { } number && !text.Contains('e', StringComparison.OrdinalIgnoreCase))
        {
            return number switch
            {
                // 00 may be the year 2000, and 051421 a date without separators. Neither is a blank or a serial.
                _ when text is ['0', >= '0' and <= '9', ..] => Unreadable,
                0 or -1 => Blank,
                99 or 999 or 9999 or 99999 or 99999999 or -9 or -99 or -999 or -9999 => new DateText(DateForm.Unknown),
                >= 1 and < 9999 when double.IsInteger(number) => new DateText(
                    DateForm.YearAlone,
                    Compose((int)number, 0, 0)
                ),
                >= 10_000 and < 80_000 => new DateText(
                    DateForm.Serial,
                    new DateRange(DateTime.FromOADate(Math.Floor(number)))
                ),
                >= 10_000_000 and < 99_990_000 when double.IsInteger(number) => Of(
                    Compose((int)number / 10_000, (int)number / 100 % 100, (int)number % 100)
                ),
                _ => Unreadable,
            };
        }
        var words = Words().Matches(Noise().Replace(text, " ")).Select(match => match.Value).ToList();
        var named = words.FindIndex(word => MonthNamed(word) > 0);
        var month = named < 0 ? 0 : MonthNamed(words[named]);
        words = [.. words.Where((_, i) => i != named)];
        if (!words.TrueForAll(word => word.Length <= 4 && word.All(char.IsAsciiDigit)))
        {
            return Unreadable;
        }
        return FromNumbers(
            month,
            [.. words.Select(word => int.Parse(word, CultureInfo.InvariantCulture))],
            [.. words.Select(word => word.Length)]
        );
    }

    /// <summary>
    /// A date spread over columns. A blank, 0 or 99 for the month or day leaves the date that much less precise.
    /// </summary>
    public static DateText Read(string year, string month, string day)
    {
        static int? Part(string text) =>
            CellReader.IsMissing(text) ? 0
            : CellReader.Whole(text) is >= -9999 and <= 9999 and var whole ? Math.Max(0, (int)whole)
            : null;
        var (m, d) = (MonthNamed(month) is > 0 and var named ? named : Part(month), Part(day));
        var alone =
            year.Length == 2 && m is >= 1 and <= 12 && CellReader.Whole(year) is >= 0 and var digits
                ? new DateText(DateForm.YearAlone, Compose(YearText.Full((int)digits), 0, 0))
                : Read(year);
        return alone.Form switch
        {
            DateForm.Blank when m > 0 || d > 0 => new DateText(DateForm.Unknown),
            DateForm.Blank or DateForm.Unknown => alone,
            DateForm.YearAlone when m is not null && d is not null => Of(
                Compose(alone.Date!.Value.First.Year, m.Value, d.Value)
            ),
            _ => Unreadable,
        };
    }

    /// <summary>
    /// Most dates of most files are like 2021-09-14, so that form has a short cut. Null if it is no day.
    /// </summary>
    private static DateTime? IsoDate(ReadOnlySpan<char> text)
    {
        static int Pair(char tens, char units) =>
            char.IsAsciiDigit(tens) && char.IsAsciiDigit(units) ? (10 * (tens - '0')) + (units - '0') : -10_000;
        var (year, month, day) = (
            (100 * Pair(text[0], text[1])) + Pair(text[2], text[3]),
            Pair(text[5], text[6]),
            Pair(text[8], text[9])
        );
        return year > 0 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateTime(year, month, day)
            : null;
    }

    /// <param name="month">The month if it was named, and otherwise 0.</param>
    private static DateText FromNumbers(int month, ReadOnlySpan<int> numbers, ReadOnlySpan<int> digits) =>
        digits switch
        {
            _ when numbers.Contains(9999) || numbers is [99, 99, 99] => new DateText(DateForm.Unknown),
            [4, <= 2, <= 2] when month == 0 => Of(Compose(numbers[0], numbers[1], numbers[2])),
            [<= 2, <= 2, 2 or 4] when month == 0 => Either(
                Compose(YearText.Full(numbers[2]), numbers[0], numbers[1]),
                Compose(YearText.Full(numbers[2]), numbers[1], numbers[0])
            ),
            [4, <= 2] => Of(month == 0 ? Compose(numbers[0], numbers[1], 0) : Compose(numbers[0], month, numbers[1])),
            [<= 2, 4] when month == 0 => Of(Compose(numbers[1], numbers[0], 0)),
            [<= 2, 2 or 4] when month > 0 => Of(Compose(YearText.Full(numbers[1]), month, numbers[0])),
            [4] when month > 0 => Of(Compose(numbers[0], month, 0)),
            _ => Unreadable,
        };

    private static DateText Of(DateRange? date) => date is null ? Unreadable : new DateText(DateForm.Certain, date);

    private static DateText Either(DateRange? monthFirst, DateRange? dayFirst) =>
        monthFirst == dayFirst ? Of(monthFirst) : new DateText(DateForm.Numeric, monthFirst, dayFirst);

    private static int MonthNamed(string word) =>
        word.Length < 3
            ? 0
            : Array.FindIndex(Months, month => month.StartsWith(word.TrimEnd('.'), StringComparison.OrdinalIgnoreCase))
                + 1;

    private static DateRange? Compose(int year, int month, int day) =>
        (year, month, day) switch
        {
            (< 1, _, _) or (_, > 12 and not 99, _) or (_, _, > 31 and not 99) => null,
            (_, 0 or 99, _) => new DateRange(new DateTime(year, 1, 1), DatePrecision.Year),
            (_, _, 0 or 99) => new DateRange(new DateTime(year, month, 1), DatePrecision.Month),
            _ => day <= DateTime.DaysInMonth(year, month) ? new DateRange(new DateTime(year, month, day)) : null,
        };

    /// <summary>The time of day with its zone, the day of the week, and the ending of an ordinal.</summary>
    [GeneratedRegex(
        @"[T\s]\s*\d{1,2}:\d{2}.*$|^(mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=\d)(st|nd|rd|th)\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Noise();

    [GeneratedRegex(@"[0-9]+|[^0-9\s/.,\-_']+")]
    private static partial Regex Words();
}
