namespace TagPS.Models;

// Every setting, with the models that can use it and the way to read and copy it.
internal static partial class ModelSettings
{
    private static readonly ModelKind[] Every = Enum.GetValues<ModelKind>();
    private static readonly ModelKind[] Instantaneous = Family.Instantaneous.Kinds;
    private static readonly ModelKind[] Brownie = [.. Family.Finite.Kinds.Where(kind => kind != ModelKind.Seber)];

    public static readonly RateSetting[] Rates =
    [
        new(
            RateKind.FishingMortality,
            Instantaneous,
            m => m.FishingMortality,
            (m, rate) => m with { FishingMortality = rate }
        ),
        new(
            RateKind.UnmixedFishingMortality,
            [ModelKind.NonMixed, ModelKind.PartialMixing],
            m => m.UnmixedFishingMortality,
            (m, rate) => m with { UnmixedFishingMortality = rate }
        ),
        new(
            RateKind.CatchReleaseRate,
            Instantaneous,
            m => m.CatchReleaseRate,
            (m, rate) => m with { CatchReleaseRate = rate }
        ),
        new(
            RateKind.UnmixedCatchReleaseRate,
            [ModelKind.NonMixed, ModelKind.PartialMixing],
            m => m.UnmixedCatchReleaseRate,
            (m, rate) => m with { UnmixedCatchReleaseRate = rate }
        ),
        new(
            RateKind.NaturalMortality,
            Instantaneous,
            m => m.NaturalMortality,
            (m, rate) => m with { NaturalMortality = rate }
        ),
        new(RateKind.Catchability, Instantaneous, m => m.Catchability, (m, rate) => m with { Catchability = rate }),
        new(
            RateKind.ReportingRate,
            [.. Instantaneous, ModelKind.Seber],
            m => m.ReportingRate,
            (m, rate) => m with { ReportingRate = rate }
        ),
        new(
            RateKind.ReleasedReportingRate,
            Instantaneous,
            m => m.ReleasedReportingRate,
            (m, rate) => m with { ReleasedReportingRate = rate }
        ),
        new(RateKind.Selectivity, Instantaneous, m => m.Selectivity, (m, rate) => m with { Selectivity = rate }),
        new(RateKind.Survival, Family.Finite.Kinds, m => m.Survival, (m, rate) => m with { Survival = rate }),
        new(RateKind.RecoveryRate, Brownie, m => m.RecoveryRate, (m, rate) => m with { RecoveryRate = rate }),
        new(
            RateKind.NewTagRecoveryRate,
            [ModelKind.Brownie0, ModelKind.Brownie0Prime],
            m => m.NewTagRecoveryRate,
            (m, rate) => m with { NewTagRecoveryRate = rate }
        ),
        new(
            RateKind.TagRetention,
            Every,
            m => m.TagRetentionFormula,
            (m, rate) => m with { TagRetentionFormula = rate }
        ),
        new(
            RateKind.SheddingRate,
            Every,
            m => m.SheddingRateFormula,
            (m, rate) => m with { SheddingRateFormula = rate }
        ),
        new(RateKind.TaggingSurvival, Every, m => m.TaggingSurvival, (m, rate) => m with { TaggingSurvival = rate }),
        new(RateKind.Movement, Every, m => m.Movement, (m, rate) => m with { Movement = rate }),
    ];

    private static readonly Setting[] All =
    [
        .. Rates.Select(AsSetting),
        new(
            "FullyRecruitedAge",
            Instantaneous,
            m => m.FullyRecruitedAge,
            (m, from) => m with { FullyRecruitedAge = from.FullyRecruitedAge }
        ),
        new("Season", Instantaneous, m => m.Season, (m, from) => m with { Season = from.Season }),
        new(
            "MixingTime",
            [ModelKind.PartialMixing, ModelKind.Brownie0Prime],
            m => m.MixingTime,
            (m, from) => m with { MixingTime = from.MixingTime }
        ),
        new("ReleaseTime", Instantaneous, m => m.ReleaseTime, (m, from) => m with { ReleaseTime = from.ReleaseTime })
        {
            StaysForWarning = true,
        },
        new("Effort", Instantaneous, m => m.Effort, (m, from) => m with { Effort = from.Effort }),
        new(
            "RelativeCatchability",
            Instantaneous,
            m => m.RelativeCatchability,
            (m, from) => m with { RelativeCatchability = from.RelativeCatchability }
        ),
        new("TagRetention", Every, m => m.TagRetention, (m, from) => m with { TagRetention = from.TagRetention }),
        new("SheddingRate", Every, m => m.SheddingRate, (m, from) => m with { SheddingRate = from.SheddingRate }),
        new("Homing", Every, m => m.Homing == true ? "" : null, (m, from) => m with { Homing = from.Homing }),
        new("Route", Every, m => m.Route, (m, from) => m with { Route = from.Route }),
        new(
            "IgnoreMovement",
            Every,
            m => m.IgnoreMovement == true ? "" : null,
            (m, from) => m with { IgnoreMovement = from.IgnoreMovement }
        ),
        new(
            "HookingMortality",
            Instantaneous,
            m => m.HookingMortality,
            (m, from) => m with { HookingMortality = from.HookingMortality }
        ),
        new("PlantedTags", Instantaneous, m => m.PlantedTags, (m, from) => m with { PlantedTags = from.PlantedTags }),
        new(
            "PlantedReturned",
            Instantaneous,
            m => m.PlantedReturned,
            (m, from) => m with { PlantedReturned = from.PlantedReturned }
        ),
        new(
            "SurveyedFraction",
            Instantaneous,
            m => m.SurveyedFraction,
            (m, from) => m with { SurveyedFraction = from.SurveyedFraction }
        ),
        new("Covariate", Every, m => m.Covariate, (m, from) => m with { Covariate = from.Covariate }),
        new("ByYear", Every, m => m.ByYear ? "" : null, (m, from) => m with { ByYear = from.ByYear }),
        new("Bound", Every, m => m.Bound, (m, from) => m with { Bound = from.Bound }),
        new("Start", Every, m => m.Start, (m, from) => m with { Start = from.Start }),
        new("MaxIterations", Every, m => m.MaxIterations, (m, from) => m with { MaxIterations = from.MaxIterations }),
    ];

    private static Setting AsSetting(RateSetting rate) =>
        new(rate.Kind.Word, rate.Models, rate.Get, (m, from) => rate.Set(m, rate.Get(from)));

    internal sealed record RateSetting(
        RateKind Kind,
        ModelKind[] Models,
        Func<TagModel, Rate?> Get,
        Func<TagModel, Rate?, TagModel> Set
    );

    private sealed record Setting(
        string Name,
        ModelKind[] Models,
        Func<TagModel, object?> Get,
        Func<TagModel, TagModel, TagModel> Copy
    )
    {
        /// <summary>
        /// Whether it changes what the estimates mean, so that a model which cannot use it must say so.
        /// </summary>
        public bool StaysForWarning { get; init; }
    }
}
