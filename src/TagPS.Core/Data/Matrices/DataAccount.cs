using System.Globalization;

namespace TagPS.Data;

/// <summary>A column of a file, and what it was read as.</summary>
/// <param name="Role">Such as ReleaseDate or Label; <see cref="NotUsed"/> if it played no part.</param>
public sealed record ColumnUse(string Header, string Role)
{
    public const string NotUsed = "not used";

    internal const string Label = "Label";

    public override string ToString() => Role == NotUsed ? Words.Quote(Header) : $"{Words.Quote(Header)} as {Role}";
}

/// <summary>
/// What became of the rows of one file or sheet. Every row that was read was counted, filtered or skipped.
/// </summary>
/// <param name="Holds">
/// Releases, Returns or Matrix. A table that has both releases and returns has an account of each.
/// </param>
/// <param name="Filtered">Rows that a filter took out, such as Where-Object or -ReturnFilter.</param>
/// <param name="Skipped">Rows that were left out for a fault, or for lying after -ToYear.</param>
public sealed record FileAccount(string File, string Holds, long Read, long Counted, long Filtered, long Skipped)
{
    /// <summary>Titles, notes and totals, which are not among the rows read.</summary>
    public long OtherLines { get; init; }

    public IReadOnlyList<ColumnUse> Columns
    {
        get;
        init => field = value.ToReadOnly();
    } = Array.Empty<ColumnUse>().ToReadOnly();

    internal int HeaderLine { get; init; }
}

/// <summary>
/// How a matrix was read from its files. It describes the reading, so selecting and pooling do not change it, except
/// that a doubt goes with the groups that it is about.
/// </summary>
public sealed record DataAccount
{
    internal static DataAccount None { get; } = new();

    public IReadOnlyList<FileAccount> Files
    {
        get;
        init => field = value.ToReadOnly();
    } = Array.Empty<FileAccount>().ToReadOnly();

    /// <summary>The month in which a study year starts; null if the matrix was not counted from dates.</summary>
    public int? YearStartMonth { get; init; }

    /// <summary>What was doubtful in the reading, as it was warned of at the time.</summary>
    public IReadOnlyList<string> Warnings
    {
        get => Findings.Select(finding => finding.Warning).ToReadOnly();
        init => Findings = [.. value.Select(text => new Finding(FindingKind.ReadingDoubt, "", text))];
    }

    /// <summary>The same doubts, each with its kind.</summary>
    internal IReadOnlyList<Finding> Findings
    {
        get;
        init => field = value.ToReadOnly();
    } = Array.Empty<Finding>().ToReadOnly();

    public long RowsRead => Files.Sum(file => file.Read);

    public long RowsCounted => Files.Sum(file => file.Counted);

    public long RowsFiltered => Files.Sum(file => file.Filtered);

    public long RowsSkipped => Files.Sum(file => file.Skipped);

    /// <summary>Such as "April to March"; null if the matrix was not counted from dates.</summary>
    public string? StudyYear =>
        YearStartMonth is >= 1 and <= 12 and var month
            ? $"{MonthName(month)} to {MonthName(((month + 10) % 12) + 1)}"
            : null;

    /// <summary>The account as text of the given width.</summary>
    public string ToText(int width = 80) =>
        string.Join(Environment.NewLine, Sentences().SelectMany(sentence => Words.Wrap(sentence, width - 1)));

    public override string ToString() =>
        Files.Count == 0
            ? "Not read from a file"
            : $"{Words.Count(RowsRead, "row")} read: {Shares(RowsCounted, RowsFiltered, RowsSkipped)}";

    internal static string MonthName(int month) => CultureInfo.InvariantCulture.DateTimeFormat.GetMonthName(month);

    internal static DataAccount Together(IReadOnlyList<DataAccount> accounts)
    {
        var calendars = accounts
            .Where(account => account.StudyYear is not null)
            .DistinctBy(account => account.StudyYear)
            .ToList();
        var findings = accounts.SelectMany(account => account.Findings).Distinct().ToList();
        if (calendars.Count > 1)
        {
            var years = Words.List(calendars.Select(account => account.StudyYear!));
            findings.Add(
                new Finding(
                    FindingKind.DifferentStudyYears,
                    years,
                    $"These matrices have different study years: {years}.",
                    "Count them with one -YearStartMonth."
                )
            );
        }
        // The groups of one MARK file share its account.
        var files = accounts
            .SelectMany(account => account.Files)
            .Distinct<FileAccount>(ReferenceEqualityComparer.Instance);
        return new DataAccount
        {
            Files = [.. files],
            YearStartMonth = calendars is [var only] ? only.YearStartMonth : null,
            Findings = findings,
        };
    }

    internal IEnumerable<string> Sentences()
    {
        if (Files.Count == 0)
        {
            yield return "This matrix was not read from a file.";
        }
        foreach (var file in Files.GroupBy(file => file.File))
        {
            foreach (var part in file)
            {
                yield return DescribeRows(part);
            }
            var used = file.SelectMany(part => part.Columns)
                .Where(column => column.Role != ColumnUse.NotUsed)
                .Distinct()
                .ToList();
            var unused = file.SelectMany(part => part.Columns)
                .Distinct()
                .ExceptBy(used.Select(column => column.Header), column => column.Header)
                .ToList();
            if (used.Count > 0)
            {
                var uses = used.GroupBy(column => column.Role).SelectMany(Describe);
                yield return $"Columns used: {Words.List(uses, most: 100)}.";
            }
            if (unused.Count > 0)
            {
                var headers = unused.Select(column => $"{column}");
                yield return $"Columns not used: {Words.List(headers, most: 100)}.";
            }
        }
        if (StudyYear is not null)
        {
            yield return $"The study year runs from {StudyYear}.";
        }
    }

    private static string DescribeRows(FileAccount part)
    {
        var shares = Shares(part.Counted, part.Filtered, part.Skipped);
        var rows = $"{part.File}, {part.Holds.ToLowerInvariant()}: {Words.Count(part.Read, "row")} read, {shares}.";
        return part.OtherLines > 0
            ? $"{rows} Titles, notes and totals take {Words.Count(part.OtherLines, "more line")}."
            : rows;
    }

    private static IEnumerable<string> Describe(IGrouping<string, ColumnUse> same) =>
        same.Count() > 3 && same.Key != ColumnUse.Label
            ? [$"{Words.Quote(same.First().Header)} to {same.Last()}"]
            : same.Select(column => $"{column}");

    private static string Shares(long counted, long filtered, long skipped) =>
        $"{Words.Count(counted)} counted, {Words.Count(filtered)} filtered out and {Words.Count(skipped)} skipped";
}
