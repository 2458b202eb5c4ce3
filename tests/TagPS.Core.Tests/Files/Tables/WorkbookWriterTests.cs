namespace TagPS.Tests;

/// <summary>The limits are those of Microsoft's "Excel specifications and limits".</summary>
public sealed class WorkbookWriterTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(1_048_577, 0, 0, "1,048,576 rows")]
    [InlineData(1, 16_385, 1, "16,384 columns")]
    [InlineData(1, 1, 32_768, "32,767 characters")]
    public void What_Excel_cannot_hold_is_refused_and_leaves_no_file(int rows, int columns, int letters, string limit)
    {
        Refuses("LimitExceeded", () => Write(rows, columns, letters), "'Counts'", limit, ".csv");
        Assert.Empty(Directory.GetFiles(Path.GetDirectoryName(folder["big.xlsx"])!));
    }

    [Theory]
    [InlineData(16_384, 1)]
    [InlineData(1, 32_767)]
    public void What_just_fits_is_written(int columns, int letters) =>
        Assert.True(File.Exists(Write(1, columns, letters)));

    private string Write(int rows, int columns, int letters)
    {
        var row = Enumerable.Repeat<object?>(new string('a', letters), columns).ToArray();
        var file = new SafeFile(folder["big.xlsx"], Overwrite: false, CancellationToken.None);
        file.Write(stream =>
            WorkbookWriter.Write(stream, [("Counts", Enumerable.Repeat(row, rows))], CancellationToken.None)
        );
        return file.Path;
    }
}
