using TagPS.Data;

namespace TagPS.Files;

/// <summary>Opens a file as tables. Its content, not its name, says whether it is text or a workbook.</summary>
internal static class TableFile
{
    /// <summary>The file's text, or the sheets that are chosen from it.</summary>
    /// <param name="holdsRecords">Lifts the limit on size, since records are limited by their number.</param>
    public static List<Table> Open(string path, SheetChoice choice, Work work, bool holdsRecords = false)
    {
        var mostBytes = holdsRecords ? long.MaxValue : Limits.FileBytes;
        if (IsWorkbook(path, mostBytes))
        {
            var mostUnpacked = holdsRecords ? Limits.UnpackedRecordBytes : Limits.UnpackedMatrixBytes;
            return choice.Among(
                Path.GetFileName(path),
                Workbook.Read(path, mostUnpacked, choice.MayWant, work.Cancellation),
                work
            );
        }
        return choice.Patterns is [var sheet, ..]
            ? throw new TagPSException(
                "UnusedSetting",
                $"{Path.GetFileName(path)} is not a workbook, so it has no worksheet {Words.Quote(sheet)}. "
                    + $"Leave {choice.Setting} out."
            )
            : [DelimitedText.FromFile(path, mostBytes, choice.Score, work.Cancellation)];
    }

    public static bool IsWorkbook(string path, long mostBytes = Limits.FileBytes)
    {
        using var stream = TextFile.Open(path, mostBytes);
        Span<byte> start = stackalloc byte[4];
        var signature = start[..stream.ReadAtLeast(start, 4, throwOnEndOfStream: false)];
        // An .xlsx file is a zip archive, and an .xls file is a compound document.
        return signature is [0x50, 0x4B, 3, 4] or [0xD0, 0xCF, 0x11, 0xE0];
    }
}
