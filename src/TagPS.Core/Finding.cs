namespace TagPS;

/// <summary>
/// Something that an answer cannot be trusted for. It is made once, where its cause is known, and travels with the
/// matrix, the fit and whatever is derived from them. Code asks for its kind, and only people read its text.
/// </summary>
public sealed record Finding
{
    internal Finding(string kind, string subject, string text, string cure = "")
    {
        Kind = kind;
        Subject = subject;
        Text = text;
        Cure = cure;
    }

    /// <summary>An id that stays the same from release to release, such as ShortYear.</summary>
    public string Kind { get; }

    /// <summary>What it is about: some rates, a year, a column, a file or a model.</summary>
    public string Subject { get; }

    /// <summary>What is amiss.</summary>
    public string Text { get; internal init; }

    /// <summary>What would mend it; empty if nothing would.</summary>
    public string Cure { get; internal init; }

    /// <summary>The text for any reader of a report. It names no command or parameter.</summary>
    internal string PlainText
    {
        get => field ?? Text;
        init;
    }

    /// <summary>Whether the cure ends the sentence that the text begins.</summary>
    internal bool IsOneSentence { get; init; }

    /// <summary>False for a note, and for what was warned of at an earlier step of the pipeline.</summary>
    internal bool IsWarning { get; init; } = true;

    /// <summary>The word of the one rate that it touches; null if it is not confined to one.</summary>
    internal string? Rate { get; init; }

    /// <summary>The text and the cure, for the analyst.</summary>
    internal string Warning => Cure.Length == 0 ? Text : $"{Text}{(IsOneSentence ? ": " : " ")}{Cure}";

    /// <summary>Its kind and subject, and below them its text and cure, as text of the given width.</summary>
    public string ToText(int width = 80)
    {
        var heading = Words.Wrap($"{Kind}: {Subject}", width - 1);
        var body = Words.Wrap(Warning, width - 3).Select(line => "  " + line);
        return string.Join(Environment.NewLine, heading.Concat(body));
    }

    public override string ToString() => Warning;

    /// <summary>The kinds of some findings, as the Cautions of a row.</summary>
    internal static string KindsOf(IEnumerable<Finding> findings) =>
        string.Join("; ", findings.Select(finding => finding.Kind).Distinct());

    internal static IReadOnlyList<string> WarningsOf(IEnumerable<Finding> findings) =>
        findings.Where(finding => finding.IsWarning).Select(finding => finding.Warning).ToReadOnly();

    /// <summary>Whether one of some findings is of the same fault, however it is worded.</summary>
    internal bool IsAmong(IEnumerable<Finding> findings) =>
        findings.Any(other => other.Kind == Kind && other.Subject == Subject);

    /// <summary>The warning, led by the name of the model if it does not give that itself.</summary>
    internal string WarningFor(string model) => Kind == FindingKind.NotConverged ? Warning : $"{model}: {Warning}";
}
