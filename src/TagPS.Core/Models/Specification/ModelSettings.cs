namespace TagPS.Models;

/// <summary>
/// Which settings belong to which models. A setting that no model can use is an error, never ignored.
/// </summary>
internal static partial class ModelSettings
{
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
        return [.. kinds.Select(ModelOf)];

        TagModel ModelOf(ModelKind kind)
        {
            var model = defaults is null ? settings : Overlay(settings, defaults(kind));
            return Narrow(model with { Kind = kind });
        }
    }

    /// <summary>The special case of a model in which new tags are like old ones.</summary>
    public static TagModel WithCompleteMixing(this TagModel model)
    {
        ModelChecks.Require(
            model.TreatsNewTagsApart,
            $"{model.Kind} already has complete mixing. "
                + "Test it against -Model NonMixed, PartialMixing, Brownie0 or Brownie0Prime."
        );
        var kind = model.Family.CompleteMixing;
        return Narrow(model with { Kind = kind, Name = kind.ToString() });
    }

    /// <summary>
    /// The reverse: a model that is like this one, except that new tags have rates of their own for a year.
    /// </summary>
    public static TagModel WithNewTagsApart(this TagModel model, Data.RecoveryMatrix data)
    {
        var kind = model.Family.NewTagsApart;
        var apart = model with { Kind = kind, Name = kind.ToString() };
        if (model.Family.SplitsMortality)
        {
            var estimatesCatchAndRelease =
                data.Fates.Contains(Data.Fate.Released) && model.CatchReleaseRate?.IsKnown != true;
            var catchAndRelease = estimatesCatchAndRelease ? model.CatchReleaseRate ?? Rate.OfFishing(data) : null;
            return apart with { UnmixedCatchReleaseRate = catchAndRelease?.WithOutside(_ => null) };
        }
        return apart with
        {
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
        bool CanStay(Setting setting) =>
            kinds.Any(setting.Models.Contains) || (isOneOfSeveral && setting.StaysForWarning);
        if (GivenIn(model).FirstOrDefault(setting => !CanStay(setting)) is { } unused)
        {
            var suited = Words.List(unused.Models.Select(kind => $"{kind}"), "or");
            throw Unused($"-{unused.Name} does not apply to {asked}. Leave it out, or use -Model {suited}.");
        }
        var words = Rates.Where(rate => kinds.Any(rate.Models.Contains)).Select(rate => rate.Kind.Word).ToList();
        CheckKeys("-Bound", model.Bound?.Keys);
        CheckKeys("-Start", model.Start?.Keys);
        var idleCovariates = model.Covariate?.Keys.Except(CovariatesUsed(model), StringComparer.OrdinalIgnoreCase);
        if (idleCovariates?.FirstOrDefault() is { } series)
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
    public static IEnumerable<string> Given(TagModel model) => Arguments(model, SettingText.Brief);

    /// <summary>The settings as arguments that would give the same model again.</summary>
    public static string InFull(TagModel model) => string.Join(' ', Arguments(model, SettingText.InFull));

    /// <summary>Names that tell models apart: equal names gain the settings in which the models differ.</summary>
    /// <param name="more">For each model by its place, settings from outside it that may tell it apart too.</param>
    public static string[] DistinctNames(IReadOnlyList<TagModel> models, Func<int, string[]>? more = null)
    {
        var settings = models
            .Select((model, i) => Given(model).Concat(more?.Invoke(i) ?? []).Where(setting => setting.Length > 0))
            .ToList();
        var names = models.Select(WithDifferences).ToArray();
        return [.. names.Select(Numbered)];

        string WithDifferences(TagModel model, int place)
        {
            var ofNamesakes = settings.Where((_, other) => models[other].Name == model.Name);
            var shared = ofNamesakes.Aggregate((a, b) => a.Intersect(b));
            return string.Join(' ', settings[place].Except(shared).Prepend(model.Name));
        }

        string Numbered(string name, int place)
        {
            var earlier = names.Take(place).Count(other => other.Equals(name, StringComparison.OrdinalIgnoreCase));
            return earlier > 0 ? $"{name} ({earlier + 1})" : name;
        }
    }

    public static IEnumerable<string> CovariatesUsed(TagModel model) =>
        from rate in Rates
        from factor in rate.Get(model)?.Factors ?? []
        where factor.Name is not (RateFactor.Year or RateFactor.Age) && factor.IsTrend
        select factor.Name;

    public static TagPSException Unused(string message) => new("UnusedSetting", message);

    private static IEnumerable<Setting> GivenIn(TagModel model) => All.Where(setting => setting.Get(model) is not null);

    private static IEnumerable<string> Arguments(TagModel model, Func<object, string> write) =>
        GivenIn(model).Select(setting => $"-{setting.Name} {write(setting.Get(model)!)}".TrimEnd());

    /// <summary>A setting that was given displaces its own default, and every default that it excludes.</summary>
    private static TagModel Overlay(TagModel settings, TagModel defaults)
    {
        if (settings.FishingMortality is not null)
        {
            defaults = defaults with { Effort = null, Catchability = null, RelativeCatchability = null };
        }
        if (settings.Effort is [var effort, ..])
        {
            // Effort by period sets the season.
            defaults = defaults with
            {
                FishingMortality = null,
                Season = effort.Period is null ? defaults.Season : null,
            };
        }
        if (settings.TagRetention is not null || settings.TagRetentionFormula is not null)
        {
            defaults = defaults with { TagRetention = null, TagRetentionFormula = null };
        }
        if (settings.SheddingRate is not null || settings.SheddingRateFormula is not null)
        {
            defaults = defaults with { SheddingRate = null, SheddingRateFormula = null };
        }
        if (settings.IgnoreMovement is not null)
        {
            defaults = defaults with { Movement = null, Homing = null, Route = null };
        }
        return GivenIn(settings).Aggregate(defaults, (model, setting) => setting.Copy(model, settings));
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
}
