namespace TagPS.Data;

/// <summary>One line of the printed table: a cohort and one fate. Every source of a matrix produces these.</summary>
/// <param name="Counts">Recoveries in each period from the start of the year of release to the end of the study.</param>
internal sealed record MatrixRow(int Year, int Tagged, int[] Counts)
{
    public int? Age { get; init; }

    /// <summary>The age was written like 8+.</summary>
    public bool AgeIsOpen { get; init; }

    public Reward Reward { get; init; }

    public Fate Fate { get; init; }

    /// <summary>Where the row came from, such as "trout.csv, line 4".</summary>
    public string Place { get; init; } = "";

    public string AgeText => $"{Age}{(AgeIsOpen ? "+" : "")}";

    public string CohortName => Cohort.Describe(Year, Age, Reward);
}
