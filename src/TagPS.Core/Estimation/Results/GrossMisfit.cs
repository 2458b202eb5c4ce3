using TagPS.Data;
using TagPS.Models;

namespace TagPS.Estimation;

/// <summary>
/// Finds a model that is so far from the counts that its estimates mean little. Milder misfit is left to the test of
/// fit, which on sparse data takes too long to run unasked.
/// </summary>
internal static class GrossMisfit
{
    /// <summary>
    /// Animals that go about together seldom raise chi-square to this many times its degrees of freedom.
    /// </summary>
    private const double TellingRatio = 4;

    /// <summary>The least ratio that is warned of in a model whose rates were restricted on purpose.</summary>
    private const double RatioIfRestricted = 8;

    private const double TellingPValue = 1e-5;

    public static IEnumerable<Caution> Of(FittedModel fit)
    {
        var residuals = fit.Residuals();
        var degrees = residuals.FreeCells - fit.FreedomFromCounts;
        var ratio = degrees > 0 ? SignificantRatio(residuals.Pooled(), fit.FreedomFromCounts) : 0;
        if (ratio <= TellingRatio)
        {
            yield break;
        }
        var figures = $"chi-square is {Words.Fixed(residuals.ChiSquare, 0)} on {degrees} df";
        var finding = new Finding(
            FindingKind.GrossMisfit,
            fit.Name,
            $"The model is far from fitting these counts: {figures}. "
                + "Its estimates may be far off, and their errors too small.",
            Cure(fit)
        )
        {
            IsWarning = !IsRestricted(fit.Model) || ratio > ToleratedIfRestricted(fit.Data),
            PlainText = $"The model is far from fitting the counts ({figures}), so its estimates may be far off.",
        };
        yield return Caution.Of(finding);
    }

    /// <summary>Simple models are fitted on purpose to be compared, and most of them are expected to lose.</summary>
    private static bool IsRestricted(TagModel model) =>
        model.Effort is not null || (model.FishingMortality ?? model.RecoveryRate ?? model.Survival) is not null;

    /// <summary>The more returns there are, the more a simple model's small faults add to chi-square.</summary>
    private static double ToleratedIfRestricted(RecoveryMatrix data) =>
        Math.Max(RatioIfRestricted, Math.Sqrt(data.TotalRecovered) / 10);

    /// <summary>The statistic over its degrees of freedom; 0 if chance could explain it.</summary>
    private static double SignificantRatio(Residuals pooled, int parameters)
    {
        // One stray return can throw Pearson's statistic, and many empty cells the deviance, but not both.
        var statistic = Math.Min(pooled.ChiSquare, pooled.Deviance);

        // Parameters are fitted to the cells before pooling, so in sparse data they take less than one degree each.
        var degrees = Math.Max(pooled.FreeCells - parameters, (pooled.FreeCells + 1) / 2);
        return FitStatistics.PValue(statistic, degrees) < TellingPValue ? statistic / degrees : 0;
    }

    private static string Cure(FittedModel fit)
    {
        const string Test = "Test-TagModelFit shows where it fails.";
        var ignored = Ignored(fit).ToList();
        return ignored.Count == 0 ? Test : $"It ignores {Words.List(ignored)}. {Test}";
    }

    /// <summary>What the data have and the model does not tell apart, each with the setting that would.</summary>
    private static IEnumerable<string> Ignored(FittedModel fit)
    {
        var data = fit.Data;
        var family = fit.Model.Family;
        var rates = Array.FindAll(fit.Plan.Quantities, rate => !rate.IsDerived || rate.IsLinked);
        if (data.Ages.Count > 0 && !rates.Any(rate => rate.Age is not null))
        {
            var setting = family.SplitsMortality ? "-FullyRecruitedAge" : "-Survival Age";
            yield return $"the ages (try {setting})";
        }
        foreach (var label in data.Labels.Where(label => IsIgnored(label, data, rates)))
        {
            yield return $"{label} (name it in a rate's formula)";
        }
        if (fit.Model.Effort is null && data.Years > 1 && !rates.Any(rate => rate.Year is not null))
        {
            yield return "changes from year to year (put Year in a rate's formula)";
        }
        if (!fit.Model.TreatsNewTagsApart)
        {
            yield return $"any failure of new tags to mix (try {family.NewTagsApart})";
        }
    }

    private static bool IsIgnored(string label, RecoveryMatrix data, Quantity[] rates) =>
        data.GroupLabels.DistinctBy(group => group[label]).Count() > 1
        && label != LabelText.TagsAtRelease
        && label != LabelText.ReleaseTime
        && !rates.Any(rate => rate.Address.Group[label] is not null);
}
