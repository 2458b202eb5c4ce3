using TagPS.Data;

namespace TagPS.Models;

/// <summary>
/// Refuses settings that are out of range or contradict each other, and models that do not suit their data.
/// </summary>
internal static class ModelChecks
{
    public static void CheckSettings(TagModel model)
    {
        ModelSettings.CheckUse(model, [model.Kind], isOneOfSeveral: true);
        Require(
            (model.TagRetention is null || model.TagRetentionFormula is null)
                && (model.SheddingRate is null || model.SheddingRateFormula is null),
            "Tag retention or shedding is given both as numbers and as a formula. Give one of them."
        );
        foreach (var setting in ModelSettings.Rates)
        {
            CheckRate(model, setting.Kind, setting.Get(model));
        }
        Fractions(
            "-MixingTime",
            model.MixingTime,
            value => value is > 0 and <= 1,
            "a fraction of a year above 0 and up to 1, such as 0.5 for six months"
        );
        Fractions(
            "-ReleaseTime",
            model.ReleaseTime,
            value => value is >= 0 and < 1,
            "a fraction of the year from 0 to below 1, such as 0.25 for three months in"
        );
        Fractions(
            "-TagRetention",
            model.TagRetention,
            value => value is > 0 and <= 1,
            "a fraction above 0 and up to 1, such as 0.9"
        );
        Fractions(
            "-SurveyedFraction",
            model.SurveyedFraction,
            value => value is >= 0 and <= 1,
            "a fraction from 0 to 1, such as 0.15"
        );
        Fractions(
            "-HookingMortality",
            model.HookingMortality is { } hooking ? [hooking] : null,
            value => value is >= 0 and <= 1,
            "a fraction from 0 to 1, such as 0.09"
        );
        Require(
            model.SheddingRate is null or (>= 0 and < double.PositiveInfinity),
            "-SheddingRate must be a yearly rate from 0 up, such as 0.05."
        );
        Require(
            model.FullyRecruitedAge is null or (>= 0 and <= Limits.OldestAge),
            $"-FullyRecruitedAge must be an age from 0 to {Limits.OldestAge}."
        );
        Require(model.MaxIterations is null or > 0, "-MaxIterations must be 1 or more.");
        Require(
            model.Kind != ModelKind.PartialMixing || model.MixingTime is not null,
            "PartialMixing needs -MixingTime: the fraction of a year that new tags take to mix, such as 0.5.",
            "MissingSetting"
        );
        foreach (var (name, series) in model.Covariate ?? new Dictionary<string, YearSeries>())
        {
            var values = series.Rows?.Select(row => row.Value).ToList() ?? series.Values;
            Require(
                values.Count > 0 && values.All(double.IsFinite),
                $"-Covariate {name} has a value that is not a number. Give a number for every year."
            );
        }
        CheckMovement(model);
        CheckEffort(model);
        CheckPlantedTags(model);
    }

    public static void CheckAgainst(TagModel model, RecoveryMatrix data)
    {
        if (model.Family.SplitsMortality)
        {
            CheckFates(model, data);
        }
        else
        {
            CheckOneKindOfReturn(model, data);
        }
        Suits(
            !data.HasReleaseTimes || model.ReleaseTime is null,
            $"The cohorts of {data.Name} have release times of their own, so -ReleaseTime cannot be given too. "
                + "Leave it out."
        );
        Suits(
            data.HasRecoveryRegions || SettingOfMovement(model) is null,
            $"-{SettingOfMovement(model)} needs the regions of release and of recovery, "
                + $"and {data.Name} does not have both. "
                + "Add the columns ReleaseRegion and RecoveryRegion, or count the records with -ByRegion."
        );
        Suits(
            data.Regions.Count > 0 || model.IgnoreMovement is null,
            $"-IgnoreMovement is for a study with regions, and {data.Name} has none. Leave it out."
        );
        var byAge = SettingByAge(model);
        Suits(
            data.Ages.Count > 0 || byAge is null,
            $"-{byAge} needs the age at tagging, and {data.Name} has no ages. "
                + "Add an Age column, or label the file with Import-RecoveryMatrix -Age."
        );
        Suits(
            !data.OldestAgeIsOpen || !(model.FullyRecruitedAge > data.Ages[^1]),
            $"-FullyRecruitedAge {model.FullyRecruitedAge} lies inside the open-ended age class of {data.Name}, "
                + "whose ages are unknown. Use the start of that class or lower."
        );
    }

    /// <param name="cure">What can fit them instead, as the start of a sentence.</param>
    public static void RequireNoRandomTerms(TagModel model, string cure)
    {
        if (Array.Find(ModelSettings.Rates, setting => setting.Get(model)?.IsRandom == true) is { } setting)
        {
            var rate = setting.Get(model)!;
            throw new TagPSException(
                "RandomEffects",
                $"-{setting.Kind} {Words.Quote($"{rate}")} has random effects, which maximum likelihood does not fit. "
                    + $"{cure}, or give each level a value of its own with -{setting.Kind} "
                    + $"{Words.Argument($"{rate.WithFixedEffects()}")}."
            );
        }
    }

    /// <summary>The first setting that needs ages, or null if none does.</summary>
    public static string? SettingByAge(TagModel model) =>
        model switch
        {
            { FullyRecruitedAge: not null } => "FullyRecruitedAge",
            { Selectivity.Values: not [1] } => "Selectivity",
            _ => Array.Find(ModelSettings.Rates, rate => rate.Get(model)?.Names(RateFactor.Age) == true)?.Kind.Word,
        };

    public static void Suits(bool condition, string message) => Require(condition, message, "ModelDoesNotSuitData");

    public static void Require(bool condition, string message, string id = "InvalidSetting")
    {
        if (!condition)
        {
            throw new TagPSException(id, message);
        }
    }

    /// <summary>A model with one recovery rate has no place for fates or rewards.</summary>
    private static void CheckOneKindOfReturn(TagModel model, RecoveryMatrix data)
    {
        Suits(
            data.Fates.Count == 1,
            $"{model.Kind} cannot tell fates apart, and {data.Name} has several. Use -Model Mixed. "
                + "Or add them up with Select-RecoveryMatrix -PoolFates; if some animals were let go, "
                + "S is then the survival of tags, not of animals."
        );
        Suits(
            data.Releases.DistinctBy(cohort => cohort.Reward).Count() == 1,
            $"{model.Kind} cannot use the high-reward tags in {data.Name}. "
                + "Leave them out with Select-RecoveryMatrix -Reward Standard, or use -Model Mixed."
        );
        Suits(
            model.Kind != ModelKind.Brownie0Prime || data.PartsPerYear > 1,
            $"Brownie0Prime needs counts by parts of the year, and {data.Name} is fitted with yearly counts. "
                + "Give columns such as 1960a and 1960b, without -ByYear, or use Brownie0."
        );
    }

    /// <summary>Each fate needs its settings, and each setting its fate.</summary>
    private static void CheckFates(TagModel model, RecoveryMatrix data)
    {
        var released = data.Fates.Contains(Fate.Released);
        var solicited = data.Fates.Contains(Fate.Solicited);
        Suits(
            data.Fates.Contains(Fate.Harvested),
            $"{data.Name} has no Harvested rows. Add them with Join-RecoveryMatrix."
        );
        Suits(
            solicited == (model.SurveyedFraction is not null),
            solicited
                ? $"{data.Name} has Solicited rows. "
                    + "Give -SurveyedFraction, the share of the harvest that the survey saw."
                : $"-SurveyedFraction needs the tags that the survey collected, and {data.Name} has none. "
                    + "Add rows with Fate Solicited."
        );
        var forReleased = SettingOfCatchAndRelease(model);
        Suits(
            released || forReleased is null,
            $"{forReleased} needs returns from animals caught and let go, and {data.Name} has none. "
                + "Add rows with Fate Released, or leave it out."
        );
    }

    private static void CheckRate(TagModel model, RateKind kind, Rate? rate)
    {
        var setting = "-" + kind.Word;
        if (rate is not null && (rate.Values is not null || rate.GivenValues.Any()))
        {
            var known = rate.GivenValues.ToArray();
            if (kind.Scale == RateScale.Probability)
            {
                Fractions(setting, known, value => value is >= 0 and <= 1, "a fraction from 0 to 1");
            }
            Require(
                known.Length > 0 && known.All(value => value is >= 0 and < double.PositiveInfinity),
                $"{setting} {rate} is out of range. Give rates from 0 up, such as 0.2."
            );
        }
        var bound = model.Bound?.GetValueOrDefault(kind.Word);
        if (bound is not null)
        {
            Require(
                bound.Lower < bound.Upper && bound.Upper > 0,
                $"-Bound for {kind} must be a lower and a higher value, such as @{{ {kind} = 0, 1 }}. "
                    + $"To fix the rate, give it as {setting}."
            );
            var term = rate?.IsSum == true ? "sum" : "trend";
            Require(
                rate?.IsLinear != true,
                $"-Bound cannot hold the {term} in {setting} '{rate}'. Leave one of them out."
            );
        }
        if (model.Start?.GetValueOrDefault(kind.Word) is { } start)
        {
            var lower = bound?.Lower ?? 0;
            var upper = bound?.Upper ?? (kind.Scale == RateScale.Probability ? 1 : double.MaxValue);
            Require(
                start.Count > 0 && start.All(value => value >= lower && value <= upper),
                $"-Start {Words.Numbers(start)} for {kind} lies outside its bounds. "
                    + "Give a value that the rate can take."
            );
        }
    }

    private static string? SettingOfCatchAndRelease(TagModel model) =>
        model switch
        {
            { CatchReleaseRate: not null } => "-CatchReleaseRate",
            { UnmixedCatchReleaseRate: not null } => "-UnmixedCatchReleaseRate",
            { ReleasedReportingRate: not null } => "-ReleasedReportingRate",
            { HookingMortality: not null } => "-HookingMortality",
            _ => null,
        };

    private static string? SettingOfMovement(TagModel model) =>
        model switch
        {
            { Movement: not null } => nameof(model.Movement),
            { Homing: not null } => nameof(model.Homing),
            { Route: not null } => nameof(model.Route),
            _ => null,
        };

    private static void CheckMovement(TagModel model)
    {
        Require(
            model.IgnoreMovement is null || SettingOfMovement(model) is null,
            $"-{SettingOfMovement(model)} cannot be given with -IgnoreMovement. Give one of them."
        );
        Require(
            model.Bound?.ContainsKey(nameof(model.Movement)) != true
                && model.Start?.ContainsKey(nameof(model.Movement)) != true,
            "-Bound and -Start do not apply to Movement, whose chances must add up to 1. To forbid a move, use -Route.",
            "UnusedSetting"
        );
        Require(
            model.Movement?.HasKnownCentre != true,
            "-Movement cannot vary at random around known chances. "
                + "Give known chances alone, or a formula such as 'Random(Year)'."
        );
    }

    private static void CheckEffort(TagModel model)
    {
        if (model.Effort is not { } effort)
        {
            var given = model.Catchability is null ? "-RelativeCatchability" : "-Catchability";
            Require(
                model.Catchability is null && model.RelativeCatchability is null,
                $"{given} needs -Effort: one number for each year, or rows with Year and Effort.",
                "MissingSetting"
            );
            return;
        }
        Require(
            model.FishingMortality is null,
            "-FishingMortality cannot be given with -Effort, which makes F = q x effort. "
                + "Use -Catchability to say how q varies."
        );
        Require(
            effort.All(row => row.Effort is >= 0 and < double.PositiveInfinity) && effort.Any(row => row.Effort > 0),
            "-Effort must be numbers from 0 up, not all of them 0."
        );
        Require(
            effort.DistinctBy(row => (row.Year is null, row.Period is null, row.Gear is null)).Count() == 1,
            "-Effort has Year, Period or Gear in some rows but not in others. Fill them in everywhere."
        );
        Require(
            effort.All(row => row.Period is null or (>= 1 and <= 366)),
            "-Effort has a Period outside 1 to 366. Number the periods of each year from 1."
        );
        Require(
            effort[0].Year is not null || effort[0] is { Period: null, Gear: null },
            "-Effort has a Period or Gear but no Year. Give each row its Year."
        );
        Require(
            effort[0].Period is null || model.Season is null,
            "-Effort by Period already sets the season. Leave -Season out."
        );
        Require(
            model.RelativeCatchability?.Values.All(ratio => ratio is > 0 and < double.PositiveInfinity) != false,
            "-RelativeCatchability must be ratios above 0, such as @{ Trawl = 1; Gillnet = 0.4 }."
        );
    }

    private static void CheckPlantedTags(TagModel model)
    {
        Require(
            model.PlantedTags is null
                || (model.PlantedTags.All(planted => planted >= 0) && model.PlantedTags.Any(planted => planted > 0)),
            "-PlantedTags must be counts from 0 up, not all of them 0."
        );
        if (model.PlantedReturned is { } returned)
        {
            Require(
                model.PlantedTags?.Count == returned.Count,
                "-PlantedReturned needs -PlantedTags, with as many values: the numbers planted.",
                "MissingSetting"
            );
            Require(
                returned.Zip(model.PlantedTags!).All(pair => pair.First >= 0 && pair.First <= pair.Second),
                $"-PlantedReturned {string.Join(", ", returned)} must lie between 0 and the "
                    + $"{string.Join(", ", model.PlantedTags!)} planted."
            );
        }
    }

    private static void Fractions(
        string setting,
        IReadOnlyList<double>? values,
        Func<double, bool> isValid,
        string wanted
    )
    {
        Require(values is not { Count: 0 }, $"{setting} is empty. Give {wanted}.");
        foreach (var value in values?.Where(value => !isValid(value)) ?? [])
        {
            var typed = Words.Number(value);
            var fraction = Words.Number(Math.Round(value / 100, 10));
            var mayBePercent = value is > 1 and <= 100 && !setting.EndsWith("Time", StringComparison.Ordinal);
            var hint = mayBePercent ? $" For {typed}%, write {fraction}." : "";
            Require(false, $"{setting} {typed} is out of range. Give {wanted}.{hint}");
        }
    }
}
