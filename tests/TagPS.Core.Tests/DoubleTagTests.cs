using MathNet.Numerics;

namespace TagPS.Tests;

public class DoubleTagTests
{
    private readonly List<string> warnings = [];

    private Work Listening => new() { Warning = warnings.Add };

    [Fact]
    public void Cells_are_the_integrals_of_both_tags_and_of_one()
    {
        // The expected counts are rounded to whole animals.
        const int Tagged = 1_000_000_000;
        var truth = new TagModel
        {
            FishingMortality = 0.4,
            NaturalMortality = 0.2,
            ReportingRate = 0.5,
            TagRetention = [0.8],
            SheddingRate = 0.3,
            TaggingSurvival = 0.9,
        };
        var rows = TagScenario
            .Create(
                truth,
                new StudyDesign
                {
                    Tagged = [Tagged],
                    DoubleTagged = [Tagged],
                    Years = 3,
                    ReleaseYears = 1,
                }
            )
            .Expected.Rows()
            .Where(row => row.Counts.Sum() > 0)
            .ToList();

        Assert.Equal(3, rows.Count);
        foreach (var row in rows)
        {
            double Weight(double q) =>
                row.Key.Tags == 1 ? q
                : row.TagsAtRecovery == 2 ? q * q
                : 2 * q * (1 - q);
            double Density(double time) =>
                Tagged * 0.9 * 0.5 * 0.4 * Math.Exp(-0.6 * time) * Weight(0.8 * Math.Exp(-0.3 * time));
            Assert.All(row.Counts, (count, year) =>
                Near(Integrate.GaussLegendre(Density, year, year + 1, 20), count, 0.5)
            );
        }
    }

    [Fact]
    public void Double_tags_cannot_measure_the_survival_of_tagging()
    {
        var data = Matrix("simulated-double-tags.csv");
        var (known, halved) = (
            new TagModel { ReportingRate = 0.5 }.Fit(data),
            new TagModel { ReportingRate = 1, TaggingSurvival = 0.5 }.Fit(data)
        );

        Near(known.LogLikelihood, halved.LogLikelihood, 1e-6);
        Near(known.Row("rho").Estimate!.Value, halved.Row("rho").Estimate, 1e-6);
    }

    [Fact]
    public void Two_tags_back_from_a_single_tagged_cohort_are_refused() =>
        Refuses(
            "TooManyTags",
            () => Parse("Year,TagsAtRelease,TagsAtRecovery,Tagged,1\n1,2,2,50,4\n1,2,1,50,4\n1,1,1,100,9\n1,1,2,100,1"),
            "line 5",
            "TagsAtRelease"
        );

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
