using TagPS.Data;

namespace TagPS.Files;

/// <summary>
/// Finds the columns that give the region of release and the numbers of tags. They stay properties of the records too.
/// </summary>
internal sealed class StateHeaders(RecordColumns columns, RecordRole role)
{
    private static readonly string[] PlaceWords = ["region", "area", "zone"];
    private static readonly string[] AtRelease = ["tagsatrelease", "tagsattagging", "tagsperfish", "tagsperanimal"];
    private static readonly string[] AtRecovery =
    [
        "tagsatrecovery",
        "tagsatrecapture",
        "tagsatreturn",
        "tagsleft",
        "tagsremaining",
        "tagsretained",
        "tagspresent",
        "notagspresent",
    ];

    /// <summary>These say yes or no.</summary>
    private static readonly string[] IsDouble = ["doubletagged", "doubletag", "doublebanded"],
        HasLostTag = ["taglost", "losttag", "tagloss", "tagshed", "shedtag", "bandlost"];

    /// <summary>Beside tag numbers, these count an animal's tags. Without them, they could count a batch.</summary>
    private static readonly string[] OnThisRow = ["ntags", "notags", "numtags", "numberoftags", "nooftags", "tagcount"];

    /// <summary>Claims the columns whose headers leave no doubt, before any is taken for a tag number.</summary>
    public StateCells FindSure()
    {
        var region = columns.HasReleases ? Find(LabelText.ReleaseRegion, IsReleaseRegion) : [];
        if (region.Length == 0 && HasPlainReleaseRegion())
        {
            region = Find(LabelText.ReleaseRegion, header => ColumnNames.Key(header) == "region");
        }

        var atRelease = columns.HasReleases
            ? Find(LabelText.TagsAtRelease, header => AtRelease.Contains(ColumnNames.Key(header)))
            : [];
        var atRecovery = columns.HasReturns
            ? Find(LabelText.TagsAtRecovery, header => AtRecovery.Contains(ColumnNames.Key(header)))
            : [];
        return new StateCells(region.FirstOrDefault(-1), atRelease.FirstOrDefault(-1), atRecovery);
    }

    /// <summary>Adds the columns that mean something only beside tag numbers.</summary>
    public StateCells WithLikely(StateCells sure)
    {
        bool IsOnThisRow(string header) => OnThisRow.Contains(ColumnNames.Key(header));
        var atRelease =
            sure.TagsAtRelease < 0 && role is RecordRole.Tags or RecordRole.Releases
                ? Find(LabelText.TagsAtRelease, IsOnThisRow).FirstOrDefault(-1)
                : sure.TagsAtRelease;
        var atRecovery = (sure.TagsAtRecovery, role) switch
        {
            ([], RecordRole.Returns) => Find(LabelText.TagsAtRecovery, IsOnThisRow),
            ([], RecordRole.Tags) => Find(LabelText.TagsAtRecovery, IsReturnedTag, wanted: 2),
            _ => sure.TagsAtRecovery,
        };
        if (atRelease < 0 && columns.HasReleases)
        {
            atRelease = Find(LabelText.TagsAtRelease, header => IsDouble.Contains(ColumnNames.Key(header)))
                .FirstOrDefault(-1);
        }
        var lost =
            atRecovery is [] && columns.HasReturns
                ? Find(LabelText.TagsAtRecovery, SaysIfLost)
                : Array.FindAll(atRecovery, column => SaysIfLost(columns.Header[column]));
        return sure with
        {
            TagsAtRelease = atRelease,
            SaysIfDouble = IsDouble.Contains(ColumnNames.Key(columns.Header[atRelease])),
            TagsAtRecovery = [.. atRecovery.Except(lost)],
            TagLost = lost.FirstOrDefault(-1),
        };
    }

    private static bool SaysIfLost(string header) => HasLostTag.Contains(ColumnNames.Key(header));

    /// <summary>A header that is all in one case does not show where its words part.</summary>
    private static bool IsReleaseRegion(string header) =>
        HeaderWords.Of(PlaceWords.Aggregate(header, SetApart)) is { Count: 2 } words
        && words.Exists(word => word is HeaderWords.Release or "tag")
        && words.Exists(PlaceWords.Contains);

    private static string SetApart(string header, string word) =>
        header.Replace(word, $" {word} ", StringComparison.OrdinalIgnoreCase);

    private static bool IsReturnedTag(string header) =>
        HeaderWords.Of(header) is var words
        && words.Contains(HeaderWords.Recovery)
        && words.Contains("tag")
        && words.TrueForAll(word =>
            word
                is HeaderWords.Recovery
                    or "tag"
                    or "first"
                    or "second"
                    or "number"
                    or "id"
                    or "left"
                    or "right"
                    or "a"
                    or "b"
        );

    /// <summary>
    /// A plain "Region" is that of the release in a table of releases, or beside one that is clearly of the recovery.
    /// </summary>
    private bool HasPlainReleaseRegion() =>
        role is RecordRole.Releases or RecordRole.Totals
        || (role == RecordRole.Tags && columns.Candidates("Region", likely: false).Length > 1);

    /// <param name="wanted">With another number of such headers, none is taken.</param>
    private int[] Find(string property, Func<string, bool> isMeant, int wanted = 1)
    {
        var found =
            columns.IsGiven(property) ? columns.Given(property)
            : Array.FindAll(columns.Unused, column => isMeant(columns.Header[column])) is var likely
            && likely.Length == wanted
                ? likely
            : [];

        // Recoveries find their totals by the columns that have no role.
        var staysUnused =
            role is RecordRole.Totals or RecordRole.Recoveries
            && property != LabelText.TagsAtRecovery
            && !columns.IsGiven(property);
        return staysUnused
            ? found
            : Array.ConvertAll(found, column => columns.Claim(property, column, staysProperty: true));
    }
}
