using System.Text;

namespace TagPS.Tests;

/// <summary>Whatever is done to a file, a reader gives a result or one of its own errors.</summary>
public sealed class DamagedFileTests : IDisposable
{
    private static readonly string[] Pieces =
    [
        "",
        ",",
        ";",
        "\t",
        " ",
        "\n",
        "\r",
        "\"",
        "-",
        "+",
        ".",
        "/",
        "0",
        "1",
        "9",
        "99",
        "-1",
        "2147483647",
        "99999999999999999999",
        "1e308",
        "NaN",
        "NA",
        "a",
        "é",
        "٣",
        "/*",
        "*/",
        "[",
        "]",
        "{",
        "}",
        "null",
        "[]",
        "\0",
        "Year",
        "Total",
    ];

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(
        "a.csv",
        "Title\nYear,Age,Fate,Tagged,1960a,1960b,1961a,1961b,Total\n1960,2,K,\"1,048\",7,4,8,1,20\n1960,2,R,1048,1,1,0,0,2\n1961,3+,K,84,,,7,3,10\n1961,3+,R,84,,,0,1,1\n"
    )]
    [InlineData("a.txt", "Year No. tagged\n1 2\n1960 100 7 4\n1961 84 7\nTotal 184 7 11")]
    [InlineData(
        "a.csv",
        "# PartLength 3 9\nReleaseYear,Tagged,RecoveryYear,Part,Count\n1960,100,1960,1,7\n1960,100,1961,b,4\n1961,84,1961,2,3\n"
    )]
    [InlineData(
        "a.inp",
        "/* groups=2 first year=1990\nglabel(1)=age 1 */\nrecovery matrix group=1;\n7 4 1;\n5 2;\n100 90;\nrecovery matrix group=2;\n3 1 0;\n2 2;\n50 60;"
    )]
    [InlineData("a.inp", "1000 90 40;\n1100 7 3;\n1001 4 1;\n0011 5 2;")]
    [InlineData("a.inp", "ch\tfreq\tsex\n1000\t90\tF\n1100\t7\tF\n0011\t5\tM\n")]
    [InlineData(
        "a.inp",
        "proc chmatrix occasions=2 groups=2 etype=Brownie;\ntime interval 1 1;\nglabel(1)=young;\n1000 90 0\n1100 7 3;\nproc stop;"
    )]
    [InlineData(
        "a.csv",
        "F\nSeason,Tagged,0,1,%\n1990/91,100,7*,4,11.0\n1991/92,84,7,,8.3\n,184,14,4,\n* note\nM\nYear,Tagged,1,2,3\n1,50,4,2,44\n2,50,0,3,47\n"
    )]
    [InlineData("a.csv", "F,,,,M\nYear,N,1990,,Year,N,1990,\n,,a,b,,,a,b\n1990,50,4,2,1990,60,3,1\n")]
    [InlineData("a.txt", "TEAL\n  2  22001 2\n  30  19\n      41\n  400  520\n 9001100\n    1200\n1200013000\n")]
    [InlineData("a.dat", "# IRATE\n1\n1\n1960 1961\n1960 1961\n1\n3\n100 90\n7 4\n-1 5\n2 1\n-1 3\n0.09\n")]
    public void Matrix_readers(string name, string text) =>
        Mutate(name, Encoding.UTF8.GetBytes(text), 1000, path =>
            MatrixFile.Read(path).Select(data => data.ToText()).ToList()
        );

    [Theory]
    [InlineData(
        "Tag,Tag2,RelDate,RecapDate,Age,Reward,Fate,Region,Count\n01,B1,1/25/22,2022-09-14,3,100,K,Bay,1\n02,,44586,14 Sep 2023,8+,NR,R,Sea,\n03,,2021,NA,4,,,,50\n",
        null
    )]
    [InlineData(
        "Tag,Year,Month,Day,Count\n01,2020,3,14,1\n02,21,99,99,\nRed,2020,5,1,9\n",
        "Tag,Date,Fate,Region\n01,2021-03-01,K,Bay\nRed,5/13/2021,R,Sea\n"
    )]
    [InlineData(
        "Ring,Date,Event,Age,Note\n1,2019-04-01,New,HY,\"a\nb\"\n2-9,2019-04-01,New,AHY,\"\n1,10/42/2019,Dead,,\n",
        null
    )]
    [InlineData(
        "Tag,Date tagged,Tag value,Recaptured,RecDate,RecYear\n1-20,2019-05-01,100,N,,\n21,2019,5,Y,,2020\n,2019,,,,\n21,2018,5,Y,2019,\n",
        null
    )]
    [InlineData(
        "B Year,B Month,Age,Sex,Count of Birds\n2015,07,2,4,100\n2015,08,1,5,2\n",
        "Band,B Year,B Month,Age,Sex,R Year,R Month\n1,2015,7,2,4,2015,93\n2,2015,8,1,5,2017,1\n"
    )]
    public void Record_reader(string releases, string? returns) =>
        Mutate("a.csv", Encoding.UTF8.GetBytes(releases), 800, path =>
        {
            var records = RecordFile.Read(path, returns is null ? null : folder.Write("b.csv", returns)).ToList();
            var data = records.ToRecoveryMatrix(
                new TabulationOptions
                {
                    SkipInvalid = true,
                    YearStartMonth = 4,
                    PartLengths = [100, 265],
                }
            );
            Assert.Equal(data.Account.RowsRead, data.Account.RowsCounted + data.Account.RowsSkipped);
            return (
                data,
                records.ToRegionReturns(skipInvalid: true),
                TagColumns.Of(path, new RecordImport(), Work.Quiet)
            );
        });

    [Fact]
    public void Region_reader() =>
        Mutate("a.csv", File.ReadAllBytes(ReferenceFile("regions-hypothetical.csv")), 1000, path =>
            MixingByRegion.Test(RegionFile.Read(path), new SpatialOptions { Combined = true })
        );

    [Fact]
    public void Fit_reader() => Mutate("a.json", File.ReadAllBytes(DataFile("fits-version-1.json")), 600, FitFile.Read);

    [Theory]
    [InlineData("trout.xls")]
    [InlineData("trout.xlsx")]
    public void Workbook_reader(string name) =>
        Mutate(name, File.ReadAllBytes(DataFile(Path.Combine("workbooks", name))), 200, path => MatrixFile.Read(path));

    private void Mutate(string name, byte[] original, int rounds, Func<string, object> read)
    {
        File.WriteAllBytes(folder[name], original);
        Assert.NotNull(read(folder[name]));
        var random = new Random(original.Length);
        for (var round = 0; round < rounds; round++)
        {
            var bytes = original.ToList();
            for (var edit = random.Next(3); edit >= 0; edit--)
            {
                var at = random.Next(bytes.Count + 1);
                bytes.RemoveRange(
                    at,
                    Math.Min(bytes.Count - at, random.Next(20) == 0 ? random.Next(200) : random.Next(3))
                );
                bytes.InsertRange(at, Encoding.UTF8.GetBytes(Pieces[random.Next(Pieces.Length)]));
            }
            File.WriteAllBytes(folder[name], [.. bytes]);
            var fault = Record.Exception(() => read(folder[name]));
            Assert.True(
                fault is null or TagPSException,
                $"{fault} on:\n{Encoding.UTF8.GetString([.. bytes.Take(500)])}"
            );
        }
    }
}
