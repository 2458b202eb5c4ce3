using System.Globalization;
using TagPS.Data;

namespace TagPS.Files;

/// <summary>Where a table has the date of one kind of event. A column that is absent is -1.</summary>
/// <param name="Main">One column of dates, or those of the year, month and day.</param>
/// <param name="Spare">The year, month and day, for rows in which the one column is blank.</param>
internal sealed record DateCells(int[] Main, int[]? Spare, int Precision);

/// <summary>
/// The dates of one kind of event, in one column or in three. The whole column is surveyed before any date is read.
/// </summary>
internal sealed class DateColumn
{
    private const int MostRemembered = 200_000;

    private readonly Table table;
    private readonly DateCells cells;
    private readonly string? format;
    private readonly RecordCodes codes;
    private readonly Dictionary<string, DateText> seen = [];
    private TableRow? monthFirst,
        dayFirst,
        undecided;
    private int yearsAlone,
        serials,
        others;
    private DateTime earliestOther = DateTime.MaxValue;

    public DateColumn(Table table, string header, DateCells cells, string? format, RecordCodes codes)
    {
        (this.table, Header, this.cells, this.codes) = (table, header, cells, codes);
        // People write dd/mm/yyyy, which .NET would read as minutes.
        this.format = format is null
            ? null
            : string.Concat(
                format
                    .Split(':')[0]
                    .TrimEnd('H', 'h', ' ', 'T')
                    .Select(c =>
                        c switch
                        {
                            'm' => 'M',
                            'D' => 'd',
                            'Y' => 'y',
                            _ => c,
                        }
                    )
            );
        if (this.format is { } given)
        {
            IsDayFirst =
                given.Contains('d') && given.Contains('M') && given.Contains('y')
                    ? given.IndexOf('d') < given.IndexOf('M')
                    : throw new TagPSException(
                        "InvalidSetting",
                        $"-DateFormat {Words.Quote(format!)} does not give the order of day, month and year. "
                            + "Write 'd/M/yyyy' or 'M/d/yyyy'."
                    );
        }
    }

    public string Header { get; }

    /// <summary>Null until something settles it.</summary>
    public bool? IsDayFirst { get; private set; }

    public int[] Columns => cells.Main;

    public string Text(TableRow row) =>
        Text(row, cells.Main) is "" && cells.Spare is { } spare ? Text(row, spare) : Text(row, cells.Main);

    /// <summary>Takes note of a row's date, and says whether it is blank.</summary>
    public bool Survey(TableRow row)
    {
        var text = Look(row);
        (yearsAlone, serials) = (
            yearsAlone + (text.Form == DateForm.YearAlone ? 1 : 0),
            serials + (text.Form == DateForm.Serial ? 1 : 0)
        );
        if (text.Form is DateForm.Certain or DateForm.Numeric && (text.Date ?? text.DayFirst) is { } dated)
        {
            (others, earliestOther) = (others + 1, dated.First < earliestOther ? dated.First : earliestOther);
        }
        if (text.Form == DateForm.Numeric && format is null)
        {
            ref var witness = ref text.DayFirst is null
                ? ref monthFirst
                : ref text.Date is null ? ref dayFirst : ref undecided;
            witness ??= row;
            IsDayFirst ??=
                text.DayFirst is null ? false
                : text.Date is null ? true
                : null;
        }
        return text.Form == DateForm.Blank;
    }

    /// <summary>Settles the order of day and month, or says why it cannot be settled.</summary>
    /// <param name="sibling">
    /// The file's other date column, which is trusted when this one cannot speak for itself.
    /// </param>
    public void Settle(DateColumn? sibling, Work work)
    {
        const string Cure = "Give -DateFormat 'M/d/yyyy' or -DateFormat 'd/M/yyyy'.";
        if (monthFirst is { } american && dayFirst is { } european)
        {
            throw table.Error(
                european,
                "AmbiguousDate",
                $"{Words.Quote(Text(european))} in column {Header} has the day first, "
                    + $"but {Words.Quote(Text(american))} "
                    + $"on {table.Unit} {american.Line} has the month first. Correct the dates that are wrong. {Cure}"
            );
        }
        if (IsDayFirst is null && undecided is { } row)
        {
            IsDayFirst = sibling?.IsDayFirst
                ?? throw table.Error(
                    row,
                    "AmbiguousDate",
                    $"{Words.Quote(Text(row))} could have the day or the month first, "
                        + $"and no date in column {Header} says which. {Cure}"
                );
            work.Warn(
                FindingKind.DateOrderGuessed,
                Header,
                $"{table.Name}: column {Header} is read with the {(IsDayFirst.Value ? "day" : "month")} first, "
                    + $"like column {sibling.Header}.",
                "To be sure, give -DateFormat."
            );
        }
    }

    /// <summary>The date, or if there is none, whether it is blank, unknown or unreadable.</summary>
    public (DateRange? Date, DateForm Form) Read(TableRow row)
    {
        var text = Look(row);
        var date = text.Form switch
        {
            DateForm.Numeric when IsDayFirst == true => text.DayFirst,
            // Among years, or among later dates, 19600 is a slip of the finger and not a day in 1953.
            DateForm.Serial
                when yearsAlone >= serials
                    || (
                        others >= serials
                        && text.Date!.Value.First.Year is < 1958 and var year
                        && earliestOther.Year > year + 1
                    ) => null,
            DateForm.YearAlone when text.Date!.Value.First.Year < 1000 && serials > yearsAlone => null,
            _ => text.Date,
        };
        if (
            date is { } known
            && row[cells.Precision] is [_, ..] word
            && Enum.TryParse<DatePrecision>(word, ignoreCase: true, out var precision)
            && precision > known.Precision
        )
        {
            date = known with { Precision = precision };
        }
        return (date, date is null && text.Form > DateForm.Unreadable ? DateForm.Unreadable : text.Form);
    }

    private static string Text(TableRow row, int[] columns) =>
        columns is [var only]
            ? row[only]
            : string.Join('/', row[columns[0]], row[columns[1]], row[columns[2]]).TrimEnd('/');

    private DateText Look(TableRow row)
    {
        var text = cells.Main is [var only] ? LookAt(row[only]) : LookAtParts(row, cells.Main);
        if (text.Form > DateForm.Unknown || cells.Spare is not { } spare)
        {
            return text;
        }
        // A spreadsheet gives 1900 as the year of a blank date.
        return LookAtParts(row, spare) is { Form: not DateForm.Blank, Date: null or { First.Year: > 1904 } } parts
            ? parts
            : text;
    }

    private DateText LookAt(string cell)
    {
        if (cell.Length == 0 || (codes.Missing.Count > 0 && codes.Missing.Contains(cell)))
        {
            return DateText.Blank;
        }
        if (format is null && DateText.ReadPlain(cell) is { Form: not DateForm.Unreadable } plain)
        {
            return plain;
        }
        return seen.TryGetValue(cell, out var text) ? text : Remember(cell, Parse([cell]));
    }

    private DateText LookAtParts(TableRow row, int[] columns)
    {
        var key = Text(row, columns) + "\n";
        return key.Length == 1 ? DateText.Blank
            : seen.TryGetValue(key, out var text) ? text
            : Remember(key, Parse(Parts(row, columns)));
    }

    private DateText Remember(string key, DateText text) => seen.Count < MostRemembered ? seen[key] = text : text;

    private string[] Parts(TableRow row, int[] columns) =>
        Array.ConvertAll(columns, column => codes.Missing.Contains(row[column]) ? "" : row[column]);

    /// <param name="parts">A whole date, or its year, month and day.</param>
    private DateText Parse(string[] parts)
    {
        if (
            parts is [var whole]
            && format is { Length: > 3 }
            && Exact(format.All(char.IsLetter) ? whole.PadLeft(format.Length, '0') : whole) is { } date
        )
        {
            return new DateText(DateForm.Certain, new DateRange(date));
        }
        var text = parts.Length > 1 ? DateText.Read(parts[0], parts[1], parts[2]) : DateText.Read(parts[0]);
        return text.Form switch
        {
            DateForm.Serial => text with { Date = new DateRange(text.Date!.Value.First.AddDays(table.SerialOffset)) },
            DateForm.Unreadable when codes.IsOfBirds && Inexact(parts) is { } inexact => new DateText(
                DateForm.Certain,
                inexact
            ),
            _ => text,
        };
    }

    /// <summary>The Bird Banding Laboratory writes the month before the day.</summary>
    private DateRange? Inexact(string[] parts) =>
        Array.ConvertAll(parts is [var whole] ? whole.Split('/', '-') : parts, part => CellReader.Whole(part)) switch
        {
            [> 1000 and var year, var month, var day, ..] => BandingCodes.InexactDate(year, month, day),
            [var month, var day, var year] when format is null || IsDayFirst == false => BandingCodes.InexactDate(
                year,
                month,
                day
            ),
            _ => null,
        };

    private DateTime? Exact(string text) =>
        DateTime.TryParseExact(text, format, CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
            ? date.Date
            : null;
}
