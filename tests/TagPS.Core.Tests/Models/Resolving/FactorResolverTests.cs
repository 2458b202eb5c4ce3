namespace TagPS.Tests;

public class FactorResolverTests
{
    [Fact]
    public void Groups_must_cover_the_study_and_lie_in_it()
    {
        Refuses(
            "InvalidRate",
            () => (Published with { NaturalMortality = "Year(1960-1962; 1964+)" }).Fit(Trout),
            "-NaturalMortality 'Year(1960-1962; 1964+)' leaves out 1963",
            "; *"
        );
        Refuses("InvalidRate", () => (Published with { NaturalMortality = "Year(1990; *)" }).Fit(Trout), "1960-1964");
    }

    [Fact]
    public void A_word_that_is_no_label_is_quoted_with_the_correct_forms() =>
        Refuses(
            "InvalidRate",
            () => (Published with { NaturalMortality = "Yearly" }).Fit(Trout),
            "'Yearly'",
            "Constant, Year, Age",
            "-GroupBy"
        );

    [Fact]
    public void A_group_is_reported_under_its_first_year()
    {
        var rows = (Published with { FishingMortality = "Year(1961,1963; *)" })
            .Fit(Trout)
            .Estimates.Where(row => row.Parameter == "FishingMortality");
        Assert.Equal([("F[other]", 1960), ("F[1961,1963]", 1961)], rows.Select(row => (row.Name, row.Year!.Value)));
    }
}
