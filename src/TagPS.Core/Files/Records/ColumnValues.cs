using System.Runtime.InteropServices;

namespace TagPS.Files;

/// <summary>
/// The different values of one column, each with its numbers of rows with and without a recovery date.
/// </summary>
internal sealed class ColumnValues
{
    private const int MostValues = 200;

    /// <summary>Stands for all values beyond the most that are kept apart.</summary>
    private const string TooMany = "...";

    private readonly Dictionary<string, Tally> values = [];

    public IEnumerable<string> Texts => values.Keys;

    public bool AreMany => values.Count > MostValues;

    public void Add(string text, TableRow row, bool isDated)
    {
        ref var tally = ref CollectionsMarshal.GetValueRefOrAddDefault(
            values,
            values.Count < MostValues || values.ContainsKey(text) ? text : TooMany,
            out _
        );
        tally = isDated
            ? tally with
            {
                Dated = tally.Dated + 1,
            }
            : tally with
            {
                Undated = tally.Undated + 1,
                FirstUndated = tally.FirstUndated ?? row,
            };
    }

    public long Rows(Func<string, bool> which) => Dated(which) + Undated(which);

    public long Dated(Func<string, bool> which) =>
        values.Where(value => which(value.Key)).Sum(value => value.Value.Dated);

    public long Undated(Func<string, bool> which) =>
        values.Where(value => which(value.Key)).Sum(value => value.Value.Undated);

    public TableRow? FirstUndated(Func<string, bool> which) =>
        values
            .Where(value => which(value.Key))
            .Select(value => value.Value.FirstUndated)
            .Where(row => row is not null)
            .MinBy(row => row!.Value.Line);

    private readonly record struct Tally(long Dated, long Undated, TableRow? FirstUndated);
}
