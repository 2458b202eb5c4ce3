using System.Collections;
using TagPS.Data;
using TagPS.Estimation;
using TagPS.Files;
using TagPS.Inference;
using TagPS.Models;

namespace TagPS.Commands;

[Cmdlet(VerbsDiagnostic.Test, "TagMixing")]
[OutputType(typeof(MixingTest))]
public sealed class TestTagMixing : ModelCmdlet
{
    private static readonly string[] RecordParameters =
    [
        nameof(YearStartMonth),
        nameof(SkipInvalid),
        nameof(GroupBy),
        nameof(ReturnFilter),
    ];
    private static readonly string[] SpatialParameters =
    [
        nameof(ByCohort),
        nameof(Combined),
        nameof(Yates),
        nameof(Exact),
        nameof(Replicates),
        nameof(Seed),
        nameof(MergeRegion),
        nameof(After),
        nameof(Worksheet),
        .. RecordParameters,
    ];

    private readonly List<TagFit> fits = [];
    private readonly List<RegionReturn> returns = [];
    private readonly List<PSObject> records = [];
    private readonly ObjectTable rows = new();
    private TagModel[] alternatives = [];
    private double? pipedCHat;

    [Parameter(Position = 0, ValueFromPipeline = true), Alias("Data", "Fit")]
    public object[]? InputObject { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ModelCompleter))]
    public object[]? Model { get; set; }

    [Parameter, ValidateNotNullOrEmpty, SupportsWildcards]
    public string[]? Path { get; set; }

    [Parameter, ValidateNotNullOrEmpty, Alias("PSPath", "LP")]
    public string[]? LiteralPath { get; set; }

    [Parameter, SupportsWildcards]
    public string[]? Worksheet { get; set; }

    [Parameter]
    public SwitchParameter ByCohort { get; set; }

    [Parameter]
    public SwitchParameter Combined { get; set; }

    [Parameter]
    public SwitchParameter Yates { get; set; }

    [Parameter]
    public SwitchParameter Exact { get; set; }

    [Parameter, PlainNumber(isCount: true)]
    public int Replicates { get; set; } = 10_000;

    [Parameter, PlainNumber(isCount: true)]
    public int Seed { get; set; } = 1;

    [Parameter]
    public IDictionary? MergeRegion { get; set; }

    [Parameter, ValidateNotNullOrEmpty, PlainNumber(isList: true)]
    public double[]? After { get; set; }

    [Parameter, PlainNumber(isCount: true)]
    public int YearStartMonth { get; set; } = 1;

    [Parameter]
    public SwitchParameter SkipInvalid { get; set; }

    [Parameter]
    public SwitchParameter ByGroup { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public object[]? GroupBy { get; set; }

    [Parameter, ValidateNotNull]
    public ScriptBlock? ReturnFilter { get; set; }

    [Parameter, PlainNumber]
    public double? CHat { get; set; }

    private protected override void Begin()
    {
        ModelChecks.Require(
            MyInvocation.ExpectingInput || (InputObject ?? Path ?? LiteralPath) is not null,
            "There is nothing to test. Pipe in a matrix, two fits or returns by region, or give -Path.",
            "NoData"
        );
        alternatives = BuildModels(
            Model ?? [MixingTime is null ? nameof(ModelKind.NonMixed) : nameof(ModelKind.PartialMixing)]
        );
    }

    private protected override void Process() =>
        ForEach(InputObject is null ? [] : Arguments.Items(InputObject), Receive);

    private protected override void End()
    {
        ForEach(Path, path => TestFiles(path, isLiteral: false));
        ForEach(LiteralPath, path => TestFiles(path, isLiteral: true));
        if (fits.Count > 0)
        {
            TestFits();
        }
        if (returns.Count + records.Count > 0 || !rows.IsEmpty)
        {
            var fromRecords = records.Count == 0 ? [] : FromRecords(TakePiped);
            var fromRows = rows.IsEmpty ? [] : FromTable(rows.ToTable());
            TestRegions([.. returns, .. fromRecords, .. fromRows]);
        }
    }

    private static TagFit Testable(object item) =>
        Arguments.MaximumLikelihood(
            Arguments.Fit(item),
            "The test of mixing is by maximum likelihood: pipe in the matrix. "
                + "Or rank Bayesian fits with Compare-TagModel."
        );

    /// <summary>A matrix or a file is tested at once. Fits, records and rows wait until all have arrived.</summary>
    private void Receive(object? item)
    {
        switch (item)
        {
            case RecoveryMatrix data:
                TestMatrix(data);
                break;
            case FittedModel or IComparisonRow:
                fits.Add(Testable(item));
                pipedCHat ??= Arguments.CHatOf([item]);
                break;
            case FileSystemInfo file:
                TestFiles(file.FullName, isLiteral: true);
                break;
            case PSObject when Arguments.PSPathOf(item) is { } literal:
                TestFiles(literal, isLiteral: true);
                break;
            case string path:
                TestFiles(path, isLiteral: false);
                break;
            case RegionReturn row:
                returns.Add(row);
                break;
            case PSObject copy when Copies.IsCopyOf<RegionReturn>(copy):
                returns.Add(Copies.RegionReturnOf(copy));
                break;
            case TagRecord record:
                records.Add(PSObject.AsPSObject(record));
                break;
            default:
                rows.Add(item, "a matrix, two fits, tag records, or returns by region");
                break;
        }
    }

    private void TestMatrix(RecoveryMatrix data)
    {
        Refuse([nameof(GroupBy)], "makes labels from tag records. To test a matrix group by group, give -ByGroup.");
        Refuse(SpatialParameters, "is for the spatial test, which takes returns by region. Leave it out for a matrix.");

        // "-Model Mixed, NonMixed" names both sides of the test.
        var unmixed = Array.FindAll(alternatives, model => model.TreatsNewTagsApart);
        ForEach(unmixed.Length > 0 ? unmixed : alternatives, model => Write(TestsOf(model)));

        IReadOnlyList<MixingTest> TestsOf(TagModel model) =>
            ByGroup ? MixingByLikelihood.TestByGroup(data, model, Work) : [MixingByLikelihood.Test(data, model, Work)];
    }

    private void TestFits()
    {
        Refuse(
            [nameof(Model), .. ModelParameters, .. SpatialParameters],
            "does not apply to models that are already fitted. Leave it out, or pipe in the matrix."
        );
        ModelChecks.Require(
            fits.Count == 2,
            $"The test takes two fits, such as Mixed and NonMixed, but got {fits.Count}. Pipe in two, or the matrix.",
            "InvalidInput"
        );
        var together = MixingByLikelihood.Test(fits[0], fits[1], Work);
        var larger = fits.MaxBy(fit => fit.ParameterCount)!;
        Write(ByGroup ? MixingByLikelihood.TestByGroup(fits[0].Data, larger.Model, Work) : [together]);
    }

    private void TestFiles(string path, bool isLiteral)
    {
        var choice = new SheetChoice(Worksheet ?? [], row =>
            Math.Max(RegionFile.Names.Score(row), RecordHeaders.Names.Score(row))
        );
        ForEach(this.FindFiles(path, isLiteral), file =>
            TestRegions([.. TableFile.Open(file, choice, Work, holdsRecords: true).SelectMany(FromTable)])
        );
    }

    private IReadOnlyList<RegionReturn> FromTable(Table table) =>
        table.Rows.Take(Table.MostTitleRows).Any(row => RecordHeaders.HasReleaseDate(row.Cells))
            ? FromRecords(piped => piped.Take(new RecordFile([table], [], new RecordImport(), Work).Records()))
            : RegionFile.Read(table, Work);

    private void TakePiped(PipedRecords piped)
    {
        records.ForEach(record => piped.TryTake(record));
        piped.Finish(new RecordImport(), Work);
    }

    private IReadOnlyList<RegionReturn> FromRecords(Action<PipedRecords> feed)
    {
        PipedRecords piped = null!;
        var tally = new RegionTally(
            new TabulationOptions
            {
                YearStartMonth = YearStartMonth,
                SkipInvalid = SkipInvalid,
                GroupBy = GroupArguments.OfRecords(GroupBy, () => piped.Current),
                ReturnFilter = RecordScript.Filter(ReturnFilter, () => piped.Current, Work),
            }
        );
        piped = new PipedRecords(tally.Add);
        feed(piped);
        return tally.Finish(Work);
    }

    private void TestRegions(IReadOnlyList<RegionReturn> byRegion)
    {
        Refuse(
            [nameof(Model), .. ModelParameters],
            "is for the likelihood-ratio test, which takes a matrix. Leave it out for returns by region."
        );
        Refuse(
            byRegion.Any(row => row.Time is not null) || records.Count > 0 ? [] : RecordParameters,
            "is for dated tag records, and these returns have only years. Leave it out."
        );
        Refuse([nameof(ByGroup)], "is for a matrix with labels. For tag records, name the labels with -GroupBy.");
        Refuse(Exact ? [] : [nameof(Replicates), nameof(Seed)], "is for -Exact. Add that, or leave it out.");
        var options = new SpatialOptions
        {
            ByCohort = ByCohort,
            Combined = Combined,
            Yates = Yates,
            Exact = Exact,
            Replicates = Replicates,
            Seed = Seed,
            MergeRegion = Arguments.Regions(MergeRegion),
            After = After,
        };
        Write(MixingByRegion.Test(byRegion, options, Work));
    }

    private void Write(IReadOnlyList<MixingTest> tests)
    {
        tests = (CHat ?? pipedCHat) is { } cHat ? [.. tests.Select(test => test.AllowFor(cHat))] : tests;
        Warn(MixingTest.WarningsOf(tests));
        WriteEach(tests);
    }
}
