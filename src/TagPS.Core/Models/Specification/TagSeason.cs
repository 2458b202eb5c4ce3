using TagPS.Data;

namespace TagPS.Models;

/// <summary>When in the year fishing happens.</summary>
public sealed class TagSeason
{
    private const int MostPeriods = 366;

    private readonly string? name;

    internal TagSeason(
        IEnumerable<IEnumerable<double>> patterns,
        IEnumerable<double> lengths,
        int? firstYear = null,
        bool adjustForSurvival = false,
        string? name = null
    )
    {
        Patterns = patterns.Select(pattern => pattern.ToReadOnly()).ToReadOnly();
        Lengths = lengths.ToReadOnly();
        FirstYear = firstYear;
        AdjustForSurvival = adjustForSurvival;
        this.name = name;
    }

    public static TagSeason Continuous { get; } =
        new(
            [
                [1],
            ],
            [1],
            name: nameof(Continuous)
        );

    public static TagSeason StartOfYear { get; } =
        new(
            [
                [1, 0],
            ],
            [0, 1],
            name: nameof(StartOfYear)
        );

    public static TagSeason MidYear { get; } =
        new(
            [
                [0, 1, 0],
            ],
            [0.5, 0, 0.5],
            name: nameof(MidYear)
        );

    public static TagSeason EndOfYear { get; } =
        new(
            [
                [0, 1],
            ],
            [1, 0],
            name: nameof(EndOfYear)
        );

    /// <summary>Relative effort or catch in each period: one pattern for all years, or one for each year.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Patterns { get; }

    /// <summary>The length of each period as a fraction of the year. A pulse has length 0.</summary>
    public IReadOnlyList<double> Lengths { get; }

    /// <summary>The year of the first pattern, or null if the patterns start with the study.</summary>
    public int? FirstYear { get; }

    /// <summary>
    /// Whether the patterns are catches, to be corrected for the animals that died earlier in the year.
    /// </summary>
    public bool AdjustForSurvival { get; }

    /// <summary>For a season that was taken from returns, the same without those in the year of release.</summary>
    internal TagSeason? OfOlderTags { get; private init; }

    internal static TagSeason[] Named => [Continuous, StartOfYear, MidYear, EndOfYear];

    /// <summary>The same relative effort in equal periods every year, such as 0, 1 for the second half.</summary>
    public static TagSeason FromEffort(params IReadOnlyList<double> effort) => FromPatterns([effort]);

    /// <summary>Effort or catch by period: one pattern, or one for each year.</summary>
    /// <param name="lengths">The periods' lengths in any unit; equal if left out.</param>
    /// <param name="adjustForSurvival">
    /// Treats the patterns as catches, and corrects them as in Hoenig et al. (1998a).
    /// </param>
    public static TagSeason FromPatterns(
        IReadOnlyList<IReadOnlyList<double>> patterns,
        IReadOnlyList<double>? lengths = null,
        int? firstYear = null,
        bool adjustForSurvival = false
    )
    {
        var periods = Check(patterns);
        if (lengths is not null && lengths.Count != periods)
        {
            throw Invalid(
                $"-Length has {Words.Count(lengths.Count, "value")} but the season has "
                    + $"{Words.Count(periods, "period")}. Give one length for each period."
            );
        }
        var fractions = lengths is null
            ? Enumerable.Repeat(1.0 / periods, periods)
            : YearParts.Fractions(lengths, "-Length", allowZero: true);
        return new TagSeason(patterns, fractions, firstYear, adjustForSurvival);
    }

    /// <summary>Fishing in pulses at the given fractions of the year, with equal effort unless it is given.</summary>
    public static TagSeason FromPulses(
        IReadOnlyList<double> times,
        IReadOnlyList<IReadOnlyList<double>>? patterns = null,
        int? firstYear = null,
        bool adjustForSurvival = false
    )
    {
        if (
            times.Count == 0
            || times.Any(time => time is not (>= 0 and <= 1))
            || times.Zip(times.Skip(1)).Any(pair => pair.First >= pair.Second)
        )
        {
            throw Invalid(
                $"-PulseAt {Words.Numbers(times)} is not a rising list of fractions of the year. "
                    + "Write, for example, -PulseAt 0.25, 0.75."
            );
        }
        patterns ??=
        [
            [.. times.Select(_ => 1.0)],
        ];
        if (Check(patterns) != times.Count)
        {
            throw Invalid(
                $"-PulseAt has {Words.Count(times.Count, "pulse")} but the effort has "
                    + $"{Words.Count(patterns[0].Count, "value")}. Give one for each pulse."
            );
        }
        // A closed period comes before each pulse and after the last.
        var lengths = times
            .SelectMany((time, i) => new[] { time - (i == 0 ? 0 : times[i - 1]), 0 })
            .Append(1 - times[^1]);
        return new TagSeason(
            patterns.Select(pattern => pattern.SelectMany(effort => new[] { 0, effort }).Append(0)),
            lengths,
            firstYear,
            adjustForSurvival
        );
    }

    /// <summary>
    /// Takes each year's pattern from the tags returned in its parts. A year without returns gets the pattern of all
    /// years.
    /// </summary>
    public static TagSeason FromReturns(RecoveryMatrix data, bool adjustForSurvival = false)
    {
        if (data.PartsPerYear == 1)
        {
            throw Invalid(
                $"{data.Name} has yearly counts, which say nothing about the season. "
                    + "Tabulate the returns by parts of the year."
            );
        }
        var all = ReturnsByPeriod(data, skippedPeriods: 0);
        var older = ReturnsByPeriod(data, skippedPeriods: data.PartsPerYear);
        return new TagSeason(
            FromPatterns(all, data.PartLengths).Patterns,
            data.PartLengths,
            data.FirstYear,
            adjustForSurvival
        )
        {
            OfOlderTags = older.Exists(year => year.Sum() > 0)
                ? FromPatterns(older, data.PartLengths, data.FirstYear, adjustForSurvival)
                : null,
        };
    }

    /// <summary>The season as it would be typed after -Season.</summary>
    public override string ToString()
    {
        if (name is not null)
        {
            return name;
        }
        var hasEqualPeriods = Lengths.All(length => Math.Abs(length - Lengths[0]) < 1e-12);
        if (hasEqualPeriods && !AdjustForSurvival)
        {
            return PatternsAsTyped();
        }
        var parameter = AdjustForSurvival ? "-AdjustForSurvival -Catch" : "-Effort";
        var rounded = Lengths.Select(length => Math.Round(length, 10));
        var lengths = hasEqualPeriods ? "" : " -Length " + Words.Numbers(rounded);
        return $"(New-TagSeason {parameter} {PatternsAsTyped()}{lengths})";
    }

    private string PatternsAsTyped()
    {
        if (FirstYear is { } first)
        {
            var years = Patterns.Select((pattern, i) => $"{first + i} = {Words.Numbers(pattern)}");
            return "@{ " + string.Join("; ", years) + " }";
        }
        return Patterns is [var only]
            ? Words.Numbers(only)
            : string.Join(", ", Patterns.Select(pattern => $"({Words.Numbers(pattern)})"));
    }

    private static List<double[]> ReturnsByPeriod(RecoveryMatrix data, int skippedPeriods)
    {
        var totals = new double[data.Years * data.PartsPerYear];
        foreach (var row in data.Rows())
        {
            for (var period = skippedPeriods; period < row.Counts.Length; period++)
            {
                totals[totals.Length - row.Counts.Length + period] += row.Counts[period];
            }
        }
        var years = totals.Chunk(data.PartsPerYear).ToList();
        var overall = data.PartLengths.Select((_, part) => years.Sum(year => year[part])).ToArray();
        return years.ConvertAll(year => year.Sum() > 0 ? year : overall);
    }

    private static int Check(IReadOnlyList<IReadOnlyList<double>> patterns)
    {
        if (
            patterns is not [{ Count: > 0 and <= MostPeriods } first, ..]
            || patterns.Any(pattern => pattern.Count != first.Count)
        )
        {
            throw Invalid(
                $"Every year of a season needs the same number of periods, from 1 to {MostPeriods}. "
                    + "Write 0 for a period without fishing."
            );
        }
        var negative = patterns.FirstOrDefault(pattern =>
            pattern.Any(value => value < 0) || !double.IsFinite(pattern.Sum())
        );
        if (negative is not null)
        {
            throw Invalid(
                $"The season {Words.Numbers(negative)} has a value that is not an amount of fishing. "
                    + "Use numbers from 0 up, such as 0, 1."
            );
        }
        return patterns.Any(pattern => pattern.Sum() > 0)
            ? first.Count
            : throw Invalid("The season has no fishing at all. Give at least one period some effort, as in 0, 1.");
    }

    private static TagPSException Invalid(string message) => new("InvalidSeason", message);
}
