using TagPS.Data;

namespace TagPS.Files;

/// <summary>What the input files of MARK, IRATE, ESTIMATE and BROWNIE share: yearly counts, and no headers.</summary>
internal static class OtherProgram
{
    /// <summary>The file's matrices, or null if it is in none of these forms.</summary>
    public static List<RecoveryMatrix>? TryRead(string name, string text, MatrixImport options, Work work)
    {
        var groups = IrateReader.TryRead(name, text, work)
            ?? EstimateReader.TryRead(name, text, options)
            ?? MarkReader.TryRead(name, text, work);
        if (groups is not null && options.Column is not null)
        {
            throw new TagPSException("UnusedSetting", $"{name} has no headers. Leave -Column out.");
        }
        return groups is null ? null : MatrixGroups.Read(name, groups, options, work);
    }

    /// <summary>The lines that have anything on them, cut at white space.</summary>
    public static List<TableRow> Lines(string text) =>
        [
            .. text.ReplaceLineEndings("\n")
                .Split('\n')
                .Select(
                    (line, i) => new TableRow(i + 1, line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
                )
                .Where(row => !row.IsBlank),
        ];

    public static FileAccount Account(string file, string form, int rows, int otherLines) =>
        new(file, "Matrix", rows, rows, 0, 0)
        {
            OtherLines = otherLines,
            Columns = [new ColumnUse("The whole file", form)],
        };

    /// <summary>Makes a matrix of rows whose years count from 0; null if they have no animals.</summary>
    public static RecoveryMatrix? Build(
        string name,
        int firstYear,
        int years,
        IEnumerable<MatrixRow> rows,
        MatrixImport options,
        FileAccount account
    )
    {
        if (options.PartLength is not null)
        {
            throw new TagPSException("InvalidSetting", $"{account.File} has yearly counts. Leave -PartLength out.");
        }
        var dated = rows.Select(row => options.Label(row with { Year = firstYear + row.Year })).ToList();
        return dated.TrueForAll(row => row.Tagged == 0 && row.Counts.All(count => count == 0))
            ? null
            : MatrixBuilder
                .Build(name, firstYear, firstYear + years - 1, [1], dated)
                .WithAccount(new DataAccount { Files = [account] });
    }

    /// <summary>The first year, for a file that states its own.</summary>
    public static int FirstYear(string file, int own, MatrixImport options)
    {
        var wanted = options.FirstYear ?? own;
        if (wanted != own && own >= 1000)
        {
            throw new TagPSException(
                "InvalidSetting",
                $"{file} starts in {own}, not in {wanted}. Leave -FirstYear out."
            );
        }
        return wanted;
    }
}
