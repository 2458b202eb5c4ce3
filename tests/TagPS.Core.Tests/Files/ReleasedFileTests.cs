namespace TagPS.Tests;

/// <summary>Files that a release wrote. They are never written again.</summary>
public sealed class ReleasedFileTests
{
    [Fact]
    public void Fits_of_version_2_open_whole_and_in_silence()
    {
        var warnings = new List<string>();
        var fits = FitFile
            .ReadAll(DataFile("fits-version-2.json"), new Work { Warning = warnings.Add })
            .ToDictionary(fit => fit.Name);

        Assert.Empty(warnings);
        Assert.Equal(10, fits.Count);
        Assert.Equal(Trout, fits["Trout"].Data);
        Near(-2101.0815, ((TagFit)fits["Trout"]).LogLikelihood, 0.001);
        Assert.Equal(["Unfinished", "Bayesian groups"], fits.Keys.Where(name => !fits[name].Converged));
        Assert.Equal(2 * 600, ((TagBayesFit)fits["Bayesian"]).GetDraws("M").Count);
        Assert.Equal(["Lake", "Sex"], fits["Groups"].Data.Labels);
        Assert.Equal(["Bay", "Coast", "River"], fits["Regions"].Data.Regions);
        Assert.Equal(48, fits["Skipped"].Data.Skipped.Count);
        Assert.Equal(48, fits["Skipped"].Data.Account.RowsSkipped);
        Assert.Contains(fits["Late"].Warnings, warning => warning.Contains("-ByReleaseMonth"));
        Assert.Contains(fits["Short year"].Findings, finding => finding.Kind == FindingKind.ShortYear);
        Assert.Contains("'Crews'", Assert.Single(fits["Unused column"].Data.Account.Warnings));
    }

    [Theory]
    [InlineData("groups.csv")]
    [InlineData("groups.xlsx")]
    public void An_exported_matrix_keeps_its_groups(string file)
    {
        var data = Exported(file);
        Assert.Equal(["Lake", "Sex"], data.Labels);
        Assert.Equal(6 * 6 * 600, data.TotalTagged);
        Assert.Equal(Exported("groups.csv"), data);
    }

    [Fact]
    public void An_exported_workbook_keeps_its_skipped_records()
    {
        var data = Exported("skipped.xlsx");
        Assert.Equal(192 - 48, data.TotalRecovered);
        Assert.Equal(48, data.Skipped.Count);
    }

    [Fact]
    public void An_exported_input_file_for_MARK_reads_back() =>
        Assert.Equal(Trout, Exported("lake-trout.inp").SelectYears(1960, 1964));

    private static RecoveryMatrix Exported(string file) =>
        MatrixFile.Read(DataFile(Path.Combine("exported", file))).Single();
}
