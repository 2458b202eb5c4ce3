namespace TagPS.Tests;

/// <summary>The shapes in which reports and other programs give a matrix.</summary>
public class MatrixLayoutTests
{
    private const string Females = "1990,500,40,20\n1991,400,,30";
    private const string Males = "1990,548,32,24\n1991,444,,44";
    private static readonly Work Silent = new() { Warning = Assert.Fail };

    private static RecoveryMatrix ThreeYears => Matrix("lake-trout-3-years.csv");

    private static RecoveryMatrix BySex =>
        Parse("Year,Sex,Tagged,1990,1991\n1990,F,500,40,20\n1991,F,400,,30\n1990,M,548,32,24\n1991,M,444,,44");

    [Theory]
    [InlineData(
        "Season,No. of trout marked,1960/61,1961/62,1962/63\n1960/61,1048,72,44,8\n1961/1962,844,x,74,30\n62/63,989,…,·,54"
    )]
    [InlineData("Year,N,X1960.61,X1961.62,X1962.63\nFY60,1048,72,44,8\nFY 1961,844,n.a.,74,30\nFY1962,989,-99,-99,54")]
    [InlineData(
        "Year,Tagged,Returns 1960,Returns 1961,Returns 1962,Never seen,Rate\n1960,1048,72,44,8,924,0.118\n1961,844,,74,30,740,0.123\n1962,989,,,54,935,0.055"
    )]
    [InlineData(
        "Year,Tagged,1960,1961,1962\n1960,1048,72,44,8,124\n1961,844,,74,30,104\n1962,989,,,54,54\nSumme,2881,72,118,92,282"
    )]
    [InlineData("Year,Tagged,Yr 1,Yr 2,Yr 3\n1960,1048,72,44,8\n1961,844,74,30,-\n1962,989,54,-,-")]
    [InlineData("Year Tagged 0 1 2\n1960 1048 72 44 8\n1961 844 74 30\n1962 989 54")]
    [InlineData(
        "Release year,Tagged,Years at large,Returns\n1960,1048,0,72\n1960,1048,1,44\n1960,1048,2,8\n1961,844,0,74\n1961,844,1,30\n1962,989,0,54"
    )]
    [InlineData(
        "Release,Number,Year of recapture,,\nyear,released,1960,1961,1962\n1960,1048,72,44,8\n1961,844,,74,30\n1962,989,,,54"
    )]
    [InlineData("TROUT\n  3  31960\n  72  44   8\n      74  30\n          54\n 1048  844  989")]
    [InlineData(
        "# IRATE Version 1.0\n0\n0\n1960 1962\n1960 1962\n1\n1\n# Total Releases\n1048 844 989\n72 44 8\n-1 74 30\n-1 -1 54\n# Hooking\n0.09 0.09 0.09"
    )]
    [InlineData(
        "Year,Tagged,Same year,1 year,2 years,Notes\n1960,1048,72,44,8,wet\n1961,844,74,30,\n1962,989,54,,\nMean,960,67,37,8"
    )]
    public void Each_shape_gives_the_lake_trout(string text) =>
        Assert.Equal(ThreeYears, MatrixFile.Parse(text, work: Silent).Single());

    [Theory]
    [InlineData($"Table 2\nF\nYear,Tagged,1990,1991\n{Females}\nTotal,900,40,50\nM\nYear,Tagged,1990,1991\n{Males}")]
    [InlineData($"Year,Tagged,1990,1991\nF\n{Females}\nM\n{Males}")]
    [InlineData(
        "F,,,,,M\nYear,Tagged,1990,1991,,Year,Tagged,1990,1991\n1990,500,40,20,,1990,548,32,24\n1991,400,,30,,1991,444,,44"
    )]
    [InlineData(
        "Year,Sex,Tagged,1990,1991\n1990,F,500,40,20\n1990,M,548,32,24\n1990,Both,1048,72,44\n1991,F,400,,30\n1991,M,444,,44\n1991,Both,844,,74"
    )]
    public void Groups_are_kept_apart_and_their_sums_left_out(string text) =>
        Assert.Equal(BySex, MatrixFile.Parse(text, new MatrixImport { GroupBy = [new("Sex")] }, Silent).Single());

    [Theory]
    [InlineData("Year,Tagged,1990,1991\n1990-95,500,40,20", "InvalidYear")]
    [InlineData("Year,Tagged,0,1\n1990,500,40,20\n1991,400,30,10", "InvalidShape")]
    [InlineData("Year,Tagged,1990,1991\n1990,500,40,2l\n1991,400,,30", "InvalidCount")]
    [InlineData("TEAL\n  2  22001\n  30\n      41\n  400  520", "InvalidShape")]
    [InlineData("proc chmatrix occasions=2 groups=1 etype=Known;\n1100 8;\n1000 92;", "InvalidMarkFile")]
    [InlineData(
        "proc chmatrix occasions=2 groups=1 etype=Brownie;\ntime interval 1 2;\n1100 8;\n1000 92;",
        "InvalidMarkFile"
    )]
    [InlineData(
        "Lake,Year,Tagged,2011,2012\nNorth,2011,600,55,31\n,2012,540,,47\nSouth,2011,300,25,11\n,2012,340,,27",
        "MissingLabel"
    )]
    [InlineData(",,2011,,2012,\nYear,Tagged,n,%,n,%\n2011,500,55,11,30,6\n2012,500,,,45,9", "InvalidShape")]
    [InlineData(",,2011,,2012,\nYear,Tagged,Sport,Net,Sport,Net\n2011,500,55,11,30,6\n2012,500,,,45,9", "InvalidShape")]
    public void What_cannot_be_read_rightly_is_refused(string text, string id) =>
        Refuses(id, () => MatrixFile.Parse(text), "line");

    [Theory]
    [InlineData("Fishery,Year,Tagged,2001\nSport,2001,500,40\nCommercial,2001,500,10", "same animals")]
    [InlineData("Sex,Year,Tagged,2001\nF,2001,500,40\nM,2001,300,10\nAll,2001,812,51", "count twice")]
    [InlineData("Year,Tagged,1,2,3\n1,500,40,20,60\n2,400,,30,30", "sum of the others")]
    public void Animals_that_may_count_twice_are_warned_of(string text, string phrase) =>
        Assert.Contains(phrase, Assert.Single(Parse(text).Account.Warnings));

    [Fact]
    public void Headers_of_ones_own_can_be_named()
    {
        var options = new MatrixImport
        {
            Column = new Dictionary<string, IReadOnlyList<string>> { ["Year"] = ["Jahr"], ["Tagged"] = ["Tags out"] },
        };
        var data = MatrixFile.Parse("Jahr,N,Tags out,1990,1991\n1990,7,500,40,20", options).Single();
        Assert.Equal(
            RecoveryMatrix.Create(
                [500],
                [
                    [40, 20],
                ],
                1990
            ),
            data
        );
        Assert.Equal(
            ["Year", "not used", "Tagged", "Recoveries", "Recoveries"],
            data.Account.Files.Single().Columns.Select(column => column.Role)
        );
    }

    [Fact]
    public void Every_line_of_a_random_untidy_table_is_in_the_account() => Assert.All(Enumerable.Range(1, 200), seed =>
        {
            var random = new Random(seed);
            string Any(params string[] choices) => choices[random.Next(choices.Length)];
            var (years, delimiter, form) = (random.Next(2, 7), Any(",", ";", "\t"), Any("{0}", "FY{0}", "{0}/{1}"));
            string Year(int i) => string.Format(null, form, 1990 + i, 91 + i);
            var counts = Enumerable
                .Range(0, years)
                .Select(i => Enumerable.Range(i, years - i).Select(_ => random.Next(40)).ToArray())
                .ToList();
            var lines = counts
                .Select(
                    (row, i) =>
                        string.Join(
                            delimiter,
                            [
                                Year(i),
                                "500",
                                .. Enumerable.Repeat(Any("", "-", "..", "NA"), i),
                                .. row.Select(count => count + Any("", "", "", "*")),
                            ]
                        )
                )
                .ToList();
            lines.Insert(0, string.Join(delimiter, ["Year", "Tagged", .. Enumerable.Range(0, years).Select(Year)]));
            var notes = random.Next(4);
            for (var i = 0; i < notes; i++)
            {
                lines.Insert(random.Next(lines.Count + 1), Any("Source: made up", "* tag unreadable", "Note: revised"));
            }
            var data = Parse(string.Join('\n', lines));
            Assert.Equal(RecoveryMatrix.Create([.. Enumerable.Repeat(500, years)], counts, 1990), data);
            Assert.Equal(
                (years, notes),
                data.Account.Files.Select(file => ((int)file.Counted, (int)file.OtherLines)).Single()
            );
        });
}
