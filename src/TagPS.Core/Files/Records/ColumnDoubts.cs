namespace TagPS.Files;

/// <summary>
/// Says which of the columns that are not used look as if they should be, by their headers and by what they hold.
/// </summary>
internal static class ColumnDoubts
{
    public static IEnumerable<Finding> Of(RecordLayout layout) =>
        from miss in layout.Columns.NearMisses()
        let header = layout.Header[miss.Column]
        where miss.Column != layout.Tally?.Column && CouldHold(layout, miss.Column, miss.Property)
        select new Finding(
            FindingKind.UnusedColumn,
            header,
            $"{layout.Table.Name}: column {Words.Quote(header)} is not used.",
            $"If it is the {miss.Property}, give -Column @{{ {miss.Property} = {Words.Literal(header)} }}."
        );

    /// <summary>"Tagged" and "Released" may head dates, numbers of animals, or yes and no.</summary>
    private static bool CouldHold(RecordLayout layout, int column, string property)
    {
        var values = layout.Sample.Select(row => layout.Codes.Text(row[column])).OfType<string>().ToList();
        var isBareEvent = HeaderWords.Sense(layout.Header[column]) is HeaderWords.Release or HeaderWords.Recovery;
        return property switch
        {
            "Count" => values.Count == 0 || values.Exists(text => CellReader.Whole(text) is not null),
            "ReleaseDate" or "RecoveryDate" when isBareEvent => values.Exists(IsDate),
            "Fate" => !values.Exists(IsDate),
            _ => true,
        };
    }

    private static bool IsDate(string text) => DateText.Read(text).Form is DateForm.Certain or DateForm.Numeric;
}
