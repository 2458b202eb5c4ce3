namespace TagPS.Models;

/// <summary>
/// What the models of one family have in common. Callers ask it the question that they have, and never which family it
/// is, so that a new family is one more value here.
/// </summary>
internal sealed class Family
{
    /// <summary>Fishing and natural mortality compete all through the year.</summary>
    public static readonly Family Instantaneous = new()
    {
        Kinds = [ModelKind.Mixed, ModelKind.NonMixed, ModelKind.PartialMixing],
        CompleteMixing = ModelKind.Mixed,
        NewTagsApart = ModelKind.NonMixed,
        Fishing = RateKind.FishingMortality,
        Harvest = RateKind.Exploitation,
        Underlying = RateKind.NaturalMortality,
        HeadlineRates = [RateKind.FishingMortality, RateKind.NaturalMortality],
        PlottedRates = [RateKind.FishingMortality, RateKind.NaturalMortality],
        YearlyRates =
        [
            RateKind.FishingMortality,
            RateKind.NaturalMortality,
            RateKind.TotalMortality,
            RateKind.Survival,
            RateKind.Exploitation,
        ],
        SplitsMortality = true,
        HasReportingRate = true,
        FollowsTimeWithinYear = true,
        CanReturnTooMany = false,
    };

    /// <summary>Brownie's and Seber's models: each year has a chance of survival, and one of a return.</summary>
    public static readonly Family Finite = new()
    {
        Kinds =
        [
            ModelKind.Brownie1,
            ModelKind.Brownie2,
            ModelKind.Brownie3,
            ModelKind.Brownie0,
            ModelKind.Brownie0Prime,
            ModelKind.Seber,
        ],
        CompleteMixing = ModelKind.Brownie1,
        NewTagsApart = ModelKind.Brownie0,
        Fishing = RateKind.RecoveryRate,
        Harvest = RateKind.RecoveryRate,
        Underlying = RateKind.Survival,
        HeadlineRates = [RateKind.Survival, RateKind.RecoveryRate],
        PlottedRates = [RateKind.Survival],
        YearlyRates = [RateKind.Survival, RateKind.TotalMortality, RateKind.RecoveryRate],
        SplitsMortality = false,
        HasReportingRate = false,
        FollowsTimeWithinYear = false,
        CanReturnTooMany = true,
    };

    private static readonly Family[] All = [Instantaneous, Finite];

    private Family() { }

    public required ModelKind[] Kinds { get; init; }

    /// <summary>Its usual model, in which new tags are like old ones.</summary>
    public required ModelKind CompleteMixing { get; init; }

    /// <summary>Its model in which new tags have rates of their own for a year.</summary>
    public required ModelKind NewTagsApart { get; init; }

    /// <summary>The rate that says how hard the animals are fished: F, or the recovery rate.</summary>
    public required RateKind Fishing { get; init; }

    /// <summary>The rate by which a harvest is divided, to give a number of animals.</summary>
    public required RateKind Harvest { get; init; }

    /// <summary>The rate that shows in how fast the returns fall off over the years: M, or survival.</summary>
    public required RateKind Underlying { get; init; }

    /// <summary>The rates that answer the study's question, in the order in which a reader wants them.</summary>
    public required RateKind[] HeadlineRates { get; init; }

    /// <summary>Those of them that are drawn unless others are asked for.</summary>
    public required RateKind[] PlottedRates { get; init; }

    /// <summary>The columns of a table of rates by year.</summary>
    public required RateKind[] YearlyRates { get; init; }

    /// <summary>Whether deaths are divided between harvest and natural causes, and returns by their fate.</summary>
    public required bool SplitsMortality { get; init; }

    /// <summary>
    /// Whether the chance that a caught tag is reported is a rate of its own, as planted tags measure it.
    /// </summary>
    public required bool HasReportingRate { get; init; }

    /// <summary>Whether the season, the time of release and shedding act within the year.</summary>
    public required bool FollowsTimeWithinYear { get; init; }

    /// <summary>Whether rates that are each in their range can together return more tags than were released.</summary>
    public required bool CanReturnTooMany { get; init; }

    public static Family Of(ModelKind kind)
    {
        // A plain loop, because the optimiser asks this and must not allocate.
        foreach (var family in All)
        {
            if (Array.IndexOf(family.Kinds, kind) >= 0)
            {
                return family;
            }
        }
        throw new TagPSException("InvalidSetting", $"There is no model {kind}. Use one of ModelKind's names.");
    }
}
