namespace TagPS.Data;

/// <summary>
/// Applies a filter to returns alone. One that fails it counts as never reported, and does not displace a later one.
/// </summary>
internal static class ReturnSelection
{
    /// <summary>
    /// The record with the first of its returns that is kept, or with none; null if nothing is left of it.
    /// </summary>
    public static TagRecord? KeepReturns(this TagRecord record, Func<TagRecord, bool>? keeps)
    {
        if (keeps is null || record.Return is not { } own)
        {
            return record;
        }
        if (record.AllReturns is not { } all)
        {
            return keeps(record) ? record
                : record.Release is null ? null
                : new TagRecord(record.Release, null, record.Count) { ReturnIsFiltered = true };
        }
        var kept = Array.FindAll(all.Returns, recovery => keeps(new TagRecord(all.Release, recovery, record.Count)));
        if (record.Release is not null)
        {
            return new TagRecord(record.Release, kept.FirstOrDefault(), record.Count)
            {
                AllReturns = all with { Returns = kept },
                ReturnIsFiltered = kept.Length == 0,
            };
        }
        // This record is a later return. It is still a repeat only if an earlier one is kept too.
        var isRepeat = Array.FindIndex(kept, own.IsSameRowAs) > 0 && !own.IsOtherTagOf(kept[0]);
        return isRepeat ? record : null;
    }
}
