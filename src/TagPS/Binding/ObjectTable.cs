using TagPS.Files;

namespace TagPS.Commands;

/// <summary>Collects piped objects as a table, so that they are read exactly as a file would be.</summary>
internal sealed class ObjectTable
{
    private readonly Dictionary<string, int> columns = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<TableRow> rows = [];
    private int received;

    public bool IsEmpty => received == 0;

    /// <param name="wanted">What to ask for if the item is not a row.</param>
    public void Add(object? item, string wanted)
    {
        if (!Arguments.IsRow(item) || Copies.IsCopyOfResult(item))
        {
            throw Arguments.WrongInput(item, wanted);
        }

        var fields = Arguments.Fields(item!).ToList();
        fields.ForEach(field => columns.TryAdd(field.Name, columns.Count));
        var row = new TableRow(++received, [.. Enumerable.Repeat("", columns.Count)]);
        fields.ForEach(field => row.Cells[columns[field.Name]] = Arguments.Text(field.Value));
        if (!row.IsBlank)
        {
            rows.Add(row);
        }
    }

    /// <summary>The header is row 0, so that a row's number is its place in the pipeline.</summary>
    public Table ToTable() => new("Piped input", rows.Prepend(new TableRow(0, [.. columns.Keys])), Unit: "object");
}
