using TagPS.Data;
using TagPS.Files;

namespace TagPS.Commands;

/// <summary>
/// A cmdlet that takes tag records one at a time, from the pipeline or from files that it reads itself.
/// </summary>
public abstract class RecordCmdlet : RecordReadingCmdlet
{
    private PipedRecords piped = null!;

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = PipelineSet)]
    public PSObject? InputObject { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Path)), SupportsWildcards]
    public string[]? Path { get; set; }

    [Parameter, PlainNumber(isCount: true)]
    public int YearStartMonth { get; set; } = 1;

    [Parameter, PlainNumber(isCount: true)]
    public int? PartsPerYear { get; set; }

    [Parameter, ValidateNotNullOrEmpty, PlainNumber(isList: true)]
    public double[]? PartLength { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public object[]? GroupBy { get; set; }

    [Parameter]
    public SwitchParameter ByReleaseMonth { get; set; }

    [Parameter]
    public SwitchParameter ByRegion { get; set; }

    [Parameter, ValidateNotNull]
    public System.Collections.IDictionary? MergeRegion { get; set; }

    [Parameter]
    public SwitchParameter ByTagCount { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public string? Age { get; set; }

    [Parameter, ValidateNotNull]
    public ScriptBlock? ReturnFilter { get; set; }

    /// <summary>Starts the count, and gives what is to be done with each record.</summary>
    private protected abstract Action<TagRecord> Start(TabulationOptions options);

    private protected abstract void Finish();

    private protected sealed override void Begin()
    {
        var age = Age is null ? null : CellReader.ParseAge(Age.Trim());
        if (Age is not null && age is null)
        {
            throw new TagPSException(
                "InvalidAge",
                $"-Age {Words.Quote(Age)} is not one age. "
                    + "Write a whole number such as 0, or '1+' for all older animals."
            );
        }
        var options = new TabulationOptions
        {
            YearStartMonth = YearStartMonth,
            PartLengths = Arguments.Parts(PartsPerYear, PartLength) ?? [1],
            GroupBy = GroupArguments.OfRecords(GroupBy, () => piped.Current),
            ByReleaseMonth = ByReleaseMonth,
            ByRegion = ByRegion,
            MergeRegion = Arguments.Regions(MergeRegion),
            ByTagCount = ByTagCount,
            Age = age?.Age,
            AgeIsOpen = age?.IsOpen == true,
            ReturnFilter = RecordScript.Filter(ReturnFilter, () => piped.Current, Work),
            FilterColumns = RecordScript.Properties(ReturnFilter),
        };
        piped = new PipedRecords(Start(options));
    }

    private protected sealed override void Process()
    {
        AddFiles(Path);
        Receive(InputObject);
    }

    private protected sealed override void End()
    {
        Refuse(
            Files.Count > 0 ? [] : FileParameters,
            "is for files that are given with -Path. These records are already read."
        );
        Refuse(
            Files.Count > 0 || piped.HasRows ? [] : ReadingParameters,
            "is for -Path, or rows such as those of Import-Csv. "
                + "These records are already read: give it to Import-TagRecord."
        );
        piped.Finish(Import, Work);
        if (Files.Count > 0)
        {
            piped.Take(OpenFiles().Records());
        }
        Finish();
    }

    private void Receive(object? item)
    {
        if (item is null || piped.TryTake(item))
        {
            return;
        }
        if (Arguments.IsList(item))
        {
            Arguments.Items(item).ForEach(Receive);
        }
        else if (Arguments.NamesFiles(item))
        {
            Files.AddRange(FilesNamedBy(Arguments.Unwrap(item)!)!);
        }
        else
        {
            piped.AddRow(item);
        }
    }
}
