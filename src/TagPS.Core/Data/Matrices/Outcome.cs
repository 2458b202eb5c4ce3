namespace TagPS.Data;

/// <summary>
/// All that the counts say of how a tag came back, apart from when. A cohort has a cell for each outcome in each
/// period.
/// </summary>
/// <param name="Region">Where it came back; null if the counts do not say.</param>
/// <param name="Tags">How many tags the animal still had; null if the counts do not say.</param>
internal readonly record struct Outcome(Fate Fate, string? Region = null, int? Tags = null)
{
    /// <summary>Every outcome that some rows allow, the harvested first.</summary>
    /// <param name="regions">In order; null if the returns have none.</param>
    /// <param name="mostTags">On any animal at release; null if the returns do not count them.</param>
    public static Outcome[] All(IEnumerable<Fate> fates, IEnumerable<string>? regions, int? mostTags) =>
        [
            .. from fate in fates.Distinct().Order()
            from region in regions ?? [null!]
            from tags in mostTags is { } most ? Sequences.Between(1, most).Cast<int?>() : [null]
            select new Outcome(fate, region, tags),
        ];

    /// <summary>An animal cannot come back with more tags than it was given.</summary>
    public bool IsPossibleFor(CohortKey cohort) => !(Tags > cohort.Tags);

    /// <summary>Such as "Harvested, in Bay, 1 tag".</summary>
    public string Describe(bool withFate)
    {
        string?[] facts =
        [
            withFate ? $"{Fate}" : null,
            Region is null ? null : $"in {Region}",
            Tags is { } tags ? Words.Count(tags, "tag") : null,
        ];
        return string.Join(", ", facts.OfType<string>());
    }
}
