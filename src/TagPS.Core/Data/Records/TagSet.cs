using System.Numerics;
using System.Runtime.InteropServices;

namespace TagPS.Data;

/// <summary>
/// The tag numbers seen so far, each with a value, regardless of letter case. A dictionary of millions of strings would
/// take half the time of a whole tabulation, in cache misses and garbage collection. Here the characters lie end to
/// end, and adding a new tag touches one slot of one table.
/// </summary>
internal sealed class TagSet<T>
    where T : struct
{
    private readonly List<char> characters = [];
    private readonly List<(Range Text, T Value)> entries = [default];
    private Slot[] slots = new Slot[16];

    /// <summary>Makes room for more tags at once, which spares the copying that growth takes.</summary>
    public void Reserve(int tags, int typicalLength)
    {
        entries.EnsureCapacity(entries.Count + tags + 1);
        characters.EnsureCapacity((int)Math.Min(characters.Count + ((long)tags * typicalLength), 1 << 28));
        if (2 * (entries.Count + tags) > slots.Length)
        {
            Grow((int)BitOperations.RoundUpToPowerOf2((uint)(2 * (entries.Count + tags))));
        }
    }

    /// <summary>
    /// The value that a tag has, which is the given one if the tag is new. It holds until the next tag is added.
    /// </summary>
    public ref T GetOrAdd(string tag, T value)
    {
        var hash = tag.GetHashCode(StringComparison.OrdinalIgnoreCase);
        var at = hash & (slots.Length - 1);
        for (; slots[at].Entry > 0; at = (at + 1) & (slots.Length - 1))
        {
            if (
                slots[at].Hash == hash
                && tag.AsSpan()
                    .Equals(
                        CollectionsMarshal.AsSpan(characters)[entries[slots[at].Entry].Text],
                        StringComparison.OrdinalIgnoreCase
                    )
            )
            {
                return ref CollectionsMarshal.AsSpan(entries)[slots[at].Entry].Value;
            }
        }
        slots[at] = new Slot(hash, entries.Count);
        entries.Add((characters.Count..(characters.Count + tag.Length), value));
        characters.AddRange(tag.AsSpan());
        if (2 * entries.Count > slots.Length)
        {
            Grow(2 * slots.Length);
        }
        return ref CollectionsMarshal.AsSpan(entries)[^1].Value;
    }

    private void Grow(int size)
    {
        var larger = new Slot[size];
        foreach (var slot in slots)
        {
            var at = slot.Hash & (larger.Length - 1);
            while (slot.Entry > 0 && larger[at].Entry > 0)
            {
                at = (at + 1) & (larger.Length - 1);
            }
            larger[at] = slot.Entry > 0 ? slot : larger[at];
        }
        slots = larger;
    }

    /// <param name="Entry">0 in an empty slot.</param>
    private readonly record struct Slot(int Hash, int Entry);
}
