using TagPS.Data;

namespace TagPS.Models;

/// <summary>One value of a covariate that differs between groups.</summary>
/// <param name="Year">Null if the group has one value for all years, or a plain list with one for each.</param>
/// <param name="Labels">The group, such as Lake = West. Names that are not labels of the data are passed over.</param>
public sealed record CovariateValue(int? Year, double Value, IReadOnlyDictionary<string, string> Labels);

/// <summary>Values for consecutive years.</summary>
/// <param name="FirstYear">The year of the first value, or null if the values start with the study.</param>
public sealed record YearSeries(IReadOnlyList<double> Values, int? FirstYear = null)
{
    /// <summary>Values by group, which stand in place of <see cref="Values"/>.</summary>
    public IReadOnlyList<CovariateValue>? Rows
    {
        get;
        init => field = value?.ToReadOnly();
    }

    public override string ToString() =>
        Rows is null
            ? Words.Numbers(Values) + (FirstYear is null ? "" : $" from {FirstYear}")
            : $"({Words.Count(Rows.Count, "row")})";
}

/// <summary>The years of a study, which give meaning to lists of "one value, or one for each year".</summary>
/// <param name="YoungestAge">Where a list by age starts.</param>
internal sealed record StudyYears(int First, int Last, int[] Releases, int YoungestAge)
{
    /// <summary>The levels of each label; null in a study without labels.</summary>
    public IReadOnlyDictionary<string, string[]>? Levels { get; init; }

    /// <summary>Those of a larger study, if this is a selection from one.</summary>
    public string[]? LeftOutLevels { get; init; }

    public int Count => Last - First + 1;

    public IEnumerable<int> All => Sequences.Between(First, Last);

    public static StudyYears Of(RecoveryMatrix data) =>
        new(
            data.FirstYear,
            data.LastYear,
            [.. data.Releases.Select(cohort => cohort.Year).Distinct().Order()],
            data.Ages is [var youngest, ..] ? youngest : 0
        )
        {
            Levels = data.Labels.Count == 0 ? null : data.Labels.ToDictionary(label => label, data.LevelsOf),
            LeftOutLevels = data.Origin.Facts.LeftOutLevels,
        };

    public T InYear<T>(IReadOnlyList<T> values, int year, string setting, int? firstYear = null)
    {
        if (firstYear is null && values.Count == 1)
        {
            return values[0];
        }
        var position = year - (firstYear ?? First);
        if (firstYear is null && values.Count != Count)
        {
            throw WrongLength(setting, values.Count, $"one for each of the {Count} years {Words.Years(First, Last)}");
        }
        return position >= 0 && position < values.Count
            ? values[position]
            : throw new TagPSException(
                "WrongLength",
                $"{setting} has nothing for {year}. Give a value for every year of the study."
            );
    }

    public double InReleaseYear(IReadOnlyList<double> values, int year, string setting)
    {
        if (values.Count == 1)
        {
            return values[0];
        }
        var position = ReleasePosition(values.Count, year);
        return position >= 0
            ? values[position]
            : throw WrongLength(setting, values.Count, $"one for each of the {Releases.Length} release years");
    }

    /// <summary>
    /// Where a year stands in a list by release year, which may or may not keep places for years without releases.
    /// </summary>
    public int ReleasePosition(int length, int year)
    {
        if (length == Releases.Length)
        {
            return Array.IndexOf(Releases, year);
        }
        var keepsEveryYear = length > Releases[^1] - First && length <= Count;
        var position = keepsEveryYear ? year - First : -1;
        return position < length ? position : -1;
    }

    public static TagPSException WrongLength(string setting, int length, string wanted) =>
        new("WrongLength", $"{setting} has {Words.Count(length, "value")}. Give one value, or {wanted}.");
}
