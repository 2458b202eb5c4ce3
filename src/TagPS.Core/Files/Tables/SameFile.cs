namespace TagPS.Files;

/// <summary>
/// Whether two paths name one file, which must then be read only once. On Windows and macOS, tags.csv is TAGS.csv.
/// </summary>
internal sealed class SameFile : IEqualityComparer<string>
{
    private static readonly StringComparer Names =
        OperatingSystem.IsWindows() || OperatingSystem.IsMacOS()
            ? StringComparer.OrdinalIgnoreCase
            : StringComparer.Ordinal;

    private SameFile() { }

    public static SameFile Comparer { get; } = new();

    /// <summary>The full path of the file itself, if the given path is that of a link to it.</summary>
    public static string FollowLinks(string path)
    {
        var file = new FileInfo(path);
        return file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
    }

    public bool Equals(string? x, string? y) =>
        x is null || y is null ? x == y : Names.Equals(Identity(x), Identity(y));

    public int GetHashCode(string obj) => Names.GetHashCode(Identity(obj));

    private static string Identity(string path)
    {
        try
        {
            return File.Exists(path) ? FollowLinks(path) : path;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // Opening it will say what is wrong.
            return path;
        }
    }
}
