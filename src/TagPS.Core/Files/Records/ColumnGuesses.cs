using TagPS.Data;

namespace TagPS.Files;

/// <summary>Settles the role of each column whose header alone cannot, by what the column holds.</summary>
internal sealed class ColumnGuesses
{
    private const int MostRewardLevels = 12;

    private static readonly string[] ReturnHeaders = [HeaderWords.Recovery, "reported", "shot"];

    private readonly RecordLayout layout;
    private readonly RecordColumns columns;
    private readonly RecordCodes codes;
    private readonly TableRow header;
    private readonly Work work;
    private readonly int[] rewards,
        signsOfReturn,
        taggedFlags,
        surveyed;
    private readonly Dictionary<int, ColumnValues> values;

    public ColumnGuesses(RecordLayout layout, Work work)
    {
        (this.layout, columns, codes, header, this.work) = (layout, layout.Columns, layout.Codes, layout.Header, work);
        var doubtfulTag =
            columns.IsSure(layout.SecondTag) && RecordHeaders.RewardLikeness(header[layout.SecondTag]) == 0
                ? -1
                : layout.SecondTag;
        var wantsReward = columns.HasReleases && layout.Reward < 0 && !columns.IsGiven("Reward");
        var isOfTags = layout.Role == RecordRole.Tags && !layout.IsOwnExport;
        rewards =
        [
            .. columns
                .Unused.Append(doubtfulTag)
                .Where(column => wantsReward && RecordHeaders.RewardLikeness(header[column]) > 0)
                .OrderByDescending(column => RecordHeaders.RewardLikeness(header[column])),
        ];
        signsOfReturn = columns.IsGiven("Returned")
            ? columns.Given("Returned")
            :
            [
                .. columns
                    .Unused.Append(layout.Region)
                    .Where(column =>
                        isOfTags
                        && RecordHeaders.Says(header[column], [.. ReturnHeaders, "type", "outcome"])
                        && RecordHeaders.RewardLikeness(header[column]) == 0
                    ),
            ];
        taggedFlags = [.. columns.Unused.Where(column => columns.HasReleases && AsksIfTagged(header[column]))];
        surveyed =
        [
            .. rewards
                .Concat(signsOfReturn)
                .Concat(taggedFlags)
                .Concat([layout.Age, layout.Reward, layout.Fate, doubtfulTag])
                .Where(column => column >= 0)
                .Distinct(),
        ];
        values = surveyed.ToDictionary(column => column, _ => new ColumnValues());
    }

    public long DatedRows { get; private set; }

    /// <summary>Whether a fate or a flag shows a return in any row that has no recovery date.</summary>
    public bool FindsUndatedReturns =>
        layout.ReturnFlag >= 0 || (layout.Fate >= 0 && values[layout.Fate].Undated(codes.ShowsReturn) > 0);

    /// <summary>Y, a number of recaptures, or a word such as Recaptured.</summary>
    public static bool SaysReturned(string text) =>
        CellReader.ParseFlag(text) ?? (CellReader.Whole(text) is > 0 and < 20 || EventWords.IsReturn(text));

    public void Add(TableRow row, bool isDated)
    {
        DatedRows += isDated ? 1 : 0;
        foreach (var column in surveyed)
        {
            values[column].Add(row[column], row, isDated);
        }
    }

    public void Settle()
    {
        SettleAge();
        SettleReward();
        layout.Fate = Keep(
            layout.Fate,
            text => codes.Text(text) is null || codes.FateOf(text) is not null,
            text => codes.Text(text) is not null || codes.FateOf(text) is not null
        );
        if (values.TryGetValue(layout.SecondTag, out var tags) && !columns.IsSure(layout.SecondTag) && !AreTags(tags))
        {
            columns.Unclaim(layout.SecondTag);
            layout.SecondTag = -1;
        }
        SettleSignsOfReturn();
        var flag = taggedFlags.FirstOrDefault(
            column => AreFlags(values[column]) && values[column].Texts.Any(text => CellReader.ParseFlag(text) == true),
            -1
        );
        layout.TaggedFlag = columns.Claim("Tagged or not", flag, staysProperty: true);
    }

    private static bool AsksIfTagged(string header) =>
        !ColumnNames.Key(header).Contains("rel")
        && HeaderWords.Sense(header)
            is HeaderWords.Release
                or "is release"
                or "release was"
                or "has tag"
                or "applied tag"
                or "attached tag"
                or "fitted tag"
                or "inserted tag";

    private bool AreFlags(ColumnValues column) =>
        column.Texts.All(text => codes.Text(text) is null || CellReader.ParseFlag(text) is not null);

    private bool AreTags(ColumnValues column)
    {
        bool IsTag(string text) => codes.Tag(text) is not (null or "0");
        var tags = column.Texts.Where(IsTag).ToList();
        return column.AreMany
            || (tags.TrueForAll(tag => tag.Any(char.IsAsciiDigit)) && 2 * tags.Count > column.Rows(IsTag) - 1);
    }

    /// <summary>
    /// A column with nothing in it is no column. One whose header is only likely must be readable throughout.
    /// </summary>
    private int Keep(int column, Func<string, bool> canRead, Func<string, bool> isFilled)
    {
        if (column >= 0 && !columns.IsSure(column) && !values[column].Texts.All(canRead))
        {
            columns.Unclaim(column);
            return -1;
        }
        return column >= 0 && values[column].Texts.Any(isFilled) ? column : -1;
    }

    private void SettleAge()
    {
        var isCoded = RecordHeaders.Says(header[layout.Age], "code") && !codes.HasGivenAges;
        bool CanRead(string text) =>
            codes.IsLaboratoryFile
            || codes.HasGivenAges
            || (codes.AgeOf(text) is not null && !(isCoded && CellReader.Whole(text) is not null));
        layout.Age = Keep(layout.Age, CanRead, text => codes.Text(text) is not null || codes.IsGivenAge(text));
        if (layout.Age < 0 || codes.AgeUnit != AgeUnit.Years || codes.IsLaboratoryFile || layout.IsOwnExport)
        {
            return;
        }
        // Both the American and the European scheme code ages with single digits.
        var numbers = values[layout.Age].Texts.Where(text => CellReader.Whole(text) is not null).ToList();
        var asYears = numbers.Where(text => !codes.IsGivenAge(text)).Order().ToList();
        var mayBeCodes = codes.HasGivenAges
            ? numbers.Exists(text => text.Length == 1 && codes.IsGivenAge(text))
            : codes.IsOfBirds && numbers.Exists(text => text is "2" or "3" or "4");
        if (mayBeCodes && asYears.Count > 0 && asYears.TrueForAll(text => text.Length == 1))
        {
            work.Warn(
                FindingKind.AgesReadAsYears,
                header[layout.Age],
                $"{layout.Table.Name}: the ages {Words.List(asYears)} in column {Words.Quote(header[layout.Age])} are "
                    + "read as years.",
                "If they are age codes, say what each means, as in -AgeCode @{ 2 = 0; 4 = 0; 1 = '1+' }. "
                    + "Giving each as itself confirms that they are years."
            );
        }
    }

    private void SettleReward()
    {
        bool AreRewards(int column)
        {
            var found = values[column];
            var isAmount = column != layout.SecondTag && RecordHeaders.RewardLikeness(header[column]) > 1;
            // A column that is filled in only when a tag comes back is what was paid, not what was promised.
            var isOfReturns =
                layout.Role == RecordRole.Tags
                && found.Undated(_ => true) > 0
                && found.Undated(text => codes.Text(text) is not null) == 0;
            return !isOfReturns
                && found.Texts.Count() <= MostRewardLevels
                && found.Texts.All(text => CanBeReward(text, isAmount))
                && (
                    isAmount
                        ? found.Texts.Any(text => codes.Text(text) is not null)
                        : found.Texts.Any(text => codes.RewardOf(text) == Reward.High)
                );
        }
        if (rewards.FirstOrDefault(AreRewards, -1) is >= 0 and var likely)
        {
            layout.SecondTag = likely == layout.SecondTag ? -1 : layout.SecondTag;
            layout.Reward = columns.Claim("Reward", likely, staysProperty: true);
        }
        layout.Reward = Keep(
            layout.Reward,
            _ => true,
            text => codes.Text(text) is not null || codes.IsGivenReward(text)
        );
        var amounts = (layout.Reward < 0 ? [] : values[layout.Reward].Texts)
            .Where(text =>
                codes.Text(text) is not null
                && !codes.IsGivenReward(text)
                && codes.RewardOf(text) is not null
                && RecordCodes.Amount(text) > 0
            )
            .OrderBy(RecordCodes.Amount)
            .ToList();
        if (amounts.Count > 0)
        {
            work.Warn(
                FindingKind.RewardsGuessed,
                header[layout.Reward],
                $"{layout.Table.Name}: in column {Words.Quote(header[layout.Reward])}, "
                    + $"rewards of {RecordCodes.HighRewardFrom} or more count as High and smaller ones as Standard "
                    + $"(found: {Words.List(amounts)}).",
                "To confirm or change that, "
                    + $"give -RewardCode @{{ "
                    + $"{string.Join("; ", amounts.Take(4).Select(each => $"{Words.Argument(each)} = '{codes.RewardOf(each)}'"))} "
                    + $"}}."
            );
        }
    }

    /// <summary>Under "Tag type", a 2 is a kind of tag and not two dollars.</summary>
    private bool CanBeReward(string text, bool isAmount) =>
        codes.RewardOf(text) is not null
        && (isAmount || codes.IsGivenReward(text) || RecordCodes.Amount(text) is null || !char.IsAsciiDigit(text[0]));

    private void SettleSignsOfReturn()
    {
        bool IsFilled(string text) => codes.Text(text) is not null && CellReader.ParseFlag(text) != false;
        bool IsFlag(int column)
        {
            var found = values[column];
            var isWord = !RecordHeaders.Says(header[column], ReturnHeaders);
            var agrees = 2 * found.Dated(SaysReturned) >= found.Dated(_ => true) && found.Rows(SaysReturned) > 0;
            return agrees
                && (
                    isWord
                        ? found.Texts.Where(SaysReturned).All(EventWords.IsReturn)
                        : found.Texts.All(text =>
                            !IsFilled(text) || SaysReturned(text) || CellReader.Number(text) is null
                        )
                            && found.Texts.Count(IsFilled) <= 5
                );
        }
        var flag = columns.IsGiven("Returned")
            ? signsOfReturn.FirstOrDefault(-1)
            : signsOfReturn.FirstOrDefault(column => column != layout.Region && IsFlag(column), -1);
        layout.ReturnFlag = columns.Claim("Returned", flag, staysProperty: true);
        if (flag >= 0 && values[flag].Dated(text => CellReader.ParseFlag(text) == false) is > 0 and var denied)
        {
            work.Warn(
                FindingKind.DeniedReturns,
                header[flag],
                $"{layout.Table.Name}: column {Words.Quote(header[flag])} says no in {Words.Count(denied, "row")} "
                    + "with a recovery date.",
                "They count as returns; to leave them out, give -ReturnFilter."
            );
        }
        // A place or a length of recapture, where the other undated rows have none, is a return that has lost its date.
        foreach (
            var column in signsOfReturn.Where(column =>
                flag < 0 && RecordHeaders.Says(header[column], HeaderWords.Recovery)
            )
        )
        {
            var undated = values[column].Undated(IsFilled);
            if (undated > 0 && 2 * undated <= values[column].Undated(_ => true))
            {
                work.Warn(
                    FindingKind.UndatedReturns,
                    header[column],
                    $"{layout.Table.Place(values[column].FirstUndated(IsFilled)!.Value)}: "
                        + $"column {Words.Quote(header[column])} is filled in, but there is no recovery date, "
                        + $"in {Words.Count(undated, "row")}. Those tags count as never returned.",
                    $"Give at least the year, or if that is right, -Column @{{ Returned = $null }}."
                );
                return;
            }
        }
    }
}
