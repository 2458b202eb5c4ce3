namespace TagPS.Tests;

/// <summary>Groups after the fit: tests and averages.</summary>
public class GroupFitTests
{
    private static readonly TagModel Half = new() { ReportingRate = 0.5 };
    private static readonly TagModel Separate = Half with { FishingMortality = "Sex*Year", NaturalMortality = "Sex" };

    private static RecoveryMatrix Males => Sexes.SelectGroups(Levels("Sex", "M"));

    [Fact]
    public void The_fit_of_a_group_with_its_own_rates_is_that_of_its_own_analysis()
    {
        var (tests, alone) = (Separate.Fit(Sexes).TestFitByGroup(), Half.Fit(Males).TestFit());
        Assert.Equal(["Sex=F", "Sex=M", null], tests.Select(test => test.Group));
        Near(alone.ChiSquare, tests[1].ChiSquare, 1e-5);
        Assert.Equal(alone.DegreesOfFreedom, tests[1].DegreesOfFreedom);
        Near(tests[2].ChiSquare, tests[0].ChiSquare + tests[1].ChiSquare, 1e-9);
    }

    [Fact]
    public void A_label_that_the_model_needs_shows_as_a_pattern()
    {
        Assert.Equal("Group", Half.Fit(Sexes).TestFit().Patterns[0].Kind);
        Assert.Empty((Half with { NaturalMortality = "Sex" }).Fit(Sexes).TestFit().Patterns);
        Assert.Equal(["Sex=F", "Sex=M"], Half.Fit(Sexes).GetResiduals().Select(cell => cell.Group).Distinct());
    }

    [Fact]
    public void Mixing_tests_of_groups_with_their_own_rates_add_up()
    {
        var tests = MixingByLikelihood.TestByGroup(Sexes, Separate with { Kind = ModelKind.NonMixed });
        Near(
            MixingByLikelihood.Test(Males, Half with { Kind = ModelKind.NonMixed }).Statistic,
            tests[1].Statistic,
            1e-6
        );
        Near(tests[2].Statistic, tests[0].Statistic + tests[1].Statistic, 1e-6);
    }

    [Fact]
    public void The_spatial_test_keeps_groups_that_live_apart_in_their_own_tables()
    {
        // Each sex has mixed exactly, but the sexes live apart and were tagged in different years.
        RegionReturn[] Returns(string sex, int old, int fresh, int bay) =>
            [
                .. from tags in new[] { (Year: 1, Count: old), (Year: 2, Count: fresh) }
                from region in new[] { (Name: "Bay", Share: bay), (Name: "Sea", Share: 10 - bay) }
                select new RegionReturn(tags.Year, 2, region.Name, tags.Count * region.Share) { Group = sex },
            ];
        RegionReturn[] returns = [.. Returns("Sex=F", 20, 5, 8), .. Returns("Sex=M", 5, 20, 2)];
        Assert.Equal(
            [("Sex=F", 1), ("Sex=M", 1), (null, 2)],
            MixingByRegion.Test(returns).Select(test => (test.Group, test.DegreesOfFreedom))
        );
        Near(0, MixingByRegion.Test(returns)[^1].Statistic, 1e-9);
        Assert.True(MixingByRegion.Test(returns.Select(row => row with { Group = null })).Single().PValue < 0.001);
    }

    [Fact]
    public void A_shared_rate_is_averaged_with_each_groups_own()
    {
        var rows = ModelComparison.Compare(
            [(Half with { NaturalMortality = "Lake" }).Fit(Lakes), Half.Fit(Lakes)],
            cHat: 30
        );
        var expected = rows.Sum(row =>
            row.Weight * row.Fit.Estimates.Single(rate => rate.Name is "M" or "M[Lake=West]").Estimate!.Value
        );
        var average = ModelAveraging.Average(rows).Row("M[Lake=West]");
        Near(expected, average.Estimate, 1e-12);
        Assert.Equal(("Lake=West", "simulated-lakes-and-sexes.csv"), (average.Group, average.Data));
    }
}
