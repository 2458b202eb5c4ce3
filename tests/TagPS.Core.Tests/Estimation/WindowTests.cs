namespace TagPS.Tests;

public class WindowTests
{
    private static readonly TagModel Half = new() { ReportingRate = 0.5 };

    [Fact]
    public void A_window_may_lack_a_level_that_its_formula_names()
    {
        var data = Sexes.Rebuild(Sexes.Rows().Where(row => row.Labels["Sex"] == "F" || row.Year < 1999));
        var last = (Half with { NaturalMortality = "Sex(F; M=0.3)" }).Windows(data, 3).Last();
        Near(Half.Fit(data.SelectYears(2000)).LogLikelihood, last.Model.Fit(last.Data).LogLikelihood, 1e-8);
    }

    [Fact]
    public void Windows_reproduce_the_stability_analysis()
    {
        // Hoenig et al. (1998a), figure 1.
        List<TagFit> Fits(int years) =>
            [
                .. new TagModel()
                    .Windows(Matrix("lake-trout.csv"), years)
                    .Select(window => window.Model.Fit(window.Data)),
            ];
        Assert.Equal([0.155, 0.297], Fits(9).Select(fit => Math.Round(fit.Row("lambda").Estimate!.Value, 3)));
        Assert.Equal(("Mixed 1960-1967", "AtBound"), (Fits(8)[0].Name, Fits(8)[0].Row("M").Status));
    }

    [Fact]
    public void A_window_takes_its_own_years_from_a_list()
    {
        var last = (Published with { ReportingRate = Rate.Known(0.1, 0.15, 0.2, 0.25, 0.3) }).Windows(Trout, 3).Last();
        Near(
            (Published with { ReportingRate = Rate.Known(0.2, 0.25, 0.3) }).Fit(Trout.SelectYears(1962)).LogLikelihood,
            last.Model.Fit(last.Data).LogLikelihood,
            1e-9
        );
    }
}
