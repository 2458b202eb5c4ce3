using TagPS.Reports;

namespace TagPS.Tests;

public class GroupReportTests
{
    [Fact]
    public void Plots_have_a_panel_for_each_group_and_the_report_keeps_labels_as_text()
    {
        var data = MatrixOperations.Join(
            Trout.WithLabel("Lake", "<b>North"),
            Matrix("lake-trout-unmixed.csv").WithLabel("Lake", "South")
        );
        var results = new Results
        {
            Fits = [(Published with { FishingMortality = "Lake + Year" }).Fit(data), Published.Fit(data)],
        };
        Assert.All([PlotKind.Estimates, PlotKind.Residuals], kind =>
            Assert.Equal(
                ["Lake=<b>North", "Lake=South"],
                System
                    .Xml.Linq.XElement.Parse(results.ToSvg(kind))
                    .Descendants()
                    .Where(node => !node.HasElements)
                    .Select(node => node.Value)
                    .Where(text => text.StartsWith("Lake=", StringComparison.Ordinal))
            )
        );
        var page = TagReport.ToHtml(results);
        Assert.DoesNotContain("<b>", page);
        Assert.Contains("in each group", page);
    }

    [OutsideFact]
    public void Two_million_mallards_go_from_file_to_report()
    {
        var fit = new TagModel
        {
            Kind = ModelKind.Brownie1,
            Survival = "Sex + Age + Year",
            RecoveryRate = "Sex + Age + Year",
        }.Fit(OutsideData.Matrix("mallard-sex-age.csv"));
        Assert.Contains("age 0, Sex=Male", TagReport.ToHtml(new Results { Fits = [fit] }));
    }
}
