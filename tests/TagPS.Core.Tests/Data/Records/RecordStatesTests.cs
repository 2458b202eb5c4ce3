namespace TagPS.Tests;

/// <summary>
/// Regions and numbers of tags in records. The files are made up, and their totals can be counted by eye.
/// </summary>
public sealed class RecordStatesTests : IDisposable
{
    private static readonly TabulationOptions ByRegion = new() { ByRegion = true };
    private static readonly TabulationOptions ByTagCount = new() { ByTagCount = true };
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("Tag,RelDate,ReleaseRegion,RecDate,RecoveryRegion\n1,2020,Bay,2020,Sea\n2,2020,bay,,", null)]
    [InlineData("TAG,RELDATE,RELEASEREGION,RECDATE,RECOVERYREGION\n1,2020,Bay,2020,Sea\n2,2020,Bay,,", null)]
    [InlineData("Tag,RelDate,Tagging area,RecDate,Recapture area\n1,2020,Bay,2020,Sea\n2,2020,Bay,,", null)]
    [InlineData("Tag,RelDate,Region\n1,2020,Bay\n2,2020,Bay", "Tag,RecDate,Region\n1,2020,Sea")]
    [InlineData(
        "Tag,Date,Event,Region\n1,2020-04-01,Tagged,Bay\n2,2020-04-01,Tagged,Bay\n1,2020-08-01,Recaptured,Sea",
        null
    )]
    public void Regions_are_found_in_every_layout(string first, string? returns) =>
        Assert.Equal(
            Parse("Year,ReleaseRegion,RecoveryRegion,Tagged,2020\n2020,Bay,Bay,2,0\n2020,Bay,Sea,2,1"),
            Records(first, returns).ToRecoveryMatrix(ByRegion)
        );

    [Theory]
    [InlineData(
        "Tag1,Tag2,RelDate\n1,,2020\n2,3,2020\n4,5,2020\n6,7,2020",
        "Tag1,Tag2,RecDate\n1,,2020\n2,3,2020\n,5,2020"
    )]
    [InlineData(
        "Tag1,Tag2,RelDate\n1,,2020\n2,3,2020\n4,5,2020\n6,7,2020",
        "Tag,RecDate\n1,2020-05-01\n2,2020-06-01\n3,2020-06-01\n5,2020-07-01"
    )]
    [InlineData(
        "Tag,RelDate,TagsAtRelease,RecDate,TagsAtRecovery\n1,2020,1,2020,\n2,2020,2,2020,2\n3,2020,2,2020,1\n4,2020,2,,",
        null
    )]
    [InlineData(
        "Tag1,Tag2,RelDate\n1,,2020\n2,3,2020\n4,5,2020\n6,7,2020",
        "Tag1,Tag2,RecDate\n1,none,2020\n2,3,2020\nShed,5,2020"
    )]
    [InlineData(
        "Tag1,Tag2,RelDate\n1,,2020\n2,3,2020\n4,5,2020\n6,7,2020",
        "Tag1,Tag2,RecDate,Tag lost\n1,,2020,N\n2,3,2020,N\n4,5,2020,Y"
    )]
    [InlineData(
        "Tag,RelDate,Double tagged,RecDate,Tag lost\n1,2020,N,2020,\n2,2020,Y,2020,No\n3,2020,Y,2020,Yes\n4,2020,Y,,",
        null
    )]
    public void Tags_are_counted_in_every_layout(string first, string? returns) =>
        Assert.Equal(
            Parse("Year,TagsAtRelease,TagsAtRecovery,Tagged,2020\n2020,1,1,1,1\n2020,2,1,3,1\n2020,2,2,3,1"),
            Records(first, returns).ToRecoveryMatrix(ByTagCount)
        );

    [Theory]
    [InlineData("Bay,2,2020,,2", "MissingRegion", 2)]
    [InlineData("Bay,2,2020,NA,2", "MissingRegion", 2)]
    [InlineData("Bay,2,2020,Bay,", "UnknownTagCount", 2)]
    [InlineData("Bay,1,2020,Bay,2", "TooManyTags", 2)]
    [InlineData(",2,2020,Bay,2", "MissingReleaseRegion", 1)]
    [InlineData("Bay,3,2020,Bay,2", "InvalidTagCount", 1)]
    public void A_fault_is_listed_and_never_a_silent_loss(string row, string kind, int tagged)
    {
        var records = Records(
            $"Tag,RelDate,ReleaseRegion,TagsAtRelease,RecDate,RecoveryRegion,TagsAtRecovery\n1,2020,Bay,2,2020,Bay,1\n2,2020,{row}"
        );
        var options = ByRegion with { ByTagCount = true };
        var data = records.ToRecoveryMatrix(options with { SkipInvalid = true });

        Refuses("InvalidRecords", () => records.ToRecoveryMatrix(options), "line 3");
        Assert.Equal((kind, 3), (Assert.Single(data.Skipped).Kind, data.Skipped[0].Line));
        Assert.Equal((tagged, 1), (data.TotalTagged, data.TotalRecovered));
    }

    [Fact]
    public void One_column_of_returned_tags_does_not_say_that_the_other_was_lost() =>
        Refuses(
            "UnknownTagCount",
            () => Records("Tag1,Tag2,RelDate\n1,2,2020\n3,4,2020", "Tag,RecDate\n1,2020").ToRecoveryMatrix(ByTagCount),
            "TagsAtRecovery"
        );

    [Fact]
    public void A_region_spelt_two_ways_is_joined_or_draws_a_warning()
    {
        var (records, warnings) = (
            Records(
                "Tag,RelDate,ReleaseRegion,RecDate,RecoveryRegion\n1,2020,Ba\u00EDa,2020,Bai\u0301a\n2,2020,Sea,2020,Sea.\n3,2020,Sea,,"
            ),
            new List<string>()
        );
        var work = new Work { Warning = warnings.Add };

        Assert.Equal(3, records.ToRecoveryMatrix(ByRegion, work).Regions.Count);
        Assert.Equal(
            2,
            records.ToRecoveryMatrix(ByRegion with { MergeRegion = Levels("Sea", "Sea.") }, work).Regions.Count
        );
        Assert.Contains("'Sea.'", Assert.Single(warnings));
    }

    [Theory]
    [InlineData("4")]
    [InlineData("torn off")]
    public void A_second_tag_must_be_the_animals_own(string second) =>
        Refuses(
            "InvalidRecords",
            () =>
                Records("Tag1,Tag2,RelDate\n1,2,2020\n7,8,2020", $"Tag1,Tag2,RecDate\n1,{second},2020")
                    .ToRecoveryMatrix(ByTagCount),
            $"'{second}'",
            "line 2"
        );

    [Theory]
    [InlineData("Coast", "Caost", true)]
    [InlineData("Coast", "Cost", true)]
    [InlineData("North Bay", "Nerth Bay", true)]
    [InlineData("1", "01", true)]
    [InlineData("Bay", "\uFF22\uFF41\uFF59", true)]
    [InlineData("East", "West", false)]
    [InlineData("Zone A", "Zone B", false)]
    [InlineData("Area1", "Area2", false)]
    public void A_rare_region_that_is_nearly_a_common_one_draws_a_warning(string usual, string rare, bool warns)
    {
        var (rows, warnings) = (Enumerable.Range(2, 30).Select(tag => $"{tag},2020,{usual},,"), new List<string>());

        Records(
                $"Tag,RelDate,ReleaseRegion,RecDate,RecoveryRegion\n1,2020,{usual},2020,{rare}\n{string.Join('\n', rows)}"
            )
            .ToRecoveryMatrix(ByRegion, new Work { Warning = warnings.Add });

        Assert.Equal(warns, warnings.Exists(warning => warning.Contains($"line 2: '{rare}'")));
    }

    [Fact]
    public void Counts_under_a_header_for_yes_or_no_are_refused() =>
        Refuses(
            "InvalidRecords",
            () =>
                Records("Tag,RelDate,Double tagged,RecDate,Tag lost\n1,2020,1,,\n2,2020,2,2020,N")
                    .ToRecoveryMatrix(ByTagCount),
            "line 3",
            "TagsAtRelease"
        );

    [Fact]
    public void An_unknown_region_can_be_merged_by_its_name() =>
        Assert.Equal(
            1,
            Records("Tag,RelDate,ReleaseRegion,RecDate,RecoveryRegion\n1,2020,Bay,2020,Unknown\n2,2020,Bay,,")
                .ToRecoveryMatrix(ByRegion with { MergeRegion = Levels("Bay", "Unknown") })
                .TotalRecovered
        );

    [Fact]
    public void A_row_for_each_tag_of_one_animal_draws_a_warning()
    {
        var (file, warnings) = (
            folder.Write("rows.csv", "Fish ID,Tag,RelDate,RecDate\nF1,1,2020,\nF1,2,2020,\nF2,3,2020,2020"),
            new List<string>()
        );

        _ = RecordFile.Open([file], [], new RecordImport(), new Work { Warning = warnings.Add }).Records().ToList();

        Assert.Contains("line 3", Assert.Single(warnings));
    }

    [Theory]
    [InlineData("From,To")]
    [InlineData("ReleaseRegion,Destination")]
    public void Regions_under_other_headers_are_not_read_as_other_animals(string headers) =>
        Refuses(
            "AmbiguousColumn",
            () =>
                Parse(
                    $"Year,{headers},Tagged,2020\n2020,Bay,Bay,90,9\n2020,Bay,Sea,90,1\n2020,Sea,Bay,80,2\n2020,Sea,Sea,80,7"
                ),
            "RecoveryRegion ="
        );

    [Fact]
    public void Regions_merge_at_release_and_at_recovery()
    {
        var records = Records(
            "Tag,RelDate,ReleaseRegion,RecDate,RecoveryRegion\n1,2020,A,2020,B\n2,2020,B,2020,C\n3,2020,B,,"
        );

        Assert.Equal(
            Parse("Year,ReleaseRegion,RecoveryRegion,Tagged,2020\n2020,West,West,3,1\n2020,West,C,3,1"),
            records.ToRecoveryMatrix(ByRegion with { MergeRegion = Levels("West", "A", "B") })
        );
        Refuses(
            "UnknownLevel",
            () => records.ToRecoveryMatrix(ByRegion with { MergeRegion = Levels("West", "A", "Z") }),
            "'Z'"
        );
    }

    private List<TagRecord> Records(string first, string? returns = null) =>
        [
            .. RecordFile
                .Open(
                    [folder.Write("first.csv", first)],
                    returns is null ? [] : [folder.Write("returns.csv", returns)],
                    new RecordImport(),
                    Work.Quiet
                )
                .Records(),
        ];
}
