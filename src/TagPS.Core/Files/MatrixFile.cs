using TagPS.Data;

namespace TagPS.Files;

/// <summary>Reads and writes recovery matrices.</summary>
public static class MatrixFile
{
    private const string SkippedSheet = "Skipped";
    private static readonly string[] SkippedHeader = ["Kind", "TagId", "File", "Line", "Message"];

    /// <summary>
    /// Reads delimited text, a workbook or another program's file. Each group, sheet or titled table gives a matrix.
    /// </summary>
    public static IReadOnlyList<RecoveryMatrix> Read(string path, MatrixImport? options = null, Work? work = null)
    {
        var name = Path.GetFileName(path);
        return Accounted(options, work, (given, kept) =>
            TableFile.IsWorkbook(path)
                ? ReadWorkbook(path, given, kept)
                : ReadText(name, TextFile.ReadAll(path), given, kept)
        );
    }

    /// <summary>Reads text, such as a table pasted from a paper.</summary>
    public static IReadOnlyList<RecoveryMatrix> Parse(string text, MatrixImport? options = null, Work? work = null) =>
        Accounted(options, work, (given, kept) => ReadText("Pasted text", text, given, kept));

    /// <summary>
    /// Writes .csv, .xlsx or .inp, by the path's extension. Only .inp holds several matrices, as groups.
    /// </summary>
    public static void Write(
        string path,
        IReadOnlyList<RecoveryMatrix> matrices,
        bool overwrite = false,
        Work? work = null
    )
    {
        work ??= Work.Quiet;
        var extension = Path.GetExtension(path).ToLowerInvariant();
        if (extension is not (".csv" or ".xlsx" or ".inp"))
        {
            throw new TagPSException(
                "UnknownFormat",
                $"{Path.GetFileName(path)} has an extension that TagPS does not write. Use .csv, .xlsx or .inp."
            );
        }
        if (matrices is not [var data, ..] || (matrices.Count > 1 && extension != ".inp"))
        {
            throw new TagPSException(
                "FormatCannotHold",
                $"A {extension} file holds one matrix, and there are {matrices.Count}. "
                    + "Export each to its own file, or use Join-RecoveryMatrix first."
            );
        }
        var file = new SafeFile(path, overwrite, work.Cancellation, Limits.FileBytes);
        switch (extension)
        {
            case ".xlsx":
                WriteWorkbook(file, data, work.Cancellation);
                break;
            case ".csv":
                file.WriteText(ForExcel(MatrixWriter.ToCsv(data, work.Cancellation)));
                break;
            default:
                file.WriteText(
                    string.Concat(MarkWriter.Lines(matrices, work).Select(line => line + Environment.NewLine))
                );
                break;
        }
        WarnOfLosses(Path.GetFileName(path), extension, matrices, work);
    }

    /// <summary>Reads rows that came from somewhere other than a file.</summary>
    internal static IReadOnlyList<RecoveryMatrix> Read(Table table, MatrixImport options, Work work) =>
        Accounted(options, work, (given, kept) => MatrixTables.Read(table.Name, [table], given, kept));

    /// <summary>
    /// Excel garbles the accents in a CSV file that lacks a byte-order mark. Some other programs stumble over the mark,
    /// so plain text goes without.
    /// </summary>
    private static string ForExcel(string csv) => System.Text.Ascii.IsValid(csv) ? csv : "\uFEFF" + csv;

    private static void WriteWorkbook(SafeFile file, RecoveryMatrix data, CancellationToken cancellation)
    {
        List<(string Name, IEnumerable<object?[]> Rows)> sheets =
        [
            ("Recoveries", MatrixWriter.ToSheet(data, cancellation)),
        ];
        if (data.Skipped.Count > 0)
        {
            var skipped = data.Skipped.Select(row =>
                new object?[] { row.Kind, row.TagId, row.File, row.Line, row.Message }
            );
            sheets.Add((SkippedSheet, skipped.Prepend([.. SkippedHeader])));
        }
        file.Write(stream => WorkbookWriter.Write(stream, sheets, cancellation));
    }

    /// <summary>Says what the matrices know that their file does not hold.</summary>
    private static void WarnOfLosses(string file, string extension, IReadOnlyList<RecoveryMatrix> matrices, Work work)
    {
        if (extension != ".xlsx" && matrices.Any(data => data.Skipped.Count > 0))
        {
            work.Warning?.Invoke(
                $"{file} holds the counts, but not the list of skipped records. To keep that too, use .xlsx."
            );
        }
        var lost = matrices.SelectMany(data => data.Findings).DistinctBy(finding => finding.Kind).ToList();
        if (lost.Count > 0 && (extension == ".inp" || StudyNotes.Lines(matrices[0]) is null))
        {
            var cure = extension == ".inp" ? "use .csv or .xlsx" : "export fewer groups to each file";
            var texts = string.Join(' ', lost.Select(finding => finding.Text));
            work.Warning?.Invoke(
                $"{file} holds the counts, but loses these findings, so a fit of it will not have them. "
                    + $"To keep them, {cure}. {texts}"
            );
        }
    }

    /// <summary>Reads, and puts the findings of the reading into each matrix's account.</summary>
    private static IReadOnlyList<RecoveryMatrix> Accounted(
        MatrixImport? options,
        Work? work,
        Func<MatrixImport, Work, List<RecoveryMatrix>> read
    )
    {
        var findings = new List<Finding>();
        work = (work ?? Work.Quiet).Keeping(findings);
        var matrices = read(options ?? new MatrixImport(), work);
        foreach (var data in matrices.Where(data => ReturnShare.IsSuspect(data.TotalRecovered, data.TotalTagged)))
        {
            work.Warn(
                FindingKind.NearlyAllReturned,
                data.Name,
                $"{data.Name}: {ReturnShare.Describe(data.TotalRecovered, data.TotalTagged)}.",
                "Check that the number tagged includes the animals that were never seen again, "
                    + "and that no column counts them as returns."
            );
        }
        DataAccount WithFindings(DataAccount account) => account with { Findings = [.. account.Findings, .. findings] };
        return matrices.Select(data => data.WithAccount(WithFindings(data.Account))).ToReadOnly();
    }

    private static List<RecoveryMatrix> ReadWorkbook(string path, MatrixImport options, Work work)
    {
        var name = Path.GetFileName(path);
        var choice = new SheetChoice(SheetChoice.PatternsOf(options.Worksheet, options.Worksheets), row =>
            Math.Max(options.Names().Score(row), RMarkTable.Score(row))
        );
        var sheets = Workbook.Read(
            path,
            Limits.UnpackedMatrixBytes,
            (sheet, isHidden) => sheet == SkippedSheet || choice.MayWant(sheet, isHidden),
            work.Cancellation
        );
        var list = sheets.Find(IsListOfSkipped)?.Table;
        var skipped = list is null ? [] : ReadSkipped(list);
        var tables = (list is null ? choice : choice with { Except = [SkippedSheet] }).Among(name, sheets, work);
        return MatrixTables.Read(name, tables, options, work).ConvertAll(data => data.WithSkipped(skipped));
    }

    private static bool IsListOfSkipped(Sheet sheet) =>
        sheet.Name == SkippedSheet && sheet.Table.Rows.Take(1).Any(header => header.Cells.SequenceEqual(SkippedHeader));

    private static List<RecordProblem> ReadSkipped(Table list)
    {
        RecordProblem Problem(TableRow row) =>
            new(row[0], row[1].Length > 0 ? row[1] : null, row[2], list.Count(row, 3, "Line"), row[4]);
        return [.. list.Rows.Skip(1).Select(Problem)];
    }

    private static List<RecoveryMatrix> ReadText(string name, string text, MatrixImport options, Work work)
    {
        if (SheetChoice.PatternsOf(options.Worksheet, options.Worksheets).Count > 0)
        {
            throw new TagPSException("UnusedSetting", $"{name} is not a workbook. Leave -Worksheet out.");
        }
        var names = options.Names();
        return OtherProgram.TryRead(name, text, options, work)
            ?? MatrixTables.Read(
                name,
                [DelimitedText.FromText(name, text, row => Math.Max(names.Score(row), RMarkTable.Score(row)))],
                options,
                work
            );
    }
}
