namespace TagPS.Files;

/// <summary>Puts what the system says of a file into words that name the cure.</summary>
internal static class FileFaults
{
    // Windows' own numbers, which are the low half of an exception's HResult.
    private const int SharingViolation = 32;
    private const int LockViolation = 33;
    private const int CannotRemoveReplaced = 1175;
    private const int OpenAsMemory = 1224;

    private const string CheckSpelling = "Check the spelling and the current folder.";
    private const string OpenElsewhere = "it is open in another program, such as Word or Excel.";

    /// <summary>Windows' number for a fault; 0 if it did not come from Windows.</summary>
    public static int CodeOf(Exception fault) =>
        (fault.HResult & 0xFFFF0000) == 0x80070000 ? fault.HResult & 0xFFFF : 0;

    public static bool IsLocked(Exception fault) =>
        CodeOf(fault) is SharingViolation or LockViolation or CannotRemoveReplaced or OpenAsMemory;

    public static TagPSException NotFound(string path)
    {
        if (Directory.Exists(path))
        {
            return new(
                "FileNotFound",
                $"{path} is a folder. Give a file, or a pattern such as {Path.Combine(path, "*.csv")}."
            );
        }
        return new("FileNotFound", $"{path} does not exist. {OutOfReach(path) ?? CheckSpelling}");
    }

    public static TagPSException NoMatch(string pattern) =>
        new("FileNotFound", $"No file matches {pattern}. {OutOfReach(pattern) ?? CheckSpelling}");

    public static TagPSException NoFolder(string path) =>
        new(
            "FileUnwritable",
            $"{path} cannot be written, because its folder does not exist. "
                + $"{OutOfReach(path) ?? "Create the folder first."}"
        );

    public static TagPSException Unreadable(string path, Exception fault)
    {
        var cause = IsLocked(fault)
            ? $"{OpenElsewhere} Close it there, or read a copy."
            : $"{fault.Message} Check its permissions, and close any program that is writing it.";
        return new("FileUnreadable", $"{path} cannot be read: {cause}", fault);
    }

    public static TagPSException Unwritable(string path, Exception fault) =>
        new("FileUnwritable", $"{path} cannot be written: {WhyUnwritable(path, fault)}", fault);

    private static string WhyUnwritable(string path, Exception fault)
    {
        if (IsLocked(fault))
        {
            return $"{OpenElsewhere} Close it there, or choose another name. The file is as it was.";
        }
        if (OperatingSystem.IsWindows() && new FileInfo(path) is { Exists: true, IsReadOnly: true })
        {
            return "it is marked read-only. Clear that mark in its Properties, or choose another name.";
        }
        return $"{fault.Message} Close any program that has it open, and check permissions and free space.";
    }

    /// <summary>
    /// A share that is down, or closed to this account, looks just like a folder that does not exist.
    /// </summary>
    private static string? OutOfReach(string path)
    {
        var root = Path.GetPathRoot(path) ?? "";
        var isOnNetwork = OperatingSystem.IsWindows() && root.StartsWith(@"\\", StringComparison.Ordinal);
        return isOnNetwork && !Directory.Exists(root)
            ? $"{root} cannot be reached. Check the network, and that this account may open that share."
            : null;
    }
}
