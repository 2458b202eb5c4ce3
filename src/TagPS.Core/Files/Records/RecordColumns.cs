using TagPS.Data;

namespace TagPS.Files;

/// <summary>What the rows of a table are.</summary>
internal enum RecordRole
{
    /// <summary>A row for each tag, with its release and any return.</summary>
    Tags,
    Releases,
    Returns,

    /// <summary>Numbers released, without tag numbers.</summary>
    Totals,

    /// <summary>Returns that say for themselves when they were released.</summary>
    Recoveries,
}

/// <summary>
/// Finds the columns of a table of records, from their headers or from -Column, and keeps the role of each.
/// </summary>
internal sealed class RecordColumns
{
    private static readonly ColumnNames Names = RecordHeaders.Names;

    private readonly Table table;
    private readonly RecordRole role;
    private readonly RecordImport options;
    private readonly Dictionary<string, IReadOnlyList<string>> given;
    private readonly Dictionary<int, string> roles = [];

    /// <summary>Columns that have a role, and are properties of the records as well.</summary>
    private readonly HashSet<int> alsoOffered = [];

    public RecordColumns(Table table, RecordRole role, RecordImport options)
    {
        (this.table, this.role, this.options) = (table, role, options);
        given = new(
            options.Column ?? new Dictionary<string, IReadOnlyList<string>>(),
            StringComparer.OrdinalIgnoreCase
        );
        if (given.Keys.Except(RecordHeaders.Keys, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } key)
        {
            throw new TagPSException(
                "InvalidSetting",
                $"-Column names {Words.Quote(key)}, which is not part of a record. "
                    + $"Use {Words.List(RecordHeaders.Keys, "or", most: 30)}."
            );
        }
        Header = RecordHeaders.Find(table, options);
    }

    public TableRow Header { get; }

    public bool HasReleases => role != RecordRole.Returns;

    public bool HasReturns => role is not (RecordRole.Releases or RecordRole.Totals);

    public IEnumerable<int> Used => roles.Keys;

    public int[] Unused => [.. Enumerable.Range(0, Header.Cells.Length).Except(roles.Keys)];

    public IEnumerable<ColumnUse> Uses =>
        Header.Cells.Select(
            (_, column) => new ColumnUse(Header[column], roles.GetValueOrDefault(column, ColumnUse.NotUsed))
        );

    public bool Has(string header) => Position(header) >= 0;

    public bool IsFound(string property) => roles.Values.Contains(property, StringComparer.OrdinalIgnoreCase);

    /// <summary>Whether -Column names a property's column, or says that it has none.</summary>
    public bool IsGiven(string property) => given.ContainsKey(property);

    /// <summary>Whether a column's header leaves no doubt of its role.</summary>
    public bool IsSure(int column) => column >= 0 && !alsoOffered.Contains(column);

    public int[] Given(string property) =>
        [.. given.GetValueOrDefault(property)?.Select(Position).Where(column => column >= 0) ?? []];

    /// <summary>The columns that could be a property's, without giving it any of them.</summary>
    public int[] Candidates(string property, bool likely = true)
    {
        if (given.GetValueOrDefault(property) is [])
        {
            return [];
        }
        if (Given(property) is [var column, ..])
        {
            return [column];
        }
        var found = Names
            .FindEvery(Header.Cells, property)
            .Except(given.Where(each => IsRead(each.Key)).SelectMany(each => each.Value).Select(Position))
            .ToArray();
        return Array.FindAll(found, each => Names.IsUsual(Header[each])) is var usual && (usual.Length > 0 || !likely)
            ? usual
            : [.. found.Except(roles.Keys)];
    }

    /// <param name="meaning">What -Column calls the property, if not that.</param>
    /// <param name="likely">Whether a header that is only likely will do.</param>
    public int Find(string property, string? meaning = null, bool likely = true) =>
        Claim(
            meaning ?? property,
            Candidates(property, likely) switch
            {
                [var first, var second, ..] when !IsExact(first, property) || IsExact(second, property) =>
                    throw table.Error(
                        Header,
                        "AmbiguousColumn",
                        $"both {Words.Quote(Header[first])} and {Words.Quote(Header[second])} could be the "
                            + $"{meaning ?? property}. "
                            + (
                                Header[first] == Header[second]
                                    ? "Rename one of them."
                                    : $"Choose with -Column @{{ {meaning ?? property} = "
                                        + $"{Words.Literal(Header[first])} }}."
                            )
                    ),
                var found => found.DefaultIfEmpty(-1).First(),
            }
        );

    /// <summary>
    /// Gives a column its role. One that was guessed at stays a property, so that a filter can still name it.
    /// </summary>
    public int Claim(string property, int column, bool staysProperty = false)
    {
        if (column >= 0)
        {
            roles[column] = property;
            var isNamed = given.Any(each =>
                each.Key != "Match" && each.Value.Any(header => Position(header) == column)
            );
            alsoOffered.UnionWith(staysProperty || !(isNamed || Names.IsUsual(Header[column])) ? [column] : []);
        }
        return column;
    }

    public void Unclaim(int column) => roles.Remove(column);

    /// <summary>Where a file has two columns of tag numbers, the less usual header is the second tag.</summary>
    public (int First, int Second) FindTags()
    {
        var isOwn = role is RecordRole.Returns or RecordRole.Recoveries && Given("RecoveryTagId").Length > 0;
        var tags = isOwn ? Given("RecoveryTagId") : Candidates("TagId");
        var second = Find("SecondTagId", likely: false);
        tags = [.. tags.Where(column => column != second)];
        if (tags.Length == 0 && role is RecordRole.Releases or RecordRole.Returns)
        {
            throw Missing("TagId", "tag numbers");
        }
        var first = Claim(isOwn ? "RecoveryTagId" : "TagId", tags.FirstOrDefault(-1));
        if (second >= 0 || first < 0 || IsGiven("SecondTagId"))
        {
            return (first, second);
        }
        int[] others =
        [
            .. tags.Skip(1),
            .. Candidates("SecondTagId"),
            .. IsGiven("TagId") ? [] : Names.FindEvery(Header.Cells, "TagId").Except(roles.Keys),
        ];
        return (first, Claim("SecondTagId", others.FirstOrDefault(-1)));
    }

    /// <summary>Whether there is a column that is clearly the date of one kind of event.</summary>
    public bool NamesDate(string prefix) => Candidates(prefix + "Date").Length + Candidates(prefix + "Year").Length > 0;

    /// <param name="prefix">Release or Recovery.</param>
    public DateColumn FindDate(string prefix, RecordCodes codes)
    {
        // A plain "Date" is the date of whatever the table is a table of. "Released" or "Date returned" is only a last
        // resort.
        var isPlain = (prefix == "Recovery") == (role is RecordRole.Returns or RecordRole.Recoveries);
        int[] Options(string name, bool likely) =>
            Candidates(prefix + name, likely) is [] && isPlain
                ? Candidates(name, likely)
                : Candidates(prefix + name, likely);
        int Part(string name, bool likely = true) =>
            Find(prefix + name, likely: likely) is var own && own < 0 && isPlain
                ? Find(name, prefix + name, likely)
                : own;
        int AnyPart(string name) => Part(name, likely: false) is >= 0 and var usual ? usual : Part(name);
        int[] Parts() => [AnyPart("Year"), AnyPart("Month"), AnyPart("Day")];
        int[] Choose()
        {
            if (Given(prefix + "Date") is { Length: > 1 } spread)
            {
                return [.. spread.Select(column => Claim(prefix + "Date", column)), -1];
            }
            var wantsParts =
                IsGiven(prefix + "Year") && !IsGiven(prefix + "Date") && Options("Year", likely: true).Length > 0;
            if (!wantsParts && Part("Date", likely: false) is >= 0 and var date)
            {
                return [date];
            }
            if (
                wantsParts
                || (
                    Options("Year", likely: false).Length > 0
                    && (Options("Month", likely: false).Length > 0 || Options("Date", likely: true).Length == 0)
                )
            )
            {
                return Parts();
            }
            return Part("Date") is >= 0 and var likely ? [likely]
                : Candidates($"Likely{prefix}Date", likely: false).Length == 0
                && Options("Year", likely: true).Length > 0
                    ? Parts()
                : Find($"Likely{prefix}Date", prefix + "Date") is >= 0 and var last ? [last]
                : throw Missing(prefix + "Date", prefix.ToLowerInvariant() + " dates");
        }
        var columns = Choose();
        // Where a date is blank, its year and month may still be given.
        int Spare(string name) =>
            Options(name, likely: true) is [var only] && !roles.ContainsKey(only)
                ? Claim(prefix + name, only, staysProperty: true)
                : -1;
        int[]? spare =
            columns.Length == 1 && Spare("Year") is >= 0 and var year ? [year, Spare("Month"), Spare("Day")] : null;
        return new DateColumn(
            table,
            Words.Quote(Header[columns[0]]),
            new DateCells(columns, spare, Find(prefix + "Precision", likely: false)),
            options.DateFormat,
            codes
        );
    }

    /// <summary>Unused columns that look as if they were meant for a property that has none.</summary>
    public IEnumerable<(int Column, string Property)> NearMisses() =>
        from column in Unused
        from property in RecordHeaders.MayBe(Header[column]).Concat(LikelyRole(column)).Distinct()
        where !IsGiven(property) && IsRead(property) && (!IsFound(property) || IsPlainDate(property))
        select (column, property);

    /// <summary>
    /// The columns that are properties of the records, under names that differ from all those already taken.
    /// </summary>
    public Dictionary<string, int> Others(IEnumerable<string> taken, IEnumerable<int> except)
    {
        var (others, names) = (
            new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase),
            taken.ToHashSet(StringComparer.OrdinalIgnoreCase)
        );
        foreach (var column in Unused.Union(alsoOffered).Except(except).Order())
        {
            var name = Header[column].Length > 0 ? Header[column] : $"Column{column + 1}";
            name = names.Contains(name)
                ? (role is RecordRole.Returns or RecordRole.Recoveries ? "Recovery" : "Release") + name
                : name;
            while (!names.Add(name))
            {
                name += $"_{column + 1}";
            }
            others[name] = column;
        }
        return others;
    }

    private IEnumerable<string> LikelyRole(int column) =>
        !Names.IsUsual(Header[column]) && Names.Of(Header[column]) is "Age" or "Fate" or "ReleaseDate" or "RecoveryDate"
            ? [Names.Of(Header[column])!]
            : [];

    private bool IsPlainDate(string property) =>
        roles.Any(each => each.Value == property && Names.Of(Header[each.Key]) == "Date");

    private bool IsRead(string property) =>
        property switch
        {
            "Match" or "Event" => false,
            "TagId" => role != RecordRole.Totals,
            "Fate" or "Region" or "Returned" or "TagsAtRecovery" => HasReturns,
            "Age" or "Reward" or "TagsAtRelease" => HasReleases,
            _ when property.StartsWith("Recovery", StringComparison.OrdinalIgnoreCase) => HasReturns,
            _ => HasReleases || !property.StartsWith("Release", StringComparison.OrdinalIgnoreCase),
        };

    private int Position(string header) =>
        Array.FindIndex(Header.Cells, cell => cell.Trim().Equals(header.Trim(), StringComparison.OrdinalIgnoreCase));

    private bool IsExact(int column, string property) => ColumnNames.Key(Header[column]) == ColumnNames.Key(property);

    private TagPSException Missing(string property, string noun) =>
        table.Error(
            Header,
            "MissingColumn",
            $"no column of {noun} was recognised among {ColumnNames.Show(Header)}. "
                + $"Name it with -Column @{{ {property} = 'its header' }}"
                + (property, role) switch
                {
                    ("RecoveryDate", RecordRole.Tags) =>
                        ", or give the file of returns with -RecoveryPath. If each row is one event, "
                            + "name the column that says which, as -Column @{ Event = 'its header' }.",
                    ("ReleaseDate", RecordRole.Recoveries) =>
                        ". The releases have no tag numbers, so each return must say when it was released.",
                    ("TagId", _) => ". For runs of tags, name the column of last numbers too, as LastTagId.",
                    _ => ".",
                }
        );
}
