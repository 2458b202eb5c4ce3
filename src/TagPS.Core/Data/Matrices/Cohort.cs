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

/// <summary>Animals tagged in one year, at one age, with one kind of tag and with the same labels.</summary>
public sealed class Cohort
{
    private readonly int outcomes;

    internal Cohort(CohortKey key, int tagged, int outcomes, int[] counts)
    {
        Key = key;
        Tagged = tagged;
        Counts = counts;
        this.outcomes = outcomes;
    }

    public int Year => Key.Year;

    /// <summary>Age at tagging, or null in a study without ages.</summary>
    public int? Age => Key.Age;

    public Reward Reward => Key.Reward;

    public int Tagged { get; }

    /// <summary>
    /// Tags returned in each year (or part of a year) from the year of release on, all fates and regions together.
    /// </summary>
    public IReadOnlyList<int> Recovered => Counts.Chunk(outcomes).Select(period => period.Sum()).ToReadOnly();

    /// <summary>The labels as one text, such as "Lake=West, Sex=M"; null in a study without labels.</summary>
    public string? Group => Key.Labels.Text;

    /// <summary>The level of each label.</summary>
    public IReadOnlyDictionary<string, string> Labels => Key.Labels.ToDictionary();

    /// <summary>The fraction of the year that had passed at release; null if the data do not say.</summary>
    public double? ReleaseTime => Key.ReleaseTime;

    /// <summary>Null in a study without regions. It is among the labels too.</summary>
    public string? ReleaseRegion => Key.Region;

    /// <summary>1 or 2. If the data say which, it is among the labels too.</summary>
    public int TagsAtRelease => Key.Tags;

    /// <summary>
    /// For each outcome, where its row came from. It is kept only for counts by region or by tags, which a model may
    /// prove impossible.
    /// </summary>
    internal string?[]? Places { get; init; }

    internal CohortKey Key { get; }

    /// <summary>
    /// The cohort's cells: period by period from the year of release, and outcome by outcome within a period.
    /// </summary>
    internal int[] Counts { get; }

    public override string ToString() => Key.ToString();
}
