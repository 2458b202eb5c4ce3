using TagPS.Data;

namespace TagPS.Files;

/// <summary>
/// The codes of the US Bird Banding Laboratory, as its manual gives them under age, sex and inexact dates.
/// </summary>
internal static class BandingCodes
{
    /// <summary>
    /// 0 is unknown. 2, 3 and 4 are birds of the year, and the rest are all read as adults, since AHY may be any of
    /// them.
    /// </summary>
    public static readonly Dictionary<string, string> AgeNumbers = CellReader.Codes(
        ("0", "2 3 4"),
        ("1+", "1 5 6 7 8")
    );

    public static readonly Dictionary<string, string> AgeLetters = CellReader.Codes(
        ("0", "HY HatchYear HatchingYear"),
        ("1+", "AHY SY ASY TY ATY AfterHatchYear AfterHatchingYear SecondYear AfterSecondYear ThirdYear AfterThirdYear")
    );

    /// <summary>In a file of fish, these would mean something else.</summary>
    public static readonly Dictionary<string, string> BirdAgeWords = CellReader.Codes(
        ("0", "L J Local Juvenile Juv Young Nestling Pullus Chick"),
        ("1+", "Adult Ad")
    );

    /// <summary>6 and 7 are birds that were sexed when they were caught again.</summary>
    public static readonly Dictionary<string, string> Sexes = CellReader.Codes(("U", "0"), ("M", "4 6"), ("F", "5 7"));

    private static readonly string[] OwnHeaders = ["byear", "agevage", "bagecode", "bbandnum", "countofbirds"];

    /// <summary>Whether the headers are the Laboratory's own, from GameBirds or from its other downloads.</summary>
    public static bool IsLaboratoryFile(TableRow header)
    {
        var keys = header.Cells.Select(ColumnNames.Key).ToList();
        return keys.Exists(OwnHeaders.Contains)
            || (keys.Exists(key => key.StartsWith("band", StringComparison.Ordinal)) && keys.Contains("agecode"))
            || header.Cells.Any(cell => cell.Trim() is "BAND_NUM" or "BANDING_DATE" or "BANDING_YEAR");
    }

    public static bool IsOfBirds(TableRow header) =>
        IsLaboratoryFile(header)
        || header
            .Cells.Select(ColumnNames.Key)
            .Any(key =>
                key.StartsWith("band", StringComparison.Ordinal)
                || key.StartsWith("ring", StringComparison.Ordinal)
                || key is "datebanded" or "dateringed"
            );

    public static int FindSex(TableRow header) =>
        Array.FindIndex(header.Cells, cell => ColumnNames.Key(cell) is "sex" or "sexcode" or "bsexcode" or "bsex");

    /// <summary>A date whose month or day is a code; null if it has none.</summary>
    public static DateRange? InexactDate(long? year, long? month, long? day)
    {
        if (year is not (> 1800 and < 9000))
        {
            return null;
        }
        DateRange From(long m, long d, DatePrecision precision, int years = 0) =>
            new(new DateTime((int)year + years, (int)m, (int)d), precision);
        return (month, day) switch
        {
            (82, _) => From(6, 21, DatePrecision.Summer),
            (83, _) => From(3, 20, DatePrecision.Spring),
            // A winter is named for the year in which it ends, and a hunting season for the year in which it starts.
            (92, _) => From(12, 21, DatePrecision.Winter, years: -1),
            (93, _) => From(9, 22, DatePrecision.Autumn),
            (94, _) => From(9, 1, DatePrecision.HuntingSeason),
            (not (>= 1 and <= 12), _) => null,
            (_, >= 41 and <= 43) => From(month.Value, (10 * (day.Value - 41)) + 1, DatePrecision.TenDays),
            (_, 45) => From(month.Value, 1, DatePrecision.Month),
            // The day of the finder's letter, plus 50.
            (_, >= 51) when day - 50 <= DateTime.DaysInMonth((int)year, (int)month) => From(
                month.Value,
                day.Value - 50,
                DatePrecision.Day
            ),
            _ => null,
        };
    }
}
