using TagPS.Data;
using TagPS.Files;

namespace TagPS.Commands;

/// <summary>
/// Hands on records as they arrive. Other objects wait until the end, since their dates are judged as a column.
/// </summary>
internal sealed class PipedRecords(Action<TagRecord> take)
{
    private readonly ObjectTable rows = new();
    private readonly Dictionary<RecordReading, NumberColumns> arrived = [];

    /// <summary>
    /// The record in hand as it was piped, with any properties that were added to it; null if it was not piped.
    /// </summary>
    public PSObject? Current { get; private set; }

    public bool HasRows => !rows.IsEmpty;

    /// <summary>False if the item is not a record.</summary>
    public bool TryTake(object item)
    {
        if (Arguments.Unwrap(item) is not TagRecord record)
        {
            return false;
        }
        Current = PSObject.AsPSObject(item);
        if (!arrived.TryGetValue(record.Reading, out var numbers))
        {
            numbers = new();
            arrived[record.Reading] = numbers;
        }
        numbers.Add(record);

        // A record that was given another value with Add-Member must be read again from its properties.
        if (RecordProperties.IsAmended(Current))
        {
            AddRow(Current);
        }
        else
        {
            take(record);
        }
        return true;
    }

    public void AddRow(object item) =>
        rows.Add(item, "records from Import-TagRecord, or rows with ReleaseDate and RecoveryDate");

    public void Take(IEnumerable<TagRecord> records)
    {
        Current = null;
        foreach (var record in records)
        {
            take(record);
        }
    }

    public void Finish(RecordImport options, Work work)
    {
        foreach (var doubt in arrived.SelectMany(each => each.Value.Doubts(each.Key.Offered)))
        {
            work.Warn(doubt);
        }

        Take(HasRows ? new RecordFile([rows.ToTable()], [], options, work).Records() : []);
    }
}
