using System.Collections;
using TagPS.Files;
using TagPS.Models;

namespace TagPS.Commands;

/// <summary>Turns the arguments of the model parameters into the library's types.</summary>
internal static class ModelArguments
{
    public static ModelKind Kind(object? name)
    {
        if (Copies.IsCopy(name))
        {
            throw Arguments.WrongInput(name, "a model from New-TagModel");
        }

        return Enum.GetValues<ModelKind>().Where(kind => Matches(kind, name)).Cast<ModelKind?>().FirstOrDefault()
            ?? throw new TagPSException(
                "UnknownModel",
                $"-Model {Words.Quote(Arguments.Text(name))} is not a model. "
                    + $"Use {Words.List(Enum.GetNames<ModelKind>(), "or")}, or a model from New-TagModel."
                    + QuotingHint(Arguments.Text(name))
            );
    }

    public static Rate? Rate(object[]? value, string name) =>
        value is null
            ? null
            : Arguments.Items(value) switch
            {
                [Rate rate] => rate,
                [string text] => RateParser.Parse(text, "-" + name),
                // A rate prints as all that it is, so its copy loses nothing.
                [var copy] when Copies.IsCopyOf<Rate>(copy) => RateParser.Parse(Arguments.Text(copy), "-" + name),
                _ => Models.Rate.Known(Arguments.Numbers(value, "-" + name)),
            };

    /// <summary>A rate, or a hashtable of chances by move, in which a move that is left out does not happen.</summary>
    public static Rate? Movement(object[]? value)
    {
        if (value is null || Arguments.Items(value) is not [IDictionary byRoute])
        {
            return Rate(value, nameof(Movement));
        }

        var moves = Arguments.Fields(byRoute).Select(route => MoveText(route.Name, route.Value));
        var groups = string.Join("; ", moves.Order(StringComparer.Ordinal).Append("*=0"));
        return RateParser.Parse($"{Routes.RouteName}({groups})", "-Movement");
    }

    public static TagSeason? Season(object[]? value)
    {
        if (value is null)
        {
            return null;
        }

        return Arguments.Items(value) switch
        {
            [TagSeason season] => season,
            [string name] => NamedSeason(name),
            [var copy] when Copies.IsCopyOf<TagSeason>(copy) => throw Arguments.WrongInput(
                copy,
                "a season from New-TagSeason"
            ),
            [_] when Arguments.Number(value[0], "-Season") is < 1 and var time => throw new TagPSException(
                "InvalidSeason",
                $"-Season {Words.Number(time)} has only one period. "
                    + $"For a pulse of fishing, use -Season (New-TagSeason -PulseAt {Words.Number(time)})."
            ),
            _ => TagSeason.FromPatterns(SeriesArguments.Patterns(value, "-Season", "Effort").Rows),
        };
    }

    /// <summary>
    /// A hashtable by gear, or ratios in the order in which the gears first appear; the first gear may be left out.
    /// </summary>
    public static Dictionary<string, double>? RelativeCatchability(object[]? value, FishingEffort[]? effort)
    {
        const string Setting = "-RelativeCatchability";
        if (value is null || Arguments.Items(value) is [IDictionary])
        {
            return Arguments.Map(Arguments.Unwrap(value?[0]) as IDictionary, Arguments.Number, Setting);
        }
        var named = (effort ?? []).Select(row => row.Gear).OfType<string>();
        var gears = named.Distinct(StringComparer.OrdinalIgnoreCase).ToList();
        var leftOut = gears.Count - value.Length;
        if (gears.Count < 2 || leftOut is not (0 or 1))
        {
            throw new TagPSException(
                "InvalidSetting",
                $"{Setting} needs -Effort with two or more gears, and a ratio for each, "
                    + "as in @{ Trawl = 1; Gillnet = 0.4 }."
            );
        }
        return gears.Skip(leftOut).Zip(Arguments.Numbers(value, Setting)).ToDictionary();
    }

    public static RateBound Bound(object? value, string setting) =>
        Arguments.Numbers(value, setting) is [var lower, var upper]
            ? new RateBound(lower, upper)
            : throw new TagPSException(
                "InvalidSetting",
                $"{setting} needs a lower and an upper value, as in @{{ NaturalMortality = 0, 1 }}."
            );

    private static string MoveText(string route, object? chance)
    {
        var ends = route.Split('>', StringSplitOptions.TrimEntries);
        var move = new RateMember(string.Join('>', ends));
        return $"{move}={Arguments.Text(chance)}";
    }

    private static TagSeason NamedSeason(string name)
    {
        if (Array.Find(TagSeason.Named, season => Matches(season, name)) is { } found)
        {
            return found;
        }

        var known = Words.List(TagSeason.Named.Select(season => $"{season}"), "or");
        throw new TagPSException(
            "InvalidSeason",
            $"-Season {Words.Quote(name)} is not a season. Use {known}, "
                + "effort by period without quotes, such as 0, 1, or a season from New-TagSeason."
        );
    }

    /// <summary>PowerShell takes the rest of an unquoted rate for the next argument, which is the model.</summary>
    private static string QuotingHint(string text) =>
        text switch
        {
            ['+' or '±', ..] => " If you wrote a sum or an outside estimate, put it in quotes: '0.45 +- 0.06'.",
            _ when CellReader.Number(text) is not null =>
                " If you wrote a rate with brackets, put it in quotes: 'Year(1960-1962; 1963+)'.",
            _ => "",
        };

    private static bool Matches(object known, object? name) =>
        $"{known}".Equals(Arguments.Text(name), StringComparison.OrdinalIgnoreCase);
}
