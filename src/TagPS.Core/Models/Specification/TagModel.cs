using TagPS.Data;

namespace TagPS.Models;

/// <summary>
/// The models. Mixed, NonMixed and PartialMixing have instantaneous rates, and the others finite rates.
/// </summary>
public enum ModelKind
{
    Mixed,
    NonMixed,
    PartialMixing,
    Brownie1,
    Brownie2,
    Brownie3,
    Brownie0,
    Brownie0Prime,
    Seber,
}

/// <summary>Fishing effort in one year, or in one period of it, by one gear.</summary>
/// <param name="Year">Null in a plain list with one value for each year of the study.</param>
/// <param name="Period">From 1, in periods of equal length.</param>
public sealed record FishingEffort(int? Year, double Effort, int? Period = null, string? Gear = null)
{
    /// <summary>
    /// The group that meets this effort, such as Lake = West. Names that are not labels of the data are passed over.
    /// </summary>
    public IReadOnlyDictionary<string, string>? Labels { get; init; }
}

/// <summary>The lowest and highest value that an estimate may take.</summary>
public sealed record RateBound(double Lower, double Upper);

/// <summary>A model and its settings, apart from any data. A setting left null takes its default.</summary>
public sealed record TagModel
{
    public ModelKind Kind { get; init; }

    /// <summary>What fits of the model are called; its kind unless a name is given.</summary>
    public string Name
    {
        get => field ?? Kind.ToString();
        init;
    }

    public Rate? FishingMortality { get; init; }

    public Rate? UnmixedFishingMortality { get; init; }

    public Rate? CatchReleaseRate { get; init; }

    /// <summary>
    /// F'*, for tags that have not yet mixed. If it is left out, they meet the same F' as older tags.
    /// </summary>
    public Rate? UnmixedCatchReleaseRate { get; init; }

    public Rate? NaturalMortality { get; init; }

    public Rate? Catchability { get; init; }

    public Rate? ReportingRate { get; init; }

    public Rate? ReleasedReportingRate { get; init; }

    public Rate? Selectivity { get; init; }

    public Rate? Survival { get; init; }

    public Rate? RecoveryRate { get; init; }

    public Rate? NewTagRecoveryRate { get; init; }

    public int? FullyRecruitedAge { get; init; }

    public TagSeason? Season { get; init; }

    /// <summary>
    /// The fraction of a year after release until new tags are mixed: one value, or one for each release year.
    /// </summary>
    public IReadOnlyList<double>? MixingTime
    {
        get;
        init => field = value?.ToReadOnly();
    }

    /// <summary>The fraction of the year that has passed at release: one value, or one for each release year.</summary>
    public IReadOnlyList<double>? ReleaseTime
    {
        get;
        init => field = value?.ToReadOnly();
    }

    public IReadOnlyList<FishingEffort>? Effort
    {
        get;
        init => field = value?.ToReadOnly();
    }

    /// <summary>
    /// Each gear's catchability as a multiple of one common q. One gear may be left out, and then has 1.
    /// </summary>
    public IReadOnlyDictionary<string, double>? RelativeCatchability
    {
        get;
        init => field = Freeze(value);
    }

    /// <summary>
    /// The fraction of animals that survive tagging and keep the tag, or for double tags, of tags that stay on: one
    /// value, or one for each release year.
    /// </summary>
    public IReadOnlyList<double>? TagRetention
    {
        get;
        init => field = value?.ToReadOnly();
    }

    public double? SheddingRate { get; init; }

    /// <summary>A formula or an outside estimate, in place of the numbers of <see cref="TagRetention"/>.</summary>
    public Rate? TagRetentionFormula { get; init; }

    /// <summary>A formula or an outside estimate, in place of the number of <see cref="SheddingRate"/>.</summary>
    public Rate? SheddingRateFormula { get; init; }

    /// <summary>
    /// The fraction of animals that survive being tagged. Unlike <see cref="TagRetention"/>, it acts once on an animal
    /// with two tags.
    /// </summary>
    public Rate? TaggingSurvival { get; init; }

    /// <summary>
    /// How the chance of each move between regions varies. A known value is the chance of each move that is allowed.
    /// </summary>
    public Rate? Movement { get; init; }

    /// <summary>Animals start every move from the region in which they were tagged.</summary>
    public bool? Homing
    {
        get;
        init => field = value == true ? true : null;
    }

    /// <summary>The only moves that happen, such as "Bay>Coast".</summary>
    public IReadOnlyList<string>? Route
    {
        get;
        init => field = value?.ToReadOnly();
    }

    /// <summary>
    /// Adds up the regions of recovery before fitting, and takes every animal to stay where it was tagged.
    /// </summary>
    public bool? IgnoreMovement
    {
        get;
        init => field = value == true ? true : null;
    }

    public double? HookingMortality { get; init; }

    /// <summary>Tags planted in the catch: one number, or one for each year.</summary>
    public IReadOnlyList<int>? PlantedTags
    {
        get;
        init => field = value?.ToReadOnly();
    }

    public IReadOnlyList<int>? PlantedReturned
    {
        get;
        init => field = value?.ToReadOnly();
    }

    /// <summary>The fraction of the harvest that a survey saw: one value, or one for each year.</summary>
    public IReadOnlyList<double>? SurveyedFraction
    {
        get;
        init => field = value?.ToReadOnly();
    }

    /// <summary>Named series for trends, each by year, by group or by both.</summary>
    public IReadOnlyDictionary<string, YearSeries>? Covariate
    {
        get;
        init => field = Freeze(value);
    }

    /// <summary>Adds up the parts of each year before fitting.</summary>
    public bool ByYear { get; init; }

    /// <summary>Bounds by the rate's word.</summary>
    public IReadOnlyDictionary<string, RateBound>? Bound
    {
        get;
        init => field = Freeze(value);
    }

    /// <summary>Starting values by the rate's word: one value, or one for each of its parameters.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<double>>? Start
    {
        get;
        init => field = Freeze(value);
    }

    /// <summary>The most iterations from each starting point.</summary>
    public int? MaxIterations { get; init; }

    /// <summary>The study that the model's lists refer to, when it is fitted to only some of those years.</summary>
    internal StudyYears? Years { get; init; }

    /// <summary>The survival by year with which a season of catches was adjusted.</summary>
    internal YearSeries? SeasonSurvival { get; init; }

    /// <summary>
    /// Whether every q of a gear goes by the gear's mean effort, as in fits that earlier releases saved. Their ceilings
    /// and priors went by it too, so they cannot be opened as they were without it.
    /// </summary>
    internal bool HasOneUnitPerGear { get; init; }

    internal Family Family => Family.Of(Kind);

    internal Rate SurvivalOrDefault =>
        Survival ?? (Kind is ModelKind.Brownie2 or ModelKind.Brownie3 ? Rate.Constant : Rate.Year);

    internal bool AllowsForShedding => SheddingRate > 0 || SheddingRateFormula is not null;

    /// <summary>Whether the tags themselves can be lost. Death from tagging does not count.</summary>
    internal bool AllowsForTagLoss => AllowsForShedding || LosesTagsAtRelease;

    private bool LosesTagsAtRelease => TagRetention?.Any(kept => kept < 1) == true || TagRetentionFormula is not null;

    internal bool AllowsForRetention => LosesTagsAtRelease || AllowsForTaggingDeaths;

    internal bool AllowsForTaggingDeaths => TaggingSurvival is not (null or { Values: [1] });

    internal bool TreatsNewTagsApart =>
        Kind is ModelKind.NonMixed or ModelKind.PartialMixing or ModelKind.Brownie0 or ModelKind.Brownie0Prime;

    /// <summary>The counts as the model takes them.</summary>
    internal RecoveryMatrix Tabulate(RecoveryMatrix data)
    {
        data = ByYear ? data.ByYear() : data;
        return IgnoreMovement == true && data.HasRecoveryRegions
            ? data.PoolOutcomes(outcome => outcome with { Region = null })
            : data;
    }

    internal Rate RecoveryRateOn(RecoveryMatrix data) =>
        RecoveryRate ?? Rate.OfFishing(data, byYear: Kind != ModelKind.Brownie3);

    /// <summary>The settings that were given, much as they would be typed.</summary>
    public string Settings => string.Join(' ', ModelSettings.Given(this));

    public override string ToString() => Name;

    private static System.Collections.ObjectModel.ReadOnlyDictionary<string, T>? Freeze<T>(
        IReadOnlyDictionary<string, T>? values
    ) =>
        values is null or { Count: 0 }
            ? null
            : new SortedDictionary<string, T>(values.ToDictionary(), StringComparer.OrdinalIgnoreCase).AsReadOnly();
}
