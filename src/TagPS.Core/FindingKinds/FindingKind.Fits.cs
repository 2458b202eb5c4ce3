namespace TagPS;

/// <summary>
/// The kinds of finding. Scripts go by them, so a kind is never renamed. docs/findings.md explains each.
/// </summary>
internal static partial class FindingKind
{
    public const string NotConverged = nameof(NotConverged);
    public const string Confounded = nameof(Confounded);
    public const string Undetermined = nameof(Undetermined);
    public const string AtBound = nameof(AtBound);
    public const string NoUpperLimit = nameof(NoUpperLimit);
    public const string AllTagsExpected = nameof(AllTagsExpected);
    public const string GrossMisfit = nameof(GrossMisfit);
    public const string WeakEstimate = nameof(WeakEstimate);
    public const string WeakReportingRate = nameof(WeakReportingRate);
    public const string WeakTagLoss = nameof(WeakTagLoss);
    public const string OutsideConflict = nameof(OutsideConflict);
}
