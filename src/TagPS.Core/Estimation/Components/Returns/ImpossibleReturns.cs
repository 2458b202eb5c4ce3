using TagPS.Data;

namespace TagPS.Estimation;

/// <summary>Says why a model allows no returns in a cell that has some.</summary>
internal static class ImpossibleReturns
{
    public static TagPSException? Find(TagReturns returns, double[] counts, bool[] isPossible)
    {
        for (var r = 0; r < returns.Releases.Length; r++)
        {
            for (var cell = returns.CellStart[r]; cell < returns.CellStart[r + 1]; cell++)
            {
                if (counts[cell] > 0 && !isPossible[cell])
                {
                    var cohort = returns.Data.Releases[r];
                    var place = cohort.Places?[(cell - returns.CellStart[r]) % returns.Outcomes] ?? returns.Data.Name;
                    return new TagPSException(
                        "ModelDoesNotSuitData",
                        $"{place}: cohort {cohort} {Fault(returns, r, cell, isPossible)}"
                    );
                }
            }
        }
        return null;
    }

    private static string Fault(TagReturns returns, int release, int cell, bool[] isPossible)
    {
        var data = returns.Data;
        var model = returns.Paths.Model;
        var (year, part, outcome) = returns.Locate(release, cell);
        var when = data.PeriodName(year, part);
        var periodStart = cell - Array.IndexOf(data.Outcomes, outcome);
        bool IsPossible(Outcome other) => isPossible[periodStart + Array.IndexOf(data.Outcomes, other)];

        if (outcome.Tags == 1 && data.Releases[release].TagsAtRelease == 2 && IsPossible(outcome with { Tags = 2 }))
        {
            return $"has returns with one tag in {when}, when {model.Name} lets no tag have been lost. "
                + "Give -TagRetention Constant -SheddingRate Constant.";
        }
        if (outcome.Region is { } region && data.Regions.Any(other => IsPossible(outcome with { Region = other })))
        {
            var cure = model.Route is null ? "Give the move a chance in -Movement" : "Add the move to -Route";
            return $"has recoveries in {region} in {when}, but in {model.Name} no route reaches it by then, "
                + $"or nothing is caught there. {cure}, or check -Effort. "
                + "To take no account of where tags came back, give -IgnoreMovement.";
        }
        return $"has recoveries in {when}, when {model.Name} allows none. "
            + "Check -Season, -Effort, -ReleaseTime and any rate given as 0.";
    }
}
