namespace TagPS;

/// <summary>Lays a table out in plain text. Columns that do not fit continue in a further block.</summary>
internal static class TextGrid
{
    /// <param name="rows">The header, then the body.</param>
    /// <param name="labels">How many leading columns repeat in every block.</param>
    /// <param name="leftAligned">The columns that hold words rather than numbers.</param>
    public static IEnumerable<string> Lines(
        IReadOnlyList<string[]> rows,
        int labels,
        int width,
        params int[] leftAligned
    )
    {
        var widths = Enumerable.Range(0, rows[0].Length).Select(c => rows.Max(row => row[c].Length)).ToArray();
        var next = labels;
        do
        {
            var block = Enumerable.Range(0, labels).ToList();
            while (
                next < widths.Length && (block.Count == labels || block.Sum(c => widths[c] + 2) + widths[next] < width)
            )
            {
                block.Add(next++);
            }
            var whole = block.Count == widths.Length;
            foreach (var row in rows.Where(row => whole || block.Skip(labels).Any(c => row[c].Length > 0)))
            {
                var cells = block.Select(c =>
                    leftAligned.Contains(c) ? row[c].PadRight(widths[c]) : row[c].PadLeft(widths[c])
                );
                yield return string.Join("  ", cells).TrimEnd();
            }
            if (next < widths.Length)
            {
                yield return "";
            }
        } while (next < widths.Length);
    }
}
