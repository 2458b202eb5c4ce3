using System.Collections.ObjectModel;

namespace TagPS;

internal static class Sequences
{
    /// <summary>A copy that cannot be changed, and that PowerShell can index and serialise like an array.</summary>
    public static IReadOnlyList<T> ToReadOnly<T>(this IEnumerable<T> items) => new Listing<T>([.. items]);

    /// <summary>The whole numbers from <paramref name="first"/> to <paramref name="last"/>, both included.</summary>
    public static IEnumerable<int> Between(int first, int last) =>
        Enumerable.Range(first, Math.Max(0, last - first + 1));

    /// <summary>Prints its items, so that a list still says something in a CSV cell.</summary>
    private sealed class Listing<T>(T[] items) : ReadOnlyCollection<T>(items)
    {
        public override string ToString() => string.Join("; ", this);
    }
}
