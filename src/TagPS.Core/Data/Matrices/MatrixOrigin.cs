namespace TagPS.Data;

/// <summary>What a matrix remembers of where it came from. Selecting and pooling keep it.</summary>
/// <param name="OwnName">Its sheet, its MARK group, or its file without the extension.</param>
internal sealed record MatrixOrigin(string OwnName)
{
    public IReadOnlyList<RecordProblem> Skipped { get; init; } = Array.Empty<RecordProblem>().ToReadOnly();

    public DataAccount Account { get; init; } = DataAccount.None;

    public StudyFacts Facts { get; init; } = StudyFacts.None;

    /// <summary>The commands that made it, for a report to repeat; null if they are not known.</summary>
    public string? Recipe { get; init; }

    /// <summary>Without the facts and the doubts of the groups that a selection has left out.</summary>
    public MatrixOrigin LeftIn(RecoveryMatrix selection)
    {
        static IEnumerable<string> DoubtsOf(StudyFacts facts) => facts.OfGroups?.SelectMany(part => part.Doubts) ?? [];
        var kept = Facts.Regrouped(scope => scope.LeftIn(selection));
        var gone = DoubtsOf(Facts).Except(DoubtsOf(kept)).ToHashSet();
        if (gone.Count == 0)
        {
            return this with { Facts = kept };
        }
        var doubts = Account.Findings.Where(doubt => !gone.Contains(doubt.Text));
        return this with { Facts = kept, Account = Account with { Findings = [.. doubts] } };
    }
}
