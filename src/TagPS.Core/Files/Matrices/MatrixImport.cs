using TagPS.Data;

namespace TagPS.Files;

/// <summary>A label to take from a matrix file.</summary>
/// <param name="Column">The header of its column, if that is not the label's name.</param>
public sealed record MatrixLabel(string Name, string? Column = null);

/// <summary>What a matrix file does not say for itself.</summary>
public sealed record MatrixImport
{
    /// <summary>The sheet of a workbook, if it has several with data.</summary>
    public string? Worksheet { get; init; }

    /// <summary>Several sheets, by name or wildcard. Each gives a matrix.</summary>
    public IReadOnlyList<string>? Worksheets { get; init; }

    /// <summary>
    /// Headers by the column that they stand for, such as Tagged. No header at all switches a column off.
    /// </summary>
    public IReadOnlyDictionary<string, IReadOnlyList<string>>? Column { get; init; }

    /// <summary>The calendar year that year 1 stands for.</summary>
    public int? FirstYear { get; init; }

    /// <summary>The lengths of the parts of a year, in any unit, if they are unequal.</summary>
    public IReadOnlyList<double>? PartLength { get; init; }

    /// <summary>
    /// The age of every cohort, such as 3 or 8+; for a file of several groups or tables, one for each.
    /// </summary>
    public IReadOnlyList<string>? Age { get; init; }

    public Fate? Fate { get; init; }

    public Reward? Reward { get; init; }

    /// <summary>
    /// The columns that are labels; for a file of several groups or tables, also the one label whose levels they are.
    /// </summary>
    public IReadOnlyList<MatrixLabel>? GroupBy { get; init; }

    /// <summary>Gives a row the age, fate and reward that hold for the whole file.</summary>
    internal MatrixRow Label(MatrixRow row)
    {
        row = row with { Fate = Fate ?? row.Fate, Reward = Reward ?? row.Reward };
        if (Age is null)
        {
            return row;
        }
        if (Age is [var text] && CellReader.ParseAge(text.Trim()) is var (age, isOpen))
        {
            return row with { Age = age, AgeIsOpen = isOpen };
        }
        throw new TagPSException(
            "InvalidAge",
            $"-Age {Words.Quote(string.Join(", ", Age))} is not one age. "
                + "Write a whole number such as 3, or '8+' for the oldest class."
        );
    }
}
