using TagPS.Data;
using TagPS.Files;
using TagPS.Inference;

namespace TagPS.Commands;

[Cmdlet(VerbsDiagnostic.Measure, "TagLoss", DefaultParameterSetName = PipelineSet)]
[OutputType(typeof(TagLossEstimate))]
public sealed class MeasureTagLoss : RecordReadingCmdlet
{
    private readonly List<DoubleTagReturn> returns = [];
    private readonly ObjectTable rows = new();
    private DoubleTagTally tally = null!;
    private PipedRecords piped = null!;

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = PipelineSet)]
    public object[]? InputObject { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Path)), SupportsWildcards]
    public string[]? Path { get; set; }

    [Parameter, PlainNumber]
    public double? TagRetention { get; set; }

    [Parameter, PlainNumber]
    public double? SheddingRate { get; set; }

    [Parameter, PlainNumber]
    public double Level { get; set; } = 0.95;

    [Parameter, ValidateNotNull]
    public ScriptBlock? ReturnFilter { get; set; }

    [Parameter]
    public SwitchParameter SkipInvalid { get; set; }

    private protected override void Begin()
    {
        tally = new DoubleTagTally(
            new TabulationOptions
            {
                SkipInvalid = SkipInvalid,
                ReturnFilter = RecordScript.Filter(ReturnFilter, () => piped.Current, Work),
            }
        );
        piped = new PipedRecords(tally.Add);
    }

    private protected override void Process()
    {
        AddFiles(Path);
        foreach (var item in (InputObject ?? []).Where(item => !piped.TryTake(item)).Select(Arguments.Unwrap))
        {
            if (item is DoubleTagReturn ready)
            {
                returns.Add(ready);
            }
            else if (Arguments.NamesFiles(item))
            {
                Files.AddRange(FilesNamedBy(item!)!);
            }
            else if (item is RecoveryMatrix or Estimation.FittedModel)
            {
                throw LacksTimesAtLarge();
            }
            else
            {
                rows.Add(item, "tag records, or rows with YearsAtLarge and TagsAtRecovery");
            }
        }
    }

    private protected override void End()
    {
        Refuse(
            Files.Count > 0 ? [] : FileParameters,
            "is for files that are given with -Path. These records are already read."
        );
        piped.Finish(Import, Work);
        if (RecoveryPath is not null || RecoveryWorksheet is not null)
        {
            piped.Take(OpenFiles().Records());
        }
        else
        {
            var choice = new SheetChoice(Worksheet ?? [], row =>
                Math.Max(DoubleTagTable.Names.Score(row), RecordHeaders.Scorer(Import)(row))
            );
            var files = Files.Distinct(SameFile.Comparer);
            files.SelectMany(file => TableFile.Open(file, choice, Work, holdsRecords: true)).ToList().ForEach(Read);
        }

        if (!rows.IsEmpty)
        {
            Read(rows.ToTable());
        }

        WriteEach(TagLoss.Measure([.. returns, .. tally.Finish(Work)], TagRetention, SheddingRate, Level, Work));
    }

    private static TagPSException LacksTimesAtLarge() =>
        new(
            "InvalidInput",
            "Measure-TagLoss needs each animal's time at large, which a matrix no longer has. Give it the records. "
                + "Or fit the matrix with Invoke-TagModelFit, which estimates tag loss with the other rates."
        );

    private void Read(Table table)
    {
        if (Column is not null || !DoubleTagTable.Is(table))
        {
            piped.Take(new RecordFile([table], [], Import, Work).Records());
            return;
        }

        Refuse(
            [nameof(ReturnFilter), .. ReadingParameters],
            "is for dated tag records, and these rows have times at large. Leave it out."
        );
        returns.AddRange(DoubleTagTable.Read(table, SkipInvalid, Work));
    }
}
