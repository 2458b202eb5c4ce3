namespace TagPS.Tests;

public class ModelComparisonTests
{
    private static readonly TagModel ByYear = new() { ReportingRate = 0.18 };

    private static TagFit[] ThreeYears =>
        [
            .. new[] { ByYear, ByYear with { FishingMortality = "Constant" } }.Select(model =>
                model.Fit(Matrix("lake-trout-3-years.csv"))
            ),
        ];

    [Theory]
    [InlineData(3.182)]
    [InlineData(null)]
    public void QAICc_weights_and_the_average_match_fishmethods(double? cHat)
    {
        var rows = ModelComparison.Compare(ThreeYears, InformationCriterion.QAICc, cHat);
        Assert.Equal(
            [("Mixed -FishingMortality Constant", 0.644), ("Mixed", 0.356)],
            rows.Select(row => (row.Name, Math.Round(row.Weight, 3)))
        );
        var m = ModelAveraging.Average(rows).Row("M");
        Near(0.2014, m.Estimate, 0.00005);
        Near(0.1335, m.StandardError, 0.0001);
    }

    [Fact]
    public void AICc_takes_the_tags_released_as_its_sample_size()
    {
        var row = ModelComparison.Compare([Published.Fit(Trout)]).Single();
        Near((2 * 2101.0815) + 12, row.AIC, 0.001);
        Near(row.AIC + (2.0 * 6 * 7 / (4715 - 7)), row.AICc, 1e-9);
        Assert.Equal(row.AICc, ModelComparison.Compare([row.Fit], cHat: 0.7).Single().QAICc);
    }

    [Fact]
    public void Averages_go_year_by_year_across_structures_and_families()
    {
        var rows = ModelComparison.Compare([
            .. ThreeYears,
            new TagModel { Kind = ModelKind.Brownie2 }.Fit(ThreeYears[0].Data),
        ]);
        double Mean(IEnumerable<ComparisonRow> some, string symbol) =>
            some.Sum(row =>
                row.Weight
                * row.Fit.Estimates.Single(each =>
                    each.Name == symbol || each.Name == symbol + "[1961]"
                ).Estimate!.Value
            ) / some.Sum(row => row.Weight);
        var averages = ModelAveraging.Average(rows);
        Near(Mean(rows, "S"), averages.Row("S[1961]").Estimate, 1e-12);
        Near(
            Mean(rows.Where(row => row.Fit.Model.Family.SplitsMortality), "F"),
            averages.Row("F[1961]").Estimate,
            1e-12
        );
    }

    [Fact]
    public void A_rate_that_only_a_rejected_model_has_gets_no_average()
    {
        var (data, warnings) = (Matrix("lake-trout-unmixed.csv"), new List<string>());
        var rows = ModelComparison.Compare([
            Published.Fit(data),
            (Published with { Kind = ModelKind.NonMixed }).Fit(data),
        ]);
        Assert.Null(ModelAveraging.Average(rows, work: new Work { Warning = warnings.Add }).Row("F[1960]").Estimate);
        Assert.Contains("F[1960]", Assert.Single(warnings));
    }

    [Fact]
    public void Only_nested_fits_get_a_likelihood_ratio_test()
    {
        var test = LikelihoodRatio.TestNested(ThreeYears).Single();
        Near(2 * (1082.3329 - 1077.8375), test.Statistic, 0.002);
        Near(Math.Exp(-test.Statistic / 2), test.PValue, 1e-12);
        Refuses("NotNested", () =>
            LikelihoodRatio.TestNested([
                Published.Fit(Trout),
                (Published with { FishingMortality = "Constant", NaturalMortality = "Year(1960; *)" }).Fit(Trout),
            ])
        );
    }

    [Fact]
    public void Fits_of_different_data_are_refused()
    {
        var (trout, halves) = (ByYear.Fit(Trout), Matrix("lake-trout-halves.csv"));
        Refuses("DifferentData", () => ModelComparison.Compare([trout, ThreeYears[0]]), "different data");
        Refuses("DifferentData", () => ModelComparison.Compare([trout, ByYear.Fit(halves)]), "different periods");
        Refuses(
            "DifferentData",
            () =>
                ModelComparison.Compare([trout, new TagModel { PlantedTags = [50], PlantedReturned = [9] }.Fit(Trout)]),
            "planted"
        );
        Assert.Equal(2, ModelComparison.Compare([trout, (ByYear with { ByYear = true }).Fit(halves)]).Count);
    }
}
