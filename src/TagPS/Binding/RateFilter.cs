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
        var known = Words.SelectMany(WithRoles).ToList();
        foreach (var pattern in names.Where(name => !IsRowOrSymbol(name)))
        {
            var matches = known.FindAll(new WildcardPattern(pattern, WildcardOptions.IgnoreCase).IsMatch);
            if (matches.Count == 0)
            {
                var choices = TagPS.Words.List(Words, "or", most: 20);
                throw new TagPSException(
                    "UnknownName",
                    $"-Parameter {TagPS.Words.Quote(pattern)} is not a rate. Use {choices}."
                );
            }
            words.UnionWith(matches);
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

    private static bool IsRowOrSymbol(string name) =>
        name.Contains('[') || Array.Exists(RateKind.All, kind => kind.Symbol == name);

    private static string[] WithRoles(string word) =>
        [
            word,
            word + ParameterRole.Intercept,
            word + ParameterRole.Effect,
            word + ParameterRole.Slope,
            word + ParameterRole.SD,
        ];
}
