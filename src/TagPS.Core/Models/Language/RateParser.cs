using System.Globalization;
using System.Text.RegularExpressions;
using TagPS.Data;

namespace TagPS.Models;

/// <summary>
/// Reads the rate language into terms, with no data in sight. Every error quotes the text and shows a correct form.
/// </summary>
internal sealed partial class RateParser
{
    public const string Forms =
        "Write a number such as 0.2, or Constant, Year, Age, Sex*Year, 'Sex + Year', 'Year(1991-1999; 2000+)', "
        + "'Trend(Year)' or 'Random(Year)'.";

    private const string GroupForms =
        "Write groups like 'Year(1991-1999; 2000+)', 'Lake(North,South; *)' or 'Age(1-3=0.4; 4+)'.";

    private readonly string text;
    private readonly string setting;

    private RateParser(string text, string setting)
    {
        this.text = text;
        this.setting = setting;
    }

    /// <param name="setting">What the text was given for, such as -NaturalMortality.</param>
    public static Rate Parse(string text, string setting) => new RateParser(text, setting).Read();

    private static double? Number(string word) =>
        double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : null;

    /// <summary>A built-in word as TagPS spells it, and any other as it was written.</summary>
    private static string Spelt(string word) =>
        Array.Find(RateFactor.BuiltIn, builtIn => LabelText.Same(builtIn, word)) ?? word;

    /// <summary>30, 30-40 or 50+ as numbers; null for any other text.</summary>
    private static NumberRange? ReadRange(string member)
    {
        if (LabelText.Number(member) is { } only)
        {
            return new NumberRange(only, only);
        }
        if (member.EndsWith('+'))
        {
            return LabelText.Number(member.AsSpan()[..^1]) is { } lowest
                ? new NumberRange(lowest, double.PositiveInfinity)
                : null;
        }
        // A dash at the very start is a minus sign.
        var dash = member.Length < 2 ? -1 : member.IndexOfAny(['-', '–'], 1);
        return
            dash > 0
            && LabelText.Number(member.AsSpan(0, dash)) is { } first
            && LabelText.Number(member.AsSpan(dash + 1)) is { } last
            ? new NumberRange(first, last)
            : null;
    }

    private Rate Read()
    {
        var items = text.Trim().Split(',');
        if (items.All(item => Number(item) is not null))
        {
            // "0,18" is a decimal comma far more often than it is the list 0, 18.
            return items is ["0", [>= '0' and <= '9', ..] digits] && !digits.Contains('.')
                ? throw Mistake("has a decimal comma", $"Write 0.{digits}.")
                : Rate.Known(items.Select(item => Number(item)!.Value));
        }
        var marked = PlusOrMinus().Replace(text, "±");
        if (marked.Contains('±') && !marked.Contains('('))
        {
            return Rate.Of(ReadOutside(marked));
        }
        var pieces = Split(marked, '+');
        if (pieces.Exists(IsRandom))
        {
            return ReadRandomSum(pieces);
        }

        var terms = pieces.ConvertAll(ReadTerm);
        // In a sum, one group is how a term covers only some cells. Alone, it is nearly always a slip.
        static bool IsOneGroup(RateFactor factor) =>
            factor.Groups is [{ Known: null, Outside: null, Members.Length: > 1 }];
        if (terms is [var only] && Array.Exists(only.Factors, IsOneGroup))
        {
            throw Mistake(
                "has only one group, since commas join its members",
                "Put a semicolon between groups, as in 'Year(1991-1999; 2000+)'."
            );
        }
        return new Rate(null, [.. terms]);
    }

    /// <summary>Splits at each mark that is outside brackets and double quotes.</summary>
    private List<string> Split(string whole, char mark)
    {
        var pieces = new List<string>();
        var depth = 0;
        var start = 0;
        var isQuoted = false;
        for (var i = 0; i < whole.Length && depth >= 0; i++)
        {
            isQuoted ^= whole[i] == '"';
            if (isQuoted)
            {
                continue;
            }
            depth += whole[i] switch
            {
                '(' => 1,
                ')' => -1,
                _ => 0,
            };
            if (whole[i] == mark && depth == 0)
            {
                pieces.Add(whole[start..i].Trim());
                start = i + 1;
            }
        }
        if (isQuoted || depth != 0)
        {
            throw Mistake($"has {(isQuoted ? "quotes" : "brackets")} that do not pair up", GroupForms);
        }
        return [.. pieces, whole[start..].Trim()];
    }

    private RateTerm ReadTerm(string term)
    {
        var factors = Split(term, '*')
            .Where(factor => !LabelText.Same(factor, "Constant"))
            .Select(ReadFactor)
            .ToArray();
        var names = factors.Select(factor => factor.IsTrend ? "Trend" : factor.Name).ToList();
        if (names.Distinct(LabelText.Equality).Count() < names.Count)
        {
            throw Mistake(
                "crosses terms that cannot be crossed",
                "Cross different words, at most one of them a trend, as in 'Sex*Trend(Year)'. "
                    + "Add further trends with +."
            );
        }
        if (factors.Count(factor => factor.HasGivenValues) > 1)
        {
            throw Mistake("has known values in both terms", "Keep them in one, as in 'Year*Age(1-3=0.4; 4+)'.");
        }
        return new RateTerm(factors);
    }

    private RateFactor ReadFactor(string factor)
    {
        var open = factor.IndexOf('(');
        var word = Spelt((open < 0 ? factor : factor[..open]).Trim());
        if (word is not [var first, ..] || !char.IsLetter(first) || word.Any(",;=\":~".Contains))
        {
            throw Mistake("is not a rate", Forms);
        }
        if (open >= 0 && !factor.EndsWith(')'))
        {
            throw Mistake(
                "goes on after a closing bracket",
                "Cross two terms with *, or add them with +, as in 'Year(1991-1999; 2000+)*Age'."
            );
        }
        var inside = open < 0 ? null : factor[(open + 1)..^1].Trim();
        if (LabelText.Same(word, RandomTerm.Word))
        {
            throw Mistake("has Random where it cannot stand", RandomForms);
        }
        if (LabelText.Same(word, "Trend"))
        {
            return string.IsNullOrEmpty(inside)
                ? throw Mistake(
                    "does not say what the trend is in",
                    "Write 'Trend(Year)', 'Trend(Age)' or 'Trend(Temperature)' with -Covariate."
                )
                : new RateFactor(Spelt(inside), IsTrend: true);
        }
        return new RateFactor(word, inside is null ? null : ReadGroups(inside, word));
    }

    private RateGroup[] ReadGroups(string inside, string word)
    {
        var groups = Split(inside, ';').Select(group => ReadGroup(group, word)).ToArray();
        if (groups.Count(group => group.IsRest) > 1)
        {
            throw Mistake("has * more than once", GroupForms);
        }
        // Whether two of a label's members overlap depends on its levels, which only the data know.
        if (!RateFactor.BuiltIn.Contains(word))
        {
            return groups;
        }
        var ranges = groups.SelectMany(group => group.Members).Select(member => member.Range!);
        var sorted = ranges.OrderBy(range => range.First).ToArray();
        for (var i = 1; i < sorted.Length; i++)
        {
            if (sorted[i].First <= sorted[i - 1].Last)
            {
                throw Mistake(
                    $"names {Words.Number(sorted[i].First)} twice",
                    "Put it in one group only, as in 'Year(1991-1999; 2000+)'."
                );
            }
        }
        return groups;
    }

    private RateGroup ReadGroup(string group, string word)
    {
        var sides = Split(group, '=');
        var value = string.Join('=', sides.Skip(1));
        var outside = value.Contains('±') ? ReadOutside(value) : null;
        double? known = null;
        if (sides.Count > 1 && outside is null)
        {
            known = Number(value) ?? throw Mistake($"has {Words.Quote(value)} where a known value belongs", GroupForms);
        }
        RateMember[] members =
            sides[0] == "*" ? [] : [.. Split(sides[0], ',').Select(member => ReadMember(member, word))];
        return new RateGroup(members, known) { Outside = outside };
    }

    private OutsideEstimate ReadOutside(string written)
    {
        const string Form =
            "Write an estimate and its standard error, as in '0.45 +- 0.06' or 'Year(1991-1999=0.4 +- 0.05; *)'.";
        if (
            Array.ConvertAll(written.Split('±'), Number) is not [{ } value, { } error]
            || !double.IsFinite(value + error)
        )
        {
            throw Mistake(
                written.Contains(',')
                    ? "has a comma in an outside estimate, which is one value with decimal points"
                    : "is not an outside estimate",
                Form
            );
        }
        return error > 0
            ? new OutsideEstimate(value, error)
            : throw Mistake(
                "has a standard error that is not above 0",
                "Give the error, or the value alone if it is known exactly."
            );
    }

    private RateMember ReadMember(string member, string word)
    {
        if (member.Length == 0)
        {
            throw Mistake("has an empty group", GroupForms);
        }
        if (RateFactor.BuiltIn.Contains(word))
        {
            return ReadWholeRange(member, word);
        }
        return member is ['"', .. var quoted, '"']
            ? new RateMember(quoted.Replace("\"\"", "\"", StringComparison.Ordinal), ReadRange(quoted))
            : new RateMember(member, ReadRange(member));
    }

    private RateMember ReadWholeRange(string member, string word)
    {
        if (member.EndsWith('+'))
        {
            return RateMember.From(Whole(member[..^1].Trim()));
        }
        var ends = member.Split(['-', '–'], 2, StringSplitOptions.TrimEntries);
        var first = Whole(ends[0]);
        var last = Whole(ends[^1]);
        return first <= last
            ? RateMember.Between(first, last)
            : throw Mistake(
                $"has the range {member} backwards",
                "Write both ends in full, the lower first, as in 'Year(1991-1999; 2000+)'."
            );

        int Whole(string end)
        {
            if (word == RateFactor.Part && YearParts.FromLetter(end) is > 0 and var part)
            {
                return part;
            }
            return
                int.TryParse(end, NumberStyles.None, CultureInfo.InvariantCulture, out var value)
                && value <= Limits.LatestYear
                ? value
                : throw Mistake($"has {Words.Quote(member)} where a year, an age or a range belongs", GroupForms);
        }
    }

    private TagPSException Mistake(string fault, string cure) =>
        new("InvalidRate", $"{setting} {Words.Quote(text)} {fault}. {cure}");

    [GeneratedRegex(@"(?<=[0-9.%])\s*\+\s*/?\s*-(?=\s*([-0-9.]|$))")]
    private static partial Regex PlusOrMinus();
}
