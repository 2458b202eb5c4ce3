using TagPS.Data;

namespace TagPS.Models;

/// <summary>
/// A place in a study at which a rate has a value. A coordinate is null where it makes no difference.
/// </summary>
internal readonly record struct Cell(int Year)
{
    public int? Age { get; init; }

    /// <summary>From 1.</summary>
    public int? Part { get; init; }

    /// <summary>Whole study years since release.</summary>
    public int? AtLarge { get; init; }

    public int? ReleaseYear { get; init; }

    public Labels Labels { get; init; } = Labels.None;

    /// <summary>Where a cohort's animals are in a later year.</summary>
    public static Cell Of(CohortKey cohort, int year) =>
        new(year)
        {
            Age = cohort.Age + year - cohort.Year,
            AtLarge = year - cohort.Year,
            ReleaseYear = cohort.Year,
            Labels = cohort.Labels,
        };
}
