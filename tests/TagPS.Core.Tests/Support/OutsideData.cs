namespace TagPS.Tests;

/// <summary>
/// Real data from other projects, which are read in place from the folder that TAGPS_OUTSIDE_DATA names.
/// </summary>
internal static class OutsideData
{
    public static string? Folder =>
        Environment.GetEnvironmentVariable("TAGPS_OUTSIDE_DATA") is [_, ..] folder ? folder : null;

    public static string? SkipReason => Folder is null ? "TAGPS_OUTSIDE_DATA is not set." : null;

    public static RecoveryMatrix Matrix(string name) => MatrixFile.Read(Path.Combine(Folder!, name)).Single();
}

internal sealed class OutsideFactAttribute : FactAttribute
{
    public OutsideFactAttribute() => Skip = OutsideData.SkipReason;
}

internal sealed class OutsideTheoryAttribute : TheoryAttribute
{
    public OutsideTheoryAttribute() => Skip = OutsideData.SkipReason;
}
