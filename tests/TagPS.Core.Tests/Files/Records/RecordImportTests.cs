namespace TagPS.Tests;

/// <summary>
/// What the rows of agencies' files mean. The files are made up, and their totals can be counted by eye.
/// </summary>
public sealed class RecordImportTests : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly List<string> warnings = [];

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("Ring number,Date of ringing,Finding date\nA,2015-06-25,2016-01-04\nB,2015-06-25,", null, 2, 1)]
    [InlineData("Ringnummer;Beringungsdatum;Funddatum\nA;25.06.2015;24.01.2016\nB;25.06.2015;", null, 2, 1)]
    [InlineData("Tag,Date,Type\n1,25/4/2019,N\n2,1/4/2019,N\n1,2/8/2019,R", null, 2, 1)]
    [InlineData("Tag,Capture date,Recapture\n1,2019-04-01,No\n2,2019-04-01,No\n1,2019-08-01,Yes", null, 2, 1)]
    [InlineData("Tag,Date,Action\n1,2019-04-01,Release\n2,2019-04-01,Release\n1,2019-08-01,Found dead", null, 2, 1)]
    [InlineData("Tag,RelDate,Second tag number\n1,2019,51\n2,2019,52\n3,2019,", "Tag,RecDate\n52,2020", 3, 1)]
    [InlineData("Tag from,Tag to,RelDate\nA098,A102,2019\nA103,,2019", "Tag,RecDate\nA100,2020", 6, 1)]
    [InlineData("Tag,RelDate,Count\n11 to 20,2019,10", "Tag,RecDate\n15,2020\n20,2020", 10, 2)]
    [InlineData(
        "Band,RelDate\n1234-56789,2019\n1234-56790,2019\n1234-56791,2019",
        "Band,RecDate\n1234-56790,2020",
        3,
        1
    )]
    [InlineData("Tag,RelDate,RecDate\n2019-2045,2019,\n2019-2046,2019,\n2019-2047,2019,2020", null, 3, 1)]
    [InlineData("Tag,RelDate,RecDate,RecYear\nA,2019-04-01,,1900\nB,2019-04-01,,2020", null, 2, 1)]
    [InlineData("Tag,RelDate,RecDate\nA,2019-04-01,\nB,\",2020-05-05\nTag,RelDate,RecDate\nC,2019-04-01,", null, 3, 1)]
    [InlineData(
        "Tag,Date tagged,Recaptured,Date recaptured,Reward paid,Tag colour\nA,2019,Y,2020,Y,Red\nB,2019,N,,,Blue",
        null,
        2,
        1
    )]
    [InlineData(
        "Tag,Release date,Recapture date,Band type\n1,2019,2019,Control\n2,2019,,Control\n3,2019,,Reward",
        null,
        3,
        1
    )]
    [InlineData("BAND,EVENT_TYPE,EVENT_DATE\nB1,B,08/15/2015\nB2,B,08/15/2015\nB1,E,11/15/2015", null, 2, 1)]
    [InlineData("Tag,Release,Recapture\nnumber,date,date\n1,2019-05-01,2019-08-01\n2,2019-05-01,", null, 2, 1)]
    [InlineData(
        ",Release,,Recapture,\nTag,Date,Length,Date,Length\n1,2019-05-01,410,2019-08-01,430\n2,2019-05-01,400,,",
        null,
        2,
        1
    )]
    [InlineData("Tag,RelDate,RecDate\n19-101,2019,2019\n19-102,2019,\n20-101,2020,", null, 3, 1)]
    [InlineData("Beginning tag #,Ending tag #,Release date\n1001,1050,2019", "Tag,RecDate\n1001,2019", 50, 1)]
    [InlineData("Band,Banding date,Count\n1187-00101 to 1187-00150,2019,50", "Band,RecDate\n1187-00120,2019", 50, 1)]
    [InlineData("Tag,Date,Status\n1,2019-04-01,Tagged\n2,2019-04-01,Tagged\n1,2019-08-01,Harvested", null, 2, 1)]
    [InlineData("Tag,Date\n1,2019\n2,2019\n3,2019", "Tag,Date,Reward paid\n1,2019,5\n2,2020,10", 3, 2)]
    [InlineData("Tag,Date,Reward\n1,2019,HR\n2,2019,NR\n3,2019,NR", "Tag,Date,Reward paid\n1,2019,100\n2,2020,5", 3, 2)]
    [InlineData(
        "Batch,Date,Count\nA1,2019,2\nA2,2019,3\nA3,2019,50\nA4,2019,50\nA5,2019,7\nA6,2019,8\nA7,2019,20",
        "Batch,Date\nA3,2020",
        140,
        1
    )]
    public void A_sound_file_is_read_without_a_warning(string first, string? returns, int tagged, int recovered)
    {
        var data = Count(first, returns);
        Assert.Equal((tagged, recovered), (data.TotalTagged, data.TotalRecovered));
        Assert.Empty(warnings);
    }

    [Theory]
    [InlineData("Tag,RelDate,RecDate\nA,2019,\nUntagged,2019,\nNT,2019,\nUNK,2019,", 2, "2 animals without a tag")]
    [InlineData("Tag,RelDate,RecDate\n1,2019,\n0,2019,\n0,2019,", 1, "2 animals without a tag")]
    [InlineData("Tagged,RelDate,RecDate\nY,2019,\nN,2019,", 1, "1 animal without a tag")]
    [InlineData("Tag,RelDate,RecDate,Tag type\nA,2019,,Yellow\nB,2019,,Red", 2, "'Tag type' are counted together")]
    [InlineData("Tag,RelDate,RecDate,Species\nA,2019,,Cod\nB,2019,,Ling", 2, "-GroupBy Species")]
    [InlineData("Tag,RelDate,RecDate,Status\nA,2019,2020,Dead\nB,2019,2020,Alive\nC,2019,,", 3, "-ReturnFilter")]
    [InlineData("Tag,RelDate,RecDate,Recapture length\nA,2019,,512\nB,2019,,\nC,2019,,", 3, "line 2")]
    [InlineData("Ring,RelDate,RecDate,Age\nA,2019,,3\nB,2019,,4", 2, "-AgeCode")]
    [InlineData("Tag,RelDate,RecDate\nA,2019,2020\nB,2019,2019", 2, "every tag came back")]
    [InlineData("Tag,RelDate,RecDate,Fish released\nA,2019,,100", 1, "Count = 'Fish released'")]
    [InlineData("Disc no,RelDate,RecDate\n1,2019,\n,2019,", 2, "TagId = 'Disc no'")]
    [InlineData("Tag,RelDate,RecDate\n4101,2019,\n4102,2019,\ntoo small,2019,", 2, "1 animal without a tag")]
    [InlineData("Tag,RelDate,RecDate\n1001-50,2019,", 1, "read as one tag")]
    [InlineData("Tag,RelDate,RecDate,Treatment\n1,2019,,Control\n2,2019,,Reward", 2, "'Treatment'")]
    [InlineData("Tag,RelDate,RecDate,Payout\n1,2019,,$5\n2,2019,,$100", 2, "'Payout'")]
    [InlineData("Tag,RelDate,RecDate,Alive\n1,2019,2019,Y\n2,2019,2019,N\n3,2019,,", 3, "'Alive'")]
    [InlineData("Band,B Year,R Year,Pres Cond\n1,2019,2019,05\n2,2019,2019,07\n3,2019,,", 3, "-ReturnFilter")]
    [InlineData(
        "N,Tag,RelDate,RecDate\n1,A1,2019,\n2,A2,2019,\n3,A3,2019,\n4,A4,2019,\n5,A5,2019,\n6,A6,2019,\n7,A7,2019,",
        7,
        "goes up by one"
    )]
    [InlineData(
        "Tag,RelDate,RecDate,Number tagged\n1,2019,,4\n2,2019,,4\n3,2020,,2\n4,2019,,4\n5,2019,,4\n6,2020,,2",
        6,
        "rows that share a date"
    )]
    [InlineData("Tag,RelDate,RecDate,Count\n1,2019,,1\n2,2019,,1\nfin clip,2019,,300", 302, "-MissingCode 'fin clip'")]
    [InlineData("Floy,RelDate,RecDate\n1,2019,\n,2019,", 1, "1 animal without a tag")]
    [InlineData("Tag applied,RelDate,RecDate\nY,2019,\nN,2019,", 1, "1 animal without a tag")]
    [InlineData(
        "Tag,RelDate,RecDate,Reward paid\n1,2019,2019,100\n2,2019,2020,5\n3,2019,,",
        3,
        "add a Reward column to the releases"
    )]
    [InlineData(
        "Tag,RelDate,RecDate,Fish's condition\n1,2019,2019,Alive\n2,2019,2019,Dead\n3,2019,,",
        3,
        "Fate = 'Fish''s condition'"
    )]
    [InlineData("Tag,Year,Tagged,RecDate\n1,2015,2019-04-01,", 1, "ReleaseDate = 'Tagged'")]
    public void What_could_change_the_answer_is_warned_of_and_kept_in_the_account(
        string text,
        int tagged,
        string phrase
    )
    {
        var data = Count(text);
        Assert.Equal(tagged, data.TotalTagged);
        Assert.Contains(phrase, Assert.Single(warnings));
        Assert.Equal(warnings, data.Account.Warnings);
    }

    [Fact]
    public void Returns_that_repeat_the_date_of_tagging_are_warned_of_and_the_cure_works()
    {
        string Rows(int count, string dates) =>
            string.Concat(Enumerable.Range(1, count).Select(tag => $"\n{tag},{dates}"));
        var (releases, returns) = (
            "Tag,Date" + Rows(20, "2019-04-01"),
            "Tag,Date,Caught on" + Rows(5, "2019-04-01,2020-06-01")
        );
        Count(releases, returns);
        Assert.Collection(
            warnings,
            warning => Assert.Contains("RecoveryDate = 'Caught on'", warning),
            warning => Assert.Contains("5 of the 5 returns are dated the day of their release", warning)
        );
        var named = new RecordImport
        {
            Column = new Dictionary<string, IReadOnlyList<string>> { ["RecoveryDate"] = ["Caught on"] },
        };
        Assert.Equal(
            RecoveryMatrix.Create(
                [20],
                [
                    [0, 5],
                ],
                2019
            ),
            Read(releases, returns, named).ToRecoveryMatrix()
        );
    }

    [Theory]
    [InlineData("Age (months)", "18", 1)]
    [InlineData("Age (days)", "99", 0)]
    [InlineData("Age (weeks)", "110", 2)]
    [InlineData("Age (years)", "18", 18)]
    public void An_age_is_read_in_the_unit_of_its_header(string header, string age, int years)
    {
        Assert.Equal(years, Read($"Tag,RelDate,RecDate,{header}\nA,2019,,{age}").Single().Age);
        Assert.Equal([years], Parse($"Year,{header},Tagged,2019\n2019,{age},100,7").Ages);
    }

    [Fact]
    public void Events_that_are_numbered_are_not_taken_for_dates() =>
        Refuses(
            "UnknownEvent",
            () => Count("Tag,Date,Encounter\nA,2019-04-01,1\nB,2019-04-01,1\nA,2019-08-01,2"),
            "Encounter",
            "-EventCode"
        );

    [Fact]
    public void A_column_that_is_a_label_draws_no_warning()
    {
        Assert.Equal(
            2,
            Count(
                "Tag,RelDate,RecDate,Species\nA,2019,,Cod\nB,2019,,Ling",
                options: new() { GroupBy = [new("Species")] }
            ).Groups.Count
        );
        Assert.Empty(warnings);
    }

    [Theory]
    [InlineData("Reward ($)", "100", "5")]
    [InlineData("High reward", "Y", "N")]
    [InlineData("Reward tag", "Yes", "No")]
    [InlineData("TAG_VALUE", "$150", "0")]
    [InlineData("Tag class", "HR", "LR")]
    public void A_reward_is_found_under_any_likely_header(string header, string high, string standard)
    {
        var records = Read($"Tag,RelDate,RecDate,{header}\nA,2019,,{high}\nB,2019,,{standard}");
        Assert.Equal(["High", "Standard"], records.Select(record => record.Reward));
    }

    [Theory]
    [InlineData(
        "Tag,RelDate,RecDate,Status\nA,2019,2020,Recaptured\nB,2019,,Recaptured\nC,2019,,At large",
        "MissingRecoveryDate",
        3
    )]
    [InlineData("Tag,RelDate,RecDate\nA,2019,\n,2019,2020", "MissingTagId", 3)]
    [InlineData("Tag,RelDate,RecDate\n1-5,2019,\n11-15,2019,\n25-21,2019,", "InvalidTagRange", 4)]
    [InlineData("Tag,RelDate,RecDate\n1-5,2019,\n5-9,2019,", "DuplicateRelease", 3)]
    [InlineData("Tag,RelDate,RecDate\nA,2020-01-45,", "InvalidDate", 2)]
    [InlineData("Tag,RelDate,RecDate\n#REF!,2019,", "BrokenCell", 2)]
    [InlineData("Tag,RelDate,RecDate\nA,2021,\nA,2019,", "DuplicateRelease", 2)]
    public void A_fault_names_its_line(string text, string kind, int line) =>
        Assert.Equal((kind, line), Read(text).FindProblems().Select(problem => (problem.Kind, problem.Line)).Single());

    [Fact]
    public void The_earliest_date_wins_in_any_order_of_rows()
    {
        string[] rows =
        [
            "A,2021-03-01,2021-09-01",
            "A,2019-03-01,2021-03-01",
            "B,2019-03-01,2020-05-01",
            "B,2019-03-01,2019-05-01",
            "B,2019-03-01,",
        ];
        var random = new Random(1);
        for (var round = 0; round < 20; round++)
        {
            random.Shuffle(rows);
            Assert.Equal(
                RecoveryMatrix.Create(
                    [2],
                    [
                        [1, 0, 1],
                    ],
                    2019
                ),
                Count("Tag,RelDate,RecDate\n" + string.Join('\n', rows), options: new() { SkipInvalid = true })
            );
        }
        Assert.Equal(
            RecoveryMatrix.Create(
                [1],
                [
                    [0, 1],
                ],
                2019
            ),
            Count("Tag,RelDate\nA,2021\nA,2019", "Tag,RecDate\nA,2020", new() { SkipInvalid = true })
        );
    }

    [Theory]
    [InlineData("Tag,RelDate,RecDate,How\nA,2019,2019,Seen\nA,2019,2021,Shot\nB,2019,2020,Seen\nC,2019,,", null)]
    [InlineData("Tag,RelDate\nA,2019\nB,2019\nC,2019", "Tag,RecDate,How\nA,2019,Seen\nA,2021,Shot\nB,2020,Seen")]
    [InlineData(
        "Tag,Date,Event,How\nA,2019,New,\nB,2019,New,\nC,2019,New,\nA,2019,Recap,Seen\nA,2021,Recap,Shot\nB,2020,Recap,Seen",
        null
    )]
    public void A_return_that_fails_the_filter_was_never_reported(string first, string? returns)
    {
        var data = Count(first, returns, new() { ReturnFilter = record => record.GetColumn("How") == "Shot" });
        Assert.Equal(
            RecoveryMatrix.Create(
                [3],
                [
                    [0, 0, 1],
                ],
                2019
            ),
            data
        );
        Assert.Equal(
            (3, 1, 2, 0),
            data.Account.Files.Where(file => file.Holds == "Returns")
                .Select(file => (file.Read, file.Counted, file.Filtered, file.Skipped))
                .Single()
        );
        Assert.Empty(warnings);
    }

    [Fact]
    public void Lost_zeros_are_named_with_the_switch()
    {
        var fault = Read("Tag,RelDate\n007,2019\n008,2019", "Tag,RecDate\n7,2020").FindProblems().Single();
        Assert.Matches("007.*-IgnoreLeadingZeros", fault.Message);
        Assert.Equal(
            2020,
            Read("Tag,RelDate\n007,2019", "Tag,RecDate\n7,2020", new() { IgnoreLeadingZeros = true })
                .Single()
                .RecoveryDate?.Year
        );
    }

    [Fact]
    public void Unknown_fates_are_counted_and_the_cure_keeps_them()
    {
        const string Text =
            "Tag,RelDate,RecDate,Fate\nA,2019,2019,K\nB,2019,2019,U\nC,2019,2019,\nD,2019,2019,U\nE,2019,,";
        Refuses(
            "InvalidRecords",
            () => Count(Text),
            "3 of the 4 returns",
            "-FateCode @{ 'U' = 'Harvested'; '' = 'Harvested' }"
        );
        var codes = new Dictionary<string, Fate> { ["U"] = Fate.Harvested, [""] = Fate.Harvested };
        Assert.Equal(
            RecoveryMatrix.Create(
                [5],
                [
                    [4],
                ],
                2019
            ),
            Read(Text, import: new() { FateCode = codes }).ToRecoveryMatrix()
        );
    }

    [Theory]
    [InlineData("10,41", "2015-10-01 to 2015-10-10")]
    [InlineData("10,43", "2015-10-21 to 2015-10-31")]
    [InlineData("10,45", "2015-10")]
    [InlineData("12,65", "2015-12-15")]
    [InlineData("82,99", "2015-06-21 to 2015-09-21")]
    [InlineData("83,99", "2015-03-20 to 2015-06-20")]
    [InlineData("92,99", "2014-12-21 to 2015-03-19")]
    [InlineData("93,99", "2015-09-22 to 2015-12-20")]
    [InlineData("94,99", "2015-09-01 to 2016-03-31")]
    public void Inexact_dates_are_those_of_the_banding_manual(string monthAndDay, string expected)
    {
        Assert.Equal(
            expected,
            Read($"Band,B Year,R Year,R Month,R Day\n1,2010,2015,{monthAndDay}").Single().Return!.Date.ToString()
        );
        Assert.Equal(
            expected,
            Read($"BAND_NUM,BANDING_DATE,ENCOUNTER_DATE\n1,06/25/2010,{monthAndDay.Replace(',', '/')}/2015")
                .Single()
                .Return!.Date.ToString()
        );
    }

    [Fact]
    public void Banding_totals_take_their_recoveries_by_date_age_and_sex()
    {
        const string Totals =
            "B Year,B Month,Age,Sex,Permit,Count of Birds\n2015,07,2,4,A,100\n2015,07,4,4,B,20\n2015,08,1,5,A,50";
        const string Recoveries =
            "Band,B Year,B Month,B Day,Age,Sex,R Year,R "
            + "Month\n1,2015,7,9,2,4,2015,94\n2,2015,8,1,1,5,2017,1\n2,2015,8,1,1,5,2018,1\n3,2015,8,1,1,4,2016,10";
        var options = new TabulationOptions
        {
            YearStartMonth = 7,
            GroupBy = [new("Sex")],
            SkipInvalid = true,
        };
        var data = Count(Totals, Recoveries, options);
        Assert.Equal(Parse("# GroupBy Sex\nYear,Age,Sex,Tagged,2015,2016\n2015,0,M,120,1,0\n2015,1+,F,50,0,1"), data);
        Assert.Equal(["DuplicateReturn", "UnknownRelease"], data.Skipped.Select(row => row.Kind));
        // The first recovery could be of either permit's total.
        Assert.Contains(Read(Totals, Recoveries).FindProblems(options with { GroupBy = [new("Permit")] }), fault =>
            fault.Kind == "MissingLabel"
        );
    }

    [Fact]
    public void Every_row_of_a_random_untidy_file_is_in_the_account() => Assert.All(Enumerable.Range(1, 300), seed =>
        {
            var random = new Random(seed);
            string Any(params string[] choices) => choices[random.Next(choices.Length)];
            string Tag() => random.Next(12) == 0 ? Any("", "NT", "#REF!", "007") : $"{random.Next(1, 30)}";
            string Date() =>
                random.Next(8) == 0
                    ? Any("", "UNK", "soon", "2091")
                    : $"{random.Next(2015, 2020)}-0{random.Next(1, 10)}-15";
            List<string> Rows(Func<string> row) => [.. Enumerable.Range(0, random.Next(1, 25)).Select(_ => row())];
            var releases = Rows(() =>
                    $"{Tag()},{Date()},{Any("", $"{random.Next(30, 60)}")},{Any("1", "1", "1", "3", "0", "x")}"
                )
                .Append("99,2015-01-15,,1")
                .ToList();
            var returns = Rows(() => $"{random.Next(1, 60)},{Date()},{Any("K", "R", "?")}");
            var filters = seed % 2 == 0;
            var options = new TabulationOptions
            {
                SkipInvalid = true,
                ToYear = 2018,
                ReturnFilter = filters ? record => record.Fate != "Released" : null,
            };

            var data = Count(
                string.Join('\n', releases.Prepend("Tag,RelDate,Tag2,Count")),
                string.Join('\n', returns.Prepend("Tag,RecDate,Fate")),
                options
            );

            Assert.Equal([releases.Count, returns.Count], data.Account.Files.Select(file => (int)file.Read));
            Assert.InRange(data.Account.RowsFiltered, 0, filters ? returns.Count(row => row.EndsWith('R')) : 0);
            Assert.All(data.Account.Files, file =>
                Assert.Equal(
                    file.Skipped,
                    data.Skipped.Where(row => row.File == file.File).DistinctBy(row => row.Line).Count()
                )
            );
            Assert.InRange(data.TotalRecovered, 0, data.Account.Files[1].Counted);
        });

    [Fact]
    public void The_account_is_saved_with_a_fit()
    {
        var data = Count(
            "Tag,RelDate,RecDate,Sex\nA,2019-05-01,2019-06-01,F\nB,2019-05-01,,M\n,2019-05-01,,M",
            options: new() { YearStartMonth = 4 }
        );
        FitFile.Write(folder["fit.json"], [new TagModel { Kind = ModelKind.Brownie1 }.Fit(data)]);
        var account = FitFile.Read(folder["fit.json"]).Single().Data.Account;
        Assert.Equal(
            (4, 3, 0, 1, "April to March"),
            (account.RowsRead, account.RowsCounted, account.RowsFiltered, account.RowsSkipped, account.StudyYear)
        );
        Assert.Contains(new ColumnUse("Sex", "not used"), account.Files[0].Columns);
        Assert.Equal(warnings, account.Warnings);
    }

    [Fact]
    public void A_column_is_a_label_in_the_account_of_only_the_count_that_groups_by_it()
    {
        var records = Read(
            "Tag,RelDate,Home lake,Length\nA,2019,North,410\nB,2019,South,380",
            "Tag,RecDate,Home_lake\nA,2019,South"
        );
        string[] Roles(TabulationOptions options) =>
            [
                .. records
                    .ToRecoveryMatrix(options)
                    .Account.Files.SelectMany(file => file.Columns.Skip(2))
                    .Select(column => column.Role),
            ];

        Assert.Equal(["Label", "not used", "not used"], Roles(new() { GroupBy = [new RecordLabel("HomeLake")] }));
        Assert.Equal(["not used", "not used", "not used"], Roles(new()));
    }

    [Fact]
    public void The_account_names_every_label()
    {
        var options = new TabulationOptions { GroupBy = [new("Sex"), new("Lake"), new("Gear"), new("Crew")] };
        var account = Count(
            "Tag,RelDate,RecDate,Sex,Length,Lake,Gear,Crew\nA,2019,,F,410,North,Net,Red",
            options: options
        ).Account;
        Assert.Contains(
            "as RecoveryDate, 'Sex' as Label, 'Lake' as Label, 'Gear' as Label and 'Crew' as Label.",
            account.ToText(300)
        );
    }

    private List<TagRecord> Read(string first, string? returns = null, RecordImport? import = null) =>
        [
            .. RecordFile.Read(
                folder.Write("first.csv", first),
                returns is null ? null : folder.Write("returns.csv", returns),
                import,
                new Work { Warning = warnings.Add }
            ),
        ];

    private RecoveryMatrix Count(string first, string? returns = null, TabulationOptions? options = null) =>
        Read(first, returns).ToRecoveryMatrix(options, new Work { Warning = warnings.Add });
}
