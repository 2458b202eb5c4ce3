using TagPS.Estimation;

namespace TagPS.Inference;

/// <summary>Finds what averaged rows cannot be trusted for: the faults of their fits, and of averaging.</summary>
internal static class AverageFindings
{
    /// <summary>Gives each row the findings that touch it, and warns once of each.</summary>
    public static IReadOnlyList<AveragedEstimate> AddTo(
        List<Blend> blends,
        IReadOnlyList<ComparisonRow> models,
        Work work
    )
    {
        var ofAveraging = blends.SelectMany(blend => blend.Row.Findings).Distinct().ToList();
        var partial = blends.FindAll(blend => blend.Row.Weight < 1 - ModelAveraging.NegligibleWeight);
        if (partial.Count > 0)
        {
            var finding = Partial(Words.List(partial.Select(blend => blend.Row.Name), most: 6));
            partial.ForEach(blend => Add(blend, [finding]));
            ofAveraging.Add(finding);
        }

        var ofFits = Inherit(blends, models, work);
        foreach (var finding in ofAveraging.Concat(Bounds(models)).Concat(ofFits))
        {
            work.Warn(finding);
        }
        return blends.Select(blend => blend.Row).ToReadOnly();
    }

    private static void Add(Blend blend, IEnumerable<Finding> findings) =>
        blend.Row = blend.Row with { Findings = [.. blend.Row.Findings.Union(findings)] };

    /// <summary>Hands each fit's findings to the rows in which it has weight.</summary>
    /// <returns>Those to warn of, each led by the names of the models that drew it.</returns>
    private static List<Finding> Inherit(List<Blend> blends, IReadOnlyList<ComparisonRow> models, Work work)
    {
        var withoutProfiles = new IntervalOptions { Method = IntervalMethod.Wald };
        var drawn = new List<(string Model, Finding Finding)>();
        foreach (var m in Enumerable.Range(0, models.Count).Where(m => models[m].Fit.Findings.Count > 0))
        {
            var model = models[m];
            foreach (var (blend, row) in Blend.RowsOf(model.Fit, m, blends, withoutProfiles, work))
            {
                Add(blend, row.Findings);
                if (blend.Row.Estimate is not null)
                {
                    drawn.AddRange(row.Findings.Select(finding => (model.Name, finding)));
                }
            }
        }

        // Bounds have a warning of their own, which says what they do to an average.
        var warnings = drawn
            .Distinct()
            .Where(each => each.Finding is { IsWarning: true, Kind: not FindingKind.AtBound });
        return [.. warnings.GroupBy(each => each.Finding, each => each.Model).Select(UnderNames)];

        static Finding UnderNames(IGrouping<Finding, string> names) =>
            names.Key with
            {
                Text = $"{Words.List(names, most: 4)}: {names.Key.Text}",
            };
    }

    private static Finding Partial(string names) =>
        new(
            FindingKind.PartialAverage,
            names,
            $"Not every model can estimate {names}. Each is averaged over those that can, "
                + "and gets no number where the better-supported models cannot estimate it, "
                + "or one finds no finite value: see Weight."
        );

    private static IEnumerable<Finding> Bounds(IEnumerable<ComparisonRow> models)
    {
        var bounded = models
            .Where(model => model.Weight > ModelAveraging.NegligibleWeight)
            .Where(model => model.Fit.Rows.Any(rate => rate.Status == EstimateStatus.AtBound))
            .Select(model => model.Name)
            .ToList();
        if (bounded.Count > 0)
        {
            var names = Words.List(bounded);
            yield return new Finding(
                FindingKind.AtBound,
                names,
                $"Estimates lie at a bound in {names}. "
                    + "They have no error of their own, so the unconditional errors are too small.",
                "Go by the intervals."
            );
        }
    }
}
