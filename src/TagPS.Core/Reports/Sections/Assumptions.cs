using TagPS.Data;
using TagPS.Estimation;
using TagPS.Models;

namespace TagPS.Reports;

/// <summary>What a model assumes, in words.</summary>
internal static class Assumptions
{
    public const string OfAll =
        "Every model assumes that the tagged animals represent the population, that their fates are independent, "
        + "and that the year of each return is right.";

    public static string Of(FittedModel fit)
    {
        var uses = fit
            .Plan.Paths.Design.Uses.DistinctBy(use => use.Kind)
            .Where(use => use.Kind != RateKind.Movement || fit.Data.HasMovement);
        return string.Join(
            ' ',
            uses.Select(use => Describe(use, fit.Model))
                .Prepend(Family(fit.Model))
                .Concat(Others(fit.Model, fit.Data).Append(BayesSections.GivenPriors(fit)).OfType<string>())
        );
    }

    private static string Family(TagModel model) =>
        model.Kind switch
        {
            ModelKind.Mixed => "Newly tagged animals mix with the rest at once.",
            ModelKind.NonMixed => "Newly tagged animals are caught at a rate of their own in the year of release, "
                + "and have mixed by the next.",
            ModelKind.PartialMixing => "Newly tagged animals are caught at a rate of their own for "
                + $"{Range(model.MixingTime!.Select(time => Math.Round(12 * time, 1)))} months, "
                + "and have then mixed.",
            ModelKind.Brownie0 => "Survival is not divided by cause. New tags come back at their own rate for a year.",
            ModelKind.Brownie0Prime =>
                "Survival is not divided by cause. New tags come back at their own rate for part of a year.",
            ModelKind.Seber => "Survival is not divided by cause. Any animal that dies may be found and reported.",
            _ => "Survival is not divided by cause. New tags come back at the same rate as old ones.",
        };

    private static string Describe(RateUse use, TagModel model)
    {
        var name = RateLabels.Name(use.Kind.Word);
        var rate = use.Rate;
        if (use.Kind == RateKind.Selectivity && model.FullyRecruitedAge is { } age)
        {
            return $"Animals meet the full fishing mortality from age {age}, and younger ones only part of it.";
        }
        return rate switch
        {
            { Values: { } values } => $"{name} is taken as {Range(values)}.",
            { Outside: { } outside } => $"{name} was measured elsewhere as {Words.Number(outside.Value)}, "
                + $"with a standard error of {Words.Number(outside.Error)}.",
            _ when !rate.Factors.Any() => $"{name} is constant.",
            { IsRandom: true } => $"{name} "
                + $"{Words.List([.. rate.Terms.Where(term => term.Factors.Length > 0).Select(Describe), .. rate.RandomTerms.Select(Describe)])}.",
            { IsSum: true } => $"{name} "
                + $"{Words.List(rate.Terms.Where(term => term.Factors.Length > 0).Select(Describe)).Replace(" varies by", " by", StringComparison.Ordinal)}. "
                + $"Each of these changes {(use.Kind.Scale == RateScale.Probability ? "its odds" : "it")} by the "
                + "same factor, whatever the others are.",
            _ => $"{name} {Describe(rate.Terms[0])}.",
        };
    }

    private static string Describe(RateTerm term)
    {
        var factors = term.Factors.Where(factor => !factor.IsTrend).Select(Describe).ToList();
        return term.Factors.FirstOrDefault(factor => factor.IsTrend) is { } trend
            ? "follows a trend in "
                + $"{RateLabels.Axis(trend.Name)}{(factors.Count > 0 ? $" for each {Words.List(factors)}" : "")}"
            : $"varies by {Words.List(factors)}";
    }

    private static string Describe(RandomTerm term) =>
        $"varies at random by {Words.List(term.Levels.Factors.Select(Describe))} around a common mean";

    private static string Describe(RateFactor factor) =>
        factor.Groups is null
            ? RateLabels.Axis(factor.Name)
            : $"{RateLabels.Axis(factor.Name)} ({Words.List(factor.Groups.Select(Describe), most: 8)})";

    private static string Describe(RateGroup group) =>
        (group.IsRest ? "the rest" : string.Join(" with ", group.Members.Select(member => member.Text)))
        + (
            group.Known is { } known ? $" taken as {Words.Number(known)}"
            : group.Outside is { } outside ? $" measured as {outside}"
            : ""
        );

    private static string?[] Others(TagModel model, RecoveryMatrix data) =>
        [
            data.HasMovement
                ? "Animals move at the start of each period, "
                    + $"{(model.Homing == true ? "as if from the region in which they were tagged" : "whatever their past")}."
            : data.Regions.Count > 1 ? "Animals stay in the region in which they were tagged."
            : null,
            model.Route is { } routes
                ? "The only moves are "
                    + $"{Words.List(routes.Select(route => route.Replace("<>", " to and from ").Replace(">", " to ")))}."
                : null,
            data.HasDoubleTags
                ? "An animal's two tags are lost independently, and it is reported as readily with one as with both."
                : null,
            model.Effort is null ? null : "Fishing mortality is proportional to effort.",
            !model.IsInstantaneous || model.Effort?.Any(row => row.Period is not null) == true
                ? null
                : Season(model.Season),
            !model.IsInstantaneous ? null
            : data.HasReleaseTimes ? "Each release starts at its own time of year."
            : model.ReleaseTime is { } times
                ? $"Animals are tagged {Range(times.Select(time => Math.Round(12 * time, 1)))} months into the year."
            : null,
            model.TagRetention is { } kept
                ? "The share of "
                    + $"{(data.HasDoubleTags || model.TaggingSurvival is not null ? "tags that stay on at first" : "animals that survive tagging with their tag")} "
                    + $"is taken as {Range(kept)}."
                : null,
            model.SheddingRate > 0
                ? $"Tags are shed at a rate of {Words.Number(model.SheddingRate.Value)} a year."
                : null,
            model.AllowsForTagLoss ? null : "No tags are lost.",
            !data.Fates.Contains(Fate.Released) ? null
            : model.HookingMortality > 0
                ? "Of the animals that are caught and let go, "
                    + $"{Words.Number(Math.Round(100 * model.HookingMortality.Value, 1))}% die of it."
            : "Animals that are caught and let go survive it.",
            model.PlantedTags is null ? null : "Planted tags measure the reporting rate.",
            data.HasHighReward ? "High-reward tags are all reported." : null,
            model.SurveyedFraction is null ? null : "A survey of the harvest measures the reporting rate.",
        ];

    private static string Season(TagSeason? season) =>
        season is null || season == TagSeason.Continuous ? "Fishing goes on evenly through the year."
        : season == TagSeason.StartOfYear ? "All fishing is at the start of the year."
        : season == TagSeason.MidYear ? "All fishing is in the middle of the year."
        : season == TagSeason.EndOfYear ? "All fishing is at the end of the year."
        : season.Patterns is [[0, > 0]] && season.Lengths[0] == season.Lengths[1]
            ? "All fishing is in the second half of the year."
        : "Fishing is spread over the year in a pattern that was given.";

    private static string Range(IEnumerable<double> values) =>
        values.Min() == values.Max()
            ? Words.Number(values.Min())
            : $"{Words.Number(values.Min())} to {Words.Number(values.Max())}";
}
