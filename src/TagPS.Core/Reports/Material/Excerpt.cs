namespace TagPS.Reports;

/// <summary>Owns up to a table or a figure that shows only some of what there is.</summary>
internal static class Excerpt
{
    /// <summary>A sentence to add to a caption, with a space before it; empty if nothing is left out.</summary>
    /// <param name="things">What is counted, if the caption does not make it plain.</param>
    public static string First(int shown, int all, string things = "") =>
        shown < all ? $" These are the first {shown} of {Count(all, things)}." : "";

    /// <summary>The same for a selection from <see cref="Spread"/>.</summary>
    public static string Some(int shown, int all, string things) =>
        shown < all ? $" These are {shown} of {Count(all, things)}." : "";

    /// <summary>At most so many items of a list, evenly spread, with its first and its last.</summary>
    public static List<T> Spread<T>(List<T> items, int most)
    {
        if (items.Count <= most)
        {
            return items;
        }
        if (most == 1)
        {
            return [items[^1]];
        }
        return [.. Enumerable.Range(0, most).Select(i => items[i * (items.Count - 1) / (most - 1)])];
    }

    private static string Count(int all, string things) => $"{Words.Count(all)} {things}".TrimEnd();
}
