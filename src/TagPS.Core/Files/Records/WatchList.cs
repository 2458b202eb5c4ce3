using TagPS.Data;

namespace TagPS.Files;

/// <summary>
/// Picks out the columns that are not used and could yet change the answer, by their headers or their first values.
/// Whether they do depends on which records are counted.
/// </summary>
internal sealed class WatchList
{
    private readonly RecordLayout layout;
    private readonly int column;
    private readonly string header;
    private readonly List<string> sample;

    private WatchList(RecordLayout layout, int column)
    {
        (this.layout, this.column, header) = (layout, column, layout.Header[column]);
        sample =
        [
            .. layout
                .Sample.Select(row => row[column])
                .Where(text => layout.Codes.Text(text) is not null)
                .Distinct()
                .Take(20),
        ];
    }

    private bool IsOfReleases => layout.Role is RecordRole.Tags or RecordRole.Releases or RecordRole.Totals;

    /// <param name="hasRewards">
    /// Whether the releases, here or in another table, say which reward each tag carries.
    /// </param>
    public static List<WatchedColumn> Of(RecordLayout layout, int eventColumn, bool hasRewards) =>
        [
            .. layout
                .Columns.Unused.Union([layout.SecondTag, layout.ReturnFlag, eventColumn])
                .Where(column => column >= 0)
                .Select(column => new WatchList(layout, column))
                .Select(each =>
                    each.AsReward()
                    ?? (hasRewards ? null : each.AsRewardPaid())
                    ?? each.AsSpecies()
                    ?? each.AsCondition()
                )
                .OfType<WatchedColumn>(),
        ];

    private bool Says(params string[] words) => RecordHeaders.Says(header, words);

    /// <summary>Whether most of the different values are short, and pass a test. Remarks do not.</summary>
    private bool Holds(Func<string, bool> test) =>
        sample.Count > 0
        && 2 * sample.Count(text => text.Length < 30 && test(text)) >= sample.Count
        && !Says("note", "notes", "comment", "comments", "remarks");

    private WatchedColumn? AsReward()
    {
        if (
            !IsOfReleases
            || layout.Reward >= 0
            || layout.Columns.IsGiven("Reward")
            || Says(HeaderWords.Recovery, "paid", "sent", "claimed", "date")
        )
        {
            return null;
        }
        var likeness = RecordHeaders.RewardLikeness(header);
        if (Says("reward") && Says("tag") && (likeness == 0 || column == layout.SecondTag))
        {
            return new WatchedColumn(
                column,
                header,
                false,
                text => layout.Codes.Tag(text) is null ? "none" : "reward",
                "If those with a number carry a high reward, add a Reward column. "
                    + "If all are alike, give -Column @{ Reward = $null }."
            );
        }
        return
            likeness > 0
            || Says("reward", "payment", "payout", "prize")
            || Holds(text =>
                text[0] is '$' or '€' or '£' || text.Contains("reward", StringComparison.OrdinalIgnoreCase)
            )
            ? new WatchedColumn(
                column,
                header,
                false,
                text => text,
                $"If it gives the reward, use -Column @{{ Reward = {Words.Literal(header)} }} with -RewardCode. "
                    + $"To keep the kinds apart, give -GroupBy @{{ Kind = {Words.Literal(header)} }}. "
                    + $"If they are reported alike, give -Column @{{ Reward = $null }}."
            )
            : null;
    }

    /// <summary>
    /// Large and small rewards among the returns show that the releases were of two kinds, though they do not say so.
    /// </summary>
    private WatchedColumn? AsRewardPaid() =>
        layout.Columns.HasReturns
        && !layout.Columns.IsGiven("Reward")
        && Says("reward", "payment", "payout")
        && !Says("date", "number", "tag", "year", "id")
            ? new WatchedColumn(
                column,
                header,
                true,
                text =>
                    RecordCodes.Amount(text) is > 1 and var amount ? $"{amount >= RecordCodes.HighRewardFrom}" : null,
                "If some tags promised a high reward, add a Reward column to the releases. "
                    + "If all promised the same, give -Column @{ Reward = $null }."
            )
            : null;

    private WatchedColumn? AsSpecies() =>
        IsOfReleases
        && (
            Says("species", "aou", "taxon", "spp")
            || ColumnNames.Key(header) is "spec" or "sp" or "commonname" or "scientificname"
        )
            ? new WatchedColumn(
                column,
                header,
                false,
                text => text,
                $"Keep them apart with -GroupBy {Words.Argument(header)}, or choose one with Where-Object."
            )
            : null;

    private WatchedColumn? AsCondition()
    {
        if (layout.Columns.IsGiven("Fate") || ConditionIn() is not { } read)
        {
            return null;
        }
        var known = new Dictionary<string, string?>();
        string? Condition(string text) =>
            known.TryGetValue(text, out var condition) ? condition : known[text] = read(text);
        if (layout.Columns.HasReturns && !Says(HeaderWords.Release))
        {
            return layout.Fate >= 0
                ? null
                : new WatchedColumn(
                    column,
                    header,
                    true,
                    Condition,
                    $"Some seem to be alive, and some dead. Choose the returns that count with -ReturnFilter {{ "
                        + $"$_.{Words.Argument(header)} -eq ... }}, "
                        + $"or make it the fate with -Column @{{ Fate = {Words.Literal(header)} }}. "
                        + $"To count all alike, give -Column @{{ Fate = $null }}."
                );
        }
        return new WatchedColumn(
            column,
            header,
            false,
            text => Condition(text) ?? "alive",
            "Leave out any that were dead at release, with Where-Object."
        );
    }

    /// <summary>How to tell from the column whether an animal was "dead" or "alive"; null if it does not say.</summary>
    private Func<string, string?>? ConditionIn()
    {
        if (
            layout.Codes.IsOfBirds
            && ColumnNames.Key(header)
                is "prescond"
                    or "presentcondition"
                    or "epresentconditioncode"
                    or "presentconditioncode"
        )
        {
            return text =>
                CellReader.Whole(text) switch
                {
                    >= 3 and <= 5 => "dead",
                    >= 6 and <= 14 => "alive",
                    null => EventWords.Condition(text),
                    _ => null,
                };
        }
        if (column != layout.ReturnFlag && Says("alive", "dead", "killed"))
        {
            return text =>
                CellReader.ParseFlag(text) is { } flag
                    ? flag == Says("alive")
                        ? "alive"
                        : "dead"
                    : EventWords.Condition(text);
        }
        var isNamed = Says("condition", "type", "state", "outcome", "circumstances", "fate", "disposition");
        return isNamed || Holds(text => text.Length > 1 && EventWords.Condition(text) is not null)
            ? EventWords.Condition
            : null;
    }
}
