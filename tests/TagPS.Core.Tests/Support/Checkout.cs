namespace TagPS.Tests;

/// <summary>The project's own files, for the tests of its layout.</summary>
internal static class Checkout
{
    public static readonly string Root = RootAbove(AppContext.BaseDirectory);

    /// <summary>The files under a folder, such as "Data/Records/TagRecord.cs", without what a build leaves.</summary>
    public static IEnumerable<string> Files(string folder, string pattern)
    {
        var top = Path.Combine(Root, folder);
        return Directory
            .EnumerateFiles(top, pattern, SearchOption.AllDirectories)
            .Select(file => Path.GetRelativePath(top, file).Replace('\\', '/'))
            .Where(file => file.Split('/')[0] is not ("bin" or "obj"));
    }

    /// <summary>The folders under a folder that hold such files themselves. The top one is ".".</summary>
    public static IEnumerable<string> Folders(string folder, string pattern) =>
        Files(folder, pattern).Select(FolderOf).Distinct();

    public static string FolderOf(string file) => file.Contains('/') ? file[..file.LastIndexOf('/')] : ".";

    private static string RootAbove(string folder)
    {
        if (File.Exists(Path.Combine(folder, "TagPS.sln")))
        {
            return folder;
        }
        var parent = Path.GetDirectoryName(folder) ?? throw new IOException("These tests must run in a checkout.");
        return RootAbove(parent);
    }
}
