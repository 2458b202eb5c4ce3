namespace TagPS.Files;

/// <summary>
/// The names that Windows does not allow a file or a folder. It does not always refuse them: "run 12:30.csv" would be
/// written as a hidden part of a file "run 12", and "con.csv" to the screen.
/// </summary>
internal static class WindowsNames
{
    private const string Forbidden = "<>:\"|?*";
    private const int LongestName = 255;

    private static readonly string[] Devices = ["CON", "PRN", "AUX", "NUL", "CONIN$", "CONOUT$"];
    private static readonly string[] NumberedDevices = ["COM", "LPT"];

    /// <summary>Refuses a path that this computer does not allow.</summary>
    public static void Check(string path)
    {
        if (OperatingSystem.IsWindows() && FaultOf(path) is { } fault)
        {
            throw new TagPSException("InvalidPath", $"{path} cannot be the name of a file: {fault}");
        }
    }

    /// <returns>What is wrong with a Windows path and how to mend it; null if nothing is.</returns>
    public static string? FaultOf(string path)
    {
        // A long path may start with \\?\, and only a drive's letter may have a colon after it.
        var rest = path.StartsWith(@"\\?\", StringComparison.Ordinal) ? path[4..] : path;
        if (rest is [var drive, ':', ..] && char.IsAsciiLetter(drive))
        {
            rest = rest[2..];
        }
        var names = rest.Split(['\\', '/'], StringSplitOptions.RemoveEmptyEntries)
            .Where(name => name is not ("." or ".."));
        return names.Select(FaultOfName).FirstOrDefault(fault => fault is not null);
    }

    private static string? FaultOfName(string name)
    {
        foreach (var character in name)
        {
            if (character < ' ')
            {
                return "Windows forbids tabs, line breaks and other control characters in a name. Leave them out.";
            }
            if (Forbidden.Contains(character))
            {
                return $"Windows forbids the character '{character}' in a name. Use a hyphen in its place.";
            }
        }
        var stem = name.Split('.')[0].TrimEnd(' ');
        if (IsDevice(stem.ToUpperInvariant()))
        {
            return $"Windows forbids the name '{stem}', which it keeps for a device. Choose another.";
        }
        if (name is [.., '.' or ' '])
        {
            return "Windows forbids a name that ends in a dot or a space. Leave that out.";
        }
        return name.Length > LongestName
            ? $"Windows forbids a name of more than {LongestName} characters. Shorten it."
            : null;
    }

    private static bool IsDevice(string stem) =>
        Devices.Contains(stem) || (stem is [_, _, _, >= '1' and <= '9'] && NumberedDevices.Contains(stem[..3]));
}
