namespace TagPS.Data;

/// <summary>
/// One tagged animal, or a batch that shares a history: its release and, if the tag came back, its return.
/// </summary>
public class TagRecord
{
    /// <summary>Copies a record, for a class that adds properties of its own.</summary>
    protected TagRecord(TagRecord original)
        : this(original.Release, original.Return, original.Count) =>
        (AllReturns, ReturnIsFiltered) = (original.AllReturns, original.ReturnIsFiltered);

    internal TagRecord(TagEvent? release, TagEvent? recovery, int count) =>
        (TagId, Release, Return, Count) = ((release ?? recovery)!.TagId, release, recovery, count);

    /// <summary>Always text, so that leading zeros and letters are kept.</summary>
    public string? TagId { get; }

    /// <summary>A second tag on the same animal.</summary>
    public string? SecondTagId => (Release ?? Return)!.SecondTagId;

    /// <summary>If only the month or the year is known, its first day.</summary>
    public DateTime? ReleaseDate => Release?.Date?.First;

    /// <summary>If only the month or the year is known, its first day.</summary>
    public DateTime? RecoveryDate => Return?.Date?.First;

    public int? Age => Release?.Age;

    /// <summary>Standard or High; null if the file does not say.</summary>
    public string? Reward => Release?.Reward?.ToString();

    /// <summary>Harvested, Released or Solicited; null if the file does not say.</summary>
    public string? Fate => Return?.Fate?.ToString();

    /// <summary>Where the tag came back from.</summary>
    public string? Region => Return?.Region;

    public int Count { get; }

    /// <summary>Day, Month or Year.</summary>
    public string? ReleasePrecision => Release?.Date?.Precision.ToString();

    /// <summary>Day, Month or Year; or for a banding code, TenDays or a season.</summary>
    public string? RecoveryPrecision => Return?.Date?.Precision.ToString();

    /// <summary>Whether the age stands for older ones too, as in 8+.</summary>
    public bool AgeIsOpen => Release?.AgeIsOpen == true;

    /// <summary>
    /// The kind of fault found in reading the release. As a property, it survives Select-Object and Export-Csv.
    /// </summary>
    public string? ReleaseFault => Release?.Faults.FirstOrDefault()?.Kind;

    /// <summary>The kind of fault found in reading or matching the return.</summary>
    public string? RecoveryFault => Return?.Faults.FirstOrDefault()?.Kind;

    /// <summary>The file of the release, or of a return that matches no release.</summary>
    public string File => (Release ?? Return)!.Source.File;

    public int Line => (Release ?? Return)!.Line;

    /// <summary>Null for a return that matches no release, or that repeats an earlier one.</summary>
    internal TagEvent? Release { get; }

    internal TagEvent? Return { get; }

    /// <summary>For an animal that came back more than once, each time that it did.</summary>
    internal AnimalReturns? AllReturns { get; init; }

    /// <summary>Whether it is a return that belongs to no release, and is not an animal's second.</summary>
    internal bool IsUnmatched => Release is null && AllReturns is null;

    /// <summary>Whether the animal came back, but not in a way that -ReturnFilter keeps.</summary>
    internal bool ReturnIsFiltered { get; init; }

    /// <summary>The other columns of the files, those of the returns too for a tag that never came back.</summary>
    internal IReadOnlyList<string> ColumnNames => Reading.OtherColumns;

    internal RecordReading Reading => (Release ?? Return)!.Source.Reading;

    /// <summary>The text of one of the files' other columns, or null.</summary>
    public string? GetColumn(string name) => Release?.GetColumn(name) ?? Return?.GetColumn(name) ?? CountedColumn(name);

    /// <summary>The same, with the user's codes for "blank" left blank.</summary>
    internal string? GetValue(string name) => Release?.GetValue(name) ?? Return?.GetValue(name) ?? CountedColumn(name);

    public override string ToString() => $"{TagId ?? Words.Count(Count, "tag")} ({File}, line {Line})";

    private string? CountedColumn(string name) =>
        LabelText.Same(name, LabelText.TagsAtRecovery) ? RecordTagCounts.AsColumn(this) : null;
}
