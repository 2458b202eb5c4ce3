using System.Globalization;
using System.Text;

namespace TagPS.Data;

/// <summary>
/// What a label and its levels may be called, how they are ordered, and how a user's spelling finds them.
/// </summary>
internal static class LabelText
{
    public const string ReleaseTime = nameof(ReleaseTime);

    /// <summary>The two labels that TagPS makes itself, from the state in which a cohort starts.</summary>
    public const string ReleaseRegion = nameof(ReleaseRegion),
        TagsAtRelease = nameof(TagsAtRelease);

    /// <summary>The columns that say in which state a tag came back.</summary>
    public const string RecoveryRegion = nameof(RecoveryRegion),
        TagsAtRecovery = nameof(TagsAtRecovery);

    /// <summary>Where an animal is now. It is a label of a cell, and not of a cohort.</summary>
    public const string Region = nameof(Region);

    /// <summary>Words of the rate language, and the columns that a matrix has of its own.</summary>
    private static readonly string[] BuiltIn =
    [
        "Year",
        "Age",
        "Part",
        "AtLarge",
        "ReleaseYear",
        "Constant",
        "Trend",
        "Random",
        Region,
        ReleaseRegion,
        "Tagged",
        "Reward",
        "Fate",
        ReleaseTime,
        TagsAtRelease,
        RecoveryRegion,
        TagsAtRecovery,
    ];

    /// <summary>What R, databases and spreadsheets write for nothing. "Unknown" is a level like any other.</summary>
    private static readonly string[] Blanks = ["", "NA", "N/A", "#N/A", "NULL", "NaN", "-", "."];

    /// <summary>On a Linux without ICU, .NET leaves all text as it is.</summary>
    private static readonly bool CanJoinAccents = "e\u0301".Normalize().Length == 1;

    public static StringComparer Equality => StringComparer.OrdinalIgnoreCase;

    public static IComparer<string> Order { get; } = Comparer<string>.Create(Compare);

    public static bool Same(string? first, string? second) =>
        string.Equals(first, second, StringComparison.OrdinalIgnoreCase);

    public static bool IsBlank(string? level) => Blanks.Contains(level?.Trim() ?? "", Equality);

    public static bool IsState(string name) => name is ReleaseRegion or TagsAtRelease;

    private static bool IsBuiltIn(string name) => Array.Exists(BuiltIn, word => Key(word) == Key(name));

    /// <summary>A level on one line, with single spaces.</summary>
    public static string Tidy(string level) =>
        string.Join(
            ' ',
            Normalised(level, NormalizationForm.FormC).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
        );

    /// <summary>
    /// Whether two levels are one number, or differ only in case, spaces and punctuation. Codes such as 4.1 and 41 do
    /// not count.
    /// </summary>
    public static bool LookAlike(string first, string second) =>
        Number(first) is { } number
            ? number == Number(second)
            : first.Any(char.IsLetter) && Same(Bare(first), Bare(second));

    /// <summary>
    /// Whether one letter, changed, added or swapped with the next, makes one name of the other. Short words, as in
    /// Zone A and Zone B, do not count.
    /// </summary>
    public static bool AreOneSlipApart(string first, string second)
    {
        const int ShortestWord = 4;
        var firstWords = first.ToUpperInvariant().Split(' ');
        var secondWords = second.ToUpperInvariant().Split(' ');
        if (firstWords.Length != secondWords.Length)
        {
            return false;
        }
        var differing = firstWords.Zip(secondWords).Where(pair => pair.First != pair.Second).ToList();
        if (differing is not [var (one, other)])
        {
            return false;
        }
        var shorter = one.Length <= other.Length ? one : other;
        var longer = one.Length <= other.Length ? other : one;
        if (longer.Length < ShortestWord || !(shorter + longer).All(char.IsLetter))
        {
            return false;
        }
        var at = shorter.AsSpan().CommonPrefixLength(longer);
        if (shorter.Length < longer.Length)
        {
            return shorter == longer.Remove(at, 1);
        }
        string Swapped() => $"{longer[..at]}{longer[at + 1]}{longer[at]}{longer[(at + 2)..]}";
        return shorter.Remove(at, 1) == longer.Remove(at, 1) || shorter == Swapped();
    }

    /// <summary>A header as a name that a formula can hold: "Length (mm)" becomes Length.</summary>
    public static string NameFrom(string header)
    {
        var name = Plain(header);
        if (name is not [var first, ..] || !char.IsLetter(first))
        {
            throw new TagPSException(
                "InvalidLabel",
                $"{Words.Quote(header)} cannot name a label. Start the name with a letter, as in Sex or Lake."
            );
        }
        if (IsBuiltIn(name))
        {
            throw new TagPSException(
                "InvalidLabel",
                $"{Words.Quote(name)} cannot name a label, because TagPS has its own use for that word. "
                    + $"{CureForBuiltIn(name)}, as in -GroupBy @{{ MyName = {Words.Quote(header)} }}."
            );
        }
        return name;
    }

    /// <summary>
    /// The name that the user means, whatever its case, spaces and closing remark in brackets; null if there is none.
    /// </summary>
    public static string? Find(IEnumerable<string> names, string wanted) =>
        names.FirstOrDefault(name => Same(name, wanted))
        ?? names.FirstOrDefault(name => Key(name) is [_, ..] key && key == Key(wanted));

    /// <summary>The level that the user means: the same text, or failing that the same number.</summary>
    public static string? FindLevel(IEnumerable<string> levels, string wanted) =>
        levels.FirstOrDefault(level => Same(level, Tidy(wanted)))
        ?? (Number(wanted) is { } number ? levels.FirstOrDefault(level => Number(level) == number) : null);

    public static double? Number(ReadOnlySpan<char> level) =>
        double.TryParse(level, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
        && double.IsFinite(value)
            ? value
            : null;

    /// <summary>
    /// Levels that start with a number go by that number, so that 90-100 comes before 100-110. Words follow.
    /// </summary>
    public static int Compare(string first, string second)
    {
        var byNumber = LeadingNumber(first).CompareTo(LeadingNumber(second));
        return byNumber != 0 ? byNumber : string.Compare(first, second, StringComparison.OrdinalIgnoreCase);
    }

    private static string CureForBuiltIn(string name)
    {
        if (Find(["Year", "ReleaseYear", "Age", "Reward", "Fate"], name) is not null)
        {
            return "Years, ages, rewards and fates are kept apart without -GroupBy. "
                + "If the column means something else, rename it";
        }
        if (Find([Region, ReleaseRegion, RecoveryRegion, TagsAtRelease, TagsAtRecovery], name) is not null)
        {
            return "Regions and numbers of tags come from a matrix's own columns, "
                + "or from records with -ByRegion and -ByTagCount. For a plain label, give another name";
        }
        return "Give the label another name";
    }

    private static double LeadingNumber(string level)
    {
        var length = level.StartsWith('-') ? 1 : 0;
        while (length < level.Length && (char.IsAsciiDigit(level[length]) || level[length] == '.'))
        {
            length++;
        }
        return Number(level.AsSpan(0, length)) ?? double.PositiveInfinity;
    }

    private static string Plain(string header) =>
        Tidy(
            string.Concat(header.Split('(')[0].Select(c => char.IsLetterOrDigit(c) || c is '_' or '.' or '-' ? c : ' '))
        );

    private static bool IsSeparateAccent(char character) => character is >= '\u0300' and <= '\u036F';

    private static string Bare(string level) =>
        string.Concat(Normalised(level, NormalizationForm.FormKC).Where(c => char.IsLetterOrDigit(c) || c == '+'));

    /// <summary>
    /// Some programs write an accent as a character of its own, and others as part of its letter. Some have wide
    /// letters too.
    /// </summary>
    private static string Normalised(string text, NormalizationForm form)
    {
        if (!CanJoinAccents && text.Any(IsSeparateAccent))
        {
            throw new TagPSException(
                "MissingLibrary",
                $"{Words.Quote(text)} has an accent as a character of its own. Without the system's ICU library, "
                    + "TagPS cannot tell that it is the same as the accented letter. Install libicu."
            );
        }
        try
        {
            return text.Normalize(form);
        }
        catch (ArgumentException)
        {
            // It is not valid Unicode, and is kept as it is.
            return text;
        }
    }

    private static string Key(string name) =>
        string.Concat(name.Split('(')[0].Where(char.IsLetterOrDigit)).ToUpperInvariant();
}
