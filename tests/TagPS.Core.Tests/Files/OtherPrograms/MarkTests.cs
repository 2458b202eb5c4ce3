namespace TagPS.Tests;

public sealed class MarkTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void MARK_groups_and_RMark_columns_become_labels()
    {
        const string Inp =
            "/* glabel(1)=Males\nglabel(2)=Females */\nrecovery matrix group=1;\n7 4;\n100;\nrecovery matrix "
            + "group=2;\n3 1;\n50;";
        var joined = MatrixOperations.Join([.. MatrixFile.Parse(Inp).Select(data => data.WithLabel("Sex"))]);
        Assert.Equal(
            [("Sex=Females", 50), ("Sex=Males", 100)],
            joined.Cohorts.Select(cohort => (cohort.Group, cohort.Tagged))
        );
        Assert.Equal(joined, MatrixFile.Parse(Inp, new() { GroupBy = [new("Sex")] }).Single());
        var rmark = MatrixFile
            .Parse(
                "ch,freq,sex,lake\n1000,90,F,N\n1100,7,F,N\n1001,5,M,S",
                new() { GroupBy = [new("Sex"), new("Lake")] }
            )
            .Single();
        Assert.Equal(["Lake=N, Sex=F", "Lake=S, Sex=M"], rmark.Groups);
    }

    [Theory]
    [InlineData("recovery matrix group=1;\n5 4;\n3\n100 90;", "line 3")]
    [InlineData("recovery matrix group=1;\n5 4; /* open\n3;\n100 90;", "line 2")]
    [InlineData("1000 5;\n1010 3;", "line 2")]
    public void A_faulty_MARK_file_is_named_with_its_line(string text, string place) =>
        Refuses("InvalidMarkFile", () => MatrixFile.Read(folder.Write("a.inp", text)), place);

    [OutsideTheory]
    [InlineData("brownadt.inp", "1")]
    [InlineData("mark_brownie_2groups.inp", "1 0")]
    [InlineData("rmark_brownie_ldld.inp", "1 0")]
    public void MARK_files_give_the_mallards(string name, string ages)
    {
        var groups = MatrixFile.Read(
            Path.Combine(OutsideData.Folder!, name),
            new MatrixImport { FirstYear = 1963, Age = ages.Split(' ') }
        );
        var expected = MatrixFile.Read(Path.Combine(OutsideData.Folder!, "mallard.csv")).Single();
        Assert.Equal(groups.Count == 1 ? expected.SelectAges(1) : expected, MatrixOperations.Join(groups));
    }
}
