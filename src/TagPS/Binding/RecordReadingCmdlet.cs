using System.Collections;
using TagPS.Data;
using TagPS.Files;

namespace TagPS.Commands;

/// <summary>
/// A cmdlet that can read tag records from files. A result that lacked one file would be wrong, so any fault ends it.
/// </summary>
public abstract class RecordReadingCmdlet : TagCmdlet
{
    private protected const string PipelineSet = "Pipeline";

    private protected static readonly string[] FileParameters =
    [
        nameof(RecoveryPath),
        nameof(Worksheet),
        nameof(RecoveryWorksheet),
    ];

    private protected static readonly string[] ReadingParameters =
    [
        nameof(Column),
        nameof(DateFormat),
        nameof(FateCode),
        nameof(RewardCode),
        nameof(AgeCode),
        nameof(EventCode),
        nameof(MissingCode),
        nameof(IgnoreLeadingZeros),
    ];

    [Parameter(Mandatory = true, ParameterSetName = nameof(LiteralPath)), Alias("PSPath", "LP")]
    public string[]? LiteralPath { get; set; }

    [Parameter(Position = 1), ValidateNotNullOrEmpty, SupportsWildcards]
    public string[]? RecoveryPath { get; set; }

    [Parameter, SupportsWildcards]
    public string[]? Worksheet { get; set; }

    [Parameter, SupportsWildcards]
    public string[]? RecoveryWorksheet { get; set; }

    [Parameter]
    public IDictionary? Column { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public string? DateFormat { get; set; }

    [Parameter]
    public IDictionary? FateCode { get; set; }

    [Parameter]
    public IDictionary? RewardCode { get; set; }

    [Parameter]
    public IDictionary? AgeCode { get; set; }

    [Parameter]
    public IDictionary? EventCode { get; set; }

    [Parameter]
    public string[]? MissingCode { get; set; }

    [Parameter]
    public SwitchParameter IgnoreLeadingZeros { get; set; }

    private protected sealed override bool NeedsAllInput => true;

    /// <summary>The files of releases, or of whole records, that have been named so far.</summary>
    private protected List<string> Files { get; } = [];

    private protected List<string> RecoveryFiles =>
        [.. (RecoveryPath ?? []).SelectMany(path => this.FindFiles(path, isLiteral: false))];

    private protected string RecipeWithFiles =>
        this.Recipe(
            this.FileArgument(nameof(LiteralPath), Files),
            this.FileArgument(nameof(RecoveryPath), RecoveryFiles)
        );

    private protected RecordImport Import =>
        new()
        {
            Column = Arguments.Headers(Column),
            DateFormat = DateFormat,
            FateCode = Arguments.Map(FateCode, Meaning<Fate>, "-FateCode"),
            RewardCode = Arguments.Map(RewardCode, Meaning<Reward>, "-RewardCode"),
            AgeCode = Arguments.Map(AgeCode, (age, _) => Arguments.Text(age), "-AgeCode"),
            EventCode = Arguments.Map(EventCode, Meaning<TagEventKind>, "-EventCode"),
            MissingCode = MissingCode,
            IgnoreLeadingZeros = IgnoreLeadingZeros,
            Worksheets = Worksheet,
            RecoveryWorksheets = RecoveryWorksheet,
        };

    private protected void AddFiles(string[]? paths) =>
        Files.AddRange((paths ?? LiteralPath ?? []).SelectMany(path => this.FindFiles(path, isLiteral: paths is null)));

    private protected RecordFile OpenFiles() => RecordFile.Open(Files, RecoveryFiles, Import, Work);

    private static T Meaning<T>(object? word, string setting)
        where T : struct, Enum =>
        Enum.GetNames<T>().Contains(Arguments.Text(word), StringComparer.OrdinalIgnoreCase)
            ? Enum.Parse<T>(Arguments.Text(word), ignoreCase: true)
            : throw new TagPSException(
                "InvalidSetting",
                $"{setting} is {Words.Quote(Arguments.Text(word))}. Use {Words.List(Enum.GetNames<T>(), "or")}."
            );
}

/// <summary>A cmdlet that reads tag records, and takes only files as its input.</summary>
public abstract class RecordFileCmdlet : RecordReadingCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ParameterSetName = nameof(Path)), SupportsWildcards]
    public string[]? Path { get; set; }

    [Parameter(Mandatory = true, ValueFromPipeline = true, ParameterSetName = PipelineSet), AllowEmptyString]
    public object? InputObject { get; set; }

    private protected sealed override void Process()
    {
        AddFiles(Path);
        if (Arguments.Unwrap(InputObject) is { } item)
        {
            Files.AddRange(FilesNamedBy(item) ?? throw Arguments.WrongInput(item, "files or paths"));
        }
    }
}
