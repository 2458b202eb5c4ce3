namespace TagPS.Tests;

public sealed class LabelColumnsTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Only_the_text_that_tells_cohorts_apart_is_a_label_unasked()
    {
        Assert.Equal(["Sex"], Parse("Year,Remark,Sex,Tagged,1,2\n1,cold,F,9,1,1\n1,warm,M,9,2,1\n2,wet,F,9,,2").Labels);
        Assert.Empty(Parse("Year,Lake,Tagged,1,2\n1,North,9,1,1\n2,North,9,,2").Labels);
        Assert.Equal(
            ["Sex=F", "Sex=M"],
            Parse("ReleaseYear,Sex,Tagged,RecoveryYear,Count\n1,F,9,1,2\n1,F,9,2,1\n1,M,8,1,3\n1,M,8,2,0").Groups
        );
        Refuses("DuplicateCohort", () => Matrix("simulated-length-classes.csv"), "-GroupBy Length");
    }

    [Theory]
    [InlineData("a.csv")]
    [InlineData("a.xlsx")]
    [InlineData("a.inp")]
    public void Awkward_labels_export_and_import_to_an_equal_matrix(string name)
    {
        string[] levels = ["007", "7.50", "=1+1", "'=x", "a, \"b\"; c */", "Lac Léman", "-3", "age 2", "glabel(1)"];
        foreach (var label in new[] { "Cohort", "Tag type", "Lake" })
        {
            var data = MatrixOperations.Join([
                .. levels.Select(level =>
                    Matrix("simulated-young-by-year.csv").WithLabel(label, level).WithLabel("Species", "Trout")
                ),
            ]);
            MatrixFile.Write(folder[name], [data], overwrite: true);
            Assert.Equal(data, MatrixOperations.Join(MatrixFile.Read(folder[name])));
        }
        Assert.DoesNotContain(",=", name == "a.csv" ? File.ReadAllText(folder[name]) : "");
    }

    [Fact]
    public void A_file_whose_labels_speak_for_themselves_needs_no_note()
    {
        MatrixFile.Write(folder["a.csv"], [Lakes]);
        Assert.StartsWith("Year,Lake,Sex,Tagged,1997", File.ReadAllText(folder["a.csv"]));
    }
}
