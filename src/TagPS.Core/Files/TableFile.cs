namespace TagPS.Files;

/// <summary>Opens a file as a table.</summary>
internal static class TableFile
{
    public static Table Open(string path, string? worksheet, long mostBytes, Func<string[], int> score) => worksheet is null
        ? DelimitedText.FromFile(path, mostBytes, score)
        : throw new TagPSException("UnusedSetting", $"{Path.GetFileName(path)} is not a workbook. Leave -Worksheet out.");
}
