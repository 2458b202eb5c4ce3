namespace TagPS.Data;

/// <summary>A release or a return, as one row of a file tells it.</summary>
internal sealed record TagEvent(RecordSource Source, int Line, string[] Cells)
{
    public string? TagId { get; init; }

    public string? SecondTagId { get; init; }

    /// <summary>Null only if there is a fault.</summary>
    public DateRange? Date { get; init; }

    public int Count { get; init; }

    /// <summary>
    /// Whether the tag number is that of a batch in a table of tags, where it comes up once for each history.
    /// </summary>
    public bool IsBatch { get; init; }

    public int? Age { get; init; }

    public bool AgeIsOpen { get; init; }

    public Reward? Reward { get; init; }

    public Fate? Fate { get; init; }

    /// <summary>What the file has for the fate, if that is not understood.</summary>
    public string? UnknownFate { get; init; }

    public string? Region { get; init; }

    public RecordProblem[] Faults { get; init; } = [];

    public string Place => Source.Place(Line);

    public string Cell(int column) => column < Cells.Length ? Cells[column].Trim() : "";

    public string? GetColumn(string name) =>
        Source.OtherColumns.TryGetValue(name, out var column) ? Cell(column) : null;

    public string? GetValue(string name) =>
        GetColumn(name) is { } text
            ? Source.MissingCodes.Contains(text)
                ? ""
                : text
            : null;

    /// <summary>The text of a column that is to be a label. Sex codes become letters.</summary>
    public string GetLabel(string name)
    {
        var column = Source.FindColumn(name) ?? throw NoSuchLabel(name);
        var text = Source.MissingCodes.Contains(Cell(column)) ? "" : Cell(column);
        return Source.SexCodes is { } codes && codes.Column == column
            ? codes.Letters.GetValueOrDefault(text, text)
            : text;
    }

    public bool IsSameRowAs(TagEvent? other) => other?.Source == Source && other.Line == Line;

    /// <summary>
    /// Whether this is the animal's other tag, sent in with the given return: one return, written on two rows.
    /// </summary>
    public bool IsOtherTagOf(TagEvent recovery) =>
        Date == recovery.Date
        && Fate == recovery.Fate
        && !IsSameRowAs(recovery)
        && !LabelText.Same(Source.Reading.KeyOf(TagId ?? ""), Source.Reading.KeyOf(recovery.TagId ?? ""));

    public RecordProblem Problem(string kind, string message) =>
        new(kind, TagId, Source.File, Line, $"{Place}: {message}");

    public TagEvent WithFault(string kind, string message) =>
        this with
        {
            Faults = [.. Faults, Problem(kind, message)],
        };

    public TagPSException NoColumn(string setting, string what, string property) =>
        new(
            "MissingColumn",
            $"{Source.File}: {setting} needs {what}, and no such column was recognised. "
                + $"Name it with -Column @{{ {property} = 'its header' }} when you read the records."
        );

    private TagPSException NoSuchLabel(string column) =>
        new(
            "UnknownLabel",
            $"-GroupBy names {Words.Quote(column)}, which is not a column of the releases in {Source.File}. "
                + "A label is something known at release. "
                + (
                    Source.OtherColumns.Count == 0
                        ? "Add such a column."
                        : $"Use {Words.List(Source.OtherColumns.Keys, "or", most: 40)}."
                )
        );
}

/// <summary>All the returns of one animal: the sound ones first, and those by date.</summary>
internal sealed record AnimalReturns(TagEvent Release, TagEvent[] Returns);
