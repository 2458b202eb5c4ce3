using System.Globalization;
using System.Text.RegularExpressions;
using TagPS.Data;

namespace TagPS.Files;

/// <summary>
/// Reads the input of programs ESTIMATE and BROWNIE: a title; the years of banding, the years of recovery and the first
/// year; a row of recoveries for each year; and the numbers banded. BROWNIE has adults and then young. A file may hold
/// several studies.
/// </summary>
internal sealed partial class EstimateReader
{
    private const int CountWidth = 4;
    private const int BandedWidth = 5;

    /// <summary>A card has 80 columns, so only a line with this many numbers can go on to the next.</summary>
    private const int FullCard = 80 / BandedWidth;

    private readonly Table file;
    private readonly List<TableRow> lines;
    private int next;

    private EstimateReader(string name, List<TableRow> lines)
    {
        file = new Table(name, []);
        this.lines = lines;
    }

    public static List<MatrixGroup>? TryRead(string name, string text, MatrixImport options)
    {
        var opening = OtherProgram.Lines(text[..Math.Min(text.Length, 2000)]);
        if (!OpensStudy(opening))
        {
            return null;
        }
        var reader = new EstimateReader(name, OtherProgram.Lines(text));
        var studies = new List<Study>();
        while (reader.next < reader.lines.Count)
        {
            studies.Add(reader.ReadStudy());
        }
        if (options.Age is not null && studies.Exists(study => study.Rows[0].Age is not null))
        {
            throw new TagPSException(
                "InvalidSetting",
                $"{name} is a file of program BROWNIE, whose adults are read as age 1 and young as age 0. "
                    + "Leave -Age out."
            );
        }
        var account = OtherProgram.Account(
            name,
            "ESTIMATE or BROWNIE input",
            reader.lines.Count - (2 * studies.Count),
            2 * studies.Count
        );
        return studies.ConvertAll(study => new MatrixGroup(study.Title, own => Build(study, own)));

        RecoveryMatrix? Build(Study study, MatrixImport own)
        {
            var data = OtherProgram.Build(
                studies.Count > 1 ? $"{name} ({study.Title})" : name,
                OtherProgram.FirstYear(name, study.FirstYear, own),
                study.Years,
                study.Rows,
                own,
                account
            );
            return studies.Count > 1 ? data?.WithOrigin(data.Origin with { OwnName = study.Title }) : data;
        }
    }

    private static bool OpensStudy(List<TableRow> opening)
    {
        if (
            opening is not [var title, var design, var counts, ..]
            || !IsTitle(title)
            || !Design().IsMatch(design.Text)
            || IsTitle(counts)
        )
        {
            return false;
        }
        // The header and first row of a small matrix can look the same.
        var isMatrixHeader =
            MatrixColumns.Usual.Score(title.Cells) >= 2
            && title.Cells.Count(cell => PeriodHeader.Parse(cell) is not null) == design.Cells.Length - 2;
        return !isMatrixHeader;
    }

    private static bool IsTitle(TableRow row) => row.Text.Any(char.IsLetter);

    /// <summary>
    /// Numbers that fill their columns run together. They are set to the right, so they are cut from there.
    /// </summary>
    private static IEnumerable<string> Separate(string run, int width) =>
        Enumerable.Reverse(run).Chunk(width).Select(digits => string.Concat(Enumerable.Reverse(digits))).Reverse();

    private Study ReadStudy()
    {
        var title = lines[next++];
        if (next == lines.Count || Design().Match(lines[next].Text) is not { Success: true } design)
        {
            throw Fault(
                title,
                "a study starts with its title, and then a line such as '  3  42001': the years of banding, "
                    + "the years of recovery, and the first year."
            );
        }
        int Number(string name) => int.Parse(design.Groups[name].Value, CultureInfo.InvariantCulture);
        var releases = Number("releases");
        var years = Number("years");
        var first = Number("first");
        Limits.CheckYears(first, first + years - 1, file.Place(lines[next]));
        if (releases < 1 || years < releases)
        {
            throw Fault(
                lines[next],
                "the years of recovery, which come second, cannot be fewer than the years of banding."
            );
        }
        next++;
        var rows = ReadMatrix(releases, years);
        if (next < lines.Count && !IsTitle(lines[next]))
        {
            rows =
            [
                .. rows.Select(adults => adults with { Age = 1 }),
                .. ReadMatrix(releases, years).Select(young => young with { Age = 0 }),
            ];
        }
        return new Study(title.Text, first, years, rows);
    }

    private List<MatrixRow> ReadMatrix(int releases, int years)
    {
        var rows = new List<MatrixRow>();
        for (var year = 0; year < releases; year++)
        {
            var counts = Take(years - year, CountWidth, $"the recoveries of release {year + 1}", padding: year);
            rows.Add(new MatrixRow(year, 0, counts) { Place = file.Place(lines[next - 1]) });
        }
        var banded = Take(releases, BandedWidth, "the numbers banded");
        return [.. rows.Select((row, year) => row with { Tagged = banded[year] })];
    }

    /// <param name="padding">How many zeros may stand for the years before the release.</param>
    private int[] Take(int count, int width, string what, int padding = 0)
    {
        var numbers = new List<int>();
        var start = lines[Math.Min(next, lines.Count - 1)];
        for (var isFull = true; isFull && numbers.Count < count && next < lines.Count; )
        {
            var row = lines[next++];
            if (row.Cells.Length + numbers.Count < count)
            {
                row = row with { Cells = [.. row.Cells.SelectMany(run => Separate(run, width))] };
            }
            numbers.AddRange(row.Cells.Select((_, column) => file.Count(row, column, $"one of {what}")));
            isFull = row.Cells.Length >= FullCard;
        }
        var isPadded = numbers.Count == count + padding && numbers.Take(padding).All(number => number == 0);
        return numbers.Count == count || isPadded
            ? [.. numbers.TakeLast(count)]
            : throw Fault(
                start,
                $"{what} belong here, and they take {Words.Count(count, "number")}. Write 0 where there were none."
            );
    }

    private TagPSException Fault(TableRow row, string message) =>
        file.Error(row, "InvalidShape", $"in a file of program ESTIMATE or BROWNIE, {message}");

    [GeneratedRegex("^(?<releases>[0-9]{1,3}) (?<years>[0-9]{1,3}) ?(?<first>(18|19|20)[0-9]{2})( [0-9]{1,2})?$")]
    private static partial Regex Design();

    private sealed record Study(string Title, int FirstYear, int Years, List<MatrixRow> Rows);
}
