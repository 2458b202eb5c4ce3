namespace TagPS.Tests;

/// <summary>A model must equal the simpler one that it has as a special case.</summary>
public class EquivalentModelTests
{
    private static readonly Rate Fishing = Rate.Known(0.5, 0.7, 0.4, 0.6, 0.3);
    private static readonly TagModel Fixed = Published with
    {
        FishingMortality = Fishing,
        NaturalMortality = 0.15,
        Season = TagSeason.FromEffort(1, 4, 2),
    };

    [Theory]
    [InlineData(ModelKind.NonMixed, "lake-trout-5-years.csv")]
    [InlineData(ModelKind.PartialMixing, "lake-trout-5-years.csv")]
    [InlineData(ModelKind.PartialMixing, "lake-trout-halves.csv")]
    public void Unmixed_F_equal_to_F_is_Mixed(ModelKind kind, string file) =>
        Same(
            Fixed,
            Fixed with
            {
                Kind = kind,
                UnmixedFishingMortality = Fishing,
                MixingTime = kind == ModelKind.PartialMixing ? [0.4] : null,
            },
            Matrix(file)
        );

    [Theory]
    [InlineData("Continuous")]
    [InlineData("StartOfYear")]
    [InlineData("EndOfYear")]
    public void Mixing_time_1_is_NonMixed(string season)
    {
        var model = Published with
        {
            Kind = ModelKind.NonMixed,
            Season = TagSeason.Named.Single(each => each.ToString() == season),
        };
        Same(model, model with { Kind = ModelKind.PartialMixing, MixingTime = [1] }, Trout);
    }

    [Fact]
    public void Selectivity_1_is_the_ageless_model()
    {
        var (data, model) = (Matrix("simulated-selectivity.csv"), new TagModel { ReportingRate = 0.5 });
        Same(model, model with { Selectivity = "Age(1=1; 2+=1)" }, data);
        Near(
            model.Fit(data.PoolAges()).LogLikelihood,
            (model with { FullyRecruitedAge = 1 }).Fit(data).LogLikelihood,
            1e-7
        );
    }

    [Fact]
    public void Equal_effort_in_twelve_months_is_Continuous() =>
        Same(
            Published with
            {
                Season = TagSeason.Continuous,
            },
            Published with
            {
                Season = TagSeason.FromEffort([.. Enumerable.Repeat(3.0, 12)]),
            },
            Trout
        );

    [Fact]
    public void Tag_retention_acts_like_a_lower_reporting_rate() =>
        Same(Published, Published with { ReportingRate = 0.2, TagRetention = [0.9] }, Trout);

    [Fact]
    public void Seber_with_constant_rates_is_Brownie3_on_part_year_counts() =>
        Same(
            new TagModel { Kind = ModelKind.Brownie3 },
            new TagModel
            {
                Kind = ModelKind.Seber,
                Survival = "Constant",
                ReportingRate = "Constant",
            },
            Matrix("lake-trout-halves.csv")
        );

    [Fact]
    public void Fouling_through_every_part_is_Brownie0() =>
        Same(
            new TagModel { Kind = ModelKind.Brownie0 },
            new TagModel { Kind = ModelKind.Brownie0Prime, MixingTime = [1] },
            Matrix("lake-trout-halves.csv")
        );

    [Fact]
    public void Part_year_probabilities_add_up_to_the_yearly_ones()
    {
        var (halves, model) = (
            Matrix("lake-trout-halves.csv"),
            Fixed with
            {
                ReleaseTime = [0.1],
                Kind = ModelKind.NonMixed,
                UnmixedFishingMortality = 0.9,
            }
        );
        var summed = model.Fit(halves).Predicted.Chunk(2).Select(year => year.Sum());
        Assert.All(summed.Zip((model with { ByYear = true }).Fit(halves).Predicted), pair =>
            Near(pair.Second, pair.First, 1e-14)
        );
    }

    [Fact]
    public void The_yearly_recovery_rate_is_the_sum_of_its_parts()
    {
        var fit = new TagModel { Kind = ModelKind.Brownie1 }.Fit(Matrix("lake-trout-halves.csv"));
        var yearly = new TagModel { Kind = ModelKind.Brownie1 }
            .Fit(Trout)
            .Row("f[1962]");
        Near(yearly.Estimate!.Value, fit.Row("f[1962]").Estimate, 1e-8);
        Near(yearly.StandardError!.Value, fit.Row("f[1962]").StandardError, 1e-6);
    }

    private static void Same(TagModel first, TagModel second, RecoveryMatrix data)
    {
        var (a, b) = (first.Fit(data), second.Fit(data));
        Near(a.LogLikelihood, b.LogLikelihood, 1e-8);
        Assert.Equal(a.ParameterCount, b.ParameterCount);
        Assert.All(a.Predicted.Zip(b.Predicted), pair => Near(pair.First, pair.Second, 1e-8));
    }
}
