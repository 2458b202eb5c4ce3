using TagPS.Data;
using TagPS.Models;

namespace TagPS.Reports;

/// <summary>What a model assumes, in words.</summary>
internal static class Assumptions
{
    public const string OfAll =
        "Every model assumes that the tagged animals represent the population, that their fates are independent, "
        + "and that the year of each return is right.";

    public static string Of(ReportedModel reported)
    {
        var fit = reported.Fit;
        var uses = fit
            .Plan.Paths.Design.Uses.DistinctBy(use => use.Kind)
            .Where(use => use.Kind != RateKind.Movement || fit.Data.HasMovement);
        string?[] sentences =
        [
            Kind(fit.Model),
            .. uses.Select(use => Describe(use, fit.Model)),
            .. Movement(fit.Model, fit.Data),
            .. DoubleTags(fit.Data),
            .. Fishing(fit.Model, fit.Data),
            .. Losses(fit.Model, fit.Data),
            .. Reporting(fit.Model, fit.Data),
            reported.Sections.Assumed,
        ];
        return string.Join(' ', sentences.OfType<string>());
    }

    private static string Kind(TagModel model) =>
        model.Kind switch
        {
            ModelKind.Mixed => "Newly tagged animals mix with the rest at once.",
            ModelKind.NonMixed => "Newly tagged animals are caught at a rate of their own in the year of release, "
                + "and have mixed by the next.",
            ModelKind.PartialMixing => "Newly tagged animals are caught at a rate of their own for "
                + $"{Months(model.MixingTime!)} months, and have then mixed.",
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
            { IsRandom: true } => $"{name} {Words.List(AllTerms(rate))}.",
            { IsSum: true } => $"{name} {Sum(use)}",
            _ => $"{name} {Describe(rate.Terms[0])}.",
        };
    }

    private static IEnumerable<string> FixedTerms(Rate rate) =>
        rate.Terms.Where(term => term.Factors.Length > 0).Select(Describe);

    private static IEnumerable<string> AllTerms(Rate rate) =>
        FixedTerms(rate).Concat(rate.RandomTerms.Select(Describe));

    private static string Sum(RateUse use)
    {
        var terms = Words.List(FixedTerms(use.Rate)).Replace(" varies by", " by", StringComparison.Ordinal);
        var changed = use.Kind.Scale == RateScale.Probability ? "its odds" : "it";
        return $"{terms}. Each of these changes {changed} by the same factor, whatever the others are.";
    }

    private static string Describe(RateTerm term)
    {
        var factors = term.Factors.Where(factor => !factor.IsTrend).Select(Describe).ToList();
        if (term.Factors.FirstOrDefault(factor => factor.IsTrend) is not { } trend)
        {
            return $"varies by {Words.List(factors)}";
        }
        var forEach = factors.Count > 0 ? $" for each {Words.List(factors)}" : "";
        return $"follows a trend in {RateLabels.Axis(trend.Name)}{forEach}";
    }

    private static string Describe(RandomTerm term) =>
        $"varies at random by {Words.List(term.Levels.Factors.Select(Describe))} around a common mean";

    private static string Describe(RateFactor factor) =>
        factor.Groups is null
            ? RateLabels.Axis(factor.Name)
            : $"{RateLabels.Axis(factor.Name)} ({Words.List(factor.Groups.Select(Describe), most: 8)})";

    private static string Describe(RateGroup group)
    {
        var members = group.IsRest ? "the rest" : string.Join(" with ", group.Members.Select(member => member.Text));
        return group switch
        {
            { Known: { } known } => $"{members} taken as {Words.Number(known)}",
            { Outside: { } outside } => $"{members} measured as {outside}",
            _ => members,
        };
    }

    private static IEnumerable<string> Movement(TagModel model, RecoveryMatrix data)
    {
        if (data.HasMovement)
        {
            var memory =
                model.Homing == true ? "as if from the region in which they were tagged" : "whatever their past";
            yield return $"Animals move at the start of each period, {memory}.";
        }
        else if (data.Regions.Count > 1)
        {
            yield return "Animals stay in the region in which they were tagged.";
        }
        if (model.Route is { } routes)
        {
            var moves = routes.Select(route => route.Replace("<>", " to and from ").Replace(">", " to "));
            yield return $"The only moves are {Words.List(moves)}.";
        }
    }

    private static IEnumerable<string> DoubleTags(RecoveryMatrix data) =>
        data.HasDoubleTags
            ? ["An animal's two tags are lost independently, and it is reported as readily with one as with both."]
            : [];

    private static IEnumerable<string> Fishing(TagModel model, RecoveryMatrix data)
    {
        if (model.Effort is not null)
        {
            yield return "Fishing mortality is proportional to effort.";
        }
        if (!model.Family.FollowsTimeWithinYear)
        {
            yield break;
        }

        var effortSetsSeason = model.Effort?.Any(row => row.Period is not null) == true;
        if (!effortSetsSeason)
        {
            yield return Season(model.Season);
        }
        if (data.HasReleaseTimes)
        {
            yield return "Each release starts at its own time of year.";
        }
        else if (model.ReleaseTime is { } times)
        {
            yield return $"Animals are tagged {Months(times)} months into the year.";
        }
    }

    private static IEnumerable<string> Losses(TagModel model, RecoveryMatrix data)
    {
        if (model.TagRetention is { } kept)
        {
            var isOfTagsAlone = data.HasDoubleTags || model.TaggingSurvival is not null;
            var what = isOfTagsAlone ? "tags that stay on at first" : "animals that survive tagging with their tag";
            yield return $"The share of {what} is taken as {Range(kept)}.";
        }
        if (model.SheddingRate > 0)
        {
            yield return $"Tags are shed at a rate of {Words.Number(model.SheddingRate.Value)} a year.";
        }
        if (!model.AllowsForTagLoss)
        {
            yield return "No tags are lost.";
        }
        if (data.Fates.Contains(Fate.Released))
        {
            yield return Hooking(model.HookingMortality ?? 0);
        }
    }

    private static string Hooking(double mortality) =>
        mortality > 0
            ? $"Of the animals that are caught and let go, {Words.Number(Math.Round(100 * mortality, 1))}% die of it."
            : "Animals that are caught and let go survive it.";

    private static IEnumerable<string> Reporting(TagModel model, RecoveryMatrix data)
    {
        if (model.PlantedTags is not null)
        {
            yield return "Planted tags measure the reporting rate.";
        }
        if (data.HasHighReward)
        {
            yield return "High-reward tags are all reported.";
        }
        if (model.SurveyedFraction is not null)
        {
            yield return "A survey of the harvest measures the reporting rate.";
        }
    }

    private static string Season(TagSeason? season) =>
        season switch
        {
            _ when season is null || season == TagSeason.Continuous => "Fishing goes on evenly through the year.",
            _ when season == TagSeason.StartOfYear => "All fishing is at the start of the year.",
            _ when season == TagSeason.MidYear => "All fishing is in the middle of the year.",
            _ when season == TagSeason.EndOfYear => "All fishing is at the end of the year.",
            { Patterns: [[0, > 0]] } when season.Lengths[0] == season.Lengths[1] =>
                "All fishing is in the second half of the year.",
            _ => "Fishing is spread over the year in a pattern that was given.",
        };

    private static string Months(IEnumerable<double> years) => Range(years.Select(time => Math.Round(12 * time, 1)));

    private static string Range(IEnumerable<double> values) =>
        values.Min() == values.Max()
            ? Words.Number(values.Min())
            : $"{Words.Number(values.Min())} to {Words.Number(values.Max())}";
}
