namespace TagPS.Data;

/// <summary>One line of the printed table: a cohort and one outcome. Every source of a matrix produces these.</summary>
/// <param name="Counts">
/// Recoveries in each period from the start of the year of release to the end of the study.
/// </param>
internal sealed record MatrixRow(int Year, int Tagged, int[] Counts)
{
    public int? Age { get; init; }

    /// <summary>The age was written like 8+.</summary>
    public bool AgeIsOpen { get; init; }

    public Reward Reward { get; init; }

    public Labels Labels { get; init; } = Labels.None;

    public double? ReleaseTime { get; init; }

    public Fate Fate { get; init; }

    public string? RecoveryRegion { get; init; }

    public int? TagsAtRecovery { get; init; }

    public Outcome Outcome
    {
        get => new(Fate, RecoveryRegion, TagsAtRecovery);
        init => (Fate, RecoveryRegion, TagsAtRecovery) = value;
    }

    /// <summary>Where the row came from, such as "trout.csv, line 4".</summary>
    public string Place { get; init; } = "";

    public string AgeText => $"{Age}{(AgeIsOpen ? "+" : "")}";

    public CohortKey Key => new(Year, Age, Reward, Labels, ReleaseTime);

    public static MatrixRow Of(CohortKey key, int tagged, int[] counts) =>
        new(key.Year, tagged, counts)
        {
            Age = key.Age,
            Reward = key.Reward,
            Labels = key.Labels,
            ReleaseTime = key.ReleaseTime,
        };
}
