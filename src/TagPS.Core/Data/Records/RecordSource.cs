namespace TagPS.Data;

/// <summary>The tables of records that were read together.</summary>
internal sealed class RecordReading
{
    public List<RecordSource> Sources { get; } = [];

    /// <summary>The names of all their other columns.</summary>
    public List<string> OtherColumns { get; } = [];

    public List<Finding> Findings { get; } = [];

    /// <summary>Whether any of the tables says which reward each tag carries.</summary>
    public bool HasRewards { get; set; }

    /// <summary>The numbers in the records that have gone down a pipeline.</summary>
    public NumberColumns Offered { get; } = new();

    /// <summary>The returns among those records.</summary>
    public ReturnCensus OfferedReturns { get; } = new();

    public bool IgnoresLeadingZeros { get; init; }

    /// <summary>The command that read them, for a report to repeat.</summary>
    public string? Recipe { get; set; }

    /// <summary>The columns that a filter of returns looked at as they were read.</summary>
    public IReadOnlyList<string> FilterColumns { get; set; } = [];

    /// <summary>The text by which a tag is known, letter case aside.</summary>
    public string KeyOf(string tag) => IgnoresLeadingZeros ? tag.TrimStart('0') : tag;
}

/// <summary>
/// A column that is not used, and that would change the answer if the records that are counted differed in it.
/// </summary>
/// <param name="Kind">Sorts the column's values into those that mean the same; null for one that means nothing.</param>
internal sealed record WatchedColumn(
    int Column,
    string Header,
    bool IsOfReturns,
    Func<string, string?> Kind,
    string Advice
);

/// <summary>Where a table gives regions and numbers of tags; -1 for what it does not give.</summary>
/// <param name="TagsAtRecovery">A column of counts, or two with the number of each tag that came back.</param>
internal sealed record StateCells(int ReleaseRegion, int TagsAtRelease, int[] TagsAtRecovery)
{
    public int RecoveryRegion { get; init; } = -1;

    /// <summary>A column that says yes or no: whether the animal came back with a tag missing.</summary>
    public int TagLost { get; init; } = -1;

    /// <summary>Whether <see cref="TagsAtRelease"/> says yes or no to a second tag.</summary>
    public bool SaysIfDouble { get; init; }

    public bool HasSecondTag { get; init; }

    /// <summary>In a table of returns, whether one row says how many tags came back.</summary>
    public bool ShowsTagsBack => HasSecondTag || TagLost >= 0 || TagsAtRecovery.Length > 0;
}

/// <summary>One table of records, and what is known of it as a whole.</summary>
/// <param name="unit">What a row is called in messages.</param>
internal sealed class RecordSource(string file, string unit, RecordReading reading)
{
    public string File => file;

    public RecordReading Reading => reading;

    /// <summary>
    /// The positions of the columns that records offer as properties, by the names that they go under.
    /// </summary>
    public required Dictionary<string, int> OtherColumns { get; init; }

    /// <summary>The user's own texts for "blank".</summary>
    public required IReadOnlySet<string> MissingCodes { get; init; }

    /// <summary>Its columns and other lines, as yet without rows.</summary>
    public required FileAccount Account { get; init; }

    public required int LastLine { get; init; }

    /// <summary>How many rows hold a release; null in a table of returns.</summary>
    public required long? Releases { get; init; }

    /// <summary>How many rows hold a return; null in a table of releases.</summary>
    public required long? Returns { get; init; }

    public required StateCells States { get; init; }

    /// <summary>A cell as the reader takes it: null if it means "nothing".</summary>
    public required Func<string, string?> Text { get; init; }

    /// <summary>A cell as a number of tags on one animal; null if it is neither 1 nor 2.</summary>
    public required Func<string, int?> TagCount { get; init; }

    /// <summary>A cell as yes or no; null if it is neither.</summary>
    public required Func<string, bool?> Flag { get; init; }

    public IReadOnlyList<WatchedColumn> Watched { get; init; } = [];

    /// <summary>A column of sex codes, and the letters that they stand for.</summary>
    public (int Column, IReadOnlyDictionary<string, string> Letters)? SexCodes { get; init; }

    public string Place(int line) => $"{file}, {unit} {line}";

    /// <summary>
    /// The position of one of the other columns. Among releases, where labels come from, a near spelling will do.
    /// </summary>
    public int? FindColumn(string name)
    {
        if (OtherColumns.TryGetValue(name, out var column))
        {
            return column;
        }
        if (Releases is null)
        {
            return null;
        }
        return LabelText.Find(OtherColumns.Keys, name) is { } found ? OtherColumns[found]
            : LabelText.Same(name, "Sex") ? SexCodes?.Column
            : null;
    }

    /// <summary>
    /// The use of each column in one count, whose labels and filter may draw on columns that the reading did not.
    /// </summary>
    public List<ColumnUse> ColumnsIn(TabulationOptions options)
    {
        var uses = Account.Columns.ToList();
        void Claim(IEnumerable<string> names, string role)
        {
            foreach (
                var column in names
                    .Select(FindColumn)
                    .OfType<int>()
                    .Where(column => uses[column].Role == ColumnUse.NotUsed)
            )
            {
                uses[column] = uses[column] with { Role = role };
            }
        }
        Claim(options.GroupBy.SelectMany(label => label.Columns), ColumnUse.Label);
        Claim(reading.FilterColumns.Concat(options.FilterColumns), nameof(options.ReturnFilter));
        return uses;
    }
}
