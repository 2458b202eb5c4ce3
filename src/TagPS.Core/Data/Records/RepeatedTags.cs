namespace TagPS.Data;

/// <summary>
/// Finds rows that have the same tag. The earliest release is counted, and for one release, the earliest return.
/// </summary>
internal sealed class RepeatedTags(RecordLedger ledger, Action<RecordProblem> report)
{
    private readonly TagSet<int> holders = new();
    private readonly HashSet<RecordSource> sources = [];
    private RecordSource? lastSource;

    /// <summary>Sets a release against any other that has one of its tags, and displaces the later.</summary>
    /// <param name="index">The release's entry in the ledger.</param>
    public void Enter(TagEvent release, int index)
    {
        if (release.Source != lastSource && sources.Add(lastSource = release.Source) && release.TagId is { } typical)
        {
            holders.Reserve((int)(release.Source.Releases ?? 0), typical.Length);
        }
        foreach (var tag in (ReadOnlySpan<string?>)[release.TagId, release.SecondTagId])
        {
            if (tag is null || ledger[index].IsDisplaced)
            {
                continue;
            }
            ref var holder = ref holders.GetOrAdd(release.Source.Reading.KeyOf(tag), index);
            if (holder != index)
            {
                var (earlier, later) = ledger[index].Precedence.IsBefore(ledger[holder].Precedence)
                    ? (index, holder)
                    : (holder, index);
                holder = earlier;
                Displace(tag, ref ledger[later], ledger[earlier]);
            }
        }
    }

    /// <summary>The returns in other files that were lost with a displaced release.</summary>
    public IEnumerable<RecordProblem> LostReturns() =>
        Enumerable
            .Range(0, ledger.Count)
            .Where(i =>
                ledger[i].Return.Outcome == RowOutcome.Counted
                && ledger[ledger[i].First].IsDisplaced
                && ledger[i].Return.Source != ledger[i].Release.Source
            )
            .Select(i =>
                Problem(
                    ledger[i].Return,
                    null,
                    "ReleaseSkipped",
                    "this return is not counted, because its release at "
                        + $"{ledger.SourceOf(ledger[i].Release).Place(ledger[i].Release.Line)} is not."
                )
            );

    private void Displace(string tag, ref LedgerEntry later, in LedgerEntry earlier)
    {
        if (later.IsDisplaced)
        {
            return;
        }
        later.IsDisplaced = true;
        var isWholeRecord = ledger.SourceOf(later.Release).Returns is not null;
        var isSameRelease = later.Precedence.ReleaseDay == earlier.Precedence.ReleaseDay;
        if (isSameRelease && isWholeRecord && later.Precedence.ReturnDay == Precedence.FilteredReturn)
        {
            // The row was there only for a return that the filter has taken out.
            later.Release.Outcome = RowOutcome.Filtered;
            return;
        }
        var place = ledger.SourceOf(earlier.Release).Place(earlier.Release.Line);
        var isSecondReturn = isSameRelease && isWholeRecord && later.Precedence.ReturnDay < Precedence.NoReturn;
        report(
            isSecondReturn
                ? Problem(
                    later.Release,
                    tag,
                    "DuplicateReturn",
                    $"tag {tag} already came back at {place}. "
                        + "Keep only its first return, or choose among them with -ReturnFilter."
                )
                : Problem(
                    later.Release,
                    tag,
                    "DuplicateRelease",
                    $"tag {tag} was already released at {place}. "
                        + "Correct the number, or keep one row; each batch needs a number of its own."
                )
        );
    }

    private RecordProblem Problem(LedgerRow row, string? tag, string kind, string message)
    {
        var source = ledger.SourceOf(row);
        return new RecordProblem(kind, tag, source.File, row.Line, $"{source.Place(row.Line)}: {message}");
    }
}
