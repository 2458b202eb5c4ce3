using System.Runtime.InteropServices;

namespace TagPS.Data;

/// <summary>
/// The returns of one reading that pass a point in a pipeline. Those that match no release have no columns of one, so
/// a filter drops them whichever animals they came from. A census on each side of it shows what share they are due.
/// </summary>
internal sealed class ReturnCensus
{
    /// <summary>By the first day of their month; the default date for those that have none.</summary>
    private readonly Dictionary<DateTime, long> matched = [];

    public List<TagRecord> Unmatched { get; } = [];

    public bool IsEmpty => matched.Count == 0 && Unmatched.Count == 0;

    public void Add(TagRecord record)
    {
        if (record.IsUnmatched)
        {
            Unmatched.Add(record);
        }
        else if (record is { Release: not null, Return: not null })
        {
            var month = record.RecoveryDate is { } day ? new DateTime(day.Year, day.Month, 1) : default;
            CollectionsMarshal.GetValueRefOrAddDefault(matched, month, out _) += record.Count;
        }
    }

    /// <summary>What share these are of an earlier census's matched returns, in one study year or in all.</summary>
    public double ShareOf(ReturnCensus earlier, int? year, StudyCalendar calendar)
    {
        long Count(ReturnCensus census) =>
            census.matched.Where(month => year is null || calendar.YearOf(month.Key) == year).Sum(month => month.Value);
        var offered = Count(earlier);
        if (offered > 0)
        {
            return Count(this) / (double)offered;
        }
        return year is null ? 1 : ShareOf(earlier, null, calendar);
    }
}
