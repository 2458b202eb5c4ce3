using TagPS.Data;

namespace TagPS.Files;

/// <summary>Joins releases and returns by tag number. Only the returns are held in memory.</summary>
internal sealed class TagJoin
{
    private readonly RecordReading reading;
    private readonly List<TagEvent> returns;

    /// <summary>
    /// Each tag number leads to a chain of the returns that bear it, as their first tag (even links) or their second
    /// (odd).
    /// </summary>
    private readonly Dictionary<string, int> latest = new(StringComparer.OrdinalIgnoreCase);
    private readonly int[] earlier;
    private readonly bool[] claimed;
    private readonly Dictionary<int, TagEvent> nearMatches = [];
    private readonly Dictionary<string, TagEvent> earliest = new(StringComparer.OrdinalIgnoreCase);

    private TagJoin(List<TagEvent> returns, RecordReading reading)
    {
        (this.returns, this.reading, earlier, claimed) = (
            returns,
            reading,
            new int[2 * returns.Count],
            new bool[returns.Count]
        );
        for (var link = 0; link < earlier.Length; link++)
        {
            if (TagAt(link) is { } tag)
            {
                var key = ReturnIndex.LooseKey(tag);
                (earlier[link], latest[key]) = (latest.GetValueOrDefault(key, -1), link);
            }
        }
    }

    /// <summary>The records in the order of the releases, and then the returns that match none.</summary>
    /// <param name="isContested">
    /// Whether a tag that came back may have been released twice, which takes one more pass to settle.
    /// </param>
    public static IEnumerable<TagRecord> Records(
        IEnumerable<TagEvent> releases,
        IEnumerable<TagEvent> returns,
        RecordReading reading,
        bool isContested
    )
    {
        var join = new TagJoin([.. returns], reading);
        foreach (var release in isContested ? releases : [])
        {
            join.NoteEarliest(release.TagId, release);
            join.NoteEarliest(release.SecondTagId, release);
        }
        var found = new List<TagEvent>();
        foreach (var release in releases)
        {
            found.Clear();
            join.Claim(release.SecondTagId, release, found);
            join.Claim(release.TagId, release, found);
            found.Reverse();
            foreach (
                var record in found.Count == 0 ? [new TagRecord(release, null, release.Count)] : Match(release, found)
            )
            {
                yield return record;
            }
        }
        foreach (var record in join.Unclaimed())
        {
            yield return record;
        }
    }

    /// <summary>Shares a release's animals among its returns, the earliest sound ones first.</summary>
    public static IEnumerable<TagRecord> Match(TagEvent release, List<TagEvent> found)
    {
        TagEvent[] ordered =
        [
            .. found.OrderBy(each =>
                (each.Faults.Length > 0 || each.Date?.Last < release.Date?.First, each.Date?.First)
            ),
        ];
        var all =
            release.Count == 1 && ordered.Length > 1 && Array.TrueForAll(ordered, each => each.Count == 1)
                ? new AnimalReturns(release, ordered)
                : null;
        var left = release.Count;
        foreach (var recovery in ordered)
        {
            if (recovery.Count <= left)
            {
                yield return new TagRecord(release, recovery, recovery.Count) { AllReturns = all };
                left -= recovery.Count;
            }
            else if (all is null)
            {
                yield return Orphan(
                    recovery,
                    "TooManyReturns",
                    $"more of {recovery.TagId} came back than the {Words.Count(release.Count)} released at "
                        + $"{release.Place}. Check the counts."
                );
            }
            else if (!recovery.IsOtherTagOf(ordered[0]))
            {
                var message =
                    $"the animal with tag {recovery.TagId} already came back at {ordered[0].Place}. "
                    + "Keep only its first return, or choose among them with -ReturnFilter.";
                yield return new TagRecord(null, recovery.WithFault("DuplicateReturn", message), recovery.Count)
                {
                    AllReturns = all,
                };
            }
        }
        if (left > 0 || release.Count == 0)
        {
            yield return new TagRecord(release, null, left);
        }
    }

    public static TagRecord Orphan(TagEvent recovery, string kind, string message) =>
        new(null, recovery.WithFault(kind, message), recovery.Count);

    private string? TagAt(int link) => link % 2 == 0 ? returns[link / 2].TagId : returns[link / 2].SecondTagId;

    private void NoteEarliest(string? tag, TagEvent release)
    {
        if (
            tag is not null
            && latest.ContainsKey(ReturnIndex.LooseKey(tag))
            && release.Date is { } date
            && !(earliest.GetValueOrDefault(reading.KeyOf(tag))?.Date?.First <= date.First)
        )
        {
            earliest[reading.KeyOf(tag)] = release;
        }
    }

    private void Claim(string? tag, TagEvent release, List<TagEvent> found)
    {
        if (
            tag is null
            || !latest.TryGetValue(ReturnIndex.LooseKey(tag), out var link)
            || earliest.GetValueOrDefault(reading.KeyOf(tag))?.IsSameRowAs(release) == false
        )
        {
            return;
        }
        for (; link >= 0; link = earlier[link])
        {
            if (!LabelText.Same(reading.KeyOf(TagAt(link)!), reading.KeyOf(tag)))
            {
                nearMatches.TryAdd(link / 2, release with { TagId = tag });
            }
            else if (!claimed[link / 2])
            {
                claimed[link / 2] = true;
                found.Add(returns[link / 2]);
            }
        }
    }

    private IEnumerable<TagRecord> Unclaimed() =>
        Enumerable
            .Range(0, returns.Count)
            .Where(i => !claimed[i])
            .Select(i =>
                returns[i] switch
                {
                    { TagId: null } unnumbered => new TagRecord(null, unnumbered, unnumbered.Count),
                    var recovery => Orphan(
                        recovery,
                        "UnknownTag",
                        $"tag {recovery.TagId} was never released"
                            + (
                                nearMatches.GetValueOrDefault(i) is { } near
                                    ? $", but {near.TagId} was, at {near.Place}. "
                                        + "If leading zeros were lost, give -IgnoreLeadingZeros."
                                    : ". Check the number, and that every file or sheet of releases is given."
                            )
                    ),
                }
            );
}
