namespace TagPS.Estimation;

/// <summary>The residuals of the tag returns, as users see them.</summary>
internal static class ResidualRows
{
    public static IReadOnlyList<TagResidual> Of(FittedModel fit, bool includeNeverSeen)
    {
        var returns = fit.Plan.Returns;
        var rows = new List<TagResidual>();
        for (var r = 0; r < returns.Releases.Length; r++)
        {
            var cohort = fit.Data.Releases[r];
            double expectedUnseen = cohort.Tagged;
            for (var cell = returns.CellStart[r]; cell < returns.CellStart[r + 1]; cell++)
            {
                expectedUnseen -= cohort.Tagged * fit.Predicted[cell];
                if (fit.Plan.Structure.IsPossible[cell])
                {
                    rows.Add(OfCell(fit, r, cell));
                }
            }
            if (includeNeverSeen)
            {
                var unseen = cohort.Tagged - cohort.Counts.Sum();
                rows.Add(new TagResidual(fit.Name, cohort, TagResidual.NeverSeen, unseen, Math.Max(expectedUnseen, 0)));
            }
        }
        return rows.ToReadOnly();
    }

    private static TagResidual OfCell(FittedModel fit, int release, int cell)
    {
        var cohort = fit.Data.Releases[release];
        var (year, part, outcome) = fit.Plan.Returns.Locate(release, cell);
        var expected = cohort.Tagged * fit.Predicted[cell];
        return new TagResidual(fit.Name, cohort, outcome.Fate.ToString(), fit.Observed[cell], expected)
        {
            RecoveryYear = year,
            RecoveryRegion = outcome.Region,
            TagsAtRecovery = outcome.Tags,
            Part = fit.Data.PartsPerYear == 1 ? null : part,
        };
    }
}
