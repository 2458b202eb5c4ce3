namespace TagPS.Files;

/// <summary>A ditto mark stands for the cell above it.</summary>
internal static class Dittos
{
    public static IEnumerable<TableRow> Fill(IEnumerable<TableRow> rows)
    {
        TableRow? above = null;
        foreach (var row in rows)
        {
            for (var column = 0; above is not null && column < row.Cells.Length; column++)
            {
                if (IsDitto(row.Cells[column]))
                {
                    row.Cells[column] = above.Value[column];
                }
            }
            above = row;
            yield return row;
        }
    }

    /// <summary>Most cells end in a digit or a capital, and are passed at the first look.</summary>
    private static bool IsDitto(string cell) =>
        cell is [.., < '0' or > 'Z'] and { Length: < 8 }
        && cell.AsSpan().Trim() is "\"" or "〃" or "”" or "“" or "''" or "ditto" or "Ditto";
}
