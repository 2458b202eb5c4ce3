using TagPS.Data;

namespace TagPS.Commands;

/// <summary>
/// Knows the objects of TagPS that have been through a job, remoting or Export-Clixml. Such a copy has properties and
/// prints as its name, so it would otherwise pass for a row or for a name.
/// </summary>
internal static class Copies
{
    private const string Mark = "Deserialized.";

    public static bool IsCopy(object? value) =>
        TypeNameOf(value)?.StartsWith(Mark + "TagPS.", StringComparison.Ordinal) == true;

    public static bool IsCopyOf<T>(object? value) => TypeNameOf(value) == Mark + typeof(T).FullName;

    /// <summary>Whether it is a copy of anything but a row of data, whose properties are all there is to it.</summary>
    public static bool IsCopyOfResult(object? value) =>
        IsCopy(value)
        && !IsCopyOf<TagRecord>(value)
        && !IsCopyOf<RegionReturn>(value)
        && !IsCopyOf<DoubleTagReturn>(value);

    /// <summary>Read as a row of a table, one from "some earlier year" would be refused for its blank year.</summary>
    public static RegionReturn RegionReturnOf(PSObject copy)
    {
        object? Value(string name) => Arguments.Unwrap(copy.Properties[name]?.Value);
        return new RegionReturn(
            Value(nameof(RegionReturn.ReleaseYear)) as int?,
            Arguments.Whole(Value(nameof(RegionReturn.RecoveryYear)), nameof(RegionReturn.RecoveryYear)),
            Arguments.Text(Value(nameof(RegionReturn.Region))),
            Arguments.Whole(Value(nameof(RegionReturn.Count)), nameof(RegionReturn.Count)),
            Value(nameof(RegionReturn.Time)) as double?
        )
        {
            Group = Value(nameof(RegionReturn.Group)) as string,
        };
    }

    public static string Refusal(string wanted) =>
        "An object that has been through a job, remoting or Export-Clixml is only a copy of its properties. "
        + $"Give {wanted}, made in this PowerShell. "
        + "Fits can travel by Export-TagFit and Import-TagFit, with their models, matrices by Export-RecoveryMatrix, "
        + "and simulations as -Raw rows.";

    private static string? TypeNameOf(object? value) => value is PSObject { TypeNames: [var type, ..] } ? type : null;
}
