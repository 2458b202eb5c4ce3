using TagPS.Files;

namespace TagPS.Commands;

/// <summary>Turns a path, as it was typed or pasted, into the files that it names.</summary>
internal static class TypedPaths
{
    /// <summary>
    /// Explorer's Properties window puts these around a path that is copied from it. They cannot be seen.
    /// </summary>
    private static readonly char[] DirectionMarks = ['\u202A', '\u202C'];

    /// <summary>The path without the quotes that "Copy as path" puts around it, or that an email has curled.</summary>
    public static string Unquoted(string path)
    {
        path = path.Trim(DirectionMarks);
        return path.Trim() is ['"' or '\u201C', .. var inside, '"' or '\u201D'] ? inside.Trim(DirectionMarks) : path;
    }

    public static string FullPath(this PSCmdlet cmdlet, string path)
    {
        path = Unquoted(path);
        try
        {
            var full = cmdlet.SessionState.Path.GetUnresolvedProviderPathFromPSPath(path, out var provider, out _);
            return provider.Name == "FileSystem"
                ? full
                : throw new TagPSException("InvalidPath", $"{path} is not a file. Give a path in the file system.");
        }
        catch (SessionStateException) when (HasColonInName(path))
        {
            // The system, and not PowerShell, is to say whether a name may have one.
            return Path.Combine(cmdlet.SessionState.Path.CurrentFileSystemLocation.ProviderPath, path);
        }
        catch (SessionStateException fault)
        {
            throw new TagPSException(
                "InvalidPath",
                $"{path} cannot be found: {fault.Message} Check the drive. "
                    + @"A scheduled job does not see mapped drives, so give it the path as \\server\share.",
                fault
            );
        }
    }

    /// <summary>
    /// The files that a PowerShell path names. A name that exists as typed is not taken as a pattern.
    /// </summary>
    public static IEnumerable<string> FindFiles(this PSCmdlet cmdlet, string path, bool isLiteral)
    {
        path = Unquoted(path);
        var literal = cmdlet.FullPath(path);
        if (isLiteral || File.Exists(literal) || !WildcardPattern.ContainsWildcardCharacters(path))
        {
            return [literal];
        }
        try
        {
            if (cmdlet.GetResolvedProviderPathFromPSPath(path, out _).Where(IsDocument).ToList() is [_, ..] found)
            {
                return found;
            }
        }
        catch (Exception fault) when (fault is SessionStateException or WildcardPatternException)
        {
            cmdlet.WriteVerbose(fault.Message);
        }
        throw FileFaults.NoMatch(literal);
    }

    /// <summary>PowerShell takes whatever stands before a colon for a drive, even in "run 12:30.csv".</summary>
    private static bool HasColonInName(string path) =>
        path.Split(':', 2) is [{ Length: > 1 }, [not ('\\' or '/' or ':'), ..]];

    /// <summary>
    /// Beside a file that is open, Office keeps a small one whose name starts with ~$. It says who has it open.
    /// </summary>
    private static bool IsDocument(string path) =>
        File.Exists(path) && !Path.GetFileName(path).StartsWith("~$", StringComparison.Ordinal);
}
