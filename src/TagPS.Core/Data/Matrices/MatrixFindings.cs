namespace TagPS.Data;

/// <summary>
/// Words what a matrix knows of its study beyond the counts. A matrix takes the plainest model for granted, and a fit
/// says what its own allows for.
/// </summary>
internal static class MatrixFindings
{
    /// <summary>Fewer lost tags than this, or a smaller share of the double tags, hardly move the rates.</summary>
    private const int FewestLostTags = 5;
    private const double TellingTagLoss = 0.05;

    public static IEnumerable<Finding> Of(RecoveryMatrix data)
    {
        Finding?[] findings =
        [
            LateReleases.Of(data, ReleaseAssumption.AtStart),
            ShortYear(data),
            PooledFates(data),
            UncountedLoss(data),
            SkippedReturns.Of(data),
            UnmatchedRegions.Of(data),
        ];
        return findings.OfType<Finding>();
    }

    /// <param name="rate">What the model calls the rate at which tags are caught.</param>
    public static Finding? ShortYear(RecoveryMatrix data, string rate = "recovery rate")
    {
        if (data.Origin.Facts.ShortYear is not { } last || last.Year != data.LastYear)
        {
            return null;
        }
        return new Finding(
            FindingKind.ShortYear,
            $"{last.Year}",
            $"The last year, {last.Year}, is cut short: its returns end on {last.LastDate}, "
                + $"and in other years {Words.Fixed(100 * last.MissingShare, 0)}% came later than that. "
                + $"So its {rate} is too low.",
            $"End the study with -ToYear {last.Year - 1}."
        );
    }

    public static Finding? PooledFates(RecoveryMatrix data, bool splitsMortality = false)
    {
        if (!data.Origin.Facts.PoolsReleased)
        {
            return null;
        }
        var ofFishing = splitsMortality ? ", and F includes catch and release" : "";
        return new Finding(
            FindingKind.PooledFates,
            data.Name,
            "Animals that were caught and let go are counted with those that were kept. "
                + $"So S is the survival of tags, which is lower than that of animals{ofFishing}.",
            "For the animals' own rates, keep the fates apart and use -Model Mixed."
        );
    }

    public static Finding? UncountedLoss(RecoveryMatrix data, bool allowsForTagLoss = false)
    {
        if (data.Origin.Facts.UncountedLoss is not (var lost, var kept) || (allowsForTagLoss && data.HasDoubleTags))
        {
            return null;
        }
        if (lost < Math.Max(FewestLostTags, TellingTagLoss * (lost + kept)))
        {
            return null;
        }
        var fault = allowsForTagLoss
            ? "takes each of them to have had one tag only. So it overstates their loss"
            : "takes no tag as lost. So lost tags count as deaths";
        return new Finding(
            FindingKind.UncountedTagLoss,
            data.Name,
            $"Of the study's {Words.Count(lost + kept)} double-tagged animals that came back, "
                + $"{Words.Count(lost)} had lost a tag, but the model {fault}.",
            "Count the records with -ByTagCount, and do not pool TagsAtRelease. The fit then estimates the loss."
        );
    }
}
