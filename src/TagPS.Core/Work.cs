namespace TagPS;

/// <summary>How long work keeps in touch with its caller. The callbacks run on the caller's own thread.</summary>
public sealed record Work
{
    public static Work Quiet { get; } = new();

    public CancellationToken Cancellation { get; init; }

    /// <summary>Called often, with the fraction that is done.</summary>
    public Action<double>? Progress { get; init; }

    public Action<string>? Warning { get; init; }

    /// <summary>Told of harmless things, such as a title passed over in a file.</summary>
    public Action<string>? Detail { get; init; }

    /// <summary>Told of each finding as a value, where <see cref="Warning"/> is told of its text.</summary>
    internal Action<Finding>? Found { get; init; }

    internal void Warn(Finding finding)
    {
        Found?.Invoke(finding);
        Warning?.Invoke(finding.Warning);
    }

    internal void Warn(string kind, string subject, string text, string cure = "") =>
        Warn(new Finding(kind, subject, text, cure));

    /// <summary>The same work, with its findings also kept in a list.</summary>
    internal Work Keeping(List<Finding> findings) => this with { Found = findings.Add + Found };
}
