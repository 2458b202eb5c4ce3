using System.Globalization;

namespace TagPS;

/// <summary>Numbers and lists as they appear in messages, the same in every culture.</summary>
internal static class Words
{
    public static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    public static string Count(long count, string noun) => $"{Count(count)} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>A number in full, so that it reads back unchanged.</summary>
    public static string Number(double value) => value.ToString(CultureInfo.InvariantCulture);

    public static string Numbers(IEnumerable<double> values) => string.Join(", ", values.Select(Number));

    public static string Fixed(double? value, int decimals) =>
        value switch
        {
            null => "",
            double.PositiveInfinity or double.NegativeInfinity => "no limit",
            > 1e12 or < -1e12 => value.Value.ToString("0.00e0", CultureInfo.InvariantCulture),
            _ => value.Value.ToString("F" + decimals, CultureInfo.InvariantCulture),
        };

    /// <summary>A rate to four decimals, or to three digits when it is as small as a catchability.</summary>
    public static string Rate(double? value) =>
        value is { } x && x != 0 && Math.Abs(x) < 0.001
            ? x.ToString("0.00e0", CultureInfo.InvariantCulture)
            : Fixed(value, 4);

    public static string PValue(double p) => p < 0.001 ? "P < 0.001" : "P = " + Fixed(p, 3);

    public static string Years(int first, int last) => first == last ? $"{first}" : $"{first}-{last}";

    /// <summary>"A, B and C", cut short when the list is long.</summary>
    public static string List(IEnumerable<string> items, string conjunction = "and", int most = 12)
    {
        var all = items.ToList();
        if (all.Count > most)
        {
            all = [.. all.Take(most - 1), $"{all.Count - most + 1} more"];
        }
        return all.Count < 2 ? string.Concat(all) : $"{string.Join(", ", all.SkipLast(1))} {conjunction} {all[^1]}";
    }

    /// <summary>The user's text in quotes, kept to one short line.</summary>
    public static string Quote(string text)
    {
        var line = string.Concat(text.Take(120).Select(c => char.IsControl(c) ? ' ' : c));
        return $"'{line}{(text.Length > 120 ? "..." : "")}'";
    }

    public static string QuoteOrBlank(string text) => text.Length == 0 ? "blank" : Quote(text);

    /// <summary>Text as it would be typed after a parameter: bare if it is one word, and otherwise in quotes.</summary>
    public static string Argument(string text) => text.All(char.IsLetterOrDigit) ? text : Literal(text);

    /// <summary>
    /// Text in single quotes. PowerShell takes the curly ones for those too, so they are doubled alike.
    /// </summary>
    public static string Literal(string text)
    {
        static string Escaped(char c) => c is '\'' or (>= '\u2018' and <= '\u201B') ? $"{c}{c}" : $"{c}";
        return $"'{string.Concat(text.Select(Escaped))}'";
    }

    /// <summary>Breaks a paragraph into lines of at most <paramref name="width"/> characters.</summary>
    public static IEnumerable<string> Wrap(string text, int width)
    {
        var line = "";
        foreach (var word in text.Split(' '))
        {
            if (line.Length > 0 && line.Length + 1 + word.Length > width)
            {
                yield return line;
                line = "";
            }
            line += line.Length == 0 ? word : " " + word;
        }
        yield return line;
    }
}
