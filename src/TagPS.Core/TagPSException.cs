namespace TagPS;

/// <summary>A fault in the user's data or settings. The message names the place and the cure.</summary>
public sealed class TagPSException : Exception
{
    internal TagPSException(string id, string message, Exception? cause = null)
        : base(message, cause) => Id = id;

    /// <summary>A stable name for the kind of fault, such as <c>InvalidCount</c>, for scripts to test.</summary>
    public string Id { get; }

    /// <summary>Whether every later input would meet the same fault.</summary>
    internal bool SpoilsAllInput { get; init; }
}
