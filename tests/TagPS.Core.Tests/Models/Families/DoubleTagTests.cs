using MathNet.Numerics;

namespace TagPS.Tests;

public class DoubleTagTests
{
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
}
