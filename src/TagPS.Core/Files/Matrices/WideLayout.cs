using TagPS.Data;

namespace TagPS.Files;

/// <summary>
/// The table that the papers print: a row for each cohort, and a column for each recovery year or part of one.
/// </summary>
internal sealed class WideLayout : MatrixLayout
{
    private const string NeverSeen = "Never seen";

    /// <summary>The columns of counts, in order of time.</summary>
    private readonly int[] periods;
    private readonly int firstHeading;
    private readonly int parts;

    public WideLayout(Table table, TableRow header, MatrixImport options, Work work)
        : base(table, header, options, work)
    {
        var headings = SpareColumns
            .Select(column => (Column: column, Period: PeriodHeader.Parse(Header[column])!))
            .Where(each => each.Period is not null)
            .OrderBy(each => (each.Period.Year, each.Period.Part))
            .ToList();
        if (headings.Count == 0)
        {
            throw table.Error(
                header,
                "MissingColumn",
                $"there are no recovery years among {ColumnNames.Show(header)}. "
                    + "Head them 1960, 1961, ..., or 1, 2, ..., or 1960a, 1960b, ..."
            );
        }
        periods = [.. headings.Select(each => Use(each.Column, "Recoveries"))];
        firstHeading = headings[0].Period.Year;
        parts = headings.Max(each => each.Period.Part);
        RequireEveryPeriod(headings.ConvertAll(each => each.Period));
    }

    private int Years => periods.Length / parts;

    protected override RecoveryMatrix Read()
    {
        var (body, totals) = SplitRows(periods, _ => "");
        Limits.CheckCells(body.Count, periods.Length, Table.Name);
        var totalColumns = Array.ConvertAll(Array.FindAll(SpareColumns, IsTotal), column => Use(column, "Total"));
        var cohorts = ReadCohorts(body, _ => "");
        // A mistyped year must not set the start, or the sound rows would be blamed.
        var typical = cohorts.Select(cohort => cohort.Year).Order().ElementAt(cohorts.Count / 2);
        var earliest = cohorts.Where(cohort => cohort.Year > typical - Years).Min(cohort => cohort.Year);
        var areAtLarge = AreYearsAtLarge(body, cohorts, earliest);
        // Columns headed 1, 2, 3 beside calendar release years count from the first release.
        var areNumbered =
            firstHeading <= 1 && cohorts.Max(cohort => cohort.Year) > Math.Max(firstHeading + Years - 1, 40);
        var calendarStart = areNumbered ? Options.FirstYear ?? earliest : firstHeading;
        var firstYear = areAtLarge ? earliest : calendarStart;
        var lastYear = firstYear + Years - 1;
        var shift = Shift(firstYear);
        for (var i = 0; i < body.Count; i++)
        {
            if (cohorts[i].Year < firstYear || cohorts[i].Year > lastYear)
            {
                RequireKnownHeaders(body);
                throw Table.Error(
                    body[i],
                    "InvalidYear",
                    $"cohort {cohorts[i].Year} lies outside the recovery years, {Words.Years(firstYear, lastYear)}. "
                        + "Correct the year, or add its columns."
                );
            }
            var before = (cohorts[i].Year - firstYear) * parts;
            body[i] = areAtLarge ? ToCalendar(body[i], before) : Align(body[i], before, cohorts[i]);
            cohorts[i] = cohorts[i] with
            {
                Year = cohorts[i].Year + shift,
                Counts = ReadCounts(body[i], cohorts[i], before),
            };
        }
        NameDerivedColumns(body, cohorts);
        RequireKnownHeaders(body);
        if (areAtLarge)
        {
            RefuseUnheadedReleaseYear(body);
        }
        WarnIfLastYearIsTotal(cohorts);
        WarnOfUnusedColumns(body);
        CheckRowTotals(body, totalColumns, cohorts);
        CheckColumnTotals(body, areAtLarge ? [] : totals, cohorts);
        if (EndsWithNeverSeen(cohorts, lastYear + shift))
        {
            Work.Warn(
                FindingKind.NeverSeenColumn,
                Header[periods[^1]],
                $"{Table.Place(Header)}: with column {Words.Quote(Header[Use(periods[^1], NeverSeen)])}, "
                    + "every row adds up to the number tagged. "
                    + "So it is read as the tags that were never seen again, and not as a year of recoveries."
            );
            cohorts = cohorts.ConvertAll(cohort => cohort with { Counts = cohort.Counts[..^1] });
            lastYear--;
        }
        return MatrixBuilder.Build(Table.Name, firstYear + shift, lastYear + shift, PartLengths(parts), cohorts);
    }

    private static long Recovered(MatrixRow cohort) => cohort.Counts.Sum(count => (long)count);

    /// <summary>Whether a cell is a fraction or a percentage, to the decimals that it shows.</summary>
    private static bool IsShare(string cell, double share)
    {
        var text = cell.TrimEnd('%', ' ');
        var point = text.AsSpan().IndexOfAny('.', ',');
        var decimals = point < 0 ? 0 : text.Length - point - 1;
        var halfUnit = 0.501 * Math.Pow(10, -decimals);
        return CellReader.Number(text) is { } value
            && (Math.Abs(value - (100 * share)) < halfUnit || (halfUnit < 0.1 && Math.Abs(value - share) < halfUnit));
    }

    private void RefuseUnheadedReleaseYear(List<TableRow> body)
    {
        var before = periods[0] - 1;
        if (
            firstHeading == 1
            && SpareColumns.Contains(before)
            && body.TrueForAll(row => CellReader.Whole(row[before]) is not null)
        )
        {
            throw Table.Error(
                Header,
                "UnknownColumn",
                $"column {Words.Quote(Header[before])} holds numbers, just before the years since release. "
                    + "If it is the year of release, head it 0. If not, name it with -GroupBy, or remove it."
            );
        }
    }

    private void WarnIfLastYearIsTotal(List<MatrixRow> cohorts)
    {
        static bool EndsInTotal(MatrixRow cohort) =>
            cohort.Counts.Length >= 2 && 2L * cohort.Counts[^1] == Recovered(cohort);
        if (cohorts.Count > 1 && cohorts.TrueForAll(EndsInTotal) && cohorts.Sum(Recovered) > 10)
        {
            Work.Warn(
                FindingKind.MayCountTwice,
                Header[periods[^1]],
                $"{Table.Place(Header)}: column {Words.Quote(Header[periods[^1]])} is read as a year, "
                    + "but in every row it is the sum of the others.",
                "If it is a total, head it Total."
            );
        }
    }

    private void RequireEveryPeriod(List<PeriodHeader> headings)
    {
        Limits.CheckYears(firstHeading, headings[^1].Year, Table.Place(Header));
        for (var i = 0; i < Math.Max(headings.Count, (headings[^1].Year - firstHeading + 1) * parts); i++)
        {
            var wanted = new PeriodHeader(firstHeading + (i / parts), (i % parts) + 1);
            if (i > 0 && i < headings.Count && headings[i] == headings[i - 1])
            {
                throw Table.Error(
                    Header,
                    "MissingColumn",
                    $"column {Words.Quote(Header[periods[i]])} comes twice. Give each period once."
                );
            }
            if (i >= headings.Count || headings[i] != wanted)
            {
                var letter = parts > 1 ? YearParts.Letter(wanted.Part) : "";
                throw Table.Error(
                    Header,
                    "MissingColumn",
                    $"there is no column for {wanted.Year}{letter}. "
                        + "Give every period from the first to the last, with 0 where nothing came back."
                );
            }
        }
    }

    /// <summary>
    /// Under years since release, every row starts at the left, and each later release ends a year sooner.
    /// </summary>
    private bool AreYearsAtLarge(List<TableRow> body, List<MatrixRow> cohorts, int earliest)
    {
        var later = body.Zip(cohorts, (row, cohort) =>
                (Row: row, cohort.Tagged, Late: (cohort.Year - earliest) * parts)
            )
            .Where(each => each.Late > 0 && each.Tagged > 0)
            .ToList();
        var startsAtLeft = later.Exists(each =>
            periods.Take(each.Late).Any(column => CellReader.Whole(each.Row[column]) > 0)
        );
        // In text split at spaces, a short row may only have lost the empty cells before its release.
        var areShortened =
            Table.Delimiter == ' ' && later.TrueForAll(each => each.Row.Cells.Length < Header.Cells.Length);
        if (firstHeading > 1 || later.Count == 0 || (areShortened && firstHeading == 1))
        {
            return false;
        }
        if (later.TrueForAll(each => periods.TakeLast(each.Late).All(column => IsEmpty(each.Row[column]))))
        {
            Work.Detail?.Invoke($"{Table.Place(Header)}: the columns of counts are read as years since release.");
            return true;
        }
        var overrun = later.FindIndex(each =>
            each.Late >= periods.Length
            || periods.TakeLast(each.Late).Any(column => CellReader.Whole(each.Row[column]) > 0)
        );
        if (startsAtLeft && overrun < 0)
        {
            Work.Warn(
                FindingKind.YearsSinceRelease,
                Table.Name,
                $"{Table.Place(Header)}: the columns of counts are read as years since release, "
                    + $"and the study as ending in {earliest + Years - 1}.",
                "To confirm that, leave the cells after that year empty."
            );
            return true;
        }
        if (startsAtLeft && firstHeading == 0 && earliest > 0)
        {
            throw Table.Error(
                later[overrun].Row,
                "InvalidShape",
                $"the columns are years since release, and this row runs on after {earliest + Years - 1}, "
                    + "where the first ends. Every release must be followed to the same last year: "
                    + "add columns for the earlier ones, or cut the later ones short."
            );
        }
        return false;
    }

    private TableRow ToCalendar(TableRow row, int before)
    {
        Table.CheckWidth(row, Header.Cells.Length);
        var cells = Enumerable.Range(0, Header.Cells.Length).Select(column => row[column]).ToArray();
        for (var i = 0; i < periods.Length; i++)
        {
            cells[periods[i]] = i < before ? "" : row[periods[i - before]];
        }
        return row with { Cells = cells };
    }

    /// <summary>In text split at spaces, the empty cells before a release leave no trace.</summary>
    private TableRow Align(TableRow row, int before, MatrixRow cohort)
    {
        var absent = Header.Cells.Length - row.Cells.Length;
        if (Table.Delimiter == ' ' && (absent == before || absent == before + PartsBeforeRelease(cohort, parts)))
        {
            return row with
            {
                Cells =
                [
                    .. row.Cells.Take(periods[0]),
                    .. Enumerable.Repeat("", absent),
                    .. row.Cells.Skip(periods[0]),
                ],
            };
        }
        Table.CheckWidth(row, Header.Cells.Length);
        return row;
    }

    private int[] ReadCounts(TableRow row, MatrixRow cohort, int before)
    {
        foreach (var column in periods.Take(before))
        {
            RequireNoRecovery(row, column, cohort.Year, "column " + Header[column]);
        }
        // Nothing can come back from a year without releases, or before a release, so those cells may be left empty.
        var impossible = cohort.Tagged == 0 ? periods.Length : PartsBeforeRelease(cohort, parts);
        int Count(int column, int period) =>
            period < impossible && IsEmpty(row[column])
                ? 0
                : Table.Count(row, column, $"the count in column {Header[column]}");
        return [.. periods.Skip(before).Select(Count)];
    }

    private bool IsTotal(int column) => CellReader.IsTotal(Header[column]) || Names.Of(Header[column]) == "Count";

    /// <summary>A column that follows from the counts adds nothing to them, whatever it is called.</summary>
    private void NameDerivedColumns(List<TableRow> body, List<MatrixRow> cohorts)
    {
        foreach (var column in SpareColumns)
        {
            var cells = body.Zip(cohorts, (row, cohort) =>
                    (Text: row[column], cohort.Tagged, Recovered: Recovered(cohort))
                )
                .Where(cell => cell.Tagged > 0)
                .ToList();
            if (cells.TrueForAll(cell => CellReader.Whole(cell.Text) == cell.Recovered))
            {
                Use(column, "Total");
            }
            else if (cells.TrueForAll(cell => CellReader.Whole(cell.Text) == cell.Tagged - cell.Recovered))
            {
                Use(column, NeverSeen);
            }
            else if (
                Header[column].Length > 0
                && cells.TrueForAll(cell => IsShare(cell.Text, (double)cell.Recovered / cell.Tagged))
            )
            {
                Use(column, "Share returned");
            }
        }
    }

    /// <summary>
    /// Numbers beside the counts, under a header that is blank or has digits, may be a recovery year, so they are never
    /// passed over.
    /// </summary>
    private void RequireKnownHeaders(List<TableRow> body)
    {
        foreach (var column in SpareColumns.Where(column => column >= periods.Min() - 1 && column <= periods.Max() + 1))
        {
            if (
                (Header[column].Length == 0 || Header[column].Any(char.IsAsciiDigit))
                && body.Exists(row => CellReader.Whole(row[column]) is not null)
            )
            {
                throw Table.Error(
                    Header,
                    "UnknownColumn",
                    $"column {column + 1}, headed {Words.Quote(Header[column])}, "
                        + "holds numbers but is not a recovery year. Correct its header, or remove it."
                );
            }
        }
    }

    /// <summary>
    /// The array that JAGS and Stan are given has one more column, for the tags that never came back.
    /// </summary>
    private bool EndsWithNeverSeen(List<MatrixRow> cohorts, int lastYear) =>
        parts == 1
        && cohorts.TrueForAll(cohort => cohort.Year < lastYear && Recovered(cohort) == cohort.Tagged)
        && cohorts.Sum(cohort => (long)cohort.Counts[^1]) > cohorts.Sum(cohort => (long)cohort.Counts[^2]);

    private void CheckRowTotals(List<TableRow> body, int[] totalColumns, List<MatrixRow> cohorts)
    {
        foreach (var column in totalColumns)
        {
            foreach (var (row, cohort) in body.Zip(cohorts))
            {
                CheckTotal(row, column, Recovered(cohort));
            }
        }
    }

    private void CheckColumnTotals(List<TableRow> body, List<TableRow> totals, List<MatrixRow> cohorts)
    {
        var above = 0;
        // Split at spaces, a row of totals may have lost cells or gained words.
        foreach (var row in totals.Where(row => Table.Delimiter != ' ' || row.Cells.Length == Header.Cells.Length))
        {
            var block = cohorts.Where((_, i) => body[i].Line > above && body[i].Line < row.Line).ToList();
            above = row.Line;
            CheckTotal(row, TaggedColumn, Tagged(cohorts), Tagged(block));
            for (var i = 0; i < periods.Length; i++)
            {
                CheckTotal(row, periods[i], InPeriod(cohorts, periods.Length - i), InPeriod(block, periods.Length - i));
            }
        }

        static long Tagged(List<MatrixRow> rows) => rows.DistinctBy(row => row.Key).Sum(row => (long)row.Tagged);
        static long InPeriod(List<MatrixRow> rows, int fromEnd) =>
            rows.Sum(row => row.Counts.Length >= fromEnd ? row.Counts[^fromEnd] : 0L);
    }

    /// <param name="subtotal">The sum of the rows since the last total, which the row may give instead.</param>
    private void CheckTotal(TableRow row, int column, long sum, long? subtotal = null)
    {
        if (CellReader.Whole(row[column], Table.Delimiter == ';') is { } total && total != sum && total != subtotal)
        {
            Work.Warn(
                FindingKind.TotalDisagrees,
                Table.Place(row),
                $"{Table.Place(row)}: the total in column {Header[column]} is {Words.Count(total)}, "
                    + $"but the counts add up to {Words.Count(sum)}.",
                "The counts are used; check them."
            );
        }
    }
}
