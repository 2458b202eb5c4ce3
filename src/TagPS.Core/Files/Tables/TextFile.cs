using System.Text;
using System.Text.Unicode;
using TagPS.Data;

namespace TagPS.Files;

/// <summary>The one place where files are opened, and where bytes become text.</summary>
internal static class TextFile
{
    public static Stream Open(string path, long mostBytes = Limits.FileBytes, CancellationToken cancellation = default)
    {
        if (!File.Exists(path))
        {
            WindowsNames.Check(path);
            throw FileFaults.NotFound(path);
        }
        FileStream stream;
        try
        {
            // Sharing for writing lets a file be read while a spreadsheet has it open.
            stream = new FileStream(
                path,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete,
                1 << 16
            );
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw FileFaults.Unreadable(path, fault);
        }
        if (!stream.CanSeek || stream.Length > mostBytes)
        {
            stream.Dispose();
            throw Limits.Exceeded(
                $"{Path.GetFileName(path)} is not an ordinary file of at most {Words.Count(mostBytes >> 20)} MB. "
                    + "If it lists single tags, read it with Import-TagRecord."
            );
        }
        return new StoppableStream(stream, cancellation);
    }

    public static string ReadAll(string path, long mostBytes = Limits.FileBytes)
    {
        using var stream = Open(path, mostBytes);
        using var reader = new StreamReader(stream, DetectEncoding(stream));
        return reader.ReadToEnd();
    }

    /// <summary>
    /// UTF-16 or UTF-8 if the bytes are that, and Windows-1252 otherwise. A reader lets a byte-order mark overrule
    /// this.
    /// </summary>
    public static Encoding DetectEncoding(Stream stream)
    {
        var buffer = new byte[1 << 16];
        var length = stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
        var encoding = AsUtf16(buffer.AsSpan(0, Math.Min(length, 512)))
            ?? (IsUtf8(stream, buffer, length) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!);
        stream.Position = 0;
        return encoding;
    }

    /// <summary>In UTF-16, every other byte of plain text is 0. Null if the bytes do not look like that.</summary>
    private static Encoding? AsUtf16(ReadOnlySpan<byte> opening)
    {
        var evenZeros = 0;
        var oddZeros = 0;
        for (var i = 0; i + 1 < opening.Length; i += 2)
        {
            evenZeros += opening[i] == 0 ? 1 : 0;
            oddZeros += opening[i + 1] == 0 ? 1 : 0;
        }
        if (Math.Max(evenZeros, oddZeros) <= opening.Length / 4)
        {
            return null;
        }
        return oddZeros > evenZeros ? Encoding.Unicode : Encoding.BigEndianUnicode;
    }

    private static bool IsUtf8(Stream stream, byte[] buffer, int length)
    {
        while (length == buffer.Length)
        {
            // Leave the last character for the next round, since it may be cut in two.
            var cut = length - 1;
            while (cut > length - 4 && (buffer[cut] & 0xC0) == 0x80)
            {
                cut--;
            }
            if (!Utf8.IsValid(buffer.AsSpan(0, cut)))
            {
                return false;
            }
            buffer.AsSpan(cut).CopyTo(buffer);
            length = length - cut + stream.ReadAtLeast(buffer.AsSpan(length - cut), cut, throwOnEndOfStream: false);
        }
        return Utf8.IsValid(buffer.AsSpan(0, length));
    }
}
