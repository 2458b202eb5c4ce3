using System.Text;
using TagPS.Data;

namespace TagPS.Files;

/// <summary>
/// Writes a file under a temporary name and then moves it into place, so that it is never seen half-written.
/// </summary>
/// <param name="MostBytes">The size above which the file could not be read back.</param>
internal sealed record SafeFile(
    string Path,
    bool Overwrite,
    CancellationToken Cancellation,
    long MostBytes = long.MaxValue
)
{
    public void WriteText(string text) => Write(stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    public void Write(Action<Stream> write)
    {
        WindowsNames.Check(Path);
        if (!Overwrite && File.Exists(Path))
        {
            throw new TagPSException(
                "FileExists",
                $"{Path} exists already. Choose another name, or replace it with -Force."
            );
        }
        string? temporary = null;
        try
        {
            var target = SameFile.FollowLinks(Path);
            temporary = TemporaryBeside(target);
            Fill(temporary, target, write);
            Cancellation.ThrowIfCancellationRequested();
            MoveIntoPlace(temporary, target);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw FileFaults.Unwritable(Path, fault);
        }
        finally
        {
            if (temporary is not null)
            {
                FileReplacement.TryDelete(temporary);
            }
        }
    }

    private string TemporaryBeside(string target)
    {
        var folder = System.IO.Path.GetDirectoryName(target) ?? "";
        return Directory.Exists(folder)
            ? System.IO.Path.Combine(folder, $".{System.IO.Path.GetRandomFileName()}.tmp")
            : throw FileFaults.NoFolder(Path);
    }

    private void Fill(string temporary, string target, Action<Stream> write)
    {
        using var file = new FileStream(temporary, FileMode.CreateNew);
        // Before anything is written, so that a private file's content is never open to others.
        if (!OperatingSystem.IsWindows() && File.Exists(target))
        {
            File.SetUnixFileMode(file.SafeFileHandle, File.GetUnixFileMode(target));
        }
        write(new StoppableStream(file, Cancellation));
        file.Flush(flushToDisk: true);
        if (file.Length > MostBytes)
        {
            throw Limits.Exceeded(
                $"{Path} would pass {Words.Count(MostBytes >> 20)} MB, and could not be read back. "
                    + "Save less in each file."
            );
        }
    }

    private void MoveIntoPlace(string temporary, string target)
    {
        if (Overwrite && OperatingSystem.IsWindows() && File.Exists(target))
        {
            FileReplacement.OfWindows.Replace(temporary, target);
        }
        else
        {
            File.Move(temporary, target, Overwrite);
        }
    }
}
