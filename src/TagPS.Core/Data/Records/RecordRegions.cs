namespace TagPS.Data;

/// <summary>Reads from records the region of each release and each return.</summary>
/// <param name="report">Takes each fault.</param>
internal sealed class RecordRegions(TabulationOptions options, Action<RecordProblem> report)
{
    /// <summary>
    /// A name that is a letter away from one with this many times its rows is likelier a slip than a region.
    /// </summary>
    private const int TellingRarity = 20;

    private readonly Dictionary<string, string> merged = Merges(options);
    private readonly Dictionary<string, MetRegion> met = new(LabelText.Equality);
    private readonly HashSet<string> spellings = new(LabelText.Equality);

    /// <summary>Null if it is a fault.</summary>
    public string? AtRelease(TagEvent release) =>
        release.Source.States.ReleaseRegion is >= 0 and var column
            ? Read(release, column, "MissingReleaseRegion", "release")
            : throw release.NoColumn("-ByRegion", "the region of each release", LabelText.ReleaseRegion);

    /// <summary>Null if it is a fault.</summary>
    public string? AtReturn(TagEvent recovery) =>
        recovery.Source.States.RecoveryRegion is >= 0 and var column
            ? Read(recovery, column, "MissingRegion", "recovery")
            : throw recovery.NoColumn("-ByRegion", "the region of each return", "Region");

    /// <summary>Stops if a region that was to be merged never came.</summary>
    public void Finish()
    {
        if (merged.Keys.FirstOrDefault(region => !met.ContainsKey(region)) is { } unmet && met.Count > 0)
        {
            var regions = met.Keys.Where(region => region.Length > 0).Order(LabelText.Order);
            throw new TagPSException(
                "UnknownLevel",
                $"-MergeRegion names {Words.Quote(unmet)}, which no record has. "
                    + $"The regions are {Words.List(regions, most: 40)}."
            );
        }
    }

    /// <summary>A slip of the pen would become a region of its own.</summary>
    public IEnumerable<Finding> Doubts()
    {
        var kept = met
            .Values.Where(region => region.IsKept)
            .Take(Limits.Regions + 1)
            .OrderByDescending(region => region.Rows)
            .ToList();
        return from i in Enumerable.Range(0, kept.Count)
            let usual = kept[i]
            from other in kept.Skip(i + 1)
            where
                LabelText.LookAlike(usual.Name, other.Name)
                || (usual.Rows >= TellingRarity * other.Rows && LabelText.AreOneSlipApart(usual.Name, other.Name))
            select SpeltTwoWays(usual, other);
    }

    private static Finding SpeltTwoWays(MetRegion usual, MetRegion other) =>
        new(
            FindingKind.RegionsLookAlike,
            other.Name,
            $"{other.First.Place}: {Words.Quote(other.Name)} and {Words.Quote(usual.Name)} are counted as two regions.",
            $"If they are one, give -MergeRegion @{{ {Words.Literal(usual.Name)} = {Words.Literal(other.Name)} }}."
        );

    private static Dictionary<string, string> Merges(TabulationOptions options)
    {
        if (options is { MergeRegion: not null, ByRegion: false })
        {
            throw new TagPSException("UnusedSetting", "-MergeRegion is for -ByRegion. Add that, or leave it out.");
        }

        var merges = new Dictionary<string, string>(LabelText.Equality);
        foreach (
            var (whole, part) in options.MergeRegion?.SelectMany(merge =>
                merge.Value.Select(part => (merge.Key, LabelText.Tidy(part)))
            )
                ?? []
        )
        {
            if (!merges.TryAdd(part, whole))
            {
                throw new TagPSException(
                    "InvalidSetting",
                    $"-MergeRegion names {Words.Quote(part)} twice. Put it in one new region only."
                );
            }
        }

        return merges;
    }

    /// <summary>A region that is "unknown" counts only if -MergeRegion says where to put it.</summary>
    private string? Read(TagEvent row, int column, string kind, string noun)
    {
        var text = LabelText.Tidy(row.Cell(column));
        if (!met.TryGetValue(text, out var region))
        {
            met[text] = region = new MetRegion(text, row);
        }
        region.Rows++;
        if (merged.TryGetValue(text, out var whole))
        {
            return Spelt(whole);
        }
        if (row.Source.Text(text) is not null && !LabelText.IsBlank(text) && BrokenCell.Fault(text) is null)
        {
            region.IsKept = true;
            return Spelt(text);
        }
        report(
            row.Problem(
                kind,
                $"the region of {noun} is {Words.QuoteOrBlank(text)}. Fill it in, "
                    + $"or put all such records in one region, as with -MergeRegion @{{ Bay = "
                    + $"{Words.Literal(text)} }}."
            )
        );
        return null;
    }

    /// <summary>Each region keeps its first spelling.</summary>
    private string Spelt(string region) =>
        spellings.Add(region) || !spellings.TryGetValue(region, out var first) ? region : first;

    private sealed record MetRegion(string Name, TagEvent First)
    {
        public long Rows { get; set; }

        /// <summary>Whether it counts as a region of its own: it is neither merged nor a fault.</summary>
        public bool IsKept { get; set; }
    }
}
