namespace TagPS;

// What a model gets wrong or leaves out, whatever the counts are.
internal static partial class FindingKind
{
    public const string NewTagsTakenAsMixed = nameof(NewTagsTakenAsMixed);
    public const string SharedCatchReleaseRate = nameof(SharedCatchReleaseRate);
    public const string OneAgeClass = nameof(OneAgeClass);
    public const string UnusedLevel = nameof(UnusedLevel);
    public const string UnreachedGroup = nameof(UnreachedGroup);
    public const string TrendNotEstimable = nameof(TrendNotEstimable);
}
