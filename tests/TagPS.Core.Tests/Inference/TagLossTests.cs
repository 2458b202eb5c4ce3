namespace TagPS.Tests;

public class TagLossTests
{
    private readonly List<string> warnings = [];

    private Work Listening => new() { Warning = warnings.Add };

    [Fact]
    public void Retention_alone_has_a_closed_form()
    {
        // With a share s of the returns bearing both tags, Q = 2s / (1 + s).
        var rho = TagLoss.Measure([new(1, 2, 60), new(1, 1, 40)], shedding: 0, work: Listening).Row("rho");

        Near(2 * 0.6 / 1.6, rho.Estimate, 1e-9);
        Near(2 / (1.6 * 1.6) * Math.Sqrt(0.6 * 0.4 / 100), rho.StandardError, 1e-9);
        Assert.Empty(warnings);
    }

    [Fact]
    public void One_time_at_large_cannot_give_two_rates()
    {
        Assert.All(TagLoss.Measure([new(1, 2, 60), new(1, 1, 40)], work: Listening), row =>
            Assert.Equal((null, "Confounded"), (row.Estimate, row.Status))
        );
        Assert.Contains("Give -TagRetention or -SheddingRate", Assert.Single(warnings));
    }

    [OutsideTheory]
    [InlineData("rock-lobster-double-tags.csv", 0.83774, 0.04084, 0.0080, 0.0549, 71.18291)]
    [InlineData("kelp-bass-double-tags.csv", 0.99723, 0.02144, 0.16600, 0.04178, 62.33296)]
    public void Real_double_tags_agree_with_a_separate_fit(
        string file,
        double rho,
        double rhoError,
        double shedding,
        double sheddingError,
        double deviance
    )
    {
        var rows = TagLoss.Measure(Read(Path.Combine(OutsideData.Folder!, file)));

        Near(rho, rows[0].Estimate, 5e-5);
        Near(rhoError, rows[0].StandardError, 5e-5);
        Near(shedding, rows[1].Estimate, 5e-5);
        Near(sheddingError, rows[1].StandardError, 5e-5);
        Near(-deviance, rows[0].LogLikelihood, 1e-5);
    }

    [Theory]
    [InlineData("Recapture", 2, 0)]
    [InlineData("Recaptures", 2, 1)]
    [InlineData("Number", 2, 1)]
    [InlineData("Count", 5, 0)]
    public void Only_a_sure_header_counts_animals(string header, int animals, int doubts)
    {
        using var folder = new ScratchFolder();

        Assert.Equal(
            animals,
            Read(folder.Write("tags.csv", $"{header},DaysAtLarge,TagsLeft\n2,100,1\n3,200,2")).Sum(row => row.Count)
        );
        Assert.Equal(doubts, warnings.Count);
    }

    private List<DoubleTagReturn> Read(string path) =>
        DoubleTagTable.Read(
            TableFile
                .Open(path, new SheetChoice([], DoubleTagTable.Names.Score), Work.Quiet, holdsRecords: true)
                .Single(),
            skipInvalid: true,
            Listening
        );
}
