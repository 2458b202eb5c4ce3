namespace TagPS.Files;

/// <summary>The words in which files say what happened to an animal.</summary>
internal static class EventWords
{
    private static readonly string[] Dead =
    [
        "dead",
        "died",
        "death",
        "killed",
        "shot",
        "kept",
        "mortality",
        "mort",
        "carcass",
        "retained",
    ];
    private static readonly string[] Alive =
    [
        "alive",
        "live",
        "resight",
        "resighted",
        "resighting",
        "sighting",
        "sighted",
        "seen",
        "control",
        "retrap",
        "retrapped",
        "rereleased",
    ];
    private static readonly string[] New =
    [
        "tag",
        "new",
        "initial",
        "first",
        "capture",
        "original",
        "t",
        "m",
        "b",
        "number",
    ];

    /// <summary>Such as Recaptured, Found dead or Resighted, but not "Not recaptured".</summary>
    public static bool IsReturn(string text)
    {
        var words = text.Length is > 2 and < 40 ? HeaderWords.Of(text) : [];
        return words is not ["not" or "never" or "count" or "non", ..]
            && words.Exists(word =>
                word == HeaderWords.Recovery
                || (word is not ("alive" or "live") && Alive.Contains(word))
                || Dead.Contains(word)
            );
    }

    /// <summary>
    /// Released, R or E: the first capture if the table has no other word for that, and otherwise a later one.
    /// </summary>
    public static bool IsEitherKind(string text) =>
        ColumnNames.Key(text) is "r" or "e" or "rel" or "release" or "released";

    /// <summary>Such as Tagged, Ringing, New or N.</summary>
    public static bool IsTagging(string text) =>
        !IsReturn(text)
        && !IsEitherKind(text)
        && HeaderWords.Of(text) is [_, ..] words
        && words.TrueForAll(word => word is HeaderWords.Release or "and" || New.Contains(word));

    /// <summary>"dead" or "alive"; null for a text that says neither.</summary>
    public static string? Condition(string text)
    {
        var words = text.Length < 80 ? text.ToLowerInvariant().Split(' ', ',', '-', '/', '_', ';') : [];
        return words.Any(Dead.Contains) || words.Contains("harvested") || words is ["d"] ? "dead"
            : words.Any(Alive.Contains) || words.Contains("released") || words is ["a" or "recaptured" or "recapture"]
                ? "alive"
            : null;
    }
}
