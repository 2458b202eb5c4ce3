using TagPS.Data;

namespace TagPS.Files;

/// <summary>
/// The columns of a matrix that give regions and numbers of tags; -1 for those that it does not have.
/// </summary>
internal sealed record StateColumns(
    Table Table,
    int ReleaseRegion,
    int RecoveryRegion,
    int TagsAtRelease,
    int TagsAtRecovery
)
{
    public MatrixRow Read(TableRow row, MatrixRow cohort)
    {
        var labels = cohort.Labels;
        if (ReleaseRegion >= 0)
        {
            labels = labels.With(LabelText.ReleaseRegion, LabelColumns.Unprotect(Table, row[ReleaseRegion]));
        }
        if (TagsAtRelease >= 0)
        {
            var tags = Tags(row, TagsAtRelease, LabelText.TagsAtRelease);
            labels = labels.With(LabelText.TagsAtRelease, $"{tags}");
        }
        return cohort with
        {
            Labels = labels,
            RecoveryRegion = RecoveryRegion < 0 ? null : LabelColumns.Unprotect(Table, row[RecoveryRegion]),
            TagsAtRecovery = TagsAtRecovery < 0 ? null : Tags(row, TagsAtRecovery, LabelText.TagsAtRecovery),
        };
    }

    private int Tags(TableRow row, int column, string name) =>
        CellReader.ParseTagCount(row[column])
        ?? throw Table.Error(row, "InvalidTagCount", $"{name} is {Words.QuoteOrBlank(row[column])}. Write 1 or 2.");
}
