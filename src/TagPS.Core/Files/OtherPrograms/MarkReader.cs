using System.Text.RegularExpressions;
using TagPS.Data;

namespace TagPS.Files;

/// <summary>Reads MARK's .inp files, as recovery matrices or as LDLD histories.</summary>
internal static partial class MarkReader
{
    /// <summary>The file's groups in the order of their numbers, or null if the text is not MARK's.</summary>
    public static List<MatrixGroup>? TryRead(string name, string text, Work work)
    {
        var opening = text.AsSpan(0, Math.Min(text.Length, 1 << 16));
        if (
            RMarkHeader().IsMatch(opening)
            || !(name.EndsWith(".inp", StringComparison.OrdinalIgnoreCase) || LooksLikeMark().IsMatch(opening))
        )
        {
            return null;
        }
        var mark = new MarkText(name, text, work);
        var groups = mark.Statements.Exists(IsHeading) ? ReadMatrices(mark) : ReadHistories(mark, work);
        var headings = mark.Statements.Count(IsHeading);
        var account = OtherProgram.Account(
            name,
            "MARK input",
            mark.Statements.Count - headings,
            mark.OtherStatements + headings
        );
        return groups.ConvertAll(group => ToMatrix(mark, group, account, isOnly: groups.Count == 1));
    }

    private static bool IsHeading(TableRow statement) =>
        statement[0].Equals("recovery", StringComparison.OrdinalIgnoreCase);

    private static MatrixGroup ToMatrix(MarkText mark, Group group, FileAccount account, bool isOnly)
    {
        var label = mark.NameOfGroup(group.Number);
        return new MatrixGroup(label, options =>
        {
            var own = MarkGroupName.Read(label, hasLabels: mark.Noted("labels") is not null);
            var facts = options with
            {
                Age = options.Age ?? (own.Age is null ? null : [own.Age]),
                Reward = options.Reward ?? own.Reward,
            };
            var data = OtherProgram.Build(
                isOnly ? account.File : $"{account.File} ({label})",
                options.FirstYear ?? mark.Noted("first year") ?? 1,
                group.Years,
                group.Rows.Select(row => row with { Labels = own.Labels }),
                facts,
                account
            );
            return isOnly ? data : data?.WithOrigin(data.Origin with { OwnName = label });
        });
    }

    private static List<Group> ReadMatrices(MarkText mark)
    {
        var statements = mark.Statements;
        var groups = new List<Group>();
        for (var start = 0; start < statements.Count; )
        {
            var heading = statements[start];
            var body = statements.Skip(start + 1).TakeWhile(statement => !IsHeading(statement)).ToList();
            if (!IsHeading(heading) || heading.Cells.Length > 4 || body.Count < 2)
            {
                throw mark.Fault(
                    heading,
                    "a group needs 'recovery matrix group=1;', a row of recoveries for each release, "
                        + "and a last row of numbers tagged, each ending in a semicolon."
                );
            }
            var number = (int)Math.Clamp(CellReader.Whole(heading.Cells[^1]) ?? groups.Count + 1, 0, int.MaxValue);
            if (groups.Exists(group => group.Number == number))
            {
                throw mark.Fault(heading, $"group {number} comes twice. Give each matrix a number of its own.");
            }
            groups.Add(ReadMatrix(mark, number, body));
            start += body.Count + 1;
        }
        return [.. groups.OrderBy(group => group.Number)];
    }

    private static Group ReadMatrix(MarkText mark, int number, List<TableRow> body)
    {
        var file = mark.File;
        var tagged = body[^1];
        var years = body[0].Cells.Length;
        if (tagged.Cells.Length != body.Count - 1 || years < body.Count - 1)
        {
            throw mark.Fault(
                tagged,
                $"there are {Words.Count(tagged.Cells.Length, "number")} tagged for "
                    + $"{Words.Count(body.Count - 1, "row")} of recoveries over {Words.Count(years, "year")}. "
                    + "Give one for each row, and end every row with a semicolon."
            );
        }
        Limits.CheckYears(1, years, file.Place(body[0]));
        return new Group(number, years, [.. body.SkipLast(1).Select(ReadRelease)]);

        MatrixRow ReadRelease(TableRow row, int i)
        {
            var counts = row.Cells.Select((_, column) => file.Count(row, column, $"count {column + 1}")).ToArray();
            var isPadded = counts.Length == years && counts.Take(i).All(count => count == 0);
            if (counts.Length != years - i && !isPadded)
            {
                throw mark.Fault(
                    row,
                    $"release {i + 1} has {Words.Count(counts.Length, "count")}. "
                        + $"Give {years - i}, from its own year on, and end the row with a semicolon."
                );
            }
            var animals = file.Count(tagged, i, $"number {i + 1} tagged");
            return new MatrixRow(i, animals, counts[^(years - i)..]) { Place = file.Place(row) };
        }
    }

    private static List<Group> ReadHistories(MarkText mark, Work work)
    {
        var statements = mark.Statements;
        var width = statements[0].Cells.Length;
        if (statements.Find(row => row.Cells.Length != width || width < 2) is { Cells: not null } uneven)
        {
            throw mark.Fault(
                uneven,
                "every history needs the same number of frequencies, and then a semicolon, as in '100100 12;'."
            );
        }
        // Individual covariates follow the frequencies, and only a comment or a fraction can tell them apart.
        var declared = mark.Noted("groups");
        bool IsWhole(int column) => statements.TrueForAll(row => row[column].All(char.IsAsciiDigit));
        var whole = 1 + Sequences.Between(2, width - 1).TakeWhile(IsWhole).Count();
        var groups = Math.Min(declared ?? whole, Math.Min(width - 1, Limits.Groups));
        if (width > 2 && (declared is null || groups < width - 1))
        {
            var covariates = groups < width - 1 ? " and covariates, which are not used" : "";
            var cure = declared is null
                ? "To say how many groups there are, add a comment such as /* groups=2 */."
                : "";
            work.Warn(
                FindingKind.GroupsGuessed,
                mark.File.Name,
                $"{mark.File.Name}: each history's {width - 1} numbers are read as "
                    + $"{Words.Count(groups, "group")}{covariates}.",
                cure
            );
        }
        var years = Histories.Years(statements[0], 0);
        Group Tabulate(int group) => new(group, years, Histories.Tabulate(mark.File, statements, 0, group));
        return [.. Sequences.Between(1, groups).Select(Tabulate)];
    }

    [GeneratedRegex(
        @"recovery\s+matrix\s+group|proc\s+chmatrix"
            + @"|^[ \t]*(/\*[^\n]*\*/)?[ \t]*[01]{4,}([ \t]+[0-9.]+)+[ \t]*;"
            + @"|\A\s*([01]{4,}([ \t]+[0-9]+)+\s*\n){2}",
        RegexOptions.IgnoreCase | RegexOptions.Multiline
    )]
    private static partial Regex LooksLikeMark();

    [GeneratedRegex(@"\A\s*(/\*[^\n]*\*/\s*)*([^\n/]*[\s,;])?""?ch""?[\s,;]", RegexOptions.IgnoreCase)]
    private static partial Regex RMarkHeader();

    /// <param name="Rows">With years counted from 0.</param>
    private sealed record Group(int Number, int Years, MatrixRow[] Rows);
}
