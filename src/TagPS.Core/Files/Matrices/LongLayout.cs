using TagPS.Data;

namespace TagPS.Files;

/// <summary>A matrix with a row for each cell, as a database gives it.</summary>
internal sealed class LongLayout(Table table, TableRow header, MatrixImport options, Work work)
    : MatrixLayout(table, header, options, work)
{
    private bool countsYearsAtLarge;

    protected override RecoveryMatrix Read()
    {
        countsYearsAtLarge = Names.FindAll(Unlabelled.Cells, "RecoveryYear").Length == 0;
        var yearColumn = Require(countsYearsAtLarge ? "YearsAtLarge" : "RecoveryYear");
        var countColumn = Require("Count");
        var partColumn = Find("Part");
        string Period(TableRow row) => $"{row[yearColumn]} {row[partColumn]}";
        var body = SplitRows([countColumn], Period).Body;
        body.ForEach(row => Table.CheckWidth(row, Header.Cells.Length));
        var cohortOfRow = ReadCohorts(body, Period);
        WarnOfUnusedColumns(body);
        if (countsYearsAtLarge && !body.Exists(row => CellReader.Whole(row[yearColumn]) == 0))
        {
            Work.Warn(
                FindingKind.YearsSinceRelease,
                Header[yearColumn],
                $"{Table.Place(Header)}: no row has 0 in column {Words.Quote(Header[yearColumn])}.",
                "The year of release is taken as 0; if it is 1, take 1 from each."
            );
        }
        var cells = cohortOfRow
            .Zip(body, (cohort, row) => ReadCell(row, cohort, yearColumn, countColumn, partColumn))
            .ToList();
        var earliest = cells.MinBy(cell => cell.Cohort.Year)!;
        var latest = cells.MaxBy(cell => Math.Max(cell.Year, cell.Cohort.Year))!;
        var firstYear = earliest.Cohort.Year;
        var lastYear = Math.Max(latest.Year, latest.Cohort.Year);
        // If the study is too long, the row to blame is the one that lies furthest from the others.
        var typical = cells.Select(cell => cell.Cohort.Year).Order().ElementAt(cells.Count / 2);
        var outlier = typical - firstYear > lastYear - typical ? earliest : latest;
        Limits.CheckYears(firstYear, lastYear, outlier.Cohort.Place);
        var parts = Math.Max(cells.Max(cell => cell.Part), partColumn < 0 ? 1 : Options.PartLength?.Count ?? 1);
        var regions = cells
            .Select(cell => cell.Cohort.RecoveryRegion)
            .OfType<string>()
            .Distinct(LabelText.Equality)
            .ToList();
        var outcomes = Outcome.All(
            cells.Select(cell => cell.Cohort.Fate),
            regions.Count == 0 ? null : regions,
            cells.Max(cell => cell.Cohort.TagsAtRecovery is null ? (int?)null : 2)
        );
        Outcome OutcomeOf(Cell cell) =>
            cell.Cohort.Outcome with
            {
                Region = regions.Find(region => LabelText.Same(region, cell.Cohort.RecoveryRegion)),
            };
        var cohorts = cells.GroupBy(cell => cell.Cohort.Key).ToList();
        Limits.CheckCells((long)cohorts.Count * outcomes.Length, (lastYear - firstYear + 1) * parts, Table.Name);

        var rows = new List<MatrixRow>();
        var shift = Shift(firstYear);
        var absent = 0;
        foreach (var cohort in cohorts)
        {
            var first = cohort.First().Cohort;
            var counts = outcomes.ToDictionary(outcome => outcome, _ => new int?[(lastYear - first.Year + 1) * parts]);
            var impossible = PartsBeforeRelease(first, parts);
            foreach (var cell in cohort)
            {
                RequireSameTagged(cell.Cohort, first);
                if (cell.EmptyRow is { } empty && cell.Part > impossible)
                {
                    // The cell could have had returns, so this refuses it as any other that holds no count.
                    Table.Count(empty, countColumn, "Count");
                }
                if (cell.Count is not null)
                {
                    ref var slot = ref counts[OutcomeOf(cell)][((cell.Year - first.Year) * parts) + cell.Part - 1];
                    if (slot is not null)
                    {
                        throw new TagPSException(
                            "DuplicateCell",
                            $"{cell.Cohort.Place}: cohort {first.Key} already has a count for this period. "
                                + "Add the two together, or tell them apart by Part, Age, Reward, Fate or -GroupBy."
                        );
                    }
                    slot = cell.Count;
                }
            }
            if (first.Tagged > 0)
            {
                var possible = counts.Where(row => row.Key.IsPossibleFor(first.Key));
                absent += possible.Sum(row => row.Value.Skip(impossible).Count(count => count is null));
            }
            var places = cohort.Where(cell => cell.Count > 0).ToLookup(OutcomeOf, cell => cell.Cohort.Place);
            foreach (var outcome in outcomes)
            {
                var hasState = outcome != new Outcome(outcome.Fate);
                rows.Add(
                    first with
                    {
                        Year = first.Year + shift,
                        Outcome = outcome,
                        Counts = Array.ConvertAll(counts[outcome], count => count ?? 0),
                        Place = hasState ? places[outcome].FirstOrDefault(first.Place) : first.Place,
                    }
                );
            }
        }
        if (absent > 0)
        {
            Work.Warn(
                FindingKind.AbsentCells,
                Table.Name,
                $"{Table.Name} has no row for {Words.Count(absent, "cell")} of the matrix, taken as no recoveries.",
                "Add rows with Count 0 to confirm that."
            );
        }
        return MatrixBuilder.Build(Table.Name, firstYear + shift, lastYear + shift, PartLengths(parts), rows);
    }

    private static void RequireSameTagged(MatrixRow row, MatrixRow first)
    {
        if (row.Tagged != first.Tagged)
        {
            throw new TagPSException(
                "TaggedMismatch",
                $"{row.Place}: cohort {first.Key} has {Words.Count(row.Tagged)} tagged here "
                    + $"but {Words.Count(first.Tagged)} at {first.Place}. "
                    + "Repeat the same number on all of its rows."
            );
        }
    }

    private Cell ReadCell(TableRow row, MatrixRow cohort, int yearColumn, int countColumn, int partColumn)
    {
        if (
            CellReader.IsMissing(row[yearColumn])
            && (CellReader.IsMissing(row[countColumn]) || CellReader.Whole(row[countColumn]) == 0)
        )
        {
            // A release from which nothing came back.
            return new Cell(cohort, cohort.Year, 1, null);
        }
        var year = Table.Year(row, yearColumn, "the recovery year") + (countsYearsAtLarge ? cohort.Year : 0);
        if (year < cohort.Year)
        {
            RequireNoRecovery(row, countColumn, cohort.Year, $"{year}");
            return new Cell(cohort, year, 1, null);
        }
        var part = partColumn < 0 ? 1 : CellReader.Whole(row[partColumn]) ?? YearParts.FromLetter(row[partColumn]);
        if (part is not (>= 1 and <= Limits.PartsPerYear))
        {
            throw Table.Error(
                row,
                "InvalidPart",
                $"Part is {Words.Quote(row[partColumn])}. Write 1 to {Limits.PartsPerYear}, or a letter from a."
            );
        }
        var mayPrecedeRelease = year == cohort.Year && cohort.ReleaseTime > 0;
        return mayPrecedeRelease && IsEmpty(row[countColumn])
            ? new Cell(cohort, year, (int)part, null) { EmptyRow = row }
            : new Cell(cohort, year, (int)part, Table.Count(row, countColumn, "Count"));
    }

    private sealed record Cell(MatrixRow Cohort, int Year, int Part, int? Count)
    {
        /// <summary>Its row, if that has no count. Only a part that was over before the release needs none.</summary>
        public TableRow? EmptyRow { get; init; }
    }
}
