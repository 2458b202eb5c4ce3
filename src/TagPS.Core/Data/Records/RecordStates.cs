namespace TagPS.Data;

/// <summary>
/// Gives records their states, as far as the count asks for them: where each animal was, and how many tags it had.
/// </summary>
/// <param name="report">Takes each fault.</param>
internal sealed class RecordStates(TabulationOptions options, Action<RecordProblem> report)
{
    private readonly RecordRegions regions = new(options, report);
    private readonly RecordTagCounts tagCounts = new(options, report);
    private readonly Dictionary<(Labels Group, string? Region, int? Tags), Labels> groups = [];

    /// <summary>What the records show of tag loss, in a count that is not by tags.</summary>
    public DoubleReturns? UncountedLoss => tagCounts.Noticed;

    /// <summary>The release's group with its region and its number of tags; null if one of those is a fault.</summary>
    public Labels? AtRelease(TagEvent release, Labels group)
    {
        if (!options.ByRegion && !options.ByTagCount)
        {
            return group;
        }

        var (region, tags) = (
            options.ByRegion ? regions.AtRelease(release) : null,
            options.ByTagCount ? tagCounts.AtRelease(release) : null
        );
        if ((options.ByRegion && region is null) || (options.ByTagCount && tags is null))
        {
            return null;
        }

        if (!groups.TryGetValue((group, region, tags), out var labels))
        {
            labels = region is null ? group : group.With(LabelText.ReleaseRegion, region);
            groups[(group, region, tags)] = labels = tags is null
                ? labels
                : labels.With(LabelText.TagsAtRelease, $"{tags}");
        }

        return labels;
    }

    /// <summary>
    /// The outcome of a record that has a sound release and return; null if its region or its number of tags is a
    /// fault.
    /// </summary>
    /// <param name="group">From <see cref="AtRelease"/>.</param>
    public Outcome? AtReturn(TagRecord record, Labels group)
    {
        if (!options.ByTagCount)
        {
            tagCounts.Notice(record);
        }
        var recovery = record.Return!;
        var region = options.ByRegion ? regions.AtReturn(recovery) : null;
        var tags = options.ByTagCount
            ? tagCounts.AtReturn(record, isDouble: group[LabelText.TagsAtRelease] == "2")
            : null;
        return (options.ByRegion && region is null) || (options.ByTagCount && tags is null)
            ? null
            : new Outcome(recovery.Fate ?? default, region, tags);
    }

    /// <summary>Stops at what only the records as a whole show to be wrong.</summary>
    public void Finish()
    {
        regions.Finish();
        tagCounts.Finish();
    }

    public IEnumerable<Finding> Doubts() => regions.Doubts();
}
