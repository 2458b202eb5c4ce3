using System.Globalization;

namespace TagPS.Data;

/// <summary>How well a date is known. Those after Year are the Bird Banding Laboratory's inexact dates.</summary>
internal enum DatePrecision : byte
{
    Day,
    Month,
    Year,
    TenDays,
    Spring,
    Summer,
    Autumn,
    Winter,
    HuntingSeason,
}

/// <summary>A day, or a longer time when no more is known.</summary>
internal readonly record struct DateRange(DateTime First, DatePrecision Precision = DatePrecision.Day)
{
    public DateTime Last =>
        Precision switch
        {
            DatePrecision.Day => First,
            DatePrecision.TenDays when First.Day < 21 => First.AddDays(9),
            DatePrecision.Month or DatePrecision.TenDays => new DateTime(
                First.Year,
                First.Month,
                DateTime.DaysInMonth(First.Year, First.Month)
            ),
            DatePrecision.Spring => new DateTime(First.Year, 6, 20),
            DatePrecision.Summer => new DateTime(First.Year, 9, 21),
            DatePrecision.Autumn => new DateTime(First.Year, 12, 20),
            DatePrecision.Winter => new DateTime(First.Year + 1, 3, 19),
            DatePrecision.HuntingSeason => new DateTime(First.Year + 1, 3, 31),
            _ => new DateTime(First.Year, 12, 31),
        };

    public bool IsWithinMonth => Precision is DatePrecision.Day or DatePrecision.TenDays or DatePrecision.Month;

    public int DayNumber => DateOnly.FromDateTime(First).DayNumber;

    public override string ToString() =>
        Precision switch
        {
            DatePrecision.Day => Show(First, "yyyy-MM-dd"),
            DatePrecision.Month => Show(First, "yyyy-MM"),
            DatePrecision.Year => Show(First, "yyyy"),
            _ => $"{Show(First, "yyyy-MM-dd")} to {Show(Last, "yyyy-MM-dd")}",
        };

    private static string Show(DateTime date, string format) => date.ToString(format, CultureInfo.InvariantCulture);
}
