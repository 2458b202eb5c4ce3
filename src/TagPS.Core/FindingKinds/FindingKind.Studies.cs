namespace TagPS;

// What the counts do not show of the study behind them.
internal static partial class FindingKind
{
    public const string LateReleases = nameof(LateReleases);
    public const string ShortYear = nameof(ShortYear);
    public const string PooledFates = nameof(PooledFates);
    public const string UncountedTagLoss = nameof(UncountedTagLoss);
    public const string SkippedReturns = nameof(SkippedReturns);
    public const string UnmatchedRegions = nameof(UnmatchedRegions);
}
