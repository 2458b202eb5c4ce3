namespace TagPS.Files;

/// <summary>A finding as it is stored. The names here are the file format. What is as usual is left out.</summary>
internal sealed record SavedFinding(
    string Kind,
    string Subject,
    string Text,
    string Cure,
    string? PlainText,
    bool? IsOneSentence,
    bool? IsWarning,
    string? Rate
)
{
    public static SavedFinding Of(Finding finding) =>
        new(
            finding.Kind,
            finding.Subject,
            finding.Text,
            finding.Cure,
            finding.PlainText == finding.Text ? null : finding.PlainText,
            finding.IsOneSentence ? true : null,
            finding.IsWarning ? null : false,
            finding.Rate
        );

    public Finding Restore()
    {
        var finding = new Finding(Kind, Subject, Text, Cure)
        {
            IsOneSentence = IsOneSentence ?? false,
            IsWarning = IsWarning ?? true,
            Rate = Rate,
        };
        return PlainText is null ? finding : finding with { PlainText = PlainText };
    }
}
