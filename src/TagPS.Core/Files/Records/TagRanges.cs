using System.Buffers;
using System.Globalization;
using System.Text.RegularExpressions;

namespace TagPS.Files;

/// <summary>A run of tags, such as 1001-1050 or A001 to A050.</summary>
internal sealed record TagRange(string Prefix, long First, long Last, int Digits)
{
    public int Count => (int)(Last - First + 1);

    public IEnumerable<string> Tags() =>
        Enumerable
            .Range(0, Count)
            .Select(i => Prefix + (First + i).ToString(CultureInfo.InvariantCulture).PadLeft(Digits, '0'));
}

/// <summary>
/// Decides from a whole column whether its hyphens mark runs of tags, or are part of the numbers, as in 1234-56789.
/// </summary>
internal sealed partial class TagRanges
{
    private const int LongestRun = 100_000;
    private const int MostSurveyed = 10_000;

    private static readonly SearchValues<char> Joints = SearchValues.Create("-–—., ");

    private readonly List<TagRange> runs = [];
    private readonly HashSet<string> shortened = [];
    private int joined;

    /// <summary>The first row whose tag is two numbers joined.</summary>
    public TableRow? Example { get; private set; }

    /// <summary>
    /// Real runs lie apart, but for a slip at their ends. Read as runs, 2019-2045 and 2019-2046 would overlap.
    /// </summary>
    public bool AreRuns
    {
        get
        {
            var ordered = runs.OrderBy(run => (run.Prefix, run.First)).ToList();
            var overlaps = ordered
                .Zip(ordered.Skip(1))
                .Count(pair =>
                    pair.First.Prefix == pair.Second.Prefix
                    && (pair.First.Last > pair.Second.First + 1 || pair.First.First == pair.Second.First)
                );
            return 2 * (runs.Count - overlaps) > joined;
        }
    }

    public static bool IsJoined(string tag) =>
        tag.AsSpan().ContainsAny(Joints) && (Joined().IsMatch(tag) || Listed().IsMatch(tag));

    /// <summary>The run that a text stands for; null if it could not be one.</summary>
    public static TagRange? Parse(string tag)
    {
        if (Joined().Match(tag) is not { Success: true } joined)
        {
            return null;
        }
        var (from, to) = (joined.Groups["first"].Value, joined.Groups["last"].Value);
        var (first, last) = (
            long.Parse(from, CultureInfo.InvariantCulture),
            long.Parse(to, CultureInfo.InvariantCulture)
        );
        var longest =
            from.Length == to.Length ? LongestRun
            : from[0] != '0' && to[0] != '0' ? 1000
            : 0;
        return last > first && last - first < longest
            ? new TagRange(joined.Groups["prefix"].Value, first, last, from.Length)
            : null;
    }

    /// <summary>
    /// Whether the numbers that have a hyphen are so few that they may be meant differently from the rest, or look like
    /// 1001-50.
    /// </summary>
    public bool AreOdd(long rows) =>
        joined is > 0 and < MostSurveyed && (2 * joined < rows || 2 * shortened.Count > joined);

    /// <param name="isOneTag">Says whether the row shows that it is a single tag, by its return or its count.</param>
    public void Survey(string tag, TableRow row, Func<string, TableRow, bool> isOneTag)
    {
        if (joined == MostSurveyed || !IsJoined(tag))
        {
            return;
        }
        joined++;
        Example ??= row;
        if (Parse(tag) is { } run && !isOneTag(tag, row))
        {
            runs.Add(run);
        }
        else if (
            Joined().Match(tag) is var parts
            && (!parts.Success || parts.Groups["last"].Length < parts.Groups["first"].Length)
        )
        {
            shortened.Add(parts.Success ? parts.Groups["prefix"].Value + parts.Groups["first"].Value : tag);
        }
    }

    [GeneratedRegex("^[^0-9,]*[0-9]+(, [^0-9,]*[0-9]+)+$")]
    private static partial Regex Listed();

    /// <summary>A prefix that has digits, as a band's has, must be written both times.</summary>
    [GeneratedRegex(
        @"^((?<prefix>[^0-9]{0,20})(?<first>[0-9]{1,15}) ?(-|–|—|\.\.|to|thru|through) ?(\k<prefix>)?"
            + @"|(?<prefix>.{1,20}?[^0-9])(?<first>[0-9]{1,15}) ?(-|–|—|\.\.|to|thru|through) ?\k<prefix>)(?<last>[0-9]{1,15})$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Joined();
}
