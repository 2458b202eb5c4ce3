namespace TagPS.Data;

/// <summary>How tag records are counted into a matrix.</summary>
public sealed record TabulationOptions
{
    public int YearStartMonth { get; init; } = 1;

    /// <summary>The parts of a year, in any unit.</summary>
    public IReadOnlyList<double> PartLengths { get; init; } = [1];

    /// <summary>The last study year to count; if left out, that of the last release or return.</summary>
    public int? ToYear { get; init; }

    /// <summary>Leaves faulty records out, and lists them on the matrix, instead of stopping.</summary>
    public bool SkipInvalid { get; init; }

    /// <summary>The labels that divide the animals into groups.</summary>
    public IReadOnlyList<RecordLabel> GroupBy { get; init; } = [];

    /// <summary>Makes a cohort of each month's releases, with their mean time of release.</summary>
    public bool ByReleaseMonth { get; init; }

    /// <summary>The age of every animal at tagging, in place of any that the records give.</summary>
    public int? Age { get; init; }

    /// <summary>Whether <see cref="Age"/> stands for older ones too, as in 1+.</summary>
    public bool AgeIsOpen { get; init; }

    /// <summary>
    /// Returns that fail it count as never reported, and do not displace a later one. Their releases stay.
    /// </summary>
    public Func<TagRecord, bool>? ReturnFilter { get; init; }

    /// <summary>Keeps apart the regions of release and of recovery.</summary>
    public bool ByRegion { get; init; }

    /// <summary>New regions, each with the regions that it replaces.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<string>>? MergeRegion { get; init; }

    /// <summary>Keeps apart animals with one tag and with two, at release and at recovery.</summary>
    public bool ByTagCount { get; init; }

    /// <summary>Whether a double-tagged animal's time at large must be known to the month.</summary>
    internal bool NeedsTimeAtLarge { get; init; }

    /// <summary>The columns that <see cref="ReturnFilter"/> looks at, for the account.</summary>
    internal IReadOnlyList<string> FilterColumns { get; init; } = [];

    internal StudyCalendar Calendar => new(YearStartMonth, YearParts.Fractions(PartLengths, "-PartLength"));
}
