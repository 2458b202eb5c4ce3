namespace TagPS.Data;

/// <summary>
/// Finds regions that go by one name at release and by another at recovery. Each then counts as two, and every animal
/// seems to have moved.
/// </summary>
internal static class UnmatchedRegions
{
    private const string Cure =
        "Spell each region alike at release and at recovery. With records, -MergeRegion joins two names.";

    public static Finding? Of(RecoveryMatrix data)
    {
        if (!data.HasMovement)
        {
            return null;
        }
        var tagged = data.Releases.Select(cohort => cohort.Key.Region).OfType<string>().Distinct().ToList();
        var caught = RegionsWithReturns(data);
        var onlyTagged = tagged.Except(caught, LabelText.Equality).ToList();
        var onlyCaught = caught.Except(tagged, LabelText.Equality).ToList();
        if (onlyTagged.Count == 0 || onlyCaught.Count == 0)
        {
            return null;
        }
        if (onlyTagged.Count == tagged.Count)
        {
            return new Finding(
                FindingKind.UnmatchedRegions,
                Words.List(onlyCaught),
                $"Animals were tagged in {Quoted(onlyTagged)} and caught in {Quoted(onlyCaught)}: "
                    + "the two lists share no name. So each name is a region of its own, "
                    + "and no tag seems to come back from where it was released.",
                Cure
            );
        }

        // A study may well tag where nobody fishes, and fish where nobody tags. Only the names can tell a slip.
        foreach (var region in onlyTagged)
        {
            if (onlyCaught.Find(other => MayBeOne(region, other)) is { } other)
            {
                return new Finding(
                    FindingKind.UnmatchedRegions,
                    other,
                    $"No tag came back from {Words.Quote(region)}, and none was released in {Words.Quote(other)}. "
                        + "They are counted as two regions, but may be one.",
                    Cure
                );
            }
        }
        return null;
    }

    private static List<string> RegionsWithReturns(RecoveryMatrix data)
    {
        var hasReturns = new bool[data.Outcomes.Length];
        foreach (var cohort in data.Releases)
        {
            for (var cell = 0; cell < cohort.Counts.Length; cell++)
            {
                hasReturns[cell % hasReturns.Length] |= cohort.Counts[cell] > 0;
            }
        }
        return [.. data.Outcomes.Where((_, o) => hasReturns[o]).Select(outcome => outcome.Region!).Distinct()];
    }

    private static string Quoted(List<string> regions) => Words.List(regions.Select(Words.Quote), most: 8);

    /// <summary>Names that differ in their numbers, such as Area 1 and Area 12, are different places.</summary>
    private static bool MayBeOne(string first, string second) =>
        Digits(first) == Digits(second)
        && (IsShortFor(first, second) || IsShortFor(second, first) || LabelText.AreOneSlipApart(first, second));

    private static string Digits(string name) => string.Concat(name.Where(char.IsDigit)).TrimStart('0');

    /// <summary>Whether a code starts as a name does and has its letters in order, as CST has those of Coast.</summary>
    private static bool IsShortFor(string code, string name)
    {
        var letters = string.Concat(code.Where(char.IsLetterOrDigit)).ToUpperInvariant();
        var whole = name.ToUpperInvariant();
        if (letters.Length == 0 || !whole.StartsWith(letters[0]) || code.Contains(' '))
        {
            return false;
        }

        // Bay is a word of "Bay mouth", and no code for it.
        if (whole.Split(' ', '-').Contains(letters))
        {
            return false;
        }
        var matched = 0;
        foreach (var letter in whole)
        {
            if (matched < letters.Length && letter == letters[matched])
            {
                matched++;
            }
        }
        return matched == letters.Length;
    }
}
