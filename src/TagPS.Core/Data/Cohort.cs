namespace TagPS.Data;

/// <summary>How a tag came back.</summary>
public enum Fate
{
    /// <summary>The animal was kept, and the tag was sent in unasked.</summary>
    Harvested,

    /// <summary>The tag was cut off and the animal let go.</summary>
    Released,

    /// <summary>The animal was kept, and a creel or port survey collected the tag.</summary>
    Solicited,
}

/// <summary>The reward printed on a tag. High-reward tags are taken to be always reported.</summary>
public enum Reward
{
    Standard,
    High,
}

/// <summary>Animals tagged in one year, at one age and with one kind of tag.</summary>
public sealed class Cohort
{
    private readonly int fates;

    internal Cohort(int year, int? age, Reward reward, int tagged, int fates, int[] counts)
    {
        (Year, Age, Reward, Tagged, Counts) = (year, age, reward, tagged, counts);
        this.fates = fates;
    }

    public int Year { get; }

    /// <summary>Age at tagging, or null in a study without ages.</summary>
    public int? Age { get; }

    public Reward Reward { get; }

    public int Tagged { get; }

    /// <summary>Tags returned in each year (or part of a year) from the year of release on, all fates together.</summary>
    public IReadOnlyList<int> Recovered => Counts.Chunk(fates).Select(period => period.Sum()).ToReadOnly();

    /// <summary>The cohort's cells: period by period from the year of release, and fate by fate within a period.</summary>
    internal int[] Counts { get; }

    public override string ToString() => Describe(Year, Age, Reward);

    internal static string Describe(int year, int? age, Reward reward) =>
        $"{year}{(age is null ? "" : $", age {age}")}{(reward == Reward.High ? ", high reward" : "")}";
}
