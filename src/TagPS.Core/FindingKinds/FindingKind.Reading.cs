namespace TagPS;

// What was doubtful in reading a matrix or some records.
internal static partial class FindingKind
{
    public const string AbsentCells = nameof(AbsentCells);
    public const string AgesReadAsYears = nameof(AgesReadAsYears);
    public const string AgesReplaced = nameof(AgesReplaced);
    public const string BatchGuessed = nameof(BatchGuessed);
    public const string ComparedAsText = nameof(ComparedAsText);
    public const string DateOrderGuessed = nameof(DateOrderGuessed);
    public const string DeniedReturns = nameof(DeniedReturns);
    public const string DifferentStudyYears = nameof(DifferentStudyYears);
    public const string EmptyGroup = nameof(EmptyGroup);
    public const string FaultyRecords = nameof(FaultyRecords);
    public const string FilterOnReleases = nameof(FilterOnReleases);
    public const string FootnoteMark = nameof(FootnoteMark);
    public const string GapInYears = nameof(GapInYears);
    public const string GroupsGuessed = nameof(GroupsGuessed);
    public const string MayCountTwice = nameof(MayCountTwice);
    public const string MissingSemicolon = nameof(MissingSemicolon);
    public const string MixedValues = nameof(MixedValues);
    public const string NearlyAllReturned = nameof(NearlyAllReturned);
    public const string NeverSeenColumn = nameof(NeverSeenColumn);
    public const string NoReturnsKept = nameof(NoReturnsKept);
    public const string OutdatedNotes = nameof(OutdatedNotes);
    public const string NotesDropped = nameof(NotesDropped);
    public const string ReadAsBlank = nameof(ReadAsBlank);
    public const string RegionsLookAlike = nameof(RegionsLookAlike);
    public const string ReleasesFilteredOut = nameof(ReleasesFilteredOut);
    public const string ReturnsWithoutRegion = nameof(ReturnsWithoutRegion);
    public const string RewardsGuessed = nameof(RewardsGuessed);
    public const string SameDayReturns = nameof(SameDayReturns);
    public const string SheetPassedOver = nameof(SheetPassedOver);
    public const string TablesReadAsOne = nameof(TablesReadAsOne);
    public const string TagRunGuessed = nameof(TagRunGuessed);
    public const string TotalDisagrees = nameof(TotalDisagrees);
    public const string TotalLeftOut = nameof(TotalLeftOut);
    public const string UndatedReturns = nameof(UndatedReturns);
    public const string UntaggedAnimals = nameof(UntaggedAnimals);
    public const string UnusedColumn = nameof(UnusedColumn);
    public const string YearsSinceRelease = nameof(YearsSinceRelease);

    /// <summary>A doubt of which only the text was kept, as in a file of an earlier release.</summary>
    public const string ReadingDoubt = nameof(ReadingDoubt);
}
