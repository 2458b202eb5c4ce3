using TagPS.Data;

namespace TagPS.Files;

/// <summary>Reads returns by region, for the spatial test of mixing.</summary>
public static class RegionFile
{
    internal static readonly ColumnNames Names = new(
        "ReleaseYear YearTagged YearReleased YearOfRelease TagYear Cohort",
        "RecoveryYear YearRecovered YearOfRecovery RecaptureYear ReturnYear",
        "Region Area Zone Location RecoveryRegion",
        "Count N Number Recoveries Returns Freq Frequency"
    );

    private const string Layout = "Returns by region have ReleaseYear, RecoveryYear, Region and optionally Count.";

    public static IReadOnlyList<RegionReturn> Read(string path, string? worksheet = null, Work? work = null) =>
        TableFile
            .Open(path, new SheetChoice(SheetChoice.PatternsOf(worksheet, null), Names.Score), work ?? Work.Quiet)
            .SelectMany(table => Read(table, work ?? Work.Quiet))
            .ToReadOnly();

    internal static IReadOnlyList<RegionReturn> Read(Table table, Work work)
    {
        var header = table.FindHeader(Names.Score);
        int Require(string column) => Names.Require(table, header, column, Layout);
        var (release, recovery, region, count) = (
            Require("ReleaseYear"),
            Require("RecoveryYear"),
            Require("Region"),
            Names.Find(table, header, "Count")
        );
        var returns = new List<RegionReturn>();
        foreach (var row in table.Rows.Where(row => row.Line != header.Line))
        {
            if (row.Line < header.Line || row.IsNote(release, recovery, count) || CellReader.IsTotal(row[0]))
            {
                work.Detail?.Invoke($"{table.Place(row)} is taken as a title, a total or a note.");
                continue;
            }
            table.CheckWidth(row, header.Cells.Length);
            var isEarlier =
                row[release].StartsWith("Pre", StringComparison.OrdinalIgnoreCase) || row[release].StartsWith('<');
            var item = new RegionReturn(
                isEarlier ? null : table.Year(row, release, "ReleaseYear"),
                table.Year(row, recovery, "RecoveryYear"),
                row[region],
                count < 0 ? 1 : table.Count(row, count, "Count")
            );
            returns.Add(
                item.ReleaseYear > item.RecoveryYear && item.Count > 0
                    ? throw table.Error(
                        row,
                        "RecoveryBeforeRelease",
                        $"tags released in {item.ReleaseYear} came back in {item.RecoveryYear}. "
                            + "Correct one of the years."
                    )
                : item.Region.Length == 0
                    ? throw table.Error(row, "MissingRegion", "Region is blank. Fill it in, or remove the row.")
                : item
            );
        }
        return returns.Where(item => item.Count > 0).ToReadOnly();
    }
}
