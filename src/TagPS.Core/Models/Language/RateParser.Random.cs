using TagPS.Data;

namespace TagPS.Models;

/// <summary>The reading of sums that have random terms.</summary>
internal sealed partial class RateParser
{
    private const string RandomForms =
        "Write a random term as 'Random(Year)' or 'Random(Year*Sex)', and add others to it, "
        + "as in 'Sex + Random(Year*Sex)'.";

    private bool IsRandom(string term) =>
        term.IndexOf('(') is > 0 and var open
        && LabelText.Same(term[..open].Trim(), RandomTerm.Word)
        && term.EndsWith(')')
        && Split(term, '*').Count == 1;

    private Rate ReadRandomSum(List<string> pieces)
    {
        var random = pieces.FindAll(IsRandom).ConvertAll(ReadRandom);
        var others = pieces.FindAll(piece => !IsRandom(piece));
        if (others.Exists(piece => piece.Contains('±') && !piece.Contains('(')))
        {
            throw Mistake(
                "adds a random term to an outside estimate",
                "Give the estimate for the years in which it was made, as in 'Year(1995=0.4 +- 0.05) + Random(Year)'."
            );
        }

        var centre = others is [var only] ? Number(only) : null;
        var terms = centre is null ? others.ConvertAll(ReadTerm) : [];
        foreach (var term in random)
        {
            if (terms.Concat(random.Select(each => each.Levels)).Count(other => HaveSameLevels(other, term.Levels)) > 1)
            {
                throw Mistake(
                    $"has {term.Levels} twice, which leaves its random effects nothing to explain",
                    "Keep one of the two."
                );
            }
        }

        return new Rate(null, [.. terms]) { RandomTerms = [.. random], Centre = centre };

        static bool HaveSameLevels(RateTerm first, RateTerm second) =>
            first
                .Factors.Select(factor => $"{factor}")
                .ToHashSet(LabelText.Equality)
                .SetEquals(second.Factors.Select(factor => $"{factor}"));
    }

    private RandomTerm ReadRandom(string written)
    {
        var parts = Split(written[(written.IndexOf('(') + 1)..^1], ';');
        if (parts[0].Length == 0 || parts.Count > 2 || Split(parts[0], '+').Count > 1 || Split(parts[0], ',').Count > 1)
        {
            throw Mistake("does not say what one random term varies by", RandomForms);
        }

        var levels = ReadTerm(parts[0]);
        if (
            levels.Factors.Length == 0
            || Array.Exists(levels.Factors, factor => factor.HasGivenValues || factor.IsTrend)
        )
        {
            throw Mistake(
                "has a constant, a trend or a known value inside Random",
                "Put that in a term of its own, as in 'Trend(Year) + Random(Year)'."
            );
        }

        if (parts.Count == 1)
        {
            return new RandomTerm(levels);
        }

        if (
            Split(parts[1], '=') is [var word, var value]
            && LabelText.Same(word, "SD")
            && Number(value) is > 0 and <= 10 and var known
        )
        {
            return new RandomTerm(levels, known);
        }
        throw Mistake(
            $"has {Words.Quote(parts[1])} where a known SD belongs",
            "Give one above 0 and up to 10, as in '0.6 + Random(Year; SD=0.3)', "
                + "or leave it out to have it estimated."
        );
    }
}
