using TagPS.Data;

namespace TagPS.Commands;

/// <summary>A cmdlet that cuts the year into parts.</summary>
public abstract class PartsCmdlet : TagCmdlet
{
    [Parameter]
    public int? PartsPerYear { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public double[]? PartLength { get; set; }

    /// <summary>The parts' lengths as fractions of a year, or null if neither parameter was given.</summary>
    private protected double[]? Parts()
    {
        var equal = (PartsPerYear ?? PartLength?.Length) is { } parts ? YearParts.Equal(parts) : null;
        return PartLength is null ? equal
            : PartLength.Length == equal!.Length ? YearParts.Fractions(PartLength, "-PartLength")
            : throw new TagPSException("InvalidSetting", $"-PartsPerYear is {PartsPerYear}, but -PartLength has {Words.Count(PartLength.Length, "value")}. Give one length for each part.");
    }
}
