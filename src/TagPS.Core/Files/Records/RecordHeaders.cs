using System.Text.RegularExpressions;

namespace TagPS.Files;

/// <summary>The headers that tables of tag records use, and what the words of any other header suggest.</summary>
internal static partial class RecordHeaders
{
    public static readonly ColumnNames Names = new(
        "TagId TagNo TagNum TagNumber TagNbr Tag TagCode Tag1 TagNo1 Tag1No TagNumber1 TagNum1 TagId1 FirstTag "
            + "PrimaryTag Band BandNo BandNum BandNumber BandId "
            + "Ring RingNo RingNumber FloyTag FloyTagNo DartTag PitTag RewardTag RewardTagNo RewardTagNumber "
            + "RewardTagId Batch BatchId BatchNo "
            + "| BBandNum OriginalBand MetalRing MetalRingNo DartTagNo PitTagNo PitTagId PitTagCode TBarTag "
            + "TBarTagNo AnchorTag AnchorTagNo JawTag JawTagNo ExternalTag TagSerial TagSerialNo "
            + "ReleaseTag ReleaseTagNo TagFrom TagNoFrom StartTag StartTagNo BeginningTag BeginningTagNo BeginTag "
            + "TagLow TagMin LeftTag TagA Floy FloyNo Dart TBar SpaghettiTag Ringnummer Ringnr Bague Anilla "
            + "Merkenr Merkenummer",
        "SecondTagId SecondTag SecondTagNo SecondTagNumber Tag2 TagNo2 Tag2No TagNum2 TagNumber2 TagId2 Tag2Id "
            + "SecondaryTag OtherTag Band2 2ndTag 2ndTagNo "
            + "| SecondRewardTag SecondRewardTagNo SecondRewardTagId SecondTagCode SecondDartTag "
            + "SecondFloyTag TagB RightTag",
        "LastTagId | LastTag LastTagNo TagTo TagNoTo EndTag EndTagNo EndingTag EndingTagNo TagMax TagHigh Through Thru",
        "ReleaseDate RelDate DateReleased DateOfRelease DateRel DateTagged TagDate TaggingDate TaggedDate "
            + "DateOfTagging BandingDate DateBanded MarkDate DateMarked "
            + "| BDate FirstCaptureDate Beringungsdatum Ringdatum Markierungsdatum Merkedato "
            + "DateDeBaguage DateDeMarquage",
        "RecoveryDate RecDate RecapDate RecaptureDate DateRecovered DateRecaptured DateOfRecovery DateOfRecapture "
            + "DateRecap DateRec DateOfCatch CatchDate DateCaught "
            + "EncounterDate HarvestDate | RDate DateShot DateOfDeath Funddatum Wiederfunddatum Vinddatum "
            + "Gjenfangstdato Funndato DateDeReprise",
        "LikelyReleaseDate Released Tagged",
        "LikelyRecoveryDate Recovered Recaptured ReturnDate DateReturned",
        "Date CaptureDate EventDate SampleDate | Dato Fecha",
        "ReleaseYear RelYear YearReleased YearTagged TagYear TaggingYear BandingYear RelYr BYear",
        "ReleaseMonth RelMonth MonthReleased MonthTagged TagMonth TaggingMonth BandingMonth RelMon RelMo BMonth",
        "ReleaseDay RelDay DayReleased DayTagged TagDay TaggingDay BandingDay BDay",
        "RecoveryYear RecYear RecapYear RecaptureYear YearRecovered YearRecaptured ReturnYear CatchYear "
            + "EncounterYear RecYr RYear",
        "RecoveryMonth RecMonth RecapMonth RecaptureMonth MonthRecovered MonthRecaptured ReturnMonth CatchMonth "
            + "EncounterMonth RecMon RecMo RMonth",
        "RecoveryDay RecDay RecapDay RecaptureDay DayRecovered DayRecaptured ReturnDay CatchDay EncounterDay RDay",
        "Year Yr YYYY | EventYear",
        "Month Mon Mo MM | EventMonth",
        "Day DD | EventDay",
        "Age AgeAtTagging AgeAtRelease ReleaseAge AgeTagged | AgeCode BAgeCode BAge ReleaseAgeCode",
        "Reward RewardType RewardValue RewardAmount RewardLevel",
        "Fate Disposition RecapDisposition RecaptureDisposition KeptOrReleased KeptReleased | RecoveryFate",
        "Region RecoveryRegion RecaptureRegion RecapRegion RecoveryArea RecaptureArea | RecoveryZone",
        "Count NumberTagged NoTagged NumberReleased NoReleased BatchSize N Freq | TotalTagged NumberOfTagsReleased",
        "ReleasePrecision",
        "RecoveryPrecision",
        "ReleaseFault",
        "RecoveryFault",
        "AgeIsOpen"
    );

    /// <summary>
    /// What -Column can name. RecoveryTagId is the tag column of a file of returns, Returned is a flag for a return,
    /// and Match lists the columns by which recoveries find their banding total.
    /// </summary>
    public static readonly string[] Keys =
    [
        "TagId",
        "SecondTagId",
        "LastTagId",
        "RecoveryTagId",
        "ReleaseDate",
        "ReleaseYear",
        "ReleaseMonth",
        "ReleaseDay",
        "RecoveryDate",
        "RecoveryYear",
        "RecoveryMonth",
        "RecoveryDay",
        "Age",
        "Reward",
        "Fate",
        "Region",
        "Count",
        "Returned",
        "Event",
        "Match",
        "ReleaseRegion",
        "TagsAtRelease",
        "TagsAtRecovery",
    ];

    private static readonly string[] RewardWords =
    [
        "reward",
        "value",
        "type",
        "tag",
        "high",
        "is",
        "has",
        "code",
        "flag",
        "y",
        "number",
        HeaderWords.Release,
    ];

    /// <summary>Headers that may be a property's, but that are too doubtful to be taken for it.</summary>
    private static readonly Dictionary<string, string> NearMisses = CellReader.Codes(
        ("Count", "Number Tagged Released Quantity Qty Total NumberOfFish NumberOfBirds NFish"),
        ("Fate", "Fate Outcome Kept Harvested"),
        ("Age", "Age Ages AgeGroup AgeClass AgeCode"),
        ("Reward", "HighReward RewardCode")
    );

    public static Func<string[], int> Scorer(RecordImport options)
    {
        var named = options.Column?.Values.SelectMany(headers => headers).Select(ColumnNames.Key).ToHashSet() ?? [];
        return headers => Names.Score(headers) + headers.Count(header => named.Contains(ColumnNames.Key(header)));
    }

    public static bool HasReleaseDate(string[] headers) => Names.FindAll(headers, "ReleaseDate").Length > 0;

    /// <summary>The header, which may take two rows: "Release" and "Recapture" over "Date" and "Length".</summary>
    public static TableRow Find(Table table, RecordImport options)
    {
        var score = Scorer(options);
        var header = table.FindHeader(score);
        var opening = table.Rows.Take(Table.MostTitleRows + 1).ToList();
        var at = opening.FindIndex(row => row.Line == header.Line);
        bool IsLowerHalf(TableRow row) =>
            !row.Text.Any(char.IsAsciiDigit) && row.Cells.Any(cell => ColumnNames.Key(cell) is "date" or "year");
        bool IsUpperHalf(TableRow row) =>
            row.Cells.Count(cell => cell.Trim().Length > 0) > 1 && row.Cells.Any(NamesEvent);
        foreach (
            var upper in new[] { at, at - 1 }.Where(i =>
                i >= 0 && i + 1 < opening.Count && IsUpperHalf(opening[i]) && IsLowerHalf(opening[i + 1])
            )
        )
        {
            if (Stack(opening[upper], opening[upper + 1]) is var both && score(both.Cells) >= score(header.Cells))
            {
                return both;
            }
        }
        return header;
    }

    /// <summary>The properties that a column which is not used may have been meant for.</summary>
    public static IEnumerable<string> MayBe(string header)
    {
        if (NearMisses.TryGetValue(ColumnNames.Key(header), out var property))
        {
            yield return property;
        }
        if (ColumnNames.Key(header) == "released")
        {
            yield return "Fate";
        }
        if (HeaderWords.Sense(header) is (HeaderWords.Release or HeaderWords.Recovery) and var what)
        {
            yield return what == HeaderWords.Release ? "ReleaseDate" : "RecoveryDate";
        }

        if (CountOfAnimals().IsMatch(ColumnNames.Key(header)))
        {
            yield return "Count";
        }
        else if (HeaderWords.Of(header) is [.., "number" or "id" or "tag"] && RewardLikeness(header) == 0)
        {
            yield return "TagId";
        }
    }

    /// <summary>
    /// How strongly a header suggests the reward that a tag carries; 0 if it does not. "Reward paid" belongs to the
    /// return.
    /// </summary>
    public static int RewardLikeness(string header)
    {
        var words = HeaderWords.Of(header);
        if (!words.TrueForAll(RewardWords.Contains) || (words.Contains("number") && words.Contains("tag")))
        {
            return 0;
        }
        return words.Contains("reward") ? 3
            : words.Contains("value") ? 2
            : words.Contains("tag") && words.Contains("type") ? 1
            : 0;
    }

    public static bool Says(string header, params string[] words) => HeaderWords.Of(header).Exists(words.Contains);

    private static bool NamesEvent(string cell) =>
        HeaderWords.Of(cell)
            is [HeaderWords.Release or HeaderWords.Recovery]
                or [HeaderWords.Release or HeaderWords.Recovery, "data" or "information"];

    private static TableRow Stack(TableRow upper, TableRow lower)
    {
        var (cells, spanning) = (new string[Math.Max(upper.Cells.Length, lower.Cells.Length)], "");
        for (var i = 0; i < cells.Length; i++)
        {
            spanning =
                upper[i].Length == 0 ? spanning
                : NamesEvent(upper[i]) ? upper[i].Split(' ')[0]
                : "";
            var top = spanning.Length > 0 && lower[i].Length > 0 ? spanning : upper[i];
            cells[i] = top == lower[i] ? top : $"{top} {lower[i]}".Trim();
        }
        return lower with { Cells = cells };
    }

    [GeneratedRegex(
        "^((no|num|number|n|total)(of)?(fish|birds|animals|individuals)|birds|animals"
            + "|(no|num|number|n|total)?(of)?(fish|birds|animals|tags|bands|rings|no|number|n)(released|tagged|banded|ringed|marked|stocked|applied|out|returned|recovered|recaptured))$"
    )]
    private static partial Regex CountOfAnimals();
}
