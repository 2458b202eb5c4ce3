namespace TagPS.Reports;

/// <summary>What a report says, apart from the format in which it is written.</summary>
internal sealed class Document(string title, string? author)
{
    public string Title => title;

    public string? Author => author;

    public List<Block> Blocks { get; } = [];

    /// <summary>Passes over what is null, and lists and tables that have nothing in them.</summary>
    public void Add(params IEnumerable<Block?> blocks) =>
        Blocks.AddRange(
            blocks.OfType<Block>().Where(block => block is not (Bullets { Points.Count: 0 } or Table { Rows.Count: 0 }))
        );

    public void ChangeTables(Func<Table, Table> change)
    {
        for (var i = 0; i < Blocks.Count; i++)
        {
            if (Blocks[i] is Table table)
            {
                Blocks[i] = change(table);
            }
        }
    }
}

internal abstract record Block;

/// <param name="Level">1 for a section, and 2 for a part of one.</param>
internal sealed record Heading(int Level, string Text, bool StartsPage = false) : Block;

internal sealed record Paragraph(string Text, bool IsAside = false) : Block;

/// <summary>An item of a list, which starts with a few words in bold.</summary>
internal sealed record Point(string Lead, string Text);

internal sealed record Bullets(IReadOnlyList<Point> Points, bool AreCautions = false) : Block;

internal sealed record Script(IReadOnlyList<string> Lines) : Block;

internal sealed record Picture(Figure Figure) : Block
{
    public static Picture? Of(Figure? figure) => figure is null ? null : new Picture(figure);
}
