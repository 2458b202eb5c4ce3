using System.Runtime.InteropServices;

namespace TagPS.Data;

/// <summary>
/// The tag numbers seen so far, each with a value, regardless of letter case. Their characters lie end to end in one
/// list: millions of separate strings would slow the garbage collector more than in proportion.
/// </summary>
internal sealed class TagSet<T> : IEqualityComparer<Range>
    where T : struct
{
    private readonly List<char> characters = [];
    private readonly Dictionary<Range, T> values;

    public TagSet() => values = new Dictionary<Range, T>(this);

    /// <summary>Adds a tag, or if it is there already, gives the value that it has.</summary>
    public bool TryAdd(string tag, T value, out T existing)
    {
        characters.AddRange(tag.AsSpan());
        ref var slot = ref CollectionsMarshal.GetValueRefOrAddDefault(values, (characters.Count - tag.Length)..characters.Count, out var exists);
        existing = slot = exists ? slot : value;
        return !exists;
    }

    public bool Equals(Range x, Range y) => Text(x).Equals(Text(y), StringComparison.OrdinalIgnoreCase);

    public int GetHashCode(Range obj) => string.GetHashCode(Text(obj), StringComparison.OrdinalIgnoreCase);

    private ReadOnlySpan<char> Text(Range range) => CollectionsMarshal.AsSpan(characters)[range];
}
