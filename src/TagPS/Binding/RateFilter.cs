using TagPS.Models;

namespace TagPS.Commands;

/// <summary>
/// What -Parameter selects: rates by their words, with wildcards, or single rows by name, such as F[1962].
/// </summary>
internal sealed class RateFilter
{
    private readonly string[] names;
    private readonly HashSet<string> words = [];
    private bool? hasMatched;

    public RateFilter(string[]? given)
    {
        names = given ?? [];
        var known = Words
            .SelectMany(word =>
                new[]
                {
                    word,
                    word + ParameterRole.Intercept,
                    word + ParameterRole.Effect,
                    word + ParameterRole.Slope,
                    word + ParameterRole.SD,
                }
            )
            .ToList();
        foreach (
            var name in names.Where(name =>
                !name.Contains('[') && !Array.Exists(RateKind.All, kind => kind.Symbol == name)
            )
        )
        {
            var matches = known.FindAll(new WildcardPattern(name, WildcardOptions.IgnoreCase).IsMatch);
            words.UnionWith(
                matches.Count > 0
                    ? matches
                    : throw new TagPSException(
                        "UnknownName",
                        $"-Parameter {TagPS.Words.Quote(name)} is not a rate. "
                            + $"Use {TagPS.Words.List(Words, "or", most: 20)}."
                    )
            );
        }
    }

    public static IEnumerable<string> Words => RateKind.All.Select(kind => kind.Word).Distinct();

    /// <summary>A warning for when the filter has let nothing through.</summary>
    public IEnumerable<string> Complaints =>
        hasMatched != false ? [] : [$"There is no {TagPS.Words.List(names, "or")} in these models."];

    public bool Passes(string parameter, string name)
    {
        var passes =
            names.Length == 0
            || words.Contains(parameter)
            || names.Contains(name)
            || names.Contains(name.Split('[')[0]);
        hasMatched = passes || hasMatched == true;
        return passes;
    }
}
