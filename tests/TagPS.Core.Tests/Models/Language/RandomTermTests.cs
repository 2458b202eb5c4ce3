namespace TagPS.Tests;

public class RandomTermTests
{
    [Theory]
    [InlineData("Sex*Random(Year)", "Random(Year*Sex)")]
    [InlineData("Random(Year)*Age(0)", "Random(Year*Sex)")]
    [InlineData("Random", "Random(Year)")]
    [InlineData("Random(Year + Sex)", "Random(Year*Sex)")]
    [InlineData("Random(Trend(Year))", "term of its own")]
    [InlineData("Year + Random(Year)", "Keep one")]
    [InlineData("Random(Year; SD=-1)", "above 0")]
    [InlineData("0.4 +- 0.1 + Random(Year)", "outside estimate")]
    public void Bad_random_term_is_refused_with_its_cure(string formula, string cure) =>
        Refuses("InvalidRate", () => Rate.Parse(formula), cure);

    [Theory]
    [InlineData("Sex + Random(Year*Sex)", "Sex + Year*Sex")]
    [InlineData("0.6 + Random(Year; SD=0.3)", "Year")]
    [InlineData("Sex(F=0.2; M=0.3) + Random(Year(1-3; 4+)) + Random(Lake)", "Sex(F; M) + Year(1-3; 4+) + Lake")]
    public void Random_terms_read_back_and_maximum_likelihood_refuses_them(string formula, string withFixedEffects)
    {
        Assert.Equal(formula, Rate.Parse(formula).ToString());
        Refuses(
            "RandomEffects",
            () => new TagModel { FishingMortality = formula }.Fit(Lakes),
            "Invoke-TagBayesFit",
            withFixedEffects
        );
    }
}
