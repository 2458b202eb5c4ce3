namespace TagPS.Models;

/// <summary>
/// Which settings belong to which models. A setting that no model can use is an error, never ignored.
/// </summary>
internal static class ModelSettings
{
    private static readonly ModelKind[] Every = Enum.GetValues<ModelKind>();
    private static readonly ModelKind[] Instantaneous = [ModelKind.Mixed, ModelKind.NonMixed, ModelKind.PartialMixing];
    private static readonly ModelKind[] Brownie =
    [
        ModelKind.Brownie1,
        ModelKind.Brownie2,
        ModelKind.Brownie3,
        ModelKind.Brownie0,
        ModelKind.Brownie0Prime,
    ];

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
        new(RateKind.Survival, [.. Brownie, ModelKind.Seber], m => m.Survival, (m, rate) => m with { Survival = rate }),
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
        .. Rates.Select(rate => new Setting(rate.Kind.Word, rate.Models, rate.Get, (m, from) =>
            rate.Set(m, rate.Get(from))
        )),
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

    public static IEnumerable<string> Names => All.Select(setting => setting.Name).Distinct();

    /// <summary>A model of each kind, each keeping those of the settings that apply to it.</summary>
    /// <param name="defaults">A model from which each takes the settings that were not given.</param>
    public static TagModel[] Distribute(
        TagModel settings,
        IReadOnlyList<ModelKind> kinds,
        Func<ModelKind, TagModel>? defaults = null
    )
    {
        CheckUse(settings, kinds);
        return
        [
            .. kinds.Select(kind =>
                Narrow((defaults is null ? settings : Overlay(settings, defaults(kind))) with { Kind = kind })
            ),
        ];
    }

    /// <summary>The special case of a model in which new tags are like old ones.</summary>
    public static TagModel WithCompleteMixing(this TagModel model)
    {
        ModelChecks.Require(
            model.TreatsNewTagsApart,
            $"{model.Kind} already has complete mixing. "
                + "Test it against -Model NonMixed, PartialMixing, Brownie0 or Brownie0Prime."
        );
        var kind = model.IsInstantaneous ? ModelKind.Mixed : ModelKind.Brownie1;
        return Narrow(model with { Kind = kind, Name = kind.ToString() });
    }

    /// <summary>
    /// The reverse: a model that is like this one, except that new tags have rates of their own for a year.
    /// </summary>
    public static TagModel WithNewTagsApart(this TagModel model, Data.RecoveryMatrix data)
    {
        if (model.IsInstantaneous)
        {
            var caughtAndReleased =
                data.Fates.Contains(Data.Fate.Released) && model.CatchReleaseRate?.IsKnown != true
                    ? model.CatchReleaseRate ?? Rate.OfFishing(data)
                    : null;
            return model with
            {
                Kind = ModelKind.NonMixed,
                Name = nameof(ModelKind.NonMixed),
                UnmixedCatchReleaseRate = caughtAndReleased?.WithOutside(_ => null),
            };
        }
        return model with
        {
            Kind = ModelKind.Brownie0,
            Name = nameof(ModelKind.Brownie0),
            Survival = model.SurvivalOrDefault,
            RecoveryRate = model.RecoveryRateOn(data),
            NewTagRecoveryRate = model.RecoveryRateOn(data).WithOutside(_ => null),
        };
    }

    /// <summary>The nearest model that maximum likelihood can fit.</summary>
    public static TagModel WithFixedEffects(this TagModel model) =>
        Rates.Aggregate(model, (changed, rate) => rate.Set(changed, rate.Get(model)?.WithFixedEffects()));

    /// <summary>Refuses settings that none of the given kinds of model can use.</summary>
    /// <param name="isOneOfSeveral">
    /// Lets a setting stand that another model may have used, if this one will warn of it.
    /// </param>
    public static void CheckUse(TagModel model, IReadOnlyList<ModelKind> kinds, bool isOneOfSeveral = false)
    {
        var asked = Words.List(kinds.Distinct().Select(kind => $"{kind}"), "or");
        if (
            Array.Find(All, setting =>
                setting.Get(model) is not null
                && !kinds.Any(setting.Models.Contains)
                && !(isOneOfSeveral && setting.StaysForWarning)
            ) is
            { } unused
        )
        {
            throw Unused(
                $"-{unused.Name} does not apply to {asked}. "
                    + $"Leave it out, or use -Model {Words.List(unused.Models.Select(kind => $"{kind}"), "or")}."
            );
        }
        var words = Rates.Where(rate => kinds.Any(rate.Models.Contains)).Select(rate => rate.Kind.Word).ToList();
        CheckKeys("-Bound", model.Bound?.Keys);
        CheckKeys("-Start", model.Start?.Keys);
        if (
            model.Covariate?.Keys.Except(CovariatesUsed(model), StringComparer.OrdinalIgnoreCase).FirstOrDefault() is
            { } series
        )
        {
            throw Unused(
                $"-Covariate {Words.Quote(series)} is not used by any rate. "
                    + $"Write, for example, -NaturalMortality 'Trend({series})', or leave it out."
            );
        }

        void CheckKeys(string setting, IEnumerable<string>? keys)
        {
            if (keys?.Except(words, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } key)
            {
                throw Unused(
                    $"{setting} names {Words.Quote(key)}, which is not a rate of {asked}. "
                        + $"Use {Words.List(words, "or")}."
                );
            }
        }
    }

    /// <summary>Each setting that was given, as "-Name value".</summary>
    public static IEnumerable<string> Given(TagModel model) =>
        All.Where(setting => setting.Get(model) is not null)
            .Select(setting => $"-{setting.Name} {SettingText.Brief(setting.Get(model)!)}".TrimEnd());

    /// <summary>The settings as arguments that would give the same model again.</summary>
    public static string InFull(TagModel model) =>
        string.Join(
            ' ',
            All.Where(setting => setting.Get(model) is not null)
                .Select(setting => $"-{setting.Name} {SettingText.InFull(setting.Get(model)!)}".TrimEnd())
        );

    /// <summary>Names that tell models apart: equal names gain the settings in which the models differ.</summary>
    /// <param name="more">For each model by its place, settings from outside it that may tell it apart too.</param>
    public static string[] DistinctNames(IReadOnlyList<TagModel> models, Func<int, string[]>? more = null)
    {
        var settings = models
            .Select((model, i) => Given(model).Concat(more?.Invoke(i) ?? []).Where(setting => setting.Length > 0))
            .ToList();
        var names = models
            .Select(
                (model, i) =>
                {
                    var shared = settings
                        .Where((_, other) => models[other].Name == model.Name)
                        .Aggregate((a, b) => a.Intersect(b));
                    return string.Join(' ', settings[i].Except(shared).Prepend(model.Name));
                }
            )
            .ToArray();
        return
        [
            .. names.Select(
                (name, i) =>
                    names.Take(i).Count(other => other.Equals(name, StringComparison.OrdinalIgnoreCase))
                        is > 0
                            and var earlier
                        ? $"{name} ({earlier + 1})"
                        : name
            ),
        ];
    }

    public static IEnumerable<string> CovariatesUsed(TagModel model) =>
        from rate in Rates
        from factor in rate.Get(model)?.Factors ?? []
        where factor.Name is not (RateFactor.Year or RateFactor.Age) && factor.IsTrend
        select factor.Name;

    public static TagPSException Unused(string message) => new("UnusedSetting", message);

    private static TagModel Overlay(TagModel settings, TagModel defaults)
    {
        // F and effort exclude each other, as do a season and effort by period, so the one that was given displaces the
        // other.
        defaults = settings.FishingMortality is null
            ? defaults
            : defaults with
            {
                Effort = null,
                Catchability = null,
                RelativeCatchability = null,
            };
        defaults = settings.Effort is not [var effort, ..]
            ? defaults
            : defaults with
            {
                FishingMortality = null,
                Season = effort.Period is null ? defaults.Season : null,
            };
        defaults = (settings.TagRetention ?? (object?)settings.TagRetentionFormula) is null
            ? defaults
            : defaults with
            {
                TagRetention = null,
                TagRetentionFormula = null,
            };
        defaults = (settings.SheddingRate ?? (object?)settings.SheddingRateFormula) is null
            ? defaults
            : defaults with
            {
                SheddingRate = null,
                SheddingRateFormula = null,
            };
        defaults = settings.IgnoreMovement is null
            ? defaults
            : defaults with
            {
                Movement = null,
                Homing = null,
                Route = null,
            };
        return All.Where(setting => setting.Get(settings) is not null)
            .Aggregate(defaults, (model, setting) => setting.Copy(model, settings));
    }

    private static TagModel Narrow(TagModel model)
    {
        model = All.Where(setting => !setting.Models.Contains(model.Kind) && !setting.StaysForWarning)
            .Aggregate(model, (narrowed, setting) => setting.Copy(narrowed, new TagModel()));
        var words = Rates.Where(rate => rate.Models.Contains(model.Kind)).Select(rate => rate.Kind.Word);
        model = model with
        {
            Bound = Keep(model.Bound, words),
            Start = Keep(model.Start, words),
            Covariate = Keep(model.Covariate, CovariatesUsed(model)),
        };
        ModelChecks.CheckSettings(model);
        return model;
    }

    private static Dictionary<string, T>? Keep<T>(IReadOnlyDictionary<string, T>? values, IEnumerable<string> keys) =>
        values?.Where(pair => keys.Contains(pair.Key, StringComparer.OrdinalIgnoreCase)).ToDictionary();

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
