namespace TagPS.Data;

/// <summary>
/// The different numbers that some records have in each of their other columns. Those columns are text, in which 1000
/// comes before 450. So a filter that compares them as they are leaves a trace in the numbers that pass it.
/// </summary>
internal sealed class NumberColumns
{
    /// <summary>A column with more is one of names, and not of measurements.</summary>
    private const int MostValues = 20_000;

    /// <summary>
    /// Choosing a few codes by name, such as the sites 8 and 9 out of 12, could leave the same trace.
    /// </summary>
    private const int LeastValues = 3;

    private readonly Dictionary<string, HashSet<string>> columns = [];

    public void Add(TagRecord record)
    {
        foreach (var name in record.ColumnNames)
        {
            if (record.GetColumn(name) is not ([>= '0' and <= '9', ..] and var text))
            {
                continue;
            }

            var values = columns.TryGetValue(name, out var known) ? known : columns[name] = [];
            if (values.Count < MostValues)
            {
                values.Add(text);
            }
        }
    }

    /// <summary>
    /// A warning for each column in which these records were chosen from the others by comparing text.
    /// </summary>
    public IEnumerable<Finding> Doubts(NumberColumns offered)
    {
        foreach (var (name, kept) in columns)
        {
            if (
                offered.columns.GetValueOrDefault(name) is not { Count: < MostValues } all
                || kept.Count < LeastValues
                || all.Count - kept.Count < LeastValues
            )
            {
                continue;
            }

            var asText = all.Where(text => LabelText.Number(text) is not null).Order(StringComparer.Ordinal).ToList();
            var asNumbers = asText.OrderBy(text => LabelText.Number(text)).ToList();
            if (IsCutOnce(asText, kept) && !IsCutOnce(asNumbers, kept))
            {
                var (larger, smaller) = asText
                    .Zip(asText.Skip(1))
                    .First(pair => LabelText.Number(pair.First) > LabelText.Number(pair.Second));
                yield return new Finding(
                    FindingKind.ComparedAsText,
                    name,
                    $"The records seem to have been chosen by comparing {Words.Quote(name)} as text, "
                        + $"in which {larger} is less than {smaller}.",
                    $"To compare numbers, write Where-Object {{ [double]$_.{Words.Argument(name)} -ge ... }}."
                );
            }
        }
    }

    /// <summary>Whether all that were kept lie on one side of all that were not.</summary>
    private static bool IsCutOnce(List<string> ordered, HashSet<string> kept) =>
        ordered.Zip(ordered.Skip(1)).Count(pair => kept.Contains(pair.First) != kept.Contains(pair.Second)) == 1;
}
