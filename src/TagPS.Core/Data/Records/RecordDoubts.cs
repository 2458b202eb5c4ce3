namespace TagPS.Data;

/// <summary>Watches for what is no fault of any one record, and yet would make their counts mislead.</summary>
internal sealed class RecordDoubts
{
    /// <summary>So many records, all with a return, are not taken out one by one.</summary>
    private const int TellingFilter = 5;

    /// <summary>A few animals may well be caught again on the day that they are tagged.</summary>
    private const int TellingSameDay = 5;

    private const string FilterAdvice =
        "If a command such as Where-Object looks at a column of the returns, it drops releases too: "
        + "choose returns with -ReturnFilter instead.";

    private readonly Dictionary<(string Header, bool IsReturn, Labels Group), (string Kind, string Text)> firstSeen =
    [];
    private readonly Dictionary<string, Finding> mixtures = [];
    private readonly Dictionary<string, int> unknownFates = [];
    private readonly HashSet<string> denials = [];
    private long released,
        returned,
        returnRows,
        filteredReturns,
        sameDayReturns;
    private TagEvent? firstSameDay;

    /// <summary>Sees every record, sound or not.</summary>
    public void Notice(TagRecord record)
    {
        released += record.Release is null ? 0 : record.Count;
        returned += record is { Release: not null, Return: not null } ? record.Count : 0;
        returnRows += record.Return is null ? 0 : 1;
        filteredReturns += record.ReturnIsFiltered ? 1 : 0;
        if (record.Return?.UnknownFate is { } code)
        {
            unknownFates[code] = unknownFates.GetValueOrDefault(code) + 1;
            if (record.Return.Source.Flag(code) == false)
            {
                denials.Add(code);
            }
        }

        if (record.Return?.Date is { Precision: DatePrecision.Day } date && date == record.Release?.Date)
        {
            sameDayReturns++;
            firstSameDay ??= record.Return;
        }
    }

    /// <summary>Sees each release and return that is counted.</summary>
    public void Watch(TagEvent row, bool isReturn, Labels group)
    {
        for (var i = 0; i < row.Source.Watched.Count; i++)
        {
            var column = row.Source.Watched[i];
            var text = row.Cell(column.Column);
            if (
                column.IsOfReturns != isReturn
                || mixtures.ContainsKey(column.Header)
                || column.Kind(text) is not { } kind
            )
            {
                continue;
            }
            // Values that -GroupBy keeps apart are not mixed.
            var key = (column.Header, isReturn, group);
            if (
                !firstSeen.TryAdd(key, (kind, text))
                && firstSeen[key] is var first
                && !LabelText.Same(first.Kind, kind)
            )
            {
                var rows = isReturn ? "returns" : "releases";
                mixtures[column.Header] = new Finding(
                    FindingKind.MixedValues,
                    column.Header,
                    $"{row.Place}: {rows} with {Words.QuoteOrBlank(first.Text)} and with {Words.QuoteOrBlank(text)} "
                        + $"in column {Words.Quote(column.Header)} are counted together.",
                    column.Advice
                );
            }
        }
    }

    public IEnumerable<Finding> Of(DataAccount account)
    {
        var file = account.Files.Count > 0 ? account.Files[0].File : "";
        long Filtered(string holds) => account.Files.Where(part => part.Holds == holds).Sum(part => part.Filtered);
        if (ReturnShare.IsSuspect(returned, released))
        {
            var cause =
                Filtered("Releases") > 0
                    ? $"{Words.Count(Filtered("Releases"), "release")} of the files did not reach the count."
                    : "If the file lists only recoveries, give the releases first, and this file as -RecoveryPath.";
            yield return new Finding(
                FindingKind.NearlyAllReturned,
                file,
                $"In these records {ReturnShare.Describe(returned, released)}, "
                    + "so the animals that were never seen again are missing.",
                $"{cause} {FilterAdvice}"
            );
        }
        else if (
            Filtered("Releases") >= TellingFilter
            && Filtered("Returns") - filteredReturns >= Filtered("Releases")
            && account.Files.All(file => file.Holds != "Releases" || file.Columns.All(column => column.Role != "Count"))
        )
        {
            yield return new Finding(
                FindingKind.ReleasesFilteredOut,
                file,
                $"{Words.Count(Filtered("Releases"), "release")} did not reach the count, "
                    + "and neither did as many returns.",
                FilterAdvice
            );
        }
        if (sameDayReturns >= TellingSameDay && sameDayReturns >= 0.9 * returnRows)
        {
            yield return new Finding(
                FindingKind.SameDayReturns,
                firstSameDay!.Source.File,
                $"{firstSameDay.Place}: {Words.Count(sameDayReturns)} of the {Words.Count(returnRows, "return")} "
                    + "are dated the day of their release.",
                "If that column repeats the date of tagging, "
                    + "name the right one with -Column @{ RecoveryDate = 'its header' }."
            );
        }

        if (filteredReturns > 0 && returned == 0)
        {
            yield return new Finding(
                FindingKind.NoReturnsKept,
                file,
                "-ReturnFilter keeps none of the returns.",
                "Check its spelling against the values that Get-TagColumn shows."
            )
            {
                PlainText = "The filter of returns keeps none of them.",
            };
        }
        foreach (var mixture in mixtures.Values)
        {
            yield return mixture;
        }
    }

    /// <summary>How many returns have no known fate, and how to keep them; empty if all have one.</summary>
    public string DescribeUnknownFates()
    {
        var codes = unknownFates.OrderByDescending(code => code.Value).ToList();
        var map = string.Join(
            "; ",
            codes
                .Take(4)
                .Select(code =>
                    $"{Words.Literal(code.Key)} = '{(denials.Contains(code.Key) ? Fate.Released : Fate.Harvested)}'"
                )
        );
        return codes.Count == 0
            ? ""
            : $" The fate of {Words.Count(codes.Sum(code => code.Value))} of the "
                + $"{Words.Count(returnRows, "return")} is not known "
                + $"({Words.List(codes.Select(code => $"{Words.Count(code.Value)} {Words.QuoteOrBlank(code.Key)}"), most: 5)}), "
                + "and leaving them out lowers F. "
                + $"To keep them, give -FateCode @{{ {map} }}, with 'Harvested' or 'Released' as each means, "
                + $"or count all returns alike with -Column @{{ Fate = $null }}.";
    }
}
