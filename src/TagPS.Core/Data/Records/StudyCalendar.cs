namespace TagPS.Data;

/// <summary>
/// Puts dates into study years and their parts. A study year is named for the calendar year in which it starts.
/// </summary>
internal sealed class StudyCalendar
{
    private readonly int startMonth;
    private readonly double[] partEnds;
    private readonly bool cutsAtMonths;

    public StudyCalendar(int startMonth, IReadOnlyList<double> partLengths)
    {
        this.startMonth = startMonth is >= 1 and <= 12
            ? startMonth
            : throw new TagPSException("InvalidSetting", $"-YearStartMonth {startMonth} is not a month. Give 1 to 12.");
        PartLengths = partLengths;
        partEnds = [.. partLengths.Select((_, part) => partLengths.Take(part + 1).Sum())];
        // Halves and quarters start on the first of a month, although months differ in length.
        cutsAtMonths = Array.TrueForAll(partEnds, end => Math.Abs((12 * end) - Math.Round(12 * end)) < 1e-6);
    }

    public IReadOnlyList<double> PartLengths { get; }

    public int StartMonth => startMonth;

    public int YearOf(DateTime date) => startMonth == 1 || date.Month >= startMonth ? date.Year : date.Year - 1;

    /// <summary>The study year, or null if the range lies in two.</summary>
    public int? YearOf(DateRange date) =>
        YearOf(date.First) is var year && (date.Precision == DatePrecision.Day || year == YearOf(date.Last))
            ? year
            : null;

    /// <summary>The part of the year from 0, or null if the range lies in several.</summary>
    public int? PartOf(DateRange date) =>
        PartOf(date.First) is var part
        && (date.Precision == DatePrecision.Day || (YearOf(date) is not null && part == PartOf(date.Last)))
            ? part
            : null;

    /// <summary>
    /// The fraction of the study year that has passed at the start of a day, with each month a twelfth.
    /// </summary>
    public double TimeOf(DateTime date)
    {
        var (year, month, day) = date;
        return (((month - startMonth + 12) % 12) + ((day - 1.0) / DateTime.DaysInMonth(year, month))) / 12;
    }

    /// <summary>
    /// The time of a release, on the clock that cuts the parts. Where only the month is known, it is the middle of it.
    /// </summary>
    public double ReleaseTimeOf(DateRange date) =>
        Clock(date.Precision == DatePrecision.Day ? date.First : date.First.AddDays((date.Last - date.First).Days / 2));

    private double Clock(DateTime date) => cutsAtMonths ? TimeOf(date) : TimeInDays(date);

    private int PartOf(DateTime date)
    {
        var time = partEnds.Length > 1 ? Clock(date) : 0;
        var part = 0;
        while (part < partEnds.Length - 1 && time >= partEnds[part] - 1e-9)
        {
            part++;
        }
        return part;
    }

    private double TimeInDays(DateTime date)
    {
        // The calendar repeats every 400 years, which keeps the first and last years within range.
        var same = new DateTime(2000 + (date.Year % 400), date.Month, date.Day);
        var start = new DateTime(YearOf(same), startMonth, 1);
        return (same - start) / (start.AddYears(1) - start);
    }
}
