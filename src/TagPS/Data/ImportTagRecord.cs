using TagPS.Data;

namespace TagPS.Commands;

[Cmdlet(VerbsData.Import, "TagRecord", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(TagRecord))]
public sealed class ImportTagRecord : RecordFileCmdlet
{
    [Parameter, ValidateNotNull]
    public ScriptBlock? ReturnFilter { get; set; }

    /// <summary>
    /// Every file is surveyed before the first record goes out, so that none goes out if one file cannot be read.
    /// </summary>
    private protected override void End()
    {
        if (Files.Count > 0)
        {
            var keeps = RecordScript.Filter(ReturnFilter, () => null, Work);
            var file = OpenFiles();
            file.Reading.Recipe = RecipeWithFiles;
            file.Reading.FilterColumns = RecordScript.Properties(ReturnFilter);
            WriteEach(
                file.Records()
                    .Select(record => record.KeepReturns(keeps))
                    .OfType<TagRecord>()
                    .Select(RecordProperties.WithColumns)
            );
        }
    }
}
