namespace TagPS;

// What is amiss in the answers that are made from fits: abundance, comparisons, averages and tests.
internal static partial class FindingKind
{
    public const string RejectedModel = nameof(RejectedModel);
    public const string NoAbundance = nameof(NoAbundance);
    public const string WeakExploitation = nameof(WeakExploitation);
    public const string HarvestExceedsStock = nameof(HarvestExceedsStock);
    public const string HarvestSpansAges = nameof(HarvestSpansAges);
    public const string OneRateForRegions = nameof(OneRateForRegions);
    public const string MovementWithinYear = nameof(MovementWithinYear);
    public const string SheddingBeforeCatch = nameof(SheddingBeforeCatch);
    public const string NewTagSurvival = nameof(NewTagSurvival);

    public const string RepeatedModel = nameof(RepeatedModel);
    public const string LeftOutOfAverage = nameof(LeftOutOfAverage);
    public const string PartialAverage = nameof(PartialAverage);
    public const string TwoKindsOfRetention = nameof(TwoKindsOfRetention);

    public const string NotMixed = nameof(NotMixed);
    public const string NoMixingTest = nameof(NoMixingTest);
    public const string SmallExpectedCounts = nameof(SmallExpectedCounts);
    public const string YatesNotUsed = nameof(YatesNotUsed);
    public const string TestAtBound = nameof(TestAtBound);
    public const string TestOverdispersed = nameof(TestOverdispersed);
}
