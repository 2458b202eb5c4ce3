namespace TagPS.Data;

/// <summary>All that tells one cohort from another. Keys sort in the order of a printed matrix.</summary>
/// <param name="ReleaseTime">The fraction of the year that had passed at release, where the data give one.</param>
internal readonly record struct CohortKey(int Year, int? Age, Reward Reward, Labels Labels, double? ReleaseTime)
    : IComparable<CohortKey>
{
    /// <summary>Where the animals were tagged; null in a study without regions.</summary>
    public string? Region => Labels[LabelText.ReleaseRegion];

    /// <summary>On each animal at release.</summary>
    public int Tags => Labels[LabelText.TagsAtRelease] == "2" ? 2 : 1;

    public int CompareTo(CohortKey other) =>
        (Reward, Labels, Age, Year, ReleaseTime).CompareTo(
            (other.Reward, other.Labels, other.Age, other.Year, other.ReleaseTime)
        );

    /// <summary>Such as "1997, age 2, Sex=F, released at 0.75".</summary>
    public override string ToString()
    {
        string?[] facts =
        [
            $"{Year}",
            Age is null ? null : $"age {Age}",
            Reward == Reward.High ? "high reward" : null,
            Labels.Text,
            ReleaseTime is { } time ? "released at " + ShortTime(time) : null,
        ];
        return string.Join(", ", facts.OfType<string>());
    }

    public static string ShortTime(double time) => Words.Number(Math.Round(time, 4));
}
