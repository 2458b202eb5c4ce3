using System.Text.RegularExpressions;
using TagPS.Data;

namespace TagPS.Files;

/// <summary>
/// The name under which a MARK file keeps a group's labels, age and reward, such as "Sex=F age 0 high reward".
/// </summary>
internal static partial class MarkGroupName
{
    public static string Of(MatrixRow row, int number)
    {
        string?[] facts =
        [
            row.Labels.IsEmpty
                ? null
                : string.Join(", ", row.Labels.All.Select(label => $"{label.Name}={Escape(label.Level)}")),
            row.Age is null ? null : $"age {row.AgeText}",
            row.Reward == Reward.High ? "high reward" : null,
        ];
        return string.Join(' ', facts.OfType<string>().DefaultIfEmpty($"group {number}"));
    }

    /// <summary>What a name says of its group. One that another program wrote says nothing.</summary>
    /// <param name="hasLabels">The file's comment says that its names hold labels.</param>
    public static (Labels Labels, string? Age, Reward? Reward) Read(string name, bool hasLabels)
    {
        var match = Facts().Match(name);
        var names = match.Groups["name"].Captures;
        if (!match.Success || (names.Count > 0 && !hasLabels))
        {
            return (Labels.None, null, null);
        }
        var labels = names.Zip(match.Groups["level"].Captures, (label, level) =>
            new Label(label.Value, Uri.UnescapeDataString(level.Value))
        );
        return (
            Labels.Of(labels),
            match.Groups["age"].Success ? match.Groups["age"].Value : null,
            match.Groups["high"].Success ? Reward.High : null
        );
    }

    /// <summary>
    /// A level must not end the comment or the name, so spaces and marks are written as in a web address.
    /// </summary>
    private static string Escape(string level) =>
        Uri.EscapeDataString(level).Replace("glabel", "%67label", StringComparison.Ordinal);

    [GeneratedRegex(@"^((?<name>[^=,]+)=(?<level>[^\s=,]+)(, | |$))*(age (?<age>[0-9]+\+?))? ?(?<high>high reward)?$")]
    private static partial Regex Facts();
}
