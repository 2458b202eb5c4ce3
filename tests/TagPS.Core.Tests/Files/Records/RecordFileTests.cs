namespace TagPS.Tests;

public sealed class RecordFileTests : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly List<string> warnings = [];

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(1, 1)]
    [InlineData(10, 2)]
    [InlineData(4, 4)]
    [InlineData(7, 12)]
    public void Simulated_records_tabulate_to_the_matrix_that_they_were_drawn_from(int startMonth, int parts)
    {
        var truth = new TagModel
        {
            FishingMortality = 0.3,
            CatchReleaseRate = 0.1,
            NaturalMortality = 0.2,
            ReportingRate = 0.6,
        };
        var design = new StudyDesign
        {
            Tagged = [200, 0, 150],
            HighReward = [20, 0, 20],
            Ages = [2, 3],
            Years = 4,
            FirstYear = 2019,
            PartLengths = YearParts.Equal(parts),
        };
        var data = Simulator.Draw(TagScenario.Create(truth, design), new SimulationOptions()).First().Data;
        var (random, releases, returns) = (
            new Random(parts),
            new List<string> { "Tag #,RelDate,Age,Reward" },
            new List<string> { "TagNum,Date of catch,Fate" }
        );
        foreach (var cohort in data.Cohorts)
        {
            var start = new DateTime(cohort.Year, startMonth, 1);
            var cells = cohort.Counts.SelectMany((count, cell) => Enumerable.Repeat(cell, count)).ToList();
            for (var animal = 0; animal < cohort.Tagged; animal++)
            {
                if (animal < cells.Count)
                {
                    // The first or the last day of the period, where mistakes would show.
                    var edge = random.Next(2);
                    var date = start.AddMonths(((cells[animal] / 2) + edge) * 12 / parts).AddDays(-edge);
                    returns.Add(
                        $"{releases.Count:00000},{date.Month}/{date.Day}/{date.Year % 100},{"KR"[cells[animal] % 2]}"
                    );
                }
                releases.Add(
                    $"{releases.Count:00000},{start.Year}-{start.Month}-1,{cohort.Age},{(cohort.Reward == Reward.High ? "100" : "NR")}"
                );
            }
        }
        var matrix = Read(string.Join('\n', releases), string.Join('\n', returns))
            .ToRecoveryMatrix(
                new TabulationOptions
                {
                    YearStartMonth = startMonth,
                    PartLengths = design.PartLengths,
                    ToYear = 2022,
                }
            );
        Assert.Equal(data, matrix);
        Assert.Contains(matrix.Cohorts, cohort => cohort is { Year: 2020, Tagged: 0 });
    }

    [Theory]
    [InlineData("1/25/22", "2022-01-25")]
    [InlineData("25.01.2022 13:45", "2022-01-25")]
    [InlineData("2022-01-25T23:30:00-05:00", "2022-01-25")]
    [InlineData("25-Jan-22", "2022-01-25")]
    [InlineData("Tuesday, January 25th, 2022", "2022-01-25")]
    [InlineData("25JAN2022", "2022-01-25")]
    [InlineData("3 Sept 1987", "1987-09-03")]
    [InlineData("44586", "2022-01-25")]
    [InlineData("20220125", "2022-01-25")]
    [InlineData("3/3/87", "1987-03-03")]
    [InlineData("Jan 2022", "2022-01")]
    [InlineData("2022-01-99", "2022-01")]
    [InlineData("99/99/2022", "2022")]
    [InlineData("2022", "2022")]
    [InlineData("2022-02-30", "InvalidDate")]
    [InlineData("1/25/19600", "InvalidDate")]
    [InlineData("spring", "InvalidDate")]
    [InlineData("UNK", "MissingReleaseDate")]
    public void Dates_are_read_in_their_usual_forms(string text, string expected)
    {
        var release = Read($"TagId,ReleaseDate,RecoveryDate\nA1,\"{text}\",").Single().Release!;
        Assert.Equal(expected, release.Date?.ToString() ?? release.Faults.Single().Kind);
    }

    [Fact]
    public void The_order_of_day_and_month_comes_from_the_whole_column_or_is_asked_for()
    {
        const string Start = "TagId,ReleaseDate,RecoveryDate\nA,1/2/2021,\n";
        Assert.Equal(new DateTime(2021, 1, 2), Read(Start + "B,9/14/21,")[0].ReleaseDate);
        Assert.Equal(new DateTime(2021, 2, 1), Read(Start + "B,14/9/21,")[0].ReleaseDate);
        Assert.Equal(
            new DateTime(2021, 2, 1),
            Read(Start, options: new RecordImport { DateFormat = "dd/mm/yyyy" })[0].ReleaseDate
        );
        Refuses("AmbiguousDate", () => Read(Start), "line 2", "-DateFormat");
        Refuses("AmbiguousDate", () => Read(Start + "B,14/9/21,\nC,9/14/21,"), "line 3", "line 4");
    }

    [Fact]
    public void A_mistyped_year_is_reported_with_its_line()
    {
        var problem = Read("TagId,ReleaseDate,RecoveryDate\nA,1960,\nB,19600,\nC,1961,").FindProblems().Single();
        Assert.Equal(("InvalidDate", 3), (problem.Kind, problem.Line));
        Refuses(
            "InvalidRecords",
            () => Read("TagId,ReleaseDate,RecoveryDate\nA,1960,1961\nB,1960,9160\nC,1961,").ToRecoveryMatrix(),
            "FutureDate",
            "line 3"
        );
        Refuses(
            "LimitExceeded",
            () => Read("TagId,ReleaseDate,RecoveryDate\nA,1960,1961\nB,1160,\nC,1961,").ToRecoveryMatrix(),
            "line 3"
        );
    }

    [Fact]
    public void A_vague_date_counts_only_where_it_cannot_matter()
    {
        var records = Read(
            "Band,Year,Month,Day\nA,2020,3,14\nB,2020,3,99",
            "Band,Year,Month,Day\nA,2021,99,99\nB,2020,Aug,"
        );
        Assert.Equal([1, 1], records.ToRecoveryMatrix().Cohorts.Single().Recovered);
        Assert.Equal(
            ["ImpreciseDate"],
            records.FindProblems(new TabulationOptions { PartLengths = [6, 6] }).Select(problem => problem.Kind)
        );
    }

    [Fact]
    public void Either_tag_of_an_animal_may_come_back_and_both_count_once()
    {
        var records = Read(
            "Tag #,Reward Tag #,RelDate\n007,R1,2020\n7,,2020\n008,R2,2020\n009,R3,2020",
            "TagNum,RecapDate\nr1,2021\n008,2020\nR2,2020"
        );
        Assert.Equal(
            [("007", 2021), ("7", null), ("008", 2020), ("009", null)],
            records.Select(record => (record.TagId, record.RecoveryDate?.Year))
        );
        Assert.Empty(records.FindProblems());
    }

    [Fact]
    public void Batches_carry_a_count()
    {
        var expected = RecoveryMatrix.Create(
            [500],
            [
                [3, 1],
            ],
            2020
        );
        Assert.Equal(
            expected,
            Read("Batch,Date,Count\nRed,2020,500", "Batch,Date,Count\nRed,2020,2\nRed,2021,\nRed,2020,1")
                .ToRecoveryMatrix()
        );
        Assert.Equal(
            expected,
            Read("ReleaseDate,RecoveryDate,Count\n2020,,496\n2020,2020,3\n2020,2021,1").ToRecoveryMatrix()
        );
    }

    [Fact]
    public void Every_faulty_row_stops_the_count_or_is_accounted_for()
    {
        var records = Read(
            "TagId,ReleaseDate\nA,2020-05-01\nB,2020-05-01\nC,2020-05-01\nA,2020-06-01\nD,NA\nE,2022-05-01",
            "TagId,RecoveryDate\nA,2021-07-01\nA,2020-07-01\nB,\nC,2020-04-30\nZ,2020-08-01\nD,2021-01-01\n,2021-01-01"
        );
        Assert.Equal(
            [
                ("DuplicateReturn", 2),
                ("MissingRecoveryDate", 4),
                ("RecoveryBeforeRelease", 5),
                ("DuplicateRelease", 5),
                ("MissingReleaseDate", 6),
                ("UnknownTag", 6),
                ("MissingTagId", 8),
            ],
            records.FindProblems().Select(problem => (problem.Kind, problem.Line))
        );
        Refuses("InvalidRecords", () => records.ToRecoveryMatrix(), "7 faults", "1 UnknownTag", "-SkipInvalid");

        var matrix = records.ToRecoveryMatrix(
            new TabulationOptions { SkipInvalid = true, ToYear = 2021 },
            new Work { Warning = warnings.Add }
        );
        Assert.Equal(
            RecoveryMatrix.Create(
                [3],
                [
                    [1, 0],
                ],
                2020
            ),
            matrix
        );
        Assert.Equal(6 + 7, matrix.TotalTagged + matrix.TotalRecovered + matrix.Skipped.Count);
        Assert.Contains("7 faults", Assert.Single(warnings));
    }

    [Theory]
    [InlineData("Batch,RelDate,Count\nB1,2020,100\nB1,2021,100", "Batch,RecapDate\nB1,2021", "DuplicateRelease")]
    [InlineData("Batch,RelDate,Count\nB1,2020,UNK", "Batch,RecapDate\nB1,2021", "InvalidCount")]
    [InlineData("Tag,Tag2,RelDate\nA,B,2020", "Tag,RecapDate,Fate\nA,2021,K\nB,2021,R", "DuplicateReturn")]
    [InlineData("Tag,RelDate,RecapDate\nA,19600,\nB,1960-05-01,", null, "InvalidDate")]
    [InlineData("Tag,RelYear,RecYear\nA,98,00", null, "InvalidDate")]
    [InlineData("Tag,RelDate,RecapDate\nA,051421,", null, "InvalidDate")]
    public void What_could_be_misread_is_a_fault(string releases, string? returns, string kind) =>
        Assert.Equal(kind, Read(releases, returns).FindProblems().Single().Kind);

    [Fact]
    public void Columns_and_settings_are_never_passed_over_in_silence()
    {
        Assert.Equal(
            2020,
            Read("Batch,Year,Tagged\nA,2020,2000", "Batch,Date returned,Capture date (ISO)\nA,2021-02-01,2020-12-01")[
                0
            ].RecoveryDate?.Year
        );
        Assert.Contains("Count = 'Tagged'", Assert.Single(warnings));
        Refuses(
            "UnusedSetting",
            () =>
                Read(
                    "Tag,RelDate,RecapDate,Code\nA,2020,2020,2",
                    options: new RecordImport { FateCode = new Dictionary<string, Fate> { ["2"] = Fate.Released } }
                ),
            "Fate"
        );
        Refuses(
            "InvalidQuote",
            () => Read("Tag,RelDate,RecapDate,Note\nA,2020,,\"big\nB,2020,2021,ok\nC,2020,,18\"\nD,2020,,"),
            "line 2"
        );
        Refuses(
            "InvalidSetting",
            () => RecordFile.Read(folder["releases.csv"], folder["releases.csv"]),
            "-RecoveryWorksheet"
        );
    }

    [Fact]
    public void Codes_have_usual_meanings_and_can_be_mapped()
    {
        const string Text =
            "TagId,ReleaseDate,RecoveryDate,Reward,Fate\nA,2020,2020,NR,kept\nB,2020,2020,20,R\nC,2020,2020,$100,X\nD,2020,-7,,";
        Assert.Equal(
            [("Standard", "Harvested"), ("Standard", "Released"), ("High", null), ("Standard", null)],
            Read(Text).Select(record => (record.Reward, record.Fate))
        );
        Assert.Contains("-RewardCode", Assert.Single(warnings));
        var options = new RecordImport
        {
            FateCode = new Dictionary<string, Fate> { ["x"] = Fate.Solicited },
            RewardCode = new Dictionary<string, Reward> { ["20"] = Reward.High },
            MissingCode = ["-7"],
        };
        var mapped = Read(Text, options: options);
        Assert.Equal(("High", "Solicited"), (mapped[1].Reward, mapped[2].Fate));
        Assert.Empty(mapped.FindProblems());
    }

    [Fact]
    public void Unknown_headers_are_listed_with_the_way_to_name_them()
    {
        const string Text = "Fish,Out,Back,Sex\nA,2020,2021,F";
        Refuses("MissingColumn", () => Read(Text), "'Out'", "-Column @{ ReleaseDate = ");
        var columns = new Dictionary<string, IReadOnlyList<string>>
        {
            ["TagId"] = ["fish"],
            ["ReleaseDate"] = ["Out"],
            ["RecoveryDate"] = ["Back"],
        };
        var record = Read(Text, options: new RecordImport { Column = columns }).Single();
        Assert.Equal(("A", 2021, "F"), (record.TagId, record.RecoveryDate?.Year, record.GetColumn("Sex")));
        columns["Age"] = ["Years"];
        Refuses("MissingColumn", () => Read(Text, options: new RecordImport { Column = columns }), "'Years'");
    }

    [Theory]
    [InlineData("simulated-records.xls")]
    [InlineData("simulated-records.xlsx")]
    public void Workbooks_keep_dates_and_leading_zeros(string name)
    {
        var path = DataFile(Path.Combine("workbooks", name));
        var records = RecordFile.Read(
            path,
            path,
            new RecordImport { Worksheet = "Releases", RecoveryWorksheet = "Returns" }
        );
        Assert.Equal(
            [("00007", new DateTime(2021, 1, 2), new DateTime(2022, 2, 1)), ("00008", new DateTime(2021, 1, 3), null)],
            records.Select(record => (record.TagId, record.ReleaseDate, record.RecoveryDate))
        );
    }

    [Fact]
    public void Dated_records_give_returns_by_region_in_study_years()
    {
        var returns = Read(
                "TagId,ReleaseDate,RecoveryDate,Region\nA,2020-10-05,2021-04-01,Bay\nB,2020-10-05,2021-10-01,\nC,2020-10-05,,"
            )
            .ToRegionReturns(10, work: new Work { Warning = warnings.Add });
        Assert.Equal([new RegionReturn(2020, 2020, "Bay", 1, 0.5)], returns);
        Assert.Contains("line 3", Assert.Single(warnings));
    }

    private List<TagRecord> Read(string releases, string? returns = null, RecordImport? options = null) =>
        [
            .. RecordFile.Read(
                folder.Write("releases.csv", releases),
                returns is null ? null : folder.Write("returns.csv", returns),
                options,
                new Work { Warning = warnings.Add }
            ),
        ];
}
