using TagPS.Files;
using TagPS.Inference;

namespace TagPS.Commands;

/// <summary>Reads the rows of -Harvest.</summary>
internal static class HarvestRows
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

    public static Harvest Read(object? row, string setting)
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
                    + "Give rows such as those of Import-Csv, or @{ Year = 2020; Harvest = 52000 }."
            );
        }

        string Text(string column) => Arguments.Text(Arguments.Field(row!, column)).Trim();
        var names = Arguments.Fields(row!).Select(field => field.Name).ToList();
        var errorColumns = names.FindAll(name => ErrorColumns.Contains(ColumnNames.Key(name)) && !name.Contains('%'));
        var error = errorColumns.Select(Text).FirstOrDefault(text => text.Length > 0);
        var age = Age(Text("Age"), setting);
        if (error is null && names.Except(errorColumns).FirstOrDefault(NamesAnError) is { } unused)
        {
            throw new TagPSException(
                "InvalidSetting",
                $"{setting} has a column {unused}, which would not be used. "
                    + "Give the error of the harvest as StandardError, in animals."
            );
        }

        var year = YearText.Parse(Text("Year")) ?? Arguments.Whole(Text("Year"), setting + " Year");
        return new Harvest(year, Animals(Text("Harvest"), setting + " Harvest"))
        {
            StandardError = error is null ? 0 : Animals(error, setting + " StandardError"),
            Age = age?.Age,
            IncludesOlder = age?.IncludesOlder == true,
            Labels = GroupArguments.OfRow(row!, ["Year", "Harvest", "Age", .. errorColumns]),
        };
    }

    private static bool NamesAnError(string column) => HeaderWords.Of(column).Exists(OtherErrorWords.Contains);

    private static (int Age, bool IncludesOlder)? Age(string text, string setting)
    {
        if (text.Length == 0)
        {
            return null;
        }
        return CellReader.ParseAge(text)
            ?? throw new TagPSException(
                "InvalidAge",
                $"{setting} has the Age {Words.Quote(text)}. Write a whole number, or 8+."
            );
    }

    /// <summary>In a number of animals, the comma of 12,000 separates thousands.</summary>
    private static double Animals(string text, string setting) =>
        CellReader.Whole(text) ?? Arguments.Cell(text, setting);
}
