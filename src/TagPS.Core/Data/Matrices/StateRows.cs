namespace TagPS.Data;

/// <summary>Checks what rows say of regions and of numbers of tags, and finds the outcomes that they allow.</summary>
internal static class StateRows
{
    /// <summary>The rows with each region spelt one way, whether it is of release or of recovery.</summary>
    public static IEnumerable<MatrixRow> WithOneSpelling(IEnumerable<MatrixRow> rows)
    {
        var regions = new HashSet<string>(LabelText.Equality);
        return rows.Select(Respelt);

        MatrixRow Respelt(MatrixRow row)
        {
            if (row.Key.Region is not { } written)
            {
                return row;
            }
            var released = Spelt(written, row, LabelText.ReleaseRegion);
            var labels = released == written ? row.Labels : row.Labels.With(LabelText.ReleaseRegion, released);
            var recovered = row.RecoveryRegion is null
                ? null
                : Spelt(row.RecoveryRegion, row, LabelText.RecoveryRegion);
            return row with { Labels = labels, RecoveryRegion = recovered };
        }

        string Spelt(string written, MatrixRow row, string column)
        {
            var region = LabelText.Tidy(written);
            if (regions.TryGetValue(region, out var first))
            {
                return first;
            }

            if (FaultIn(region) is { } fault)
            {
                throw new TagPSException("InvalidRegion", $"{row.Place}: {column} {fault}");
            }

            regions.Add(region);
            return regions.Count <= Limits.Regions
                ? region
                : throw Limits.Exceeded(
                    $"{row.Place}: with {Words.Quote(region)} there are more than {Limits.Regions} regions, "
                        + "which is the limit. Merge neighbours, as ConvertTo-RecoveryMatrix -MergeRegion does."
                );
        }
    }

    public static Outcome[] Outcomes(List<MatrixRow> rows)
    {
        var hasRegions = AllOrNone(rows, LabelText.RecoveryRegion, LabelText.ReleaseRegion, row => row.RecoveryRegion);
        var hasTags = AllOrNone(rows, LabelText.TagsAtRecovery, LabelText.TagsAtRelease, row => row.TagsAtRecovery);
        if (rows.Find(HasImpossibleTagCount) is { } stray)
        {
            throw new TagPSException(
                "InvalidTagCount",
                $"{stray.Place}: an animal has 1 tag or 2, at release and at recovery. Correct the number."
            );
        }

        if (rows.Find(row => !row.Outcome.IsPossibleFor(row.Key) && row.Counts.Any(count => count > 0)) is { } gained)
        {
            throw new TagPSException(
                "TooManyTags",
                $"{gained.Place}: animals of cohort {gained.Key} came back with two tags, but were given only one. "
                    + "Correct TagsAtRelease, or move the counts to the row with TagsAtRecovery 1."
            );
        }

        var regions = hasRegions
            ? rows.SelectMany(row => new[] { row.Key.Region!, row.RecoveryRegion! })
                .Distinct()
                .Order(LabelText.Order)
                .ToList()
            : null;
        var mostTags = rows.Max(row => row.Tagged > 0 || row.Counts.Any(count => count > 0) ? row.Key.Tags : 1);
        return Outcome.All(rows.Select(row => row.Fate), regions, hasTags ? mostTags : null);
    }

    private static string? FaultIn(string region) =>
        region switch
        {
            _ when LabelText.IsBlank(region) => "is blank. Fill it in.",
            _ when region.Contains('>') =>
                $"is {Words.Quote(region)}, and > is how a route is written. Rename the region.",
            { Length: > Limits.LevelLength } => $"is longer than {Limits.LevelLength} characters. Shorten it.",
            _ => BrokenCell.Fault(region),
        };

    private static bool HasImpossibleTagCount(MatrixRow row) =>
        row.Labels[LabelText.TagsAtRelease] is not (null or "1" or "2") || row.TagsAtRecovery is not (null or 1 or 2);

    /// <summary>
    /// Whether the rows have a column such as RecoveryRegion. If one has, all must, and they need the matching label
    /// of release too.
    /// </summary>
    private static bool AllOrNone(List<MatrixRow> rows, string column, string label, Func<MatrixRow, object?> value)
    {
        if (rows.Find(row => value(row) is not null) is not { } with)
        {
            return false;
        }

        if (rows.Find(row => value(row) is null) is { } without)
        {
            throw new TagPSException(
                "MissingColumn",
                $"{without.Place}: cohort {without.Key} has no {column}, but others do. Give every row one, or none."
            );
        }

        if (with.Labels[label] is null)
        {
            throw new TagPSException(
                "MissingColumn",
                $"{with.Place}: the counts have a {column}, but no {label}. Add that column."
            );
        }
        return true;
    }
}
