using TagPS.Data;

namespace TagPS.Files;

/// <summary>
/// Reads the counts of program IRATE's data file. Leaving its comments aside, that is a run of numbers: the kind of
/// model, the years and ages, the releases at each age, and then a matrix for each fate and age. The model's settings
/// follow, and are not read.
/// </summary>
internal sealed class IrateReader
{
    private readonly Table file;
    private readonly List<TableRow> lines;
    private int next;

    private IrateReader(string name, List<TableRow> lines)
    {
        file = new Table(name, []);
        this.lines = lines;
    }

    public static List<MatrixGroup>? TryRead(string name, string text, Work work)
    {
        var opening = text.AsSpan(0, Math.Min(text.Length, 2000)).TrimStart();
        var isIrate =
            opening.StartsWith("# IRATE", StringComparison.OrdinalIgnoreCase)
            || (opening.StartsWith("#") && opening.Contains("Tag Recovery Type", StringComparison.OrdinalIgnoreCase));
        if (!isIrate)
        {
            return null;
        }
        work.Detail?.Invoke(
            $"{name} is read as a file of program IRATE. Its counts are used, and its model's settings are not."
        );
        var all = OtherProgram.Lines(text);
        var numbers = all.Select(row => row with { Cells = [.. row.Cells.TakeWhile(cell => !cell.StartsWith('#'))] })
            .Where(row => !row.IsBlank)
            .ToList();
        return
        [
            new MatrixGroup(Path.GetFileNameWithoutExtension(name), options =>
                new IrateReader(name, numbers).Read(options, all.Count)
            ),
        ];
    }

    private RecoveryMatrix? Read(MatrixImport options, int lineCount)
    {
        var hasAges = Take(1, "the model type")[0] == 1;
        var hasReleased = Take(1, "the recovery type")[0] == 1;
        var releaseYears = Take(2, "the first and last years of release");
        var recoveryYears = Take(2, "the first and last years of recovery");
        var first = releaseYears[0];
        var releases = releaseYears[1] - releaseYears[0] + 1;
        var years = recoveryYears[1] - releaseYears[0] + 1;
        if (recoveryYears[0] != first || releases < 1 || years < releases)
        {
            throw file.Error(
                lines[next - 1],
                "InvalidYear",
                "the recoveries must start in the year of the first release, and last as long as the releases. "
                    + "Correct the years."
            );
        }
        Limits.CheckYears(first, recoveryYears[1], file.Place(lines[next - 1]));
        var ages = Take(1, "the number of ages")[0];
        var firstAge = Take(1, "the first age")[0];
        if (ages is < 1 or > Limits.Ages || (ages > 1 && !hasAges))
        {
            throw file.Error(
                lines[next - 2],
                "InvalidAge",
                $"the number of ages is {ages}. Give 1 for an age-independent model, and otherwise 1 to {Limits.Ages}."
            );
        }
        if ((hasAges && options.Age is not null) || (hasReleased && options.Fate is not null))
        {
            throw new TagPSException(
                "InvalidSetting",
                $"{file.Name} says for itself what its ages and fates are. Leave -Age and -Fate out."
            );
        }
        var settings = next;
        var tagged = Enumerable.Range(0, ages).Select(_ => Take(releases, "the numbers released")).ToList();
        Fate[] fates = hasReleased ? [Fate.Harvested, Fate.Released] : [Fate.Harvested];
        MatrixRow TakeRow(Fate fate, int age, int year) =>
            new(year, tagged[age][year], Take(years, "a row of recoveries", before: year))
            {
                Age = hasAges ? firstAge + age : null,
                Fate = fate,
                Place = file.Place(lines[next - 1]),
            };
        var rows = (
            from fate in fates
            from age in Enumerable.Range(0, ages)
            from year in Enumerable.Range(0, releases)
            select TakeRow(fate, age, year)
        ).ToList();
        var account = OtherProgram.Account(file.Name, "IRATE input", next - settings, lineCount - next + settings);
        return OtherProgram.Build(
            file.Name,
            OtherProgram.FirstYear(file.Name, first, options),
            years,
            rows,
            options,
            account
        );
    }

    /// <summary>The numbers on the next line.</summary>
    /// <param name="before">How many of them lie before the release, and are left out.</param>
    private int[] Take(int count, string what, int before = 0)
    {
        var row =
            next < lines.Count
                ? lines[next++]
                : throw new TagPSException(
                    "InvalidShape",
                    $"{file.Name} ends before {what}. Use the whole of IRATE's file."
                );
        if (row.Cells.Length != count || row.Cells.Take(before).Any(cell => CellReader.Whole(cell) is not (-1 or 0)))
        {
            var padding = before > 0 ? $", starting with {before} of -1" : "";
            throw file.Error(
                row,
                "InvalidShape",
                $"IRATE's file has {what} here: {Words.Count(count, "number")}{padding}. Correct the line."
            );
        }
        return [.. Sequences.Between(before, count - 1).Select(column => file.Count(row, column, what))];
    }
}
