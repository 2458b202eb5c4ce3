using System.Text.RegularExpressions;

namespace TagPS.Files;

/// <param name="Table">Without rows, if the sheet could not be wanted and so was not read.</param>
internal sealed record Sheet(string Name, bool IsHidden, Table Table);

/// <summary>
/// Which sheets of a workbook to read: those that are named, or else the only one that looks like the data wanted.
/// </summary>
/// <param name="Patterns">Names, which may have wildcards.</param>
/// <param name="Score">How many known column names a row has.</param>
internal sealed record SheetChoice(IReadOnlyList<string> Patterns, Func<string[], int> Score)
{
    public string Setting { get; init; } = "-Worksheet";

    /// <summary>Sheets that are in use for something else. Only their exact name can choose them.</summary>
    public IReadOnlyList<string> Except { get; init; } = [];

    public static IReadOnlyList<string> PatternsOf(string? one, IReadOnlyList<string>? several) =>
        one is null ? several ?? [] : [one, .. several ?? []];

    public bool MayWant(string name, bool isHidden) =>
        Patterns.Contains(name, StringComparer.OrdinalIgnoreCase)
        || (IsFree(name, isHidden) && (Patterns.Count == 0 || Patterns.Any(pattern => Matches(pattern, name))));

    public List<Table> Among(string file, List<Sheet> sheets, Work work)
    {
        var chosen =
            Patterns.Count == 0
                ? [Likeliest(file, sheets)]
                : Patterns.SelectMany(pattern => Named(pattern, file, sheets, work)).Distinct().ToList();
        if (sheets.Except(chosen).ToList() is [_, ..] others)
        {
            work.Detail?.Invoke($"{file}: {Setting} is {Show(chosen, "and")}, and not {Show(others, "or")}.");
        }
        return chosen.ConvertAll(sheet => sheet.Table);
    }

    private static bool Matches(string pattern, string name)
    {
        // A sheet's name cannot hold *, ? or square brackets, so they are always wildcards.
        var expression = Regex.Replace(pattern, @"\[[\p{L}0-9]([\p{L}0-9]*|-[\p{L}0-9])\]|.", AsExpression);
        return Regex.IsMatch(
            name.Trim(),
            $"^{expression}$",
            RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.NonBacktracking
        );
    }

    private static string AsExpression(Match piece) =>
        piece.Value switch
        {
            "*" => ".*",
            "?" => ".",
            ['[', var from, '-', var to, ']'] when from > to => $"[{to}-{from}]",
            ['[', _, ..] => piece.Value,
            _ => Regex.Escape(piece.Value),
        };

    private static string Show(IEnumerable<Sheet> sheets, string conjunction) =>
        Words.List(
            sheets.Select(sheet => Words.Quote(sheet.Name) + (sheet.IsHidden ? " (hidden)" : "")),
            conjunction,
            most: 40
        );

    private static bool HasRows(Sheet sheet) => sheet.Table.Rows.Any();

    private bool IsFree(string name, bool isHidden) => !isHidden && !Except.Any(pattern => Matches(pattern, name));

    private bool HasKnownHeader(Sheet sheet) => Score(sheet.Table.FindHeader(Score).Cells) >= 2;

    private Sheet Likeliest(string file, List<Sheet> sheets)
    {
        var filled = sheets.FindAll(sheet => IsFree(sheet.Name, sheet.IsHidden) && HasRows(sheet));
        var candidates = filled.FindAll(HasKnownHeader) is [_, ..] likely ? likely : filled;
        if (candidates.Count == 0 && sheets.TrueForAll(sheet => IsFree(sheet.Name, sheet.IsHidden)))
        {
            return sheets[0];
        }
        if (candidates is [var only])
        {
            return only;
        }
        var found = candidates.Count > 0 ? "several worksheets" : "no visible worksheet";
        throw new TagPSException(
            "UnknownWorksheet",
            $"{file} has {found} with data. "
                + $"Choose from {Show(sheets, "and")} with -Worksheet, or for returns, -RecoveryWorksheet. "
                + "Both take lists and wildcards."
        );
    }

    private List<Sheet> Named(string pattern, string file, List<Sheet> sheets, Work work)
    {
        if (sheets.Find(sheet => sheet.Name.Equals(pattern, StringComparison.OrdinalIgnoreCase)) is { } exact)
        {
            return [exact];
        }
        var matching = sheets.FindAll(sheet => Matches(pattern, sheet.Name) && IsFree(sheet.Name, isHidden: false));
        var found = matching.FindAll(sheet => !sheet.IsHidden && HasRows(sheet));
        // A page of notes is passed over. A table with unknown headers is kept, so that its rows are not lost.
        var prose = found.FindAll(sheet =>
            !HasKnownHeader(sheet)
            && sheet.Table.Rows.All(row => row.Cells.Count(cell => cell.Any(char.IsAsciiDigit)) < 2)
        );
        found.RemoveAll(prose.Contains);
        if (found.Count == 0)
        {
            throw new TagPSException(
                "UnknownWorksheet",
                $"{file} has no worksheet {Words.Quote(pattern)} with data. Choose {Show(sheets, "or")} with {Setting}."
            );
        }
        if (matching.Where(sheet => sheet.IsHidden).Concat(prose).ToList() is [_, ..] passed)
        {
            work.Warn(
                FindingKind.SheetPassedOver,
                file,
                $"{file}: {Setting} {pattern} passes over {Show(passed, "and")}.",
                "A sheet that is hidden, or holds no table, is read only by its name."
            );
        }
        return found;
    }
}
