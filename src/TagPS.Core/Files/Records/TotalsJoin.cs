using TagPS.Data;

namespace TagPS.Files;

/// <summary>
/// Joins totals of animals released with recoveries that carry their own release data, as GameBirds gives them. A
/// recovery is one of the animals of a total that has its date, its age and reward, and the same in every other column
/// that both have.
/// </summary>
internal sealed class TotalsJoin
{
    private static readonly string[] Remarks = ["note", "notes", "comment", "comments", "remark", "remarks", "id"];

    private readonly string[] matched;
    private readonly bool hasAge,
        hasReward;
    private readonly Dictionary<string, List<Pool>> pools = [];
    private readonly Dictionary<string, string> differences = [];
    private readonly List<Total> totals;

    private TotalsJoin(List<RecordTable> totalTables, List<RecordTable> recoveryTables, string[] matched)
    {
        this.matched = matched;
        hasAge = IsNeeded("Age", layout => layout.Age);
        hasReward = IsNeeded("Reward", layout => layout.Reward);
        totals = [.. totalTables.SelectMany(table => table.Read()).Select(row => new Total(row.Release!))];
        foreach (
            var same in totals.Where(total => total.Release.Date is not null).GroupBy(total => KeyOf(total.Release))
        )
        {
            pools[same.Key] = [.. same.GroupBy(total => total.Release.Date).Select(dated => new Pool([.. dated]))];
        }

        bool IsNeeded(string property, Func<RecordLayout, int> column)
        {
            var isInTotals = totalTables.Exists(table => column(table.Layout) >= 0);
            return
                isInTotals
                && recoveryTables.Find(table => !table.Layout.Columns.IsFound(property)) is { Layout: var lacking }
                ? throw lacking.Table.Error(
                    lacking.Header,
                    "MissingColumn",
                    $"the totals have a column for {property}, so the recoveries need one too. "
                        + $"Name both with -Column @{{ {property} = 'one header', 'the other' }}, "
                        + $"or do without with -Column @{{ {property} = $null }}."
                )
                : isInTotals;
        }
    }

    /// <summary>
    /// The headers to match by: those that are given, or else all the other columns that both files have.
    /// </summary>
    public static string[] Matched(List<RecordLayout> layouts, IReadOnlyList<string>? given)
    {
        var others = layouts.ConvertAll(layout =>
            layout.Columns.Unused.Select(column => layout.Header[column]).ToList()
        );
        return
        [
            .. (given ?? others[0].FindAll(name => name.Length > 0 && !Remarks.Contains(ColumnNames.Key(name)))).Where(
                name => others.TrueForAll(headers => LabelText.Find(headers, name) is not null)
            ),
        ];
    }

    /// <summary>The recoveries, and then what is left of each total.</summary>
    public static IEnumerable<TagRecord> Records(
        List<RecordTable> totalTables,
        List<RecordTable> recoveryTables,
        string[] matched
    )
    {
        var join = new TotalsJoin(totalTables, recoveryTables, matched);
        var birds = recoveryTables
            .SelectMany(table => table.Read())
            .Select(
                (row, i) =>
                    (
                        Banding: row.Release!,
                        Recovery: row.Return!,
                        Key: row.Return!.TagId is { } tag ? row.Return.Source.Reading.KeyOf(tag) : $"\n{i}"
                    )
            )
            .GroupBy(row => row.Key, StringComparer.OrdinalIgnoreCase);
        foreach (var bird in birds)
        {
            var (banding, recoveries) = (bird.First().Banding, bird.Select(row => row.Recovery).ToList());
            var release = join.TakeFromTotal(banding, out var fault);
            foreach (
                var record in release is null
                    ? recoveries.Select(recovery => TagJoin.Orphan(recovery, fault.Kind, fault.Message))
                    : TagJoin.Match(release, recoveries)
            )
            {
                yield return record;
            }
        }
        foreach (var total in join.totals.Where(total => total.Left > 0 || total.Release.Count == 0))
        {
            yield return new TagRecord(total.Release, null, total.Left);
        }
    }

    private static string? Value(TagEvent row, string name) =>
        row.GetColumn(name)
        ?? (LabelText.Find(row.Source.OtherColumns.Keys, name) is { } found ? row.GetColumn(found) : null);

    private static string Plain(string? text) =>
        text is null || CellReader.IsMissing(text) ? ""
        : LabelText.Number(text) is { } number ? Words.Number(number)
        : text.ToUpperInvariant();

    private string[] Facts(TagEvent release) =>
        [
            $"{release.Date?.First.Year}",
            hasAge ? $"{release.Age}" : "",
            hasReward ? $"{release.Reward ?? Reward.Standard}" : "",
            .. matched.Select(name => Plain(Value(release, name))),
        ];

    private string KeyOf(TagEvent release) => string.Join('\n', Facts(release));

    /// <summary>The release of the animal that a recovery is of; or null, with the fault, if no total has it.</summary>
    private TagEvent? TakeFromTotal(TagEvent banding, out (string Kind, string Message) fault)
    {
        if (banding.Date is not { } date)
        {
            fault = (banding.Faults[0].Kind, banding.Faults[0].Message[(banding.Place.Length + 2)..]);
            return null;
        }
        var dated = pools
            .GetValueOrDefault(KeyOf(banding))
            ?.FindAll(pool => pool.Date.First <= date.Last && date.First <= pool.Date.Last)
            ?? [];
        foreach (var pool in dated)
        {
            if (pool.Take(banding.Count) is { } total)
            {
                fault = default;
                return total.Release with
                {
                    TagId = banding.TagId,
                    SecondTagId = banding.SecondTagId,
                    Count = banding.Count,
                    Cells = pool.CellsFor(total.Release, banding),
                    Date = date.Last - date.First > pool.Date.Last - pool.Date.First ? date : pool.Date,
                };
            }
        }
        fault = dated is [var full, ..]
            ? (
                "TooManyReturns",
                $"more came back than were released at {full.Totals[0].Release.Place}. Check the counts."
            )
            : ("UnknownRelease", $"no total has this animal, released {date}. {Difference(banding)}");
        return null;
    }

    private string Difference(TagEvent banding)
    {
        var (facts, key) = (Facts(banding), KeyOf(banding));
        if (!differences.TryGetValue(key, out var text))
        {
            string[] names = ["Year", "Age", "Reward", .. matched];
            var nearest = pools
                .Where(pool => pool.Key.StartsWith(facts[0], StringComparison.Ordinal))
                .Select(pool =>
                    (
                        pool.Value[0].Totals[0].Release.Place,
                        Differing: pool.Key.Split('\n')
                            .Zip(facts, names)
                            .Where(each => each.First != each.Second)
                            .Select(each => each.Third)
                            .ToList()
                    )
                )
                .OrderBy(pool => pool.Differing.Count)
                .FirstOrDefault();
            differences[key] = text = nearest.Differing is not [_, ..]
                ? "Check that the totals cover that date."
                : $"The nearest, at {nearest.Place}, differs in {Words.List(nearest.Differing)}. "
                    + "Check that both files cover the same animals, or name the columns to match by, "
                    + $"as in -Column @{{ Match = 'Sex' }}.";
        }
        return text;
    }

    private sealed class Total(TagEvent release)
    {
        public TagEvent Release => release;

        public int Left { get; set; } = release.Count;
    }

    /// <summary>Totals that a recovery cannot tell apart.</summary>
    private sealed class Pool(Total[] totals)
    {
        private readonly Dictionary<string, bool> agreement = [];

        public Total[] Totals => totals;

        public DateRange Date => totals[0].Release.Date!.Value;

        public Total? Take(int animals)
        {
            var total = Array.Find(totals, each => each.Left >= animals);
            total?.Left -= animals;
            return total;
        }

        /// <summary>
        /// A column that only the totals have is known for a recovery if they all agree in it. Otherwise it is blank.
        /// </summary>
        public string[] CellsFor(TagEvent total, TagEvent banding)
        {
            var cells = new string[total.Source.Account.Columns.Count];
            for (var column = 0; column < cells.Length; column++)
            {
                cells[column] = total.Cell(column);
            }
            foreach (var (name, column) in total.Source.OtherColumns)
            {
                cells[column] = Value(banding, name) ?? (Agree(name) ? cells[column] : "");
            }
            return cells;
        }

        private bool Agree(string name) =>
            agreement.TryGetValue(name, out var known)
                ? known
                : agreement[name] = totals.DistinctBy(total => Plain(total.Release.GetColumn(name))).Count() == 1;
    }
}
