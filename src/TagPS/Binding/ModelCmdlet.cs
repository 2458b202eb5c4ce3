using System.Collections;
using TagPS.Models;

namespace TagPS.Commands;

/// <summary>The model parameters, which every cmdlet that takes a model by name shares.</summary>
public abstract class ModelCmdlet : TagCmdlet
{
    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(RateCompleter))]
    public object[]? FishingMortality { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(RateCompleter))]
    public object[]? UnmixedFishingMortality { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(RateCompleter))]
    public object[]? CatchReleaseRate { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(RateCompleter))]
    public object[]? UnmixedCatchReleaseRate { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(RateCompleter))]
    public object[]? NaturalMortality { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(RateCompleter))]
    public object[]? Catchability { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(RateCompleter))]
    public object[]? ReportingRate { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(RateCompleter))]
    public object[]? ReleasedReportingRate { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(RateCompleter))]
    public object[]? Selectivity { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(RateCompleter))]
    public object[]? Survival { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(RateCompleter))]
    public object[]? RecoveryRate { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(RateCompleter))]
    public object[]? NewTagRecoveryRate { get; set; }

    [Parameter, ValidateNotNull, PlainNumber(isCount: true)]
    public int? FullyRecruitedAge { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(SeasonCompleter))]
    public object[]? Season { get; set; }

    [Parameter, ValidateNotNullOrEmpty, PlainNumber(isList: true)]
    public double[]? MixingTime { get; set; }

    [Parameter, ValidateNotNullOrEmpty, PlainNumber(isList: true)]
    public double[]? ReleaseTime { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public object[]? Effort { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public object[]? RelativeCatchability { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public object[]? TagRetention { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public object[]? SheddingRate { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(RateCompleter))]
    public object[]? TaggingSurvival { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(RateCompleter))]
    public object[]? Movement { get; set; }

    [Parameter]
    public SwitchParameter Homing { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public string[]? Route { get; set; }

    [Parameter]
    public SwitchParameter IgnoreMovement { get; set; }

    [Parameter, ValidateNotNull, PlainNumber]
    public double? HookingMortality { get; set; }

    [Parameter, ValidateNotNullOrEmpty, PlainNumber(isList: true, isCount: true)]
    public double[]? PlantedTags { get; set; }

    [Parameter, ValidateNotNullOrEmpty, PlainNumber(isList: true, isCount: true)]
    public double[]? PlantedReturned { get; set; }

    [Parameter, ValidateNotNullOrEmpty, PlainNumber(isList: true)]
    public double[]? SurveyedFraction { get; set; }

    [Parameter, ValidateNotNull]
    public IDictionary? Covariate { get; set; }

    [Parameter]
    public SwitchParameter ByYear { get; set; }

    [Parameter, ValidateNotNull]
    public IDictionary? Bound { get; set; }

    [Parameter, ValidateNotNull]
    public IDictionary? Start { get; set; }

    [Parameter, ValidateNotNull, PlainNumber(isCount: true)]
    public int? MaxIterations { get; set; }

    private protected static IEnumerable<string> ModelParameters => ModelSettings.Names;

    /// <summary>
    /// The models asked for, in order: names take the settings that apply to them, and ready models stay as they are.
    /// </summary>
    private protected TagModel[] BuildModels(
        object[] models,
        string? name = null,
        Func<ModelKind, TagModel>? defaults = null
    )
    {
        var items = Arguments.Items(models);
        var kinds = items.Where(item => item is not TagModel).Select(ModelArguments.Kind).ToArray();
        if (kinds.Length == 0)
        {
            Refuse(
                ModelParameters,
                "cannot change a model from New-TagModel. "
                    + "Give the setting to New-TagModel, or give the model by name here."
            );
        }
        var sharesWithSeber = kinds.Contains(ModelKind.Seber) && kinds.Any(kind => Family.Of(kind).HasReportingRate);
        if (sharesWithSeber && Settings().ReportingRate?.GivenValues.Any() == true)
        {
            WriteWarning(
                "Seber takes -ReportingRate as r, the chance that an animal dead of any cause is reported, "
                    + "which is not the other models' reporting rate. "
                    + "To have it estimate r, make it apart with New-TagModel Seber."
            );
        }
        var built = new Queue<TagModel>(kinds.Length == 0 ? [] : ModelSettings.Distribute(Settings(), kinds, defaults));
        return [.. items.Select(item => Named(item as TagModel ?? built.Dequeue()))];

        TagModel Named(TagModel model)
        {
            if (name is null)
            {
                return model;
            }
            return model with { Name = items.Count == 1 ? name : $"{name} {model.Name}" };
        }
    }

    private TagModel Settings()
    {
        var effort = SeriesArguments.Effort(Effort);
        var retention = ModelArguments.Rate(TagRetention, nameof(TagRetention));
        var shedding = ModelArguments.Rate(SheddingRate, nameof(SheddingRate));
        ModelChecks.Require(
            shedding?.Values is not [0, >= 1],
            $"-SheddingRate {shedding} is a list, where a decimal comma was probably meant. "
                + "Write a decimal point, as in 0.05."
        );
        return new TagModel
        {
            FishingMortality = ModelArguments.Rate(FishingMortality, nameof(FishingMortality)),
            UnmixedFishingMortality = ModelArguments.Rate(UnmixedFishingMortality, nameof(UnmixedFishingMortality)),
            CatchReleaseRate = ModelArguments.Rate(CatchReleaseRate, nameof(CatchReleaseRate)),
            UnmixedCatchReleaseRate = ModelArguments.Rate(UnmixedCatchReleaseRate, nameof(UnmixedCatchReleaseRate)),
            NaturalMortality = ModelArguments.Rate(NaturalMortality, nameof(NaturalMortality)),
            Catchability = ModelArguments.Rate(Catchability, nameof(Catchability)),
            ReportingRate = ModelArguments.Rate(ReportingRate, nameof(ReportingRate)),
            ReleasedReportingRate = ModelArguments.Rate(ReleasedReportingRate, nameof(ReleasedReportingRate)),
            Selectivity = ModelArguments.Rate(Selectivity, nameof(Selectivity)),
            Survival = ModelArguments.Rate(Survival, nameof(Survival)),
            RecoveryRate = ModelArguments.Rate(RecoveryRate, nameof(RecoveryRate)),
            NewTagRecoveryRate = ModelArguments.Rate(NewTagRecoveryRate, nameof(NewTagRecoveryRate)),
            FullyRecruitedAge = FullyRecruitedAge,
            Season = ModelArguments.Season(Season),
            MixingTime = MixingTime,
            ReleaseTime = ReleaseTime,
            Effort = effort,
            RelativeCatchability = ModelArguments.RelativeCatchability(RelativeCatchability, effort),
            TagRetention = retention?.Values,
            TagRetentionFormula = retention?.Values is null ? retention : null,
            SheddingRate = shedding?.Values is [var only] ? only : null,
            SheddingRateFormula = shedding?.Values is [_] ? null : shedding,
            TaggingSurvival = ModelArguments.Rate(TaggingSurvival, nameof(TaggingSurvival)),
            Movement = ModelArguments.Movement(Movement),
            Homing = Homing.IsPresent,
            Route = Route,
            IgnoreMovement = IgnoreMovement.IsPresent,
            HookingMortality = HookingMortality,
            PlantedTags = Arguments.Wholes(PlantedTags, "-PlantedTags"),
            PlantedReturned = Arguments.Wholes(PlantedReturned, "-PlantedReturned"),
            SurveyedFraction = SurveyedFraction,
            Covariate = SeriesArguments.Covariates(Covariate),
            ByYear = ByYear,
            Bound = Arguments.Map(Bound, ModelArguments.Bound, "-Bound"),
            Start = Arguments.Map<IReadOnlyList<double>>(Start, Arguments.Numbers, "-Start"),
            MaxIterations = MaxIterations,
        };
    }
}
