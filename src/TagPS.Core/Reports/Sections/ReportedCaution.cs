namespace TagPS.Reports;

/// <summary>How far a caution undermines the answer, the worst first.</summary>
internal enum Gravity
{
    /// <summary>The estimates may be wrong, and nothing in their tables shows it. Page one always has room.</summary>
    Misleading,

    /// <summary>Some estimates are weak or missing, as their tables show.</summary>
    Weakening,

    /// <summary>It is only as well to know.</summary>
    Slight,
}

/// <summary>A caution as a report gives it.</summary>
internal sealed record ReportedCaution(Gravity Gravity, Point Point)
{
    public static ReportedCaution? Of(Gravity gravity, string? text) =>
        text is null ? null : new(gravity, new Point("", text));

    public static ReportedCaution Of(Finding finding, string lead = "") =>
        new(GravityOf(finding), new Point(lead, finding.PlainText));

    /// <summary>A kind that is not named here is taken as grave, so that a new one is never hidden.</summary>
    private static Gravity GravityOf(Finding finding) =>
        finding.Kind switch
        {
            FindingKind.Confounded
            or FindingKind.Undetermined
            or FindingKind.AtBound
            or FindingKind.NoUpperLimit
            or FindingKind.WeakEstimate
            or FindingKind.TrendNotEstimable
            or FindingKind.NoAbundance
            or FindingKind.WeakExploitation => Gravity.Weakening,
            FindingKind.RepeatedModel or FindingKind.PriorOnLinkScale => Gravity.Slight,
            _ => Gravity.Misleading,
        };
}
