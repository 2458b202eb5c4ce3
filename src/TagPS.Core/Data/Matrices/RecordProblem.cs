namespace TagPS.Data;

/// <summary>Something wrong with one row of tag records.</summary>
/// <param name="Kind">A stable name, such as UnknownTag or RecoveryBeforeRelease.</param>
public sealed record RecordProblem(string Kind, string? TagId, string File, int Line, string Message)
{
    public override string ToString() => Message;
}
