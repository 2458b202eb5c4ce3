using TagPS.Data;

namespace TagPS.Models;

/// <summary>The values along one axis that share a value of a rate.</summary>
/// <param name="First">The first of them.</param>
/// <param name="Text">All of them, as a name shows them: 1991-1999, 8+ or North.</param>
internal sealed record Level(string Axis, int First, string Text)
{
    /// <summary>What the group * is called.</summary>
    public const string Rest = "other";
}

/// <summary>Which of a rate's values is meant: a level on each axis along which the rate varies.</summary>
internal sealed class Address : IEquatable<Address>
{
    public static readonly Address Everywhere = new([]);

    private readonly Level[] levels;

    /// <param name="levels">Addresses are equal only if they list their axes in the same order.</param>
    public Address(IEnumerable<Level> levels) => this.levels = [.. levels];

    public IReadOnlyList<Level> Levels => levels;

    public int? Year => Along(RateFactor.Year)?.First;

    public int? Age => Along(RateFactor.Age)?.First;

    public int? Part => Along(RateFactor.Part)?.First;

    /// <summary>The levels that have no column of their own in a table of estimates.</summary>
    public Labels Group =>
        field ??= Labels.Of(
            levels
                .Where(level => level.Axis is not (RateFactor.Year or RateFactor.Age or RateFactor.Part))
                .Select(level => new Label(level.Axis, level.Text))
        );

    public Address With(Level? level) => level is null ? this : new([.. levels, level]);

    public Address Without(string axis) => new(levels.Where(level => level.Axis != axis));

    /// <summary>Names such as M, F[1960], f[1960a], f[part a], S[1963, age 0] and F[2004, Lake=West, Sex=M].</summary>
    /// <param name="lead">What comes first in the brackets: a gear, or what a slope is in.</param>
    public string Name(string symbol, string? lead = null)
    {
        var year = Along(RateFactor.Year)?.Text;
        var age = Along(RateFactor.Age)?.Text;
        var part = Along(RateFactor.Part)?.Text;
        if (year?.All(char.IsAsciiDigit) == true && part?.All(char.IsAsciiLetter) == true && part != Level.Rest)
        {
            year += part;
            part = null;
        }
        string?[] pieces =
        [
            lead,
            year,
            age is null ? null : "age " + age,
            part is null ? null : "part " + part,
            Group.Text,
        ];
        var inside = string.Join(", ", pieces.OfType<string>());
        return inside.Length == 0 ? symbol : $"{symbol}[{inside}]";
    }

    public bool Equals(Address? other) => other is not null && levels.AsSpan().SequenceEqual(other.levels);

    public override bool Equals(object? obj) => Equals(obj as Address);

    public override int GetHashCode()
    {
        var hash = 0;
        foreach (var level in levels)
        {
            hash = HashCode.Combine(hash, level.First);
        }
        return hash;
    }

    private Level? Along(string axis)
    {
        foreach (var level in levels)
        {
            if (level.Axis == axis)
            {
                return level;
            }
        }
        return null;
    }
}
