namespace TagPS.Commands;

/// <summary>A cmdlet that collects its input and writes it as one file.</summary>
public abstract class WritingCmdlet : TagCmdlet
{
    private readonly List<object> items = [];

    [Parameter(Mandatory = true, Position = 0), Alias("LiteralPath", "LP")]
    public virtual string Path { get; set; } = "";

    [Parameter(Mandatory = true, Position = 1, ValueFromPipeline = true), Alias("Data", "Fit")]
    public object[] InputObject { get; set; } = [];

    [Parameter]
    public SwitchParameter Force { get; set; }

    [Parameter]
    public SwitchParameter PassThru { get; set; }

    private protected abstract void Write(string path, IReadOnlyList<object> input);

    private protected sealed override void Process() => Collect(InputObject);

    private protected sealed override void End()
    {
        var path = this.FullPath(Path);
        if (items.Count == 0)
        {
            throw new TagPSException(
                "NoData",
                $"There is nothing to write to {path}. Check the errors of the commands before this one."
            );
        }
        if (ShouldProcess(path))
        {
            Write(path, items);
            WriteEach(PassThru ? InvokeProvider.Item.Get([path], force: true, literalPath: true) : []);
        }
    }

    private void Collect(object? item)
    {
        if (Arguments.IsList(item))
        {
            Arguments.Items(item).ForEach(Collect);
        }
        else if (Arguments.Unwrap(item) is { } value)
        {
            items.Add(value);
        }
    }
}
