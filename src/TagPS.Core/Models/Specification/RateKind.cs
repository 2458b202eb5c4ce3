namespace TagPS.Models;

/// <summary>
/// The range of a quantity, which sets its default bounds and the scale of its trend and its Wald interval.
/// </summary>
internal enum RateScale
{
    Positive,
    Probability,
    Unbounded,
}

/// <summary>One of the rates that models take or report.</summary>
internal sealed class RateKind(string word, string symbol, RateScale scale)
{
    public static readonly RateKind FishingMortality = new(nameof(FishingMortality), "F", RateScale.Positive);
    public static readonly RateKind UnmixedFishingMortality = new(
        nameof(UnmixedFishingMortality),
        "F*",
        RateScale.Positive
    );
    public static readonly RateKind CatchReleaseRate = new(nameof(CatchReleaseRate), "F'", RateScale.Positive);
    public static readonly RateKind UnmixedCatchReleaseRate = new(
        nameof(UnmixedCatchReleaseRate),
        "F'*",
        RateScale.Positive
    );
    public static readonly RateKind Catchability = new(nameof(Catchability), "q", RateScale.Positive);
    public static readonly RateKind NaturalMortality = new(nameof(NaturalMortality), "M", RateScale.Positive);
    public static readonly RateKind Selectivity = new(nameof(Selectivity), "Sel", RateScale.Probability);
    public static readonly RateKind ReportingRate = new(nameof(ReportingRate), "lambda", RateScale.Probability);
    public static readonly RateKind ReleasedReportingRate = new(
        nameof(ReleasedReportingRate),
        "lambda'",
        RateScale.Probability
    );
    public static readonly RateKind TagRetention = new(nameof(TagRetention), "rho", RateScale.Probability);
    public static readonly RateKind SheddingRate = new(nameof(SheddingRate), "L", RateScale.Positive);
    public static readonly RateKind TaggingSurvival = new(nameof(TaggingSurvival), "phi", RateScale.Probability);
    public static readonly RateKind Movement = new(nameof(Movement), "psi", RateScale.Probability);
    public static readonly RateKind TotalMortality = new(nameof(TotalMortality), "Z", RateScale.Positive);
    public static readonly RateKind Survival = new(nameof(Survival), "S", RateScale.Probability);
    public static readonly RateKind Exploitation = new(nameof(Exploitation), "u", RateScale.Probability);
    public static readonly RateKind RecoveryRate = new(nameof(RecoveryRate), "f", RateScale.Probability);
    public static readonly RateKind NewTagRecoveryRate = new(nameof(NewTagRecoveryRate), "f*", RateScale.Probability);

    /// <summary>
    /// Seber's r: the chance that an animal dead of any cause is reported. It shares a word with lambda, but not a
    /// meaning.
    /// </summary>
    public static readonly RateKind DeadReportingRate = new(nameof(ReportingRate), "r", RateScale.Probability);

    /// <summary>An estimable product of confounded rates, such as S[1999] x f[2000].</summary>
    public static readonly RateKind Product = new(nameof(Product), "", RateScale.Probability);

    /// <summary>No model has it: it comes from a harvest.</summary>
    public static readonly RateKind Abundance = new(nameof(Abundance), "N", RateScale.Positive);

    /// <summary>Every kind, in the order of an estimates table.</summary>
    public static readonly RateKind[] All =
    [
        FishingMortality,
        UnmixedFishingMortality,
        CatchReleaseRate,
        UnmixedCatchReleaseRate,
        Catchability,
        NaturalMortality,
        Selectivity,
        ReportingRate,
        ReleasedReportingRate,
        TagRetention,
        SheddingRate,
        TaggingSurvival,
        Movement,
        TotalMortality,
        Survival,
        DeadReportingRate,
        Exploitation,
        RecoveryRate,
        NewTagRecoveryRate,
        Product,
    ];

    private static readonly RateKind[] OfFishing =
    [
        FishingMortality,
        UnmixedFishingMortality,
        CatchReleaseRate,
        UnmixedCatchReleaseRate,
        Catchability,
        RecoveryRate,
        NewTagRecoveryRate,
        DeadReportingRate,
    ];

    /// <summary>The name of the rate's parameter, and the <c>Parameter</c> of its estimates.</summary>
    public string Word => word;

    public string Symbol => symbol;

    public RateScale Scale => scale;

    /// <summary>The most that the rate can be.</summary>
    public double Highest => scale == RateScale.Probability ? 1 : double.PositiveInfinity;

    /// <summary>Rates of newly tagged animals go by the year of release.</summary>
    public bool IsForNewTags =>
        this == UnmixedFishingMortality
        || this == UnmixedCatchReleaseRate
        || this == NewTagRecoveryRate
        || this == TaggingSurvival;

    /// <summary>Whether the rate is of the tags, and so the same in every family of model.</summary>
    public bool IsTagLoss => this == TagRetention || this == SheddingRate || this == TaggingSurvival;

    /// <summary>
    /// Whether a sum is in the logit. One for movement is in the log of the odds of each move against staying.
    /// </summary>
    public bool HasLogitLink => scale == RateScale.Probability && this != Movement;

    /// <summary>Whether it says how many of the tags at large are caught and come back.</summary>
    public bool IsOfFishing => Array.IndexOf(OfFishing, this) >= 0;

    public override string ToString() => word;
}
