namespace TagPS.Tests;

public class GrossMisfitTests
{
    private static readonly TagModel HalfReported = new() { ReportingRate = 0.5 };

    private static RecoveryMatrix Ages => Matrix("simulated-selectivity.csv");

    [Fact]
    public void Ignoring_selectivity_is_a_gross_misfit_that_touches_every_rate()
    {
        var fit = HalfReported.Fit(Ages);
        var finding = Assert.Single(fit.Findings, IsMisfit);
        Assert.Contains(finding.ToString(), fit.Warnings);
        Assert.Contains("522 on 46 df", finding.Text);
        Assert.Contains("-FullyRecruitedAge", finding.Cure);
        Assert.Contains("Test-TagModelFit", finding.Cure);
        Assert.Contains("GrossMisfit", fit.Row("M").Cautions);
        Assert.Empty((HalfReported with { FullyRecruitedAge = 4 }).Fit(Ages).Warnings);
    }

    [Fact]
    public void True_models_are_not_called_misfits_however_sparse()
    {
        Assert.DoesNotContain(Studies(150).SelectMany(study => study.Fit().Findings), IsMisfit);
    }

    private static bool IsMisfit(Finding finding) => finding.Kind == FindingKind.GrossMisfit;
}
