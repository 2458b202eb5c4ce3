using System.Text.RegularExpressions;

namespace TagPS.Files;

/// <summary>
/// What a header says, whatever its wording: "No. of walleye tagged" and "Number released" both say "count release".
/// </summary>
internal static partial class HeaderWords
{
    public const string Release = "release";
    public const string Recovery = "recovery";

    /// <summary>Each entry lists words that mean the same as its first.</summary>
    private static readonly string[] Synonyms =
    [
        "release released releases rel rls tagged tagging banded banding ringed ringing marked marking mark "
            + "deployed deployment deploy stocked stocking",
        "recovery recovered recoveries recover rec recov recap recaps recapt recapture recaptured recaptures "
            + "return returned returns ret rtn caught catch encounter encountered enc found finding harvested harvest",
        "number numbers no nos num nbr nr n",
        "tag tags band bands ring rings",
        "date dates dt datum datetime",
        "year yr years yrs",
        "month mon mo mth",
        "second 2 2nd secondary two other double",
        "first 1 1st primary one",
        "reward rewards rwd rew bounty",
        "value val amount amt dollars dollar usd denomination",
        "type class level category kind status",
        "count quantity qty",
    ];

    private static readonly Dictionary<string, string> Meanings = Synonyms
        .Select(group => group.Split(' '))
        .SelectMany(words => words.Select(word => (word, words[0])))
        .ToDictionary();

    private static readonly string[] Fillers =
    [
        "of",
        "the",
        "at",
        "in",
        "on",
        "fish",
        "bird",
        "birds",
        "animal",
        "animals",
        "individuals",
    ];

    /// <summary>
    /// The meanings of a header's words, in their own order. A closing remark in brackets is left out.
    /// </summary>
    public static List<string> Of(string header)
    {
        var text = header
            .Split('(', '[')[0]
            .Replace("#", " no ", StringComparison.Ordinal)
            .Replace("$", " value ", StringComparison.Ordinal);
        var words = Split(text);
        // "Number released" is a count, and "release number" or "no. ring" is a name.
        if (
            words is [var opening, not ("tag" or "band" or "ring" or "id"), ..]
            && Meanings.GetValueOrDefault(opening) == "number"
        )
        {
            words[0] = "count";
        }
        // In "number of walleye tagged", the animal makes no difference.
        bool IsAnimal(int i) => i > 0 && i < words.Count - 1 && words[i - 1] == "of" && !Meanings.ContainsKey(words[i]);
        return
        [
            .. words
                .Where((word, i) => !Fillers.Contains(word) && !IsAnimal(i))
                .Select(word => Meanings.GetValueOrDefault(word, word)),
        ];
    }

    /// <summary>The same for any order of the words.</summary>
    public static string Sense(string header) => string.Join(' ', Of(header).Distinct().Order(StringComparer.Ordinal));

    /// <summary>The words themselves, in lower case.</summary>
    public static List<string> Split(string text) =>
        [.. Word().Matches(text).Select(match => match.Value.ToLowerInvariant())];

    [GeneratedRegex(@"[0-9]+(st|nd)?|\p{Lu}+(?!\p{Ll})|\p{L}\p{Ll}*")]
    private static partial Regex Word();
}
