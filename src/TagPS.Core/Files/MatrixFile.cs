using TagPS.Data;

namespace TagPS.Files;

/// <summary>Reads recovery matrices.</summary>
public static class MatrixFile
{
    /// <summary>Reads a wide or long table.</summary>
    public static IReadOnlyList<RecoveryMatrix> Read(string path, MatrixImport? options = null, Work? work = null)
    {
        (options, work) = (options ?? new MatrixImport(), work ?? Work.Quiet);
        return [MatrixLayout.Read(TableFile.Open(path, options.Worksheet, Limits.FileBytes, MatrixLayout.Score), options, work)];
    }

    /// <summary>Reads a table from text, such as one pasted from a paper.</summary>
    public static IReadOnlyList<RecoveryMatrix> Parse(string text, MatrixImport? options = null, Work? work = null) =>
        [MatrixLayout.Read(DelimitedText.FromText("Pasted text", text, MatrixLayout.Score), options ?? new MatrixImport(), work ?? Work.Quiet)];
}
