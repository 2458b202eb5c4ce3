using TagPS.Models;

namespace TagPS.Estimation;

/// <summary>What a model cannot be trusted for whatever the counts are, and so in a planned study too.</summary>
internal static class DesignFindings
{
    /// <summary>More sets of confounded rates than this are told of as one.</summary>
    private const int MostGroups = 4;

    private const string FromReturnsAlone =
        "is estimated from the returns alone, which say little about it. It is weakly identified and unstable";

    public static IEnumerable<Caution> Of(Plan plan) =>
        [.. Confounding(plan, "so no number is given"), .. Unaided(plan, hasPrior: _ => false), .. OfModel(plan)];

    public static IEnumerable<Caution> OfModel(Plan plan) => plan.Paths.Findings.Select(Caution.Of);

    /// <summary>
    /// Returns show only the product of F and the chances that a tag lasts and is reported. Those chances need
    /// something else to go by.
    /// </summary>
    /// <param name="hasPrior">Whether a prior tells something of a rate.</param>
    public static IEnumerable<Caution> Unaided(Plan plan, Func<RateKind, bool> hasPrior)
    {
        // A known M splits the total mortality, and that settles the product as well as any outside data could.
        var knowsNaturalMortality = plan.Model.NaturalMortality is { IsKnown: true } or { Outside: not null };
        if (knowsNaturalMortality || hasPrior(RateKind.NaturalMortality))
        {
            return [];
        }
        return UnaidedLosses(plan, hasPrior).Concat(UnaidedReporting(plan, hasPrior)).Select(Caution.Of);
    }

    /// <param name="consequence">What that means for the estimates.</param>
    public static IEnumerable<Caution> Confounding(Plan plan, string consequence)
    {
        var groups = plan.Structure.Groups;
        if (groups.Length > MostGroups)
        {
            groups =
            [
                [.. groups.SelectMany(members => members)],
            ];
        }

        var cures = new Cures(plan);
        foreach (var group in groups)
        {
            var members = plan.Quantities.Where(quantity => group.Contains(quantity.ParameterIndex)).ToList();
            var fault = CannotBeSeparated(members);
            var subject = Words.List(members.Select(member => member.Name), most: 8);
            var finding = new Finding(FindingKind.Confounded, subject, fault, $"{cures.For(members)}.")
            {
                IsOneSentence = true,
                PlainText = $"{fault}, {consequence}.",
            };
            yield return Caution.Through(finding, group).Where(row => row.IsConfoundedByDesign);
        }
    }

    private static string CannotBeSeparated(List<Quantity> members)
    {
        var verb = members.Count == 1 ? "estimated" : "separated";
        var year = $"[{members[0].Year}]";
        if (members.TrueForAll(member => member.Name.EndsWith(year, StringComparison.Ordinal)))
        {
            var symbols = members.Select(member => member.Name[..member.Name.IndexOf('[')]);
            return $"{Words.List(symbols, most: 8)} cannot be {verb} in {members[0].Year}";
        }
        return $"{Words.List(members.Select(member => member.Name), most: 8)} cannot be {verb}";
    }

    private static IEnumerable<Finding> UnaidedLosses(Plan plan, Func<RateKind, bool> hasPrior)
    {
        bool IsUnaided(RateKind loss) =>
            plan.Model.Family.SplitsMortality && !hasPrior(loss) && IsWhollyEstimated(plan, loss);
        Finding Weak(RateKind loss, string source) =>
            new(
                FindingKind.WeakTagLoss,
                loss.Word,
                $"-{loss.Word} {FromReturnsAlone}, and F and M rest on it.",
                $"Give a known value or an outside estimate, such as '0.9 +- 0.03', {source}."
            );

        if (IsUnaided(RateKind.TaggingSurvival))
        {
            yield return Weak(RateKind.TaggingSurvival, "from a holding study");
        }
        if (!plan.Paths.Data.ShowsTagLoss && IsUnaided(RateKind.TagRetention))
        {
            yield return Weak(RateKind.TagRetention, "or use double tags");
        }
    }

    private static IEnumerable<Finding> UnaidedReporting(Plan plan, Func<RateKind, bool> hasPrior)
    {
        if (plan.HasReportingData() || hasPrior(RateKind.ReportingRate))
        {
            yield break;
        }
        if (IsEstimated(plan, RateKind.ReportingRate))
        {
            yield return new Finding(
                FindingKind.WeakReportingRate,
                RateKind.ReportingRate.Word,
                $"The reporting rate {FromReturnsAlone}, and F and M rest on it.",
                "Give a known -ReportingRate or an outside estimate of it, "
                    + "or add planted tags, high-reward tags or a survey."
            );
        }
        else if (IsWhollyEstimated(plan, RateKind.ReleasedReportingRate) && !hasPrior(RateKind.ReleasedReportingRate))
        {
            yield return new Finding(
                FindingKind.WeakReportingRate,
                RateKind.ReleasedReportingRate.Word,
                $"The reporting rate of animals that are let go {FromReturnsAlone}, and M rests on it.",
                "Give a known -ReleasedReportingRate or an outside estimate of it, "
                    + "or leave it out to make it the same as -ReportingRate."
            );
        }
    }

    private static bool IsEstimated(Plan plan, RateKind kind)
    {
        bool IsFixedEffect(Quantity row) => row.FreeIndex >= 0 && !plan.Parameters[row.FreeIndex].IsRandom;
        return plan
            .Quantities.Where((row, q) => row.Kind == kind && IsFixedEffect(row) && !plan.Structure.Confounded[q])
            .Any();
    }

    /// <summary>With one level known, the others are measured against it.</summary>
    private static bool IsWhollyEstimated(Plan plan, RateKind kind) =>
        IsEstimated(plan, kind)
        && !Array.Exists(plan.Quantities, quantity => quantity.Kind == kind && quantity.Formula.IsKnown)
        && !Array.Exists(plan.Parameters, parameter => parameter.Kind == kind && parameter.Outside is not null);
}
