using System.Globalization;
using System.Text.RegularExpressions;
using TagPS.Data;

namespace TagPS.Files;

/// <summary>Reads counts, years and labels as people write them, the same in every culture.</summary>
internal static partial class CellReader
{
    private static readonly HashSet<string> MissingMarks = new(StringComparer.OrdinalIgnoreCase)
    {
        "",
        "-",
        "--",
        "---",
        "–",
        "—",
        "−",
        "_",
        ".",
        "*",
        "?",
        "NA",
        "N/A",
        "#N/A",
        "NaN",
        "NULL",
        "None",
        "UNK",
        "Unknown",
        "ND",
    };

    private static readonly Dictionary<string, Fate> Fates = Codes(
        (Fate.Harvested, "Harvested H K Kept Keep Killed Harvest Retained Dead Shot Voluntary"),
        (Fate.Released, "Released R Rel Release Rereleased Alive ReleasedAlive CR CatchAndRelease"),
        (Fate.Solicited, "Solicited Survey Surveyed Creel Port")
    );

    private static readonly Dictionary<string, Reward> Rewards = Codes(
        (
            Reward.Standard,
            "Standard Std S NR NonReward NoReward None No N False Low Regular Control 0 "
                + "LR LowReward LowValue StandardReward StandardTag Plain Normal Ordinary"
        ),
        (Reward.High, "High H HR HighReward Reward Yes Y True HighValue HighRewardTag RewardTag RewardBand")
    );

    private static readonly Dictionary<string, bool> Flags = new(
        Codes((true, "Y Yes T True 1 X Ja Oui"), (false, "N No F False 0 Nein Non")),
        StringComparer.OrdinalIgnoreCase
    );

    /// <summary>The meaning of each of several words, by the word's key.</summary>
    public static Dictionary<string, T> Codes<T>(params (T Meaning, string Words)[] codes) =>
        codes
            .SelectMany(code => code.Words.Split(' ').Select(word => (ColumnNames.Key(word), code.Meaning)))
            .ToDictionary();

    public static bool IsMissing(string text) =>
        text.Length == 0 || (text.Length < 8 && !char.IsAsciiDigit(text[0]) && MissingMarks.Contains(text));

    /// <summary>The missing marks that say "there was something, but we do not know what".</summary>
    public static bool IsUnknown(string text) =>
        text is "?" or "ND" || text.StartsWith("UNK", StringComparison.OrdinalIgnoreCase);

    /// <summary>
    /// A whole number, with any thousands separators and zero decimals; null if it is not one, or could be two.
    /// </summary>
    /// <param name="decimalComma">The file may come from a culture that writes 1.048,0.</param>
    public static long? Whole(string text, bool decimalComma = false)
    {
        if (long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var plain))
        {
            return plain;
        }
        if (!text.Any(char.IsAsciiDigit))
        {
            return null;
        }
        // Where the decimal mark is in doubt, 1.000 and 1,000 may each be one or a thousand.
        if (decimalComma && OneOrThousand().IsMatch(text))
        {
            return null;
        }
        if (
            Grouped().Match(text) is { Success: true } grouped
            && (decimalComma || grouped.Groups["mark"].Value != "." || text.Length > 7)
        )
        {
            return long.Parse(
                string.Concat(grouped.Groups["digits"].Value.Where(char.IsAsciiDigit)),
                CultureInfo.InvariantCulture
            );
        }
        return Number(text.Replace('−', '-')) is { } number && double.IsInteger(number) && Math.Abs(number) < 1e15
            ? (long)number
            : null;
    }

    /// <summary>A number with a decimal point or a decimal comma.</summary>
    public static double? Number(string text) =>
        double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            ? value
            : null;

    public static Fate? ParseFate(string text) => Fates.TryGetValue(ColumnNames.Key(text), out var fate) ? fate : null;

    public static Reward? ParseReward(string text) =>
        Rewards.TryGetValue(ColumnNames.Key(text), out var reward) ? reward : null;

    /// <summary>The tags on one animal: 1 or 2, in figures or in words.</summary>
    public static int? ParseTagCount(string text)
    {
        if (Whole(text) is { } number)
        {
            return number is 1 or 2 ? (int)number : null;
        }
        return ColumnNames.Key(text) switch
        {
            "one" or "single" => 1,
            "two" or "double" or "both" => 2,
            _ => null,
        };
    }

    public static (int Age, bool IsOpen)? ParseAge(string text) =>
        Whole(text.TrimEnd('+', ' ')) is >= 0 and <= int.MaxValue and var age ? ((int)age, text.EndsWith('+')) : null;

    public static int Count(this Table table, TableRow row, int column, string what)
    {
        var text = row[column];
        RequireValue(table, row, column, "InvalidCount", what);
        var mayHaveDecimalComma =
            table.Delimiter == ';'
            || (table.Delimiter is '\t' or ' ' && text.EndsWith(".000", StringComparison.Ordinal));
        return Whole(text, mayHaveDecimalComma) switch
        {
            >= 0 and <= int.MaxValue and var count => (int)count,
            < 0 => throw table.Error(
                row,
                "InvalidCount",
                $"{what} is {text}. Counts cannot be negative: write 0 for none."
            ),
            null when IsMissing(text) => throw table.Error(
                row,
                "MissingCount",
                $"{what} is {Words.QuoteOrBlank(text)}. Write the count, or 0 if there were none."
            ),
            _ => throw table.Error(
                row,
                "InvalidCount",
                $"{what} is {Words.Quote(text)}, which is not clearly a count. "
                    + "Write a whole number in plain digits, such as 1048."
            ),
        };
    }

    public static int Year(this Table table, TableRow row, int column, string what)
    {
        RequireValue(table, row, column, "InvalidYear", what);
        return YearText.Parse(row[column])
            ?? throw table.Error(
                row,
                "InvalidYear",
                $"{what} is {Words.QuoteOrBlank(row[column])}, which is not a year. "
                    + "Write it in full, such as 1960, or 1960/61 for a season."
            );
    }

    /// <summary>True for a word such as Y, false for one such as N, and otherwise null.</summary>
    public static bool? ParseFlag(string text) => Flags.TryGetValue(text, out var flag) ? flag : null;

    /// <summary>
    /// A title, a note or a ruled line: a row that is mostly not numbers, and has none where the given columns are.
    /// </summary>
    public static bool IsNote(this TableRow row, params int[] numberColumns)
    {
        bool IsNumber(int column) =>
            Number(row[column]) is not null
            || Whole(row[column]) is not null
            || YearText.Parse(row[column]) is not null;
        static bool IsWhole(string cell) => Whole(cell.Trim()) is not null;
        if (NoteOpening().IsMatch(row[0]) && !IsNumber(numberColumns[0]))
        {
            return true;
        }
        if (Array.Exists(numberColumns, IsNumber))
        {
            return false;
        }
        var isMistypedRow = row[numberColumns[0]] is [>= '0' and <= '9', ..] && row.Cells.Any(IsWhole);
        return !isMistypedRow && 2 * row.Cells.Count(IsWhole) <= row.Cells.Count(cell => !IsMissing(cell.Trim()));
    }

    public static bool IsTotal(string text) =>
        ColumnNames.Key(text)
            is "total"
                or "totals"
                or "sum"
                or "all"
                or "grandtotal"
                or "totalrecovered"
                or "totalrecoveries"
                or "totalreturns"
                or "rowtotal";

    private static void RequireValue(Table table, TableRow row, int column, string id, string what)
    {
        if (BrokenCell.Fault(row[column]) is { } fault)
        {
            throw table.Error(row, id, $"{what} {fault}");
        }
    }

    [GeneratedRegex(
        @"^(#(\s|$)|(source|note|table|updated)s?\b)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex NoteOpening();

    [GeneratedRegex("^[1-9][0-9]{0,2}[.,]000$")]
    private static partial Regex OneOrThousand();

    [GeneratedRegex(
        @"^(?<digits>[1-9][0-9]{0,2}(?<mark>[,.'’\s])[0-9]{3}(\k<mark>[0-9]{3}){0,2})((?!\k<mark>)[.,]0+)?$"
    )]
    private static partial Regex Grouped();
}
