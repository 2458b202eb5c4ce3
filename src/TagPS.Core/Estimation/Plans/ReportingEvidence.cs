using TagPS.Data;
using TagPS.Models;

namespace TagPS.Estimation;

/// <summary>
/// Returns alone hardly tell the reporting rate from F. This finds whether a study has more to go by.
/// </summary>
internal static class ReportingEvidence
{
    public static bool HasReportingData(this Plan plan) =>
        plan.Model.ReportingRate?.OutsideEstimates.Any() == true
        || plan.Model.PlantedTags is not null
        || plan.Paths.Data.HasHighReward
        || plan.Paths.Data.Fates.Contains(Fate.Solicited)
        || HasGroupWithKnownReporting(plan.Paths);

    private static bool HasGroupWithKnownReporting(CohortPaths paths)
    {
        if (paths.Model.ReportingRate is not { IsKnown: false } rate)
        {
            return false;
        }
        var partlyKnown = rate.Factors.Where(factor => factor.Groups?.Any(group => group.Known is not null) == true);
        var labels = partlyKnown.Select(factor => LabelText.Find(paths.Data.Labels, factor.Name)).OfType<string>();

        // Such a group anchors the others only if it meets the same fishing as they do.
        return labels.Any(label =>
            !paths.ResolutionOf(RateKind.FishingMortality).Has(label)
            && !paths.ResolutionOf(RateKind.Catchability).Has(label)
        );
    }
}
