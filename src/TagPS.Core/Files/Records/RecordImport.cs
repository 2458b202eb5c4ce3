using TagPS.Data;

namespace TagPS.Files;

/// <summary>How to read a file of tag records, where its own headers and codes do not say.</summary>
public sealed record RecordImport
{
    /// <summary>
    /// Headers by the property that they give, such as TagId. Several headers are alternatives for different files, or
    /// for a date, its year, month and day. No header at all switches a property off.
    /// </summary>
    public IReadOnlyDictionary<string, IReadOnlyList<string>>? Column
    {
        get;
        // A matrix calls the region RecoveryRegion, and users go from one to the other.
        init =>
            field = value?.ToDictionary(
                column => IsOtherNameOfRegion(column.Key, value.Keys) ? LabelText.Region : column.Key,
                column => column.Value
            );
    }

    /// <summary>Such as d/M/yyyy.</summary>
    public string? DateFormat { get; init; }

    public IReadOnlyDictionary<string, Fate>? FateCode { get; init; }

    public IReadOnlyDictionary<string, Reward>? RewardCode { get; init; }

    /// <summary>Ages by their codes, such as 0 for HY and 1+ for AHY.</summary>
    public IReadOnlyDictionary<string, string>? AgeCode { get; init; }

    /// <summary>In a table with a row for each event, what its codes stand for.</summary>
    public IReadOnlyDictionary<string, TagEventKind>? EventCode { get; init; }

    /// <summary>Takes 007 and 7 for the same tag.</summary>
    public bool IgnoreLeadingZeros { get; init; }

    /// <summary>Further texts that mean "blank".</summary>
    public IReadOnlyList<string>? MissingCode { get; init; }

    public string? Worksheet { get; init; }

    public string? RecoveryWorksheet { get; init; }

    /// <summary>Several sheets of releases, by name or wildcard.</summary>
    public IReadOnlyList<string>? Worksheets { get; init; }

    /// <summary>Several sheets of returns, by name or wildcard.</summary>
    public IReadOnlyList<string>? RecoveryWorksheets { get; init; }

    private static bool IsOtherNameOfRegion(string key, IEnumerable<string> keys) =>
        LabelText.Same(key, LabelText.RecoveryRegion) && !keys.Contains(LabelText.Region, LabelText.Equality);
}

/// <summary>What happened to an animal, in a table that has a row for each event.</summary>
public enum TagEventKind
{
    Release,
    Return,
}
