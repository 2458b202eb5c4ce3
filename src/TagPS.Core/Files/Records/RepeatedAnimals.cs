namespace TagPS.Files;

/// <summary>
/// Notices releases that have a row for each of an animal's two tags. They would count as two animals.
/// </summary>
internal static class RepeatedAnimals
{
    private static readonly string[] Animals = ["fish", "animal", "bird", "individual", "specimen"];

    public static IEnumerable<Finding> Doubts(RecordLayout layout)
    {
        int[] names = layout is { Tag: >= 0, ReleaseDate: not null }
            ? Array.FindAll(layout.Columns.Unused, column => NamesAnimal(layout.Header[column]))
            : [];
        foreach (var column in names)
        {
            var twice = layout
                .Sample.Where(row =>
                    layout.Codes.Text(row[column]) is not null && layout.TagIn(row, layout.Tag) is not null
                )
                .GroupBy(row => (row[column], layout.ReleaseDate!.Text(row)))
                .Select(animal => animal.DistinctBy(row => row[layout.Tag]).ToList())
                .Where(rows => rows.Count > 1)
                .ToList();
            // Numbers that come more often than twice start again with each haul.
            if (twice is [[var first, var second], ..] && twice.TrueForAll(rows => rows.Count == 2))
            {
                yield return new Finding(
                    FindingKind.MayCountTwice,
                    layout.Header[column],
                    $"{layout.Table.Place(second)}: {Words.Quote(layout.Header[column])} "
                        + $"is {Words.Quote(second[column])} here and for tag {first[layout.Tag]}, on the same date, "
                        + "and each row counts as an animal.",
                    "If it is one animal with two tags, give it one row, with its second tag in a column Tag2."
                );
            }
        }
    }

    private static bool NamesAnimal(string header) =>
        ColumnNames.Key(header) is var key && Array.Exists(Animals, animal => key == animal + "id");
}
