using TagPS.Files;
using TagPS.Inference;

namespace TagPS.Commands;

[Cmdlet(VerbsCommon.Get, "TagAbundance")]
[OutputType(typeof(AbundanceEstimate))]
public sealed class GetTagAbundance : FitCmdlet
{
    private static readonly string[] ErrorColumns =
    [
        "standarderror",
        "se",
        "harvestse",
        "seharvest",
        "harveststandarderror",
    ];
    private static readonly string[] OtherErrorWords =
    [
        "cv",
        "pse",
        "rse",
        "se",
        "sd",
        "var",
        "variance",
        "stderr",
        "err",
        "error",
        "lower",
        "upper",
        "lcl",
        "ucl",
    ];

    private List<Harvest> harvests = [];

    [Parameter(Mandatory = true, Position = 1)]
    public object[] Harvest { get; set; } = [];

    [Parameter, ValidateNotNullOrEmpty]
    public object[]? ReportingRate { get; set; }

    [Parameter, PlainNumber]
    public double Level { get; set; } = 0.95;

    [Parameter, PlainNumber]
    public double? CHat { get; set; }

    private protected override void Begin() =>
        harvests = [.. Arguments.Items(Harvest).Select((row, i) => Read(row, $"-Harvest, row {i + 1},"))];

    private protected override void Process() =>
        ForEachFit(
            (fit, cHat) =>
                WriteEach(
                    Abundance.Estimate(
                        fit,
                        harvests,
                        ModelArguments.Rate(ReportingRate, nameof(ReportingRate)),
                        Level,
                        CHat ?? cHat ?? 1,
                        Work
                    )
                )
        );

    /// <summary>In a number of animals, the comma of 12,000 parts thousands.</summary>
    private static double Animals(string text, string setting) =>
        CellReader.Whole(text) ?? Arguments.Cell(text, setting);

    private static Harvest Read(object? row, string setting)
    {
        if (row is Harvest ready)
        {
            return ready;
        }

        if (!Arguments.IsRow(row) || Arguments.Field(row!, "Year") is null || Arguments.Field(row!, "Harvest") is null)
        {
            throw new TagPSException(
                "InvalidSetting",
                $"{setting} does not have both a Year and a Harvest. "
                    + $"Give rows such as those of Import-Csv, or @{{ Year = 2020; Harvest = 52000 }}."
            );
        }

        string Text(string column) => Arguments.Text(Arguments.Field(row!, column)).Trim();
        var names = Arguments.Fields(row!).Select(field => field.Name).ToList();
        var errorColumns = names.FindAll(name => ErrorColumns.Contains(ColumnNames.Key(name)) && !name.Contains('%'));
        var error = errorColumns.Select(Text).FirstOrDefault(text => text.Length > 0);
        (int Age, bool)? age =
            Text("Age").Length == 0
                ? null
                : CellReader.ParseAge(Text("Age"))
                    ?? throw new TagPSException(
                        "InvalidAge",
                        $"{setting} has the Age {Words.Quote(Text("Age"))}. Write a whole number, or 8+."
                    );
        var doubtful = names
            .Except(errorColumns)
            .FirstOrDefault(name => HeaderWords.Of(name).Exists(OtherErrorWords.Contains));
        return error is null && doubtful is not null
            ? throw new TagPSException(
                "InvalidSetting",
                $"{setting} has a column {doubtful}, which would not be used. "
                    + "Give the error of the harvest as StandardError, in animals."
            )
            : new Harvest(
                YearText.Parse(Text("Year")) ?? Arguments.Whole(Text("Year"), setting + " Year"),
                Animals(Text("Harvest"), setting + " Harvest")
            )
            {
                StandardError = error is null ? 0 : Animals(error, setting + " StandardError"),
                Age = age?.Age,
                Labels = GroupArguments.OfRow(row!, ["Year", "Harvest", "Age", .. errorColumns]),
            };
    }
}
