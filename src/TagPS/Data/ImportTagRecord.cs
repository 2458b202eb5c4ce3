using System.Collections;
using System.Reflection;
using TagPS.Data;
using TagPS.Files;

namespace TagPS.Commands;

[Cmdlet(VerbsData.Import, "TagRecord", DefaultParameterSetName = PathSet)]
[OutputType(typeof(TagRecord))]
public sealed class ImportTagRecord : ReadingCmdlet, IRecordParameters
{
    private readonly List<string> releaseFiles = [];
    private RecordImport options = new();

    [Parameter(Position = 1), ValidateNotNullOrEmpty, SupportsWildcards]
    public string[]? RecoveryPath { get; set; }

    [Parameter]
    public string? Worksheet { get; set; }

    [Parameter]
    public string? RecoveryWorksheet { get; set; }

    [Parameter]
    public IDictionary? Column { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public string? DateFormat { get; set; }

    [Parameter]
    public IDictionary? FateCode { get; set; }

    [Parameter]
    public IDictionary? RewardCode { get; set; }

    [Parameter]
    public string[]? MissingCode { get; set; }

    /// <summary>A matrix that lacked one file's records would be wrong.</summary>
    private protected override bool NeedsAllInput => FeedsTabulation;

    /// <summary>PowerShell has no public way to ask what comes next. Should its internals change, this is merely false.</summary>
    private bool FeedsTabulation => Hidden(Hidden(Hidden(CommandRuntime, "OutputPipe"), "DownstreamCmdlet"), "Command") is ConvertToRecoveryMatrix;

    private protected override void Begin() => options = this.ToImport() with { Worksheet = Worksheet, RecoveryWorksheet = RecoveryWorksheet };

    private protected override void Read(string path)
    {
        if (RecoveryPath is null)
        {
            Write(RecordFile.Open([path], RecoveryWorksheet is null ? [] : [path], options, Work));
        }
        else
        {
            // A return can be called unknown only when every file of releases has been seen.
            releaseFiles.Add(path);
        }
    }

    private protected override void End()
    {
        if (releaseFiles.Count > 0)
        {
            Write(RecordFile.Open(releaseFiles, RecoveryPath!.SelectMany(path => FindFiles(path, isLiteral: false)), options, Work));
        }
    }

    private static object? Hidden(object? owner, string property) =>
        owner?.GetType().GetProperty(property, BindingFlags.Instance | BindingFlags.NonPublic)?.GetValue(owner);

    private void Write(RecordFile file)
    {
        // The pipeline costs a microsecond an object, as much as reading one. When nothing but the tabulation can see
        // the records, they go as one sequence.
        if (FeedsTabulation && !IsGiven("OutVariable") && !IsGiven("PipelineVariable"))
        {
            WriteObject(file.Records(), enumerateCollection: false);
            return;
        }
        WriteEach(RecordShapes.Records(file));
    }
}
