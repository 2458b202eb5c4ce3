using TagPS.Data;

namespace TagPS.Commands;

[Cmdlet(VerbsData.ConvertTo, "RecoveryMatrix", DefaultParameterSetName = PipelineSet)]
[OutputType(typeof(RecoveryMatrix))]
public sealed class ConvertToRecoveryMatrix : RecordCmdlet
{
    private readonly List<RecordReading> readings = [];
    private Tabulation tabulation = null!;

    [Parameter, PlainNumber(isCount: true)]
    public int? ToYear { get; set; }

    [Parameter]
    public SwitchParameter SkipInvalid { get; set; }

    private protected override Action<TagRecord> Start(TabulationOptions options)
    {
        tabulation = new Tabulation(options with { ToYear = ToYear, SkipInvalid = SkipInvalid });
        return record =>
        {
            if (readings.Count == 0 || (readings[^1] != record.Reading && !readings.Contains(record.Reading)))
            {
                readings.Add(record.Reading);
            }
            tabulation.Add(record);
        };
    }

    private protected override void Finish()
    {
        var data = tabulation.Finish(Work);
        var recipe = Files.Count > 0 ? RecipeWithFiles : Recipes.Piped(RecipeOfRecords(data), this.Recipe());
        WriteObject(data.WithRecipe(recipe));
    }

    /// <summary>
    /// The command that read the records. A filter such as Where-Object shows only in the rows that are missing.
    /// </summary>
    private string? RecipeOfRecords(RecoveryMatrix data)
    {
        if (readings is not [{ Recipe: { } recipe }])
        {
            return null;
        }
        var hasOwnFilter = ReturnFilter is not null || recipe.Contains(nameof(ReturnFilter), StringComparison.Ordinal);
        return data.Account.RowsFiltered == 0 || hasOwnFilter
            ? recipe
            : $"{recipe} <# a filter here took out {Words.Count(data.Account.RowsFiltered, "row")} #>";
    }
}
