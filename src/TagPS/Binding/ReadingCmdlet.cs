namespace TagPS.Commands;

/// <summary>A cmdlet that reads files named by -Path or -LiteralPath, or piped from Get-ChildItem.</summary>
public abstract class ReadingCmdlet : TagCmdlet
{
    private protected const string PathSet = "Path";
    private protected const string PipelineSet = "Pipeline";

    [Parameter(Mandatory = true, Position = 0, ParameterSetName = PathSet), SupportsWildcards]
    public string[]? Path { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(LiteralPath)), Alias("PSPath", "LP")]
    public string[]? LiteralPath { get; set; }

    [Parameter(Mandatory = true, ValueFromPipeline = true, ParameterSetName = PipelineSet), AllowEmptyString]
    public object? InputObject { get; set; }

    private protected override void Process()
    {
        ForEach(Path ?? LiteralPath, path => ForEach(this.FindFiles(path, isLiteral: Path is null), Read));
        if (Arguments.Unwrap(InputObject) is not { } item)
        {
            return;
        }
        var mayNameFiles = item is not string text || IsPath(text);
        if (mayNameFiles && FilesNamedBy(item) is { } files)
        {
            ForEach(files, Read);
        }
        else
        {
            Receive(item);
        }
    }

    private protected abstract void Read(string path);

    private protected virtual bool IsPath(string text) => true;

    /// <summary>Takes piped input that does not name a file.</summary>
    private protected virtual void Receive(object item) => throw Arguments.WrongInput(item, "files or paths");
}
