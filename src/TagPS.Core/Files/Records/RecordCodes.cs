using TagPS.Data;

namespace TagPS.Files;

/// <summary>
/// What the cells of a table of records mean: by the user's codes if there are any, and otherwise by custom.
/// </summary>
internal sealed class RecordCodes
{
    /// <summary>Reward studies take $100 as enough for every tag to be reported.</summary>
    public const double HighRewardFrom = 100;

    private static readonly HashSet<string> NoTagWords = new(
        [
            "Untagged",
            "Not tagged",
            "No tag",
            "NoTag",
            "NT",
            "No",
            "Unbanded",
            "Not banded",
            "Unmarked",
            "Unringed",
            "Lost",
            "Shed",
            "Gone",
            "Absent",
        ],
        StringComparer.OrdinalIgnoreCase
    );

    private readonly Dictionary<string, Fate> givenFates;
    private readonly Dictionary<string, Reward> givenRewards;
    private readonly Dictionary<string, string> givenAges;
    private readonly Dictionary<string, Fate?> fates = [];
    private readonly Dictionary<string, Reward?> rewards = [];
    private readonly Dictionary<string, (int, bool)?> ages = [];

    public RecordCodes(RecordImport options, TableRow header)
    {
        Missing = new HashSet<string>(options.MissingCode ?? [], StringComparer.OrdinalIgnoreCase);
        (givenFates, givenRewards, givenAges) = (
            AnyCase(options.FateCode),
            AnyCase(options.RewardCode),
            AnyCase(options.AgeCode)
        );
        (IsLaboratoryFile, IsOfBirds) = (BandingCodes.IsLaboratoryFile(header), BandingCodes.IsOfBirds(header));
        if (
            givenAges.FirstOrDefault(code => CellReader.ParseAge(code.Value.Trim()) is null) is
            { Key: not null } unclear
        )
        {
            throw new TagPSException(
                "InvalidSetting",
                $"-AgeCode {unclear.Key} is {Words.Quote(unclear.Value)}. "
                    + "Write a whole number such as 0, or '1+' for all older animals."
            );
        }
    }

    public HashSet<string> Missing { get; }

    public bool IsLaboratoryFile { get; }

    public bool IsOfBirds { get; }

    public AgeUnit AgeUnit { get; set; } = AgeUnit.Years;

    public bool HasGivenAges => givenAges.Count > 0;

    public bool HasGivenRewards => givenRewards.Count > 0;

    public static double? Amount(string code) =>
        CellReader.Whole(code.Trim('$', '€', '£', ' ')) ?? CellReader.Number(code.Trim('$', '€', '£', ' '));

    /// <summary>A cell's text, or null if it means "nothing".</summary>
    public string? Text(string cell) =>
        CellReader.IsMissing(cell) || (Missing.Count > 0 && Missing.Contains(cell)) ? null : cell;

    public string? Tag(string cell) =>
        Text(cell) is { } tag && (char.IsAsciiDigit(tag[^1]) || !NoTagWords.Contains(tag)) ? tag : null;

    public bool IsGivenAge(string code) => givenAges.ContainsKey(code);

    public bool IsGivenReward(string code) => givenRewards.ContainsKey(code);

    /// <summary>
    /// Whether a fate says that the tag came back. A code that the user has defined does, unless it is also how the
    /// file says "nothing".
    /// </summary>
    public bool ShowsReturn(string fate) =>
        Text(fate) is not null || (givenFates.ContainsKey(fate) && CellReader.IsUnknown(fate));

    public Fate? FateOf(string code) => Remembered(fates, code, ReadFate);

    public Reward? RewardOf(string code) => Remembered(rewards, code, ReadReward);

    public (int Age, bool IsOpen)? AgeOf(string code) => Remembered(ages, code, ReadAge);

    private static Dictionary<string, T> AnyCase<T>(IReadOnlyDictionary<string, T>? codes) =>
        (codes ?? new Dictionary<string, T>())
            .DistinctBy(code => code.Key.Trim(), StringComparer.OrdinalIgnoreCase)
            .ToDictionary(code => code.Key.Trim(), code => code.Value, StringComparer.OrdinalIgnoreCase);

    private static T Remembered<T>(Dictionary<string, T> known, string code, Func<string, T> read) =>
        known.TryGetValue(code, out var meaning) ? meaning : known[code] = read(code);

    private Fate? ReadFate(string code) =>
        givenFates.TryGetValue(code, out var given) ? given
        : Text(code) is null ? null
        : CellReader.ParseFate(code);

    private Reward? ReadReward(string code)
    {
        if (givenRewards.TryGetValue(code, out var given))
        {
            return given;
        }
        if (Text(code) is null)
        {
            // Files often mark only the high-reward tags.
            return CellReader.IsUnknown(code) ? null : Reward.Standard;
        }
        return Amount(code) switch
        {
            null => CellReader.ParseReward(code),
            >= HighRewardFrom => Reward.High,
            // A 1 is more likely to mean "yes" than one dollar, so it needs a code.
            0 or > 1 => Reward.Standard,
            _ => null,
        };
    }

    private (int, bool)? ReadAge(string code)
    {
        if (givenAges.TryGetValue(code, out var given))
        {
            return CellReader.ParseAge(given.Trim());
        }
        if (AgeUnit != AgeUnit.Years)
        {
            return Text(code) is not null && AgeUnit.Parse(code) is { Age: <= Limits.OldestAge } years ? years : null;
        }

        var key = ColumnNames.Key(code);
        var meaning =
            Text(code) is null ? null
            : IsLaboratoryFile && CellReader.Whole(code) is { } number
                ? BandingCodes.AgeNumbers.GetValueOrDefault($"{number}")
            : BandingCodes.AgeLetters.GetValueOrDefault(key)
                ?? (IsOfBirds ? BandingCodes.BirdAgeWords.GetValueOrDefault(key) : null)
                ?? code;
        // 99 is how many files say "not aged".
        return meaning is not null && CellReader.ParseAge(meaning) is { Age: not 99 and <= Limits.OldestAge } age
            ? age
            : null;
    }
}
