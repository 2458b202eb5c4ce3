using System.Text.RegularExpressions;
using TagPS.Data;

namespace TagPS.Files;

/// <summary>
/// Counts LDLD histories. In each pair of digits, L is 1 in the year of release and D is 1 in the year of recovery.
/// </summary>
internal static partial class Histories
{
    public static int Years(TableRow row, int historyColumn) => row[historyColumn].Length / 2;

    /// <summary>A row for each year up to the last release, with years counted from 0.</summary>
    /// <param name="frequencyColumn">-1 if each row is one animal.</param>
    public static MatrixRow[] Tabulate(Table file, IReadOnlyList<TableRow> rows, int historyColumn, int frequencyColumn)
    {
        var years = Years(rows[0], historyColumn);
        Limits.CheckYears(1, years, file.Place(rows[0]));
        var tagged = new long[years];
        var counts = Enumerable.Range(0, years).Select(i => new int[years - i]).ToArray();
        foreach (var row in rows)
        {
            var history = row[historyColumn];
            if (history.Length != 2 * years || !History().IsMatch(history))
            {
                throw file.Error(
                    row,
                    "InvalidMarkFile",
                    $"{Words.Quote(history)} is not an LDLD history of {Words.Count(years, "year")} with one release "
                        + "and at most one recovery after it. "
                        + "Live recaptures cannot be used; check too that leading zeros were not lost."
                );
            }
            var first = history.IndexOf('1');
            var last = history.LastIndexOf('1');
            var animals = frequencyColumn < 0 ? 1 : file.Count(row, frequencyColumn, "the frequency");
            tagged[first / 2] += animals;
            if (tagged[first / 2] > int.MaxValue)
            {
                throw Limits.Exceeded(
                    $"{file.Place(row)}: a release cannot hold more than {Words.Count(int.MaxValue)} animals. "
                        + "Check the frequencies."
                );
            }
            counts[first / 2][(last / 2) - (first / 2)] += last > first ? animals : 0;
        }
        var releases = Array.FindLastIndex(tagged, count => count > 0) + 1;
        return
        [
            .. counts.Take(releases).Select((row, i) => new MatrixRow(i, (int)tagged[i], row) { Place = file.Name }),
        ];
    }

    [GeneratedRegex("^(00)*(10(00)*(01(00)*)?|11(00)*)$")]
    private static partial Regex History();
}
