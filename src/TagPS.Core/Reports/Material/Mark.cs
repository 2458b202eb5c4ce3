using TagPS.Estimation;

namespace TagPS.Reports;

/// <summary>A value with its interval. One that is in doubt is drawn hollow.</summary>
internal sealed record Mark(double X, double Value, double? Lower = null, double? Upper = null)
{
    /// <summary>The last year or age for which the same value holds; null if it holds for one only.</summary>
    public double? Until { get; init; }

    /// <summary>The confidence level of the interval; null if it is not known.</summary>
    public double? Level { get; init; } = 0.95;

    /// <summary>That of the estimate, if it is one.</summary>
    public string? Status { get; init; }

    /// <summary>Whether it rests on a last year whose returns stop early.</summary>
    public bool IsCutShort { get; init; }

    public bool IsHollow =>
        IsCutShort || Status is EstimateStatus.AtBound or EstimateStatus.RestsOnPrior or EstimateStatus.NotConverged;

    public static Mark Of(double x, TagEstimate row) =>
        new(x, row.Estimate!.Value, row.Lower, row.Upper)
        {
            Level = row.Level,
            Status = row.Status,
            IsCutShort = row.Findings.Any(finding => finding.Kind == FindingKind.ShortYear),
        };
}
