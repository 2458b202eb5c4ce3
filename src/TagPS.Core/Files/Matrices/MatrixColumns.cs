using TagPS.Data;

namespace TagPS.Files;

/// <summary>The headers of a matrix's columns, other than those of its recovery years.</summary>
internal static class MatrixColumns
{
    public static readonly ColumnNames Usual = new(
        "Year ReleaseYear YearTagged YearReleased YearOfRelease YearBanded YearRinged YearMarked TagYear TaggingYear "
            + "BandingYear YearOfTagging RelYear Cohort Yr "
            + "| Season ReleaseSeason FiscalYear FY ReleaseCohort TagCohort ReleaseFiscalYear",
        "Tagged NoTagged NumberTagged NumTagged NTagged TotalTagged Released NoReleased NumberReleased NumReleased "
            + "NReleased Releases "
            + "Banded NoBanded NumberBanded Ringed NoRinged NumberRinged Marked NoMarked NumberMarked Tags "
            + "TagsReleased N "
            + "| NumberOfTags NumberTagsReleased TotalNumberTagged TotalTags TotalTagsReleased Bandings TagsApplied",
        "Age AgeAtTagging AgeAtRelease AgeTagged ReleaseAge AgeClass",
        "Reward RewardType TagType",
        "Fate Disposition",
        "ReleaseTime",
        "ReleaseRegion | RelRegion TaggingRegion TagRegion ReleaseArea TaggingArea TagArea ReleaseZone FromRegion "
            + "FromArea FromZone",
        "RecoveryRegion RecaptureRegion RecapRegion ReturnRegion RecoveryArea RecaptureArea | RecoveryZone "
            + "ToRegion ToArea ToZone",
        "TagsAtRelease TagsAtTagging",
        "RecoveryYear YearRecovered YearOfRecovery RecaptureYear YearRecaptured ReturnYear YearReturned RecYear "
            + "RecapYear | RecoverySeason",
        "YearsAtLarge | AtLarge YearsSinceRelease YearsAfterRelease YearsOut",
        "Count Recovered Recoveries Recaptured Recaptures Returns Returned NoRecovered NumberRecovered Freq Frequency "
            + "| TotalRecovered TagsReturned NumberTagsReturned TotalTagsReturned TotalNumberRecovered",
        "TagsAtRecovery TagsAtRecapture TagsAtReturn TagsLeft TagsRemaining",
        "Part Period PartOfYear"
    );

    /// <summary>The usual names, with those that -Column gives in their place.</summary>
    public static ColumnNames Names(this MatrixImport options)
    {
        if (options.Column is null)
        {
            return Usual;
        }
        var given = options
            .Column.GroupBy(column => Resolve(column.Key))
            .ToDictionary(
                same => same.Key,
                same => same.SelectMany(column => column.Value).Select(header => header.Trim()).ToArray()
            );
        return Usual.With(given);
    }

    /// <summary>Whether a row names the columns that every matrix has.</summary>
    public static bool HasCohortColumns(this ColumnNames names, TableRow row) =>
        names.FindAll(row.Cells, "Year").Length > 0 && names.FindAll(row.Cells, "Tagged").Length > 0;

    /// <summary>Whether a header is that of a matrix with a row for each cell.</summary>
    public static bool IsLong(this ColumnNames names, TableRow header) =>
        header.Cells.Any(cell => names.Of(cell) is "RecoveryYear" or "YearsAtLarge")
        && header.Cells.Count(cell => PeriodHeader.Parse(cell) is not null)
            <= Math.Min(1, names.FindAll(header.Cells, "Count").Length);

    /// <summary>A header that -Column gives must be there.</summary>
    public static void RequireGiven(Table table, TableRow header, MatrixImport options)
    {
        bool IsThere(string wanted) =>
            header.Cells.Any(cell => cell.Trim().Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase));
        foreach (var (column, headers) in options.Column ?? new Dictionary<string, IReadOnlyList<string>>())
        {
            if (headers.Count > 0 && !headers.Any(IsThere))
            {
                throw table.Error(
                    header,
                    "MissingColumn",
                    $"-Column gives {Words.Quote(headers[0])} for {column}, "
                        + $"but the columns are {ColumnNames.Show(header)}. Use one of those."
                );
            }
        }
    }

    private static string Resolve(string key)
    {
        if (Usual.IsUsual(key) && Usual.Of(key) is { } column)
        {
            return column;
        }
        if (LabelText.Same(key, LabelText.Region))
        {
            return LabelText.RecoveryRegion;
        }
        throw new TagPSException(
            "InvalidSetting",
            $"-Column names {Words.Quote(key)}, which is not part of a matrix. Use {Words.List(Usual.Columns, "or")}."
        );
    }
}
