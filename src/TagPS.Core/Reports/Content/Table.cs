using TagPS.Estimation;

namespace TagPS.Reports;

/// <summary>One cell of a table: text, a number, or an estimate with its interval.</summary>
/// <param name="Text">As a page shows it.</param>
internal readonly record struct Entry(string Text, double? Number = null, int Decimals = 0)
{
    /// <summary>Whether it stands for a number, even one that is missing.</summary>
    public bool IsNumeric { get; private init; }

    public (double? Lower, double? Upper)? Interval { get; private init; }

    public bool RestsOnPrior { get; private init; }

    /// <summary>Those of the estimate that it shows.</summary>
    public IReadOnlyList<Finding>? Findings { get; private init; }

    public string IntervalText =>
        Interval is var (lower, upper) && (lower ?? upper) is not null
            ? $"({Show(lower, Decimals, "?")} to {Show(upper, Decimals, "?")})"
            : "";

    public static implicit operator Entry(string? text) => new(text ?? "");

    public static Entry Whole(long? count) => new($"{count}", count) { IsNumeric = true };

    public static Entry Fixed(double? value, int decimals) =>
        new(Show(value, decimals), value, decimals) { IsNumeric = true };

    public static Entry Rate(double? value) => Fixed(value, 3);

    public static Entry PValue(double? p) => p < 0.001 ? Fixed(p, 3) with { Text = "< 0.001" } : Fixed(p, 3);

    /// <summary>An estimate that the data cannot give is a dash, and one that rests on its prior has a star.</summary>
    public static Entry Of(TagEstimate? row, int decimals = 3) =>
        Fixed(row?.Estimate, decimals) with
        {
            Text = Show(row?.Estimate, decimals, "\u2013") + (row?.Status == EstimateStatus.RestsOnPrior ? "*" : ""),
            Interval = (row?.Lower, row?.Upper),
            RestsOnPrior = row?.Status == EstimateStatus.RestsOnPrior,
            Findings = row?.Findings,
        };

    /// <summary>A value as small as a catchability keeps three digits.</summary>
    public static string Show(double? value, int decimals = 3, string missing = "") =>
        value switch
        {
            >= 1000 and < 1e15 when decimals == 0 => Words.Count((long)Math.Round(value.Value)),
            null => missing,
            not 0 and > -0.001 and < 0.001 when decimals == 3 => Words.Rate(value),
            _ => Words.Fixed(value, decimals),
        };
}

/// <param name="Name">A few words, for the tab of a sheet.</param>
/// <param name="Caption">What a reader needs in order to read it.</param>
internal sealed record Table(string Name, string Caption, IReadOnlyList<string> Header, IReadOnlyList<Entry[]> Rows)
    : Block
{
    public const int LongestWord = 14;

    /// <summary>What fits across a printed page, or a phone in small type.</summary>
    private const int MostCharacters = 84;

    /// <summary>On a page, the first column becomes a subheading wherever it changes.</summary>
    public bool HasSubheadings { get; init; }

    /// <summary>
    /// If the table may be cut into several that fit a page, the number of columns that each repeats.
    /// </summary>
    public int? RepeatedColumns { get; init; }

    public bool IsNumeric(int column) => Rows.Any(row => row[column].IsNumeric);

    public bool HasIntervals(int column) => Rows.Any(row => row[column].IntervalText.Length > 0);

    /// <summary>
    /// The least that a column needs, in characters. Text can wrap, and an interval can go below its estimate.
    /// </summary>
    public int WidthOf(int column)
    {
        var words = Rows.Select(row => row[column])
            .SelectMany(entry =>
                entry.IsNumeric ? [entry.Text, .. entry.IntervalText.Split(' ')] : entry.Text.Split(' ')
            );
        return 2 + Math.Min(LongestWord, words.Concat(Header[column].Split(' ')).Max(word => word.Length));
    }

    /// <summary>The same without its columns that are empty throughout.</summary>
    public Table WithoutEmptyColumns()
    {
        var kept = Enumerable
            .Range(0, Header.Count)
            .Where(column => Rows.Any(row => row[column].Text.Length > 0))
            .ToList();
        return Only(kept) with { HasSubheadings = HasSubheadings && kept.Contains(0) };
    }

    /// <summary>A table of estimates, with a column for the kinds of finding that touch each row.</summary>
    public Table WithCautions()
    {
        if (!Rows.Any(row => row.Any(entry => entry.Findings is not null)))
        {
            return this;
        }
        static Entry Cautions(Entry[] row) => Finding.KindsOf(row.SelectMany(entry => entry.Findings ?? []));
        return this with
        {
            Header = [.. Header, "Cautions"],
            Rows = [.. Rows.Select(row => (Entry[])[.. row, Cautions(row)])],
        };
    }

    /// <summary>The table in pieces that each fit across a page.</summary>
    public IEnumerable<Table> Pieces()
    {
        if (RepeatedColumns is not { } repeated)
        {
            return [this];
        }
        var keys = Enumerable.Range(0, repeated).ToList();
        var others = Enumerable.Range(repeated, Header.Count - repeated).ToList();
        var most = Math.Max(2, (MostCharacters - keys.Sum(WidthOf)) / others.Max(WidthOf));
        var pieces = ((others.Count - 1) / most) + 1;
        var columnsPerPiece = ((others.Count - 1) / pieces) + 1;
        return others.Chunk(columnsPerPiece).Select(Piece);

        Table Piece(int[] columns, int number)
        {
            var caption = number == 0 ? Caption : $"{Name}, continued.";
            var filled = Rows.Where(row => columns.Any(column => row[column].Text.Length > 0));
            var piece = this with { Caption = caption, Rows = [.. filled] };
            return piece.Only([.. keys, .. columns]);
        }
    }

    /// <summary>The columns that a page shows, and its rows under their subheadings.</summary>
    public (int[] Columns, List<(string? Subheading, List<Entry[]> Rows)> Sections) OnPage()
    {
        var sections = new List<(string? Subheading, List<Entry[]> Rows)>();
        foreach (var row in Rows)
        {
            var subheading = HasSubheadings ? row[0].Text : null;
            if (sections.Count == 0 || sections[^1].Subheading != subheading)
            {
                sections.Add((subheading, []));
            }
            sections[^1].Rows.Add(row);
        }
        return ([.. Enumerable.Range(0, Header.Count).Skip(HasSubheadings ? 1 : 0)], sections);
    }

    private Table Only(List<int> columns) =>
        this with
        {
            Header = columns.ConvertAll(column => Header[column]),
            Rows = [.. Rows.Select(row => columns.Select(column => row[column]).ToArray())],
        };
}
