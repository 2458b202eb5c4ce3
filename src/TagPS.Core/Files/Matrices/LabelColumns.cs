using TagPS.Data;

namespace TagPS.Files;

/// <summary>
/// The columns of a matrix that hold labels: those that are named, or else the text that its cohorts need to be told
/// apart.
/// </summary>
internal sealed class LabelColumns
{
    /// <summary>A comment line that starts with this names the labels, with + between them.</summary>
    public const string Note = "# GroupBy";

    private readonly Table table;
    private readonly TableRow header;
    private readonly Dictionary<int, string> names = [];

    public LabelColumns(Table table, TableRow header, IReadOnlyList<MatrixLabel>? given)
    {
        this.table = table;
        this.header = header;
        var noted = table.Note(Note)?.Split('+', StringSplitOptions.TrimEntries).Select(name => new MatrixLabel(name));
        var headers = Array.ConvertAll(header.Cells, cell => cell.Trim());

        // The columns of regions and tags are labels without being named.
        static bool IsState(MatrixLabel label) =>
            label.Column is null
            && LabelText.Find([LabelText.ReleaseRegion, LabelText.TagsAtRelease], label.Name) is not null;
        foreach (var label in (given ?? noted ?? []).Where(label => !IsState(label)))
        {
            var found = LabelText.Find(headers, label.Column ?? label.Name)
                ?? throw table.Error(
                    header,
                    "UnknownLabel",
                    $"-GroupBy names {Words.Quote(label.Column ?? label.Name)}, "
                        + $"but the columns are {ColumnNames.Show(header)}. Use one of those."
                );
            names[Array.IndexOf(headers, found)] = Name(label.Column is null ? found : label.Name);
        }
        if (names.Values.Distinct(LabelText.Equality).Count() < names.Count)
        {
            throw table.Error(
                header,
                "InvalidLabel",
                "two labels would have the same name. Rename one of the columns."
            );
        }
    }

    public IEnumerable<int> Columns => names.Keys;

    /// <summary>A level as a CSV cell. A leading apostrophe keeps a spreadsheet from taking it for a formula.</summary>
    public static string Protect(string level) => LooksLikeFormula(level) ? "'" + level : level;

    /// <summary>
    /// The header without the labels, so that one called Cohort or TagType is not taken for anything else.
    /// </summary>
    public TableRow Hide(TableRow row) =>
        row with
        {
            Cells = [.. row.Cells.Select((cell, column) => names.ContainsKey(column) ? "" : cell)],
        };

    /// <param name="own">The labels that the row has apart from these columns.</param>
    public Labels Read(TableRow row, Labels own) =>
        Labels.Of(
            names
                .Select(label => new Label(label.Value, Unprotect(table, row[label.Key])))
                .Concat(own.All.Where(label => LabelText.IsState(label.Name)))
        );

    /// <summary>
    /// Takes as labels the fewest of the spare columns that keep every row from clashing with another.
    /// </summary>
    /// <param name="rows">Each row, with the cohort that it has without those columns.</param>
    /// <param name="cell">What else sets a row apart from the others of its cohort, such as its fate.</param>
    public void Infer(
        IReadOnlyList<(TableRow Row, MatrixRow Cohort)> rows,
        IReadOnlyList<int> spare,
        Func<TableRow, string> cell,
        Work work
    )
    {
        if (spare.Count == 0 || Separate([]))
        {
            return;
        }
        var text = spare.Where(column => rows.Any(each => IsText(each.Row[column]))).ToList();
        var candidates = names.Count == 0 && Separate(text) ? text : [.. spare];
        if (!Separate(candidates))
        {
            RefuseHeadings(rows, text);
            return;
        }
        var isAutomatic = candidates == text;
        // Remarks have blanks and many different values, so such columns are the first to be dropped.
        var leastLikelyFirst = candidates
            .OrderByDescending(column => (HasBlanks(column), Levels(column), column))
            .ToList();
        foreach (var column in leastLikelyFirst)
        {
            var others = candidates.FindAll(other => other != column);
            candidates = Separate(others) ? others : candidates;
        }
        if (!isAutomatic)
        {
            var wanted = Columns.Concat(candidates).Select(column => Words.Argument(header[column]));
            throw table.Error(
                header,
                "DuplicateCohort",
                "some cohorts come twice, and differ only in "
                    + $"{Words.List(candidates.Select(column => Words.Quote(header[column])))}. "
                    + $"To keep them apart, give -GroupBy {string.Join(", ", wanted)}."
            );
        }
        RefuseUnnamedRegions(rows, candidates);
        foreach (var column in candidates)
        {
            names[column] = Name(header[column]);
            work.Detail?.Invoke(
                $"{table.Name}: column {Words.Quote(header[column])} tells cohorts apart, so it is a label."
            );
            if (DescribesReturns(header[column]) && Cohorts(rows, []).All(HasOneNumberTagged))
            {
                work.Warn(
                    FindingKind.MayCountTwice,
                    header[column],
                    $"{table.Place(header)}: each level of {Words.Quote(header[column])} is read as other animals, "
                        + "though all have the same number tagged.",
                    "If they are the same animals, add their rows together, or each counts twice. "
                        + $"If not, give -GroupBy {Words.Argument(header[column])}."
                );
            }
        }

        bool HasBlanks(int column) => rows.Any(each => LabelText.IsBlank(each.Row[column]));
        int Levels(int column) => rows.DistinctBy(each => each.Row[column], LabelText.Equality).Count();
        bool Separate(List<int> columns) =>
            Cohorts(rows, columns)
                .All(cohort =>
                    HasOneNumberTagged(cohort)
                    && cohort.DistinctBy(each => (each.Cohort.Outcome, cell(each.Row))).Count() == cohort.Count()
                );
    }

    private static bool DescribesReturns(string heading) =>
        HeaderWords
            .Of(heading)
            .Exists(word =>
                word is HeaderWords.Recovery or "fishery" or "sector" or "method" or "how" or "gear" or "reported"
            );

    /// <summary>
    /// Printed tables name a group only on its first row. Its cohorts then clash with those of the next group, and must
    /// not be added to them.
    /// </summary>
    private void RefuseHeadings(IReadOnlyList<(TableRow Row, MatrixRow Cohort)> rows, List<int> columns)
    {
        foreach (var column in columns)
        {
            var headed = Enumerable.Range(0, rows.Count).Where(i => IsText(rows[i].Row[column])).ToList();
            var blank = rows.Select(each => each.Row).Where(row => row[column].Length == 0).ToList();
            if (
                blank.Count > 0
                && headed is [0, _, ..]
                && headed.Skip(1).All(i => rows[i].Cohort.Year < rows[i - 1].Cohort.Year)
            )
            {
                throw table.Error(
                    blank[0],
                    "MissingLabel",
                    $"column {Words.Quote(header[column])} names each group only on its first row. "
                        + "Fill it in on every row."
                );
            }
        }
    }

    /// <summary>
    /// Two columns with the same places in them, of which one leaves the number tagged as it is, say where animals were
    /// tagged and where caught.
    /// </summary>
    private void RefuseUnnamedRegions(IReadOnlyList<(TableRow Row, MatrixRow Cohort)> rows, List<int> columns)
    {
        bool AreSameAnimals(int column) =>
            Cohorts(rows, columns.FindAll(other => other != column)).All(HasOneNumberTagged);
        IEnumerable<string> Places(int column) =>
            rows.Select(each => each.Row[column]).Where(level => CellReader.ParseFlag(level) is null);

        foreach (var caught in columns.AsEnumerable().Reverse().Where(AreSameAnimals))
        {
            var tagged = columns.FirstOrDefault(
                other => other != caught && Places(other).Intersect(Places(caught), LabelText.Equality).Any(),
                -1
            );
            var holdsReleaseRegions = rows.Select(each => each.Cohort.Key.Region)
                .Intersect(Places(caught), LabelText.Equality)
                .Any();
            if (tagged >= 0 || holdsReleaseRegions)
            {
                var released = tagged < 0 ? "" : $"ReleaseRegion = {Words.Literal(header[tagged])}; ";
                var groupBy = string.Join(", ", columns.Select(column => Words.Argument(header[column])));
                throw table.Error(
                    header,
                    "AmbiguousColumn",
                    $"column {Words.Quote(header[caught])} seems to say where the same animals were caught. "
                        + $"If so, give -Column @{{ {released}RecoveryRegion = {Words.Literal(header[caught])} }}. "
                        + $"If each row is other animals, give -GroupBy {groupBy}."
                );
            }
        }
    }

    /// <summary>The rows of each cohort, if these columns were labels.</summary>
    private static IEnumerable<IEnumerable<(TableRow Row, MatrixRow Cohort)>> Cohorts(
        IEnumerable<(TableRow Row, MatrixRow Cohort)> rows,
        List<int> columns
    ) =>
        rows.GroupBy(each =>
            (each.Cohort.Key, string.Join('\n', columns.Select(column => each.Row[column].ToUpperInvariant())))
        );

    private static bool HasOneNumberTagged(IEnumerable<(TableRow Row, MatrixRow Cohort)> rows) =>
        rows.DistinctBy(each => each.Cohort.Tagged).Count() == 1;

    private static bool IsText(string cell) =>
        !LabelText.IsBlank(cell) && CellReader.Number(cell) is null && CellReader.Whole(cell) is null;

    private static bool LooksLikeFormula(string level) =>
        level.TrimStart('\'') is ['=' or '+' or '-' or '@', ..] && LabelText.Number(level) is null;

    public static string Unprotect(Table table, string cell) =>
        table.Delimiter is not null && cell.StartsWith('\'') && LooksLikeFormula(cell) ? cell[1..] : cell;

    private string Name(string text)
    {
        try
        {
            return LabelText.NameFrom(text);
        }
        catch (TagPSException fault)
        {
            throw table.Error(header, fault.Id, fault.Message);
        }
    }
}
