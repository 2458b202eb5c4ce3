namespace TagPS.Models;

/// <summary>Factors crossed with *, as in Sex*Year. A constant has none.</summary>
internal sealed record RateTerm(params RateFactor[] Factors)
{
    public bool IsKnown =>
        Array.Exists(Factors, factor => factor.Groups?.All(group => group.Known is not null) == true);

    public override string ToString() =>
        Factors.Length == 0 ? "Constant" : string.Join('*', Factors.Select(factor => factor.ToString()));
}

/// <summary>A term whose levels have normal effects, in the log of a rate or the logit of a probability.</summary>
/// <param name="SD">The standard deviation of the effects; null if it is to be estimated.</param>
internal sealed record RandomTerm(RateTerm Levels, double? SD = null)
{
    public const string Word = "Random";

    public override string ToString() =>
        SD is { } known ? $"{Word}({Levels}; SD={Words.Number(known)})" : $"{Word}({Levels})";
}

/// <summary>
/// How a rate varies along one word: freely, in groups, or as a trend. What the word means is settled only by the data.
/// </summary>
internal sealed record RateFactor(string Name, RateGroup[]? Groups = null, bool IsTrend = false)
{
    public const string Year = nameof(Year);
    public const string Age = nameof(Age);
    public const string Part = nameof(Part);
    public const string AtLarge = nameof(AtLarge);
    public const string ReleaseYear = nameof(ReleaseYear);

    public static readonly string[] BuiltIn = [Year, Age, Part, AtLarge, ReleaseYear];

    public bool HasGivenValues => Groups?.Any(group => group.IsGiven) == true;

    public override string ToString()
    {
        if (IsTrend)
        {
            return $"Trend({Name})";
        }
        return Groups is null ? Name : $"{Name}({string.Join("; ", Groups.Select(group => group.ToString()))})";
    }
}

/// <summary>Years, ages or levels that share a value. A group without members is "all the rest".</summary>
internal sealed record RateGroup(RateMember[] Members, double? Known)
{
    public OutsideEstimate? Outside { get; init; }

    public bool IsRest => Members.Length == 0;

    /// <summary>Whether its value is known, or has an outside estimate.</summary>
    public bool IsGiven => Known is not null || Outside is not null;

    public override string ToString()
    {
        var members = IsRest ? "*" : string.Join(',', Members.Select(member => member.ToString()));
        var value = Known is { } known ? Words.Number(known) : Outside?.ToString();
        return value is null ? members : $"{members}={value}";
    }
}

/// <summary>
/// An estimate of a rate from outside the study, with its standard error. It is data, and each one that is written is
/// its own.
/// </summary>
internal sealed class OutsideEstimate(double value, double error)
{
    public double Value => value;

    public double Error => error;

    public override string ToString() => $"{Words.Number(value)} +- {Words.Number(error)}";
}

/// <summary>One entry of a group, such as North, 1991-1999 or 8+.</summary>
/// <param name="Range">What the text means as numbers, if it can be read so.</param>
internal sealed record RateMember(string Text, NumberRange? Range = null)
{
    public static RateMember Between(int first, int last) =>
        new(Words.Years(first, last), new NumberRange(first, last));

    public static RateMember From(int first) => new($"{first}+", new NumberRange(first, double.PositiveInfinity));

    /// <summary>In double quotes, if the text holds a mark of the language.</summary>
    public override string ToString() =>
        Text.Any(",;=()*\"".Contains) ? $"\"{Text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : Text;
}

internal sealed record NumberRange(double First, double Last)
{
    public bool IsOpen => double.IsPositiveInfinity(Last);

    public bool Contains(double value) => First <= value && value <= Last;
}
