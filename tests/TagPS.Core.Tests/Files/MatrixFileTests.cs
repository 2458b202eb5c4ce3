using System.IO.Compression;
using System.Text;

namespace TagPS.Tests;

public sealed class MatrixFileTests : IDisposable
{
    private const string Clean = "Year,Tagged,1960,1961,1962\n1960,1048,72,44,8\n1961,844,,74,30\n1962,989,,,54\n";
    private readonly ScratchFolder folder = new();

    public static TheoryData<string> EveryMatrix =>
        [
            .. Directory
                .GetFiles(ReferenceFile(""))
                .Select(Path.GetFileName)
                .OfType<string>()
                .Where(name => !name.StartsWith("regions", StringComparison.Ordinal)),
        ];

    private static RecoveryMatrix ThreeYears => Matrix("lake-trout-3-years.csv");

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("sep=;\r\nYear;Tagged;1960;1961;1962\r\n1960;1.048;72,0;44;8\r\n1961;844;;74;30\r\n1962;989;;;54,00")]
    [InlineData(
        "Year tagged\tNo. tagged\tX1960\tX1961\tX1962\n1962\t989\tNA\tNA\t54\n1960\t1,048\t72.0\t44\t8\n1961\t844\tNA\t74\t30"
    )]
    [InlineData(
        "Table 3. Lake trout, Cayuga Lake\n\nYEAR,BANDED,1,2,3,Total\n1960,\"1,048\",72,44,8,124\n,,,,,\n1961,844,-1,74,30,104\n1962,989,0,—,54,54\nTotal,2881,72,118,92,282\nSource: Youngs, 1975"
    )]
    [InlineData(
        "Year  No. tagged  1   2   3\n1960  1,048  72  44  8\n1961   844      74  30\n1962   989          54\nSource: Youngs and Robson 1975"
    )]
    [InlineData(
        "Year tagged  No. tagged  Recoveries in year\n 1 2 3\n1960 1048 72 44 8\n1961 844 - 74 30\n1962 989 - - 54"
    )]
    [InlineData("Year Released 1960 1961 1962\n1960 1048 72 44 8\n1961 844 74 30\n1962 989 54")]
    [InlineData(
        "Year tagged\tNo. tagged\tRecoveries in year\t\t\n\t\t1\t2\t3\n1960\t1048\t72\t44\t8\n1961\t844\t—\t74\t30\n1962\t989\t—\t—\t54"
    )]
    [InlineData(
        "| Year | N | 1 | 2 | 3 |\n|---|---|---|---|---|\n| 1960 | 1048 | 72 | 44 | 8 |\n| 1961 | 844 | _ | 74 | 30 |\n| 1962 | 989 | _ | _ | 54 |"
    )]
    [InlineData(
        "\"\",\"Year\",\"N\",\"X1962\",\"X1960\",\"X1961\"\r\"1\",1960,1048,8,72,44\r\"2\",1961,844,30,NA,74\r\"3\",1962,989,54,NA,NA\r"
    )]
    [InlineData(
        "| Year | Number | Recaptures in year | | |\n|---|---|---|---|---|\n| tagged | Tagged | 1 | 2 | 3 |\n| 1960 | 1048 | 72 | 44 | 8 |\n| 1961 | 844 | | 74 | 30 |\n| 1962 | 989 | | | 54 |"
    )]
    [InlineData(
        "\"Year\" \"N\" \"X1960\" \"X1961\" \"X1962\"\n\"1\" 1960 1048 72 44 8\n\"2\" 1961 844 NA 74 30\n\"3\" 1962 989 NA NA 54"
    )]
    [InlineData("\"\",N,1,2,3\n1960,1048,72,44,8\n1961,844,NA,74,30\n1962,989,NA,NA,54")]
    [InlineData(
        "RecoveryYear,Count,ReleaseYear,Tagged\n1962,54,1962,989\n1960,72,1960,1048\n1961,44,1960,1048\n1962,8,1960,1048\n1960,NA,1961,844\n1961,74,1961,844\n1962,30,1961,844"
    )]
    [InlineData(
        "/* first year=1960 */ recovery matrix group=1;\n72 44 08; /* a\ncomment */ 74 30;\n0 0 54;\n1048 844 989;"
    )]
    [InlineData(
        "/* first year=1960 */\n100000 924;\n110000 72;\n100100 44;\n100001 8;\n001000 740;\n001100 74;\n001001 30;\n000010 935;\n000011 54;"
    )]
    public void Untidy_tables_give_the_clean_matrix_without_a_warning(string text) =>
        Assert.Equal(ThreeYears, MatrixFile.Parse(text, work: new Work { Warning = Assert.Fail }).Single());

    [Theory]
    [InlineData(65001, true)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    [InlineData(1252, false)]
    public void Encodings_are_detected(int codePage, bool hasMark)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        File.WriteAllBytes(
            folder["a.csv"],
            [.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Clean.Replace("844,,", "844,—,"))]
        );
        Assert.Equal(ThreeYears, MatrixFile.Read(folder["a.csv"]).Single());
    }

    [Theory]
    [InlineData("74,30", "74,", "MissingCount", "line 3")]
    [InlineData("74,30", "74", "MissingCount", "line 3")]
    [InlineData("74,30", "NA,30", "MissingCount", "line 3")]
    [InlineData("74,30", "7.4,30", "InvalidCount", "line 3")]
    [InlineData("1048", "1.048", "InvalidCount", "line 2")]
    [InlineData("1048", "1,048", "InvalidShape", "line 2")]
    [InlineData("\n1961,", "\n19610,", "InvalidYear", "line 3")]
    [InlineData("\n1961,", "\n196l,", "InvalidYear", "line 3")]
    [InlineData("\n1961,", "\n#DIV/0!,", "InvalidYear", "line 3")]
    [InlineData("1962,989,", "1962a,989b,", "InvalidYear", "line 4")]
    [InlineData("\n1962,989", "\nYear,Tagged,1961,1962,1963\n1962,989", "InvalidShape", "line 4")]
    [InlineData("54\n", "54\nYear,Tagged,Age,1970\n1970,50,3,7", "InvalidShape", "line 2")]
    [InlineData("\n1961,", "\n1916,", "InvalidYear", "line 3")]
    [InlineData("1962\n", "19620\n", "LimitExceeded", "line 1")]
    [InlineData("1962\n", "1963\n", "MissingColumn", "1962")]
    [InlineData("1962\n", "1961\n", "MissingColumn", "twice")]
    [InlineData("1962\n", "l962\n", "UnknownColumn", "l962")]
    [InlineData("Tagged", "Fish", "MissingColumn", "'Fish'")]
    [InlineData("1961,844", "1961,\"844", "InvalidQuote", "line 3")]
    [InlineData("1962,989,,,", "1961,989,,1,", "DuplicateCohort", "line 3")]
    public void A_fault_is_named_with_its_place(string from, string to, string id, string phrase) =>
        Refuses(id, () => Parse(Clean.Replace(from, to)), phrase);

    [Fact]
    public void A_thousand_that_could_be_one_is_not_guessed() =>
        Refuses("InvalidCount", () => Parse("Year;Tagged;1\n1;1.000;0"), "plain digits");

    [Fact]
    public void Doubtful_things_are_warned_of()
    {
        var warnings = new List<string>();
        MatrixFile.Parse(Clean + "Total,2881,72,118,93", work: new Work { Warning = warnings.Add });
        MatrixFile.Parse(
            "ReleaseYear,Tagged,RecoveryYear,Count\n1,50,1,4\n1,50,3,1",
            work: new Work { Warning = warnings.Add }
        );
        Assert.Collection(
            warnings,
            total => Assert.Contains("add up to 92", total),
            absent => Assert.Contains("no row for 1 cell", absent)
        );
    }

    [Fact]
    public void Options_label_a_file()
    {
        var options = new MatrixImport
        {
            FirstYear = 1990,
            PartLength = [3, 9],
            Age = ["8+"],
            Reward = Reward.High,
            Fate = Fate.Released,
        };
        Assert.Equal(
            Parse("# PartLength 0.25 0.75\nYear,Age,Reward,Fate,Tagged,1990a,1990b\n1990,8+,High,R,50,3,4"),
            MatrixFile.Parse("Year,Tagged,1a,1b\n1,50,3,4", options).Single()
        );
    }

    [Theory]
    [InlineData("trout.xls")]
    [InlineData("trout.xlsx")]
    public void Workbooks_are_read_from_the_sheet_that_has_the_table(string name)
    {
        var path = DataFile(Path.Combine("workbooks", name));
        Assert.Equal(ThreeYears, MatrixFile.Read(path).Single());
        Refuses("UnknownWorksheet", () => MatrixFile.Read(path, new MatrixImport { Worksheet = "Bass" }), "'Trout'");
    }

    [Theory, MemberData(nameof(EveryMatrix))]
    public void Every_reference_matrix_round_trips(string name) =>
        RoundTrips(
            MatrixFile
                .Read(
                    ReferenceFile(name),
                    new MatrixImport
                    {
                        GroupBy = name switch
                        {
                            "simulated-length-classes.csv" => [new("Length")],
                            "simulated-reward-levels.csv" => [new("Payment")],
                            _ => null,
                        },
                    }
                )
                .Single()
        );

    [Fact]
    public void Random_matrices_round_trip() =>
        Assert.All(Enumerable.Range(1, 60).Select(seed => new RandomStudy(seed)), study =>
            RoundTrips(study.Plan.Paths.Data.WithCells("Random", study.Counts))
        );

    [Fact]
    public void A_workbook_keeps_skipped_records_and_their_text_stays_text()
    {
        var data = ThreeYears.WithSkipped([new RecordProblem("UnknownTag", "=1+1", "@returns.csv", 7, "-2+3 <b>")]);
        MatrixFile.Write(folder["a.xlsx"], [data]);
        Assert.Equal(data.Skipped, MatrixFile.Read(folder["a.xlsx"]).Single().Skipped);
        using var archive = ZipFile.OpenRead(folder["a.xlsx"]);
        Assert.All(archive.Entries, entry =>
            Assert.DoesNotMatch("<(x:)?f[ >]", new StreamReader(entry.Open()).ReadToEnd())
        );
    }

    [Fact]
    public void A_failed_write_leaves_the_old_file_and_nothing_else()
    {
        var path = folder.Write("a.inp", "old");
        Refuses("FileExists", () => Write(path, ThreeYears, overwrite: false), "-Force");
        Refuses("FormatCannotHold", () => Write(path, Matrix("lake-trout-halves.csv"), overwrite: true), "-ByYear");
        Assert.Throws<InvalidOperationException>(() =>
            new SafeFile(path, true, default).Write(_ => throw new InvalidOperationException())
        );
        Assert.Equal(["old"], Directory.GetFiles(folder.Root).Select(File.ReadAllText));
    }

    [Fact]
    public void Oversized_files_are_refused_unread()
    {
        using (var file = File.Create(folder["big.csv"]))
        {
            file.SetLength(Limits.FileBytes + 1);
        }
        Refuses("LimitExceeded", () => MatrixFile.Read(folder["big.csv"]), "50 MB");
        Refuses(
            "LimitExceeded",
            () =>
                Workbook.Read(
                    DataFile(Path.Combine("workbooks", "trout.xlsx")),
                    mostUnpackedBytes: 12_000,
                    (_, _) => true,
                    default
                ),
            "unpacks"
        );
    }

    private static string Write(string path, RecoveryMatrix data, bool overwrite)
    {
        MatrixFile.Write(path, [data], overwrite);
        return path;
    }

    private void RoundTrips(RecoveryMatrix data)
    {
        foreach (
            var name in data.PartsPerYear == 1 && data.Outcomes.Length == 1 && !data.HasReleaseTimes
                ? new[] { "a.csv", "a.xlsx", "a.inp" }
                : ["a.csv", "a.xlsx"]
        )
        {
            Assert.Equal(data, MatrixOperations.Join(MatrixFile.Read(Write(folder[name], data, overwrite: true))));
        }
    }
}
