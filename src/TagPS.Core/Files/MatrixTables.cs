using TagPS.Data;

namespace TagPS.Files;

/// <summary>
/// Reads the matrices in the tables of one file. A table is one matrix if it can be, and otherwise several under
/// titles.
/// </summary>
internal static class MatrixTables
{
    public static List<RecoveryMatrix> Read(string file, List<Table> tables, MatrixImport options, Work work)
    {
        if (tables is [var only] && RMarkTable.IsOne(only))
        {
            return MatrixGroups.Read(file, RMarkTable.Read(only, options, work), options, work);
        }
        var parts = tables.SelectMany(table => Parts(table, options, work)).ToList();
        if (parts is [var whole])
        {
            return [MatrixLayout.Read(whole, options, work)];
        }
        // Tables called Harvested and Released are the fates of the same animals.
        var areFates =
            options.Fate is null && parts.TrueForAll(part => CellReader.ParseFate(part.Sheet ?? "") is not null);
        return MatrixGroups.Read(file, parts.ConvertAll(AsGroup), options, work);

        MatrixGroup AsGroup(Table part)
        {
            RecoveryMatrix ReadPart(MatrixImport own) =>
                MatrixLayout.Read(part, areFates ? own with { Fate = CellReader.ParseFate(part.Sheet!) } : own, work);
            var header = MatrixHeader.Find(part, options.Names());
            return new MatrixGroup(part.Sheet ?? part.Name, ReadPart)
            {
                Headers = Array.ConvertAll(header.Cells, cell => cell.Trim()),
            };
        }
    }

    private static List<Table> Parts(Table table, MatrixImport options, Work work)
    {
        if (TitledTables.Split(table, options.Names()) is not [_, ..] titled)
        {
            return [table];
        }
        RecoveryMatrix whole;
        try
        {
            whole = MatrixLayout.Read(table, options, new Work { Cancellation = work.Cancellation });
        }
        catch (TagPSException)
        {
            return titled;
        }
        var hasOwnGroups =
            whole.Fates.Count > 1 || whole.Releases.DistinctBy(cohort => cohort.Key with { Year = 0 }).Count() > 1;
        if (!hasOwnGroups && !titled.Exists(part => part.Sheet!.Contains("cont", StringComparison.OrdinalIgnoreCase)))
        {
            work.Warn(
                FindingKind.TablesReadAsOne,
                table.Name,
                $"{table.Name}: the rows under {Words.List(titled.Select(part => Words.Quote(part.Sheet!)))} have "
                    + "different years, and are read as one matrix.",
                "If they are different groups, add a column that names them, and give -GroupBy."
            );
        }
        return [table];
    }
}
