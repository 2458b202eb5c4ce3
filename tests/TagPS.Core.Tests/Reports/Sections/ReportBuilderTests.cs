using TagPS.Reports;

namespace TagPS.Tests;

public class ReportBuilderTests
{
    [Fact]
    public void A_study_with_many_ages_is_summarised()
    {
        var truth = new TagModel
        {
            FishingMortality = 0.2,
            NaturalMortality = 0.2,
            ReportingRate = 0.5,
        };
        var scenario = TagScenario.Create(
            truth,
            new StudyDesign
            {
                Tagged = [6000],
                Years = 25,
                Ages = [.. Enumerable.Range(1, 20)],
            }
        );
        var fit = new TagModel { ReportingRate = 0.5, NaturalMortality = "Trend(Age)" }.Fit(scenario.Expected);
        var html = TagReport.ToHtml(new Results { Fits = [fit] });
        Assert.Contains("too many to print", html);
        Assert.InRange(html.Length, 0, 500_000);
    }

    [Fact]
    public void Every_kind_of_study_gives_a_report_whose_findings_name_no_command()
    {
        foreach (
            var study in Enumerable
                .Range(1, 60)
                .Select(seed => new RandomStudy(seed))
                .Where(study => study.Plan.IterationCost < 10_000 && study.Plan.Model.PlantedTags is null)
        )
        {
            var fit = study.Plan.Model.Fit(study.Plan.Paths.Data.WithCells("Study", study.Counts));
            var html = TagReport.ToHtml(new Results { Fits = [fit] });
            Assert.DoesNotMatch(
                @"[ (]-[A-Z][a-z]+|[A-Z][a-z]+-(Tag|Recovery)|NaN",
                html[..html.IndexOf("<h2>Appendix", StringComparison.Ordinal)]
            );
        }
    }
}
