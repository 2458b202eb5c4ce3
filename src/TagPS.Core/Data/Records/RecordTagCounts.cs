namespace TagPS.Data;

/// <summary>Reads from records how many tags each animal had, at release and when it came back.</summary>
/// <param name="report">Takes each fault.</param>
internal sealed class RecordTagCounts(TabulationOptions options, Action<RecordProblem> report)
{
    /// <summary>How files mark a tag that was not there, and one that was, in place of its number.</summary>
    private static readonly string[] Absent =
        ["0", "N", "No", "False", "Lost", "Shed", "Missing", "Absent", "None", "Gone"],
        Present = ["Y", "Yes", "True", "X", "Present", "Retained", "On", "OK"];

    /// <summary>
    /// In files with one column of tag numbers: the first return of a double-tagged animal, and whether any animal's
    /// tags came back on two rows.
    /// </summary>
    private TagEvent? loneTag;
    private bool hasPairs;

    private DoubleReturns noticed = new(0, 0);

    /// <summary>What the returns that were only noticed show of tag loss; null if they do not show it.</summary>
    public DoubleReturns? Noticed => !HidesOtherTag && noticed.TwoTags > 0 ? noticed : null;

    private bool HidesOtherTag => loneTag is not null && !hasPairs;

    /// <summary>
    /// The tags that came back, as a column of the record, so that they survive Select-Object and Export-Csv.
    /// </summary>
    public static string? AsColumn(TagRecord record) =>
        record is { Release: { } release, Return.Source.States.ShowsTagsBack: true }
            ? $"{Shown(record, Given(release) == 2)}"
            : null;

    /// <summary>Null if it is a fault.</summary>
    public int? AtRelease(TagEvent release)
    {
        var cells = release.Source.States;
        if (cells is { TagsAtRelease: < 0, HasSecondTag: false })
        {
            throw release.NoColumn(
                "-ByTagCount",
                "a second column of tag numbers, or the number of tags on each animal",
                $"SecondTagId = 'its header' }} or @{{ {LabelText.TagsAtRelease}"
            );
        }
        if (Given(release) is { } tags)
        {
            return tags;
        }
        var cure = cells.SaysIfDouble
            ? "This column is read as yes or no, with 1 for yes. If it counts tags, head it TagsAtRelease."
            : "Write 1 or 2.";
        var beside = release.SecondTagId is null ? "" : ", beside two tag numbers";
        report(
            release.Problem(
                "InvalidTagCount",
                $"the number of tags at release is {Words.QuoteOrBlank(release.Cell(cells.TagsAtRelease))}{beside}. "
                    + $"{cure}"
            )
        );
        return null;
    }

    /// <summary>Null if it is a fault.</summary>
    public int? AtReturn(TagRecord record, bool isDouble)
    {
        var (release, recovery) = (record.Release!, record.Return!);
        var tags = Returned(record, isDouble);
        var fault = tags switch
        {
            null when StrangeTag(record) is { } strange => recovery.Problem(
                "UnknownTagCount",
                $"{Words.Quote(strange)} came back with {release.TagId}, but is not a tag that the animal was given, "
                    + $"at {release.Place}. Correct it, or leave it blank if that tag was lost."
            ),
            null => recovery.Problem(
                "UnknownTagCount",
                $"it is not known how many tags came back with {release.TagId ?? "this animal"}. "
                    + "Write 1 or 2 in a column TagsAtRecovery, or name the column with -Column @{ TagsAtRecovery = "
                    + "'its header' }."
            ),
            > 1 when !isDouble => recovery.Problem(
                "TooManyTags",
                $"two tags came back, but the animal was given only one, at {release.Place}. "
                    + "Correct the release or the return."
            ),
            _ when isDouble
                    && options.NeedsTimeAtLarge
                    && (release.Date?.IsWithinMonth != true || recovery.Date?.IsWithinMonth != true) =>
                recovery.Problem(
                    "ImpreciseDate",
                    $"the dates {release.Date} and {recovery.Date} are too vague for the time at large. "
                        + "Give at least the months."
                ),
            _ => null,
        };
        if (fault is not null)
        {
            report(fault);
        }

        return fault is null ? tags : null;
    }

    /// <summary>
    /// Sees a return in a count that is not by tags, so that a fit can say if it ignores a loss that the records show.
    /// </summary>
    public void Notice(TagRecord record)
    {
        if (Given(record.Release!) == 2 && Returned(record, isDouble: true) is { } tags)
        {
            noticed += tags == 1 ? new DoubleReturns(record.Count, 0) : new DoubleReturns(0, record.Count);
        }
    }

    /// <summary>Stops at what only the records as a whole show to be wrong.</summary>
    public void Finish()
    {
        if (options.ByTagCount && HidesOtherTag)
        {
            throw new TagPSException(
                "UnknownTagCount",
                $"{loneTag!.Place}: this animal was given two tags, but the returns have one column of tag numbers, "
                    + "and none shows both. "
                    + "So they do not say how many tags came back. "
                    + "Add a column for the second tag, or a column TagsAtRecovery with 1 or 2."
            );
        }
    }

    private static int? Given(TagEvent release)
    {
        var cells = release.Source.States;
        var numbered = release.SecondTagId is null ? 1 : 2;
        var text = cells.TagsAtRelease < 0 ? "" : release.Cell(cells.TagsAtRelease);
        if (text.Length == 0)
        {
            return cells.HasSecondTag ? numbered : null;
        }
        var tags = (cells.SaysIfDouble ? release.Source.Flag(text) : null) switch
        {
            true => 2,
            false => 1,
            // A 2 shows that the column counts tags, and then its 1 would not mean yes.
            null when cells.SaysIfDouble && char.IsAsciiDigit(text[0]) => null,
            null => release.Source.TagCount(text),
        };
        return tags >= numbered ? tags : null;
    }

    /// <summary>From a column for each tag, which holds its number or says whether it was there.</summary>
    private static int? Marked(TagEvent recovery, int[] columns)
    {
        var marks = columns
            .Select(column => recovery.Source.Text(recovery.Cell(column)))
            .OfType<string>()
            .Where(text => !Absent.Contains(text, LabelText.Equality))
            .ToList();
        return
            marks.Count > 0
            && marks.TrueForAll(text => text.Any(char.IsAsciiDigit) || Present.Contains(text, LabelText.Equality))
            ? marks.Count
            : null;
    }

    /// <summary>
    /// What a return has in place of one of the two tags that the animal was given; null if there is no such thing.
    /// </summary>
    private static string? StrangeTag(TagRecord record)
    {
        var (release, recovery) = (record.Release!, record.Return!);
        bool IsSame(string tag, string? other) =>
            other is not null && LabelText.Same(record.Reading.KeyOf(tag), record.Reading.KeyOf(other));
        // Without the second number to go by, a word is still no tag.
        bool IsOwn(string tag) =>
            IsSame(tag, release.TagId)
            || (release.SecondTagId is null ? tag.Any(char.IsAsciiDigit) : IsSame(tag, release.SecondTagId));
        return recovery is { TagId: { } first, SecondTagId: { } second }
            ? Array.Find([first, second], tag => !IsOwn(tag))
            : null;
    }

    private static bool IsPair(TagRecord record) =>
        record.AllReturns?.Returns.Any(other => other.IsOtherTagOf(record.Return!)) == true;

    private static int? Shown(TagRecord record, bool isDouble)
    {
        var recovery = record.Return!;
        var cells = recovery.Source.States;
        int? whenBlank = isDouble ? null : 1;
        return cells.TagsAtRecovery switch
        {
            [var column] => recovery.Source.Text(recovery.Cell(column)) is { } text
                ? recovery.Source.TagCount(text)
                : whenBlank,
            [_, _, ..] columns => Marked(recovery, columns) ?? whenBlank,
            _ when isDouble && cells.TagLost >= 0 && recovery.Source.Text(recovery.Cell(cells.TagLost)) is { } text =>
                recovery.Source.Flag(text) is { } isLost
                    ? isLost
                        ? 1
                        : 2
                    : null,
            // On a row that a return shares with its release, the tag numbers are the release's.
            _ => recovery.IsSameRowAs(record.Release) ? whenBlank
            : StrangeTag(record) is not null ? null
            : recovery.SecondTagId is not null || IsPair(record) ? 2
            : 1,
        };
    }

    private int? Returned(TagRecord record, bool isDouble)
    {
        var recovery = record.Return!;
        if (isDouble && !recovery.Source.States.ShowsTagsBack && !recovery.IsSameRowAs(record.Release))
        {
            hasPairs |= IsPair(record);
            loneTag ??= recovery;
        }
        return Shown(record, isDouble);
    }
}
