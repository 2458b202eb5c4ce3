namespace TagPS.Files;

/// <summary>
/// Puts a new file in the place of an old one on Windows. Unlike a move, that keeps the old file's access list. But it
/// takes several steps, and can fail when the old file has already gone from its place.
/// </summary>
/// <param name="replace">
/// Takes the new file, the old one, and the name under which the old one is kept meanwhile.
/// </param>
internal sealed class FileReplacement(Action<string, string, string> replace)
{
    /// <summary>Virus scanners and cloud drives hold a new file for a moment, so a locked one is tried again.</summary>
    private const int Tries = 5;

    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(0.2);

    /// <summary>What Windows says when a drive, such as one on a network, can only move files.</summary>
    private static readonly int[] NotSupported = [1, 50, 87];

    public static FileReplacement OfWindows { get; } =
        new((source, target, backup) => File.Replace(source, target, backup, ignoreMetadataErrors: true));

    public void Replace(string source, string target)
    {
        // Its name says what it is, in case the computer stops just then.
        var backup = Path.ChangeExtension(source, ".old" + Path.GetExtension(target));
        for (var tries = 1; ; tries++)
        {
            try
            {
                replace(source, target, backup);
                TryDelete(backup);
                return;
            }
            catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
            {
                Restore(target, backup);
                if (NotSupported.Contains(FileFaults.CodeOf(fault)))
                {
                    File.Move(source, target, overwrite: true);
                    return;
                }
                if (tries == Tries || !FileFaults.IsLocked(fault))
                {
                    throw;
                }
            }
            Thread.Sleep(Pause);
        }
    }

    /// <summary>For a file that is no longer needed. If it must stay, that harms no result.</summary>
    public static void TryDelete(string path)
    {
        try
        {
            File.Delete(path);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // Some other program has it open.
        }
    }

    private static void Restore(string target, string backup)
    {
        if (!File.Exists(backup))
        {
            return;
        }
        try
        {
            File.Move(backup, target, overwrite: true);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new TagPSException(
                "FileUnwritable",
                $"{target} could not be replaced: {fault.Message} The old file is safe as {backup}. "
                    + "Give it its name back.",
                fault
            );
        }
    }
}
