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
        WriteObject(
            data.WithRecipe(Files.Count > 0 ? RecipeWithFiles : Recipes.Piped(RecipeOfRecords(data), this.Recipe()))
        );
    }

    /// <summary>Commands of other modules leave no trace, except in the number of rows that arrive.</summary>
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
