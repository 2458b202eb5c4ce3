namespace TagPS.Tests;

public class TagModelTests
{
    [Fact]
    public void Settings_out_of_range_are_refused()
    {
        Refuses(
            "InvalidSetting",
            () => (Published with { ReportingRate = 18 }).Fit(Trout),
            "-ReportingRate 18",
            "write 0.18"
        );
        Refuses("InvalidSetting", () => (Published with { NaturalMortality = -0.1 }).Fit(Trout), "-NaturalMortality");
        Refuses(
            "InvalidSetting",
            () => (Published with { NaturalMortality = double.NaN }).Fit(Trout),
            "-NaturalMortality"
        );
        Refuses(
            "WrongLength",
            () => (Published with { ReportingRate = Rate.Known(0.1, 0.2) }).Fit(Trout),
            "2 values",
            "5 years"
        );
        Refuses("MissingSetting", () => (Published with { Kind = ModelKind.PartialMixing }).Fit(Trout), "-MixingTime");
        Refuses("MissingSetting", () => (Published with { PlantedTags = [100] }).Fit(Trout), "-PlantedReturned");
        Refuses(
            "ImpossibleRates",
            () =>
                new TagModel
                {
                    Kind = ModelKind.Brownie1,
                    Survival = 0.9,
                    RecoveryRate = 0.9,
                }.Fit(Trout),
            "more tags"
        );
    }

    [Fact]
    public void A_setting_goes_to_the_models_that_can_use_it_and_is_an_error_if_none_can()
    {
        var models = ModelSettings.Distribute(Published, [ModelKind.Mixed, ModelKind.Brownie1]);
        Assert.Equal(["-ReportingRate 0.18 -Season 0, 1", ""], models.Select(model => model.Settings));
        Refuses(
            "UnusedSetting",
            () =>
                ModelSettings.Distribute(Published with { MixingTime = [0.5] }, [ModelKind.Mixed, ModelKind.NonMixed]),
            "-MixingTime",
            "PartialMixing"
        );
        Refuses(
            "UnusedSetting",
            () => (Published with { Bound = new Dictionary<string, RateBound> { ["M"] = new(0, 1) } }).Fit(Trout),
            "NaturalMortality"
        );
        Refuses(
            "UnusedSetting",
            () =>
                (Published with { Bound = new Dictionary<string, RateBound> { ["ReportingRate"] = new(0, 1) } }).Fit(
                    Trout
                ),
            "does not estimate"
        );
        Refuses(
            "WrongLength",
            () =>
                (
                    Published with
                    {
                        Effort =
                        [
                            .. Enumerable.Range(1960, 5).Select(year => new FishingEffort(year, 9, Gear: "Rod")),
                            new(1961, 4, Gear: "Net"),
                        ],
                    }
                ).Fit(Trout),
            "Net in 1960"
        );
    }

    [Fact]
    public void A_model_and_its_data_must_suit_each_other()
    {
        const string Id = "ModelDoesNotSuitData";
        Refuses(Id, () => new TagModel { Kind = ModelKind.Brownie0Prime }.Fit(Trout), "parts of the year");
        Refuses(Id, () => (Published with { FullyRecruitedAge = 4 }).Fit(Trout), "Age column");
        Refuses(Id, () => (Published with { HookingMortality = 0.1 }).Fit(Trout), "Fate Released");
        Refuses(Id, () => Published.Fit(Matrix("simulated-creel-survey.csv")), "-SurveyedFraction");
        Refuses(
            Id,
            () => new TagModel { Kind = ModelKind.Brownie1 }.Fit(Matrix("simulated-creel-survey.csv")),
            "-PoolFates"
        );
        Refuses(
            Id,
            () => new TagModel { Kind = ModelKind.Seber }.Fit(Matrix("simulated-high-reward.csv")),
            "-Reward Standard"
        );
        Refuses(Id, () => Published.Fit(Matrix("lake-trout-halves.csv")), "1960a", "-Season");
    }

    [Fact]
    public void Cells_in_a_closed_season_do_not_count_as_degrees_of_freedom()
    {
        var halves = RecoveryMatrix.Create(
            [.. Trout.Cohorts.Select(cohort => cohort.Tagged)],
            [.. Trout.Cohorts.Select(cohort => cohort.Recovered.SelectMany(count => new[] { 0, count }).ToArray())],
            1960,
            2
        );
        var fit = Published.Fit(halves);
        Near(8.128, fit.ChiSquare, 0.001);
        Assert.Equal(9, fit.DegreesOfFreedom);
    }

    [Fact]
    public void Bounds_hold_an_estimate_or_set_it_free()
    {
        TagModel Bounded(double lower, double upper) =>
            Published with
            {
                Bound = new Dictionary<string, RateBound> { ["naturalmortality"] = new(lower, upper) },
            };
        var held = Bounded(0.15, 1).Fit(Trout);
        Assert.Equal((0.15, "AtBound"), (held.Row("M").Estimate!.Value, held.Row("M").Status));
        Near(
            (Published with { NaturalMortality = 0.15 }).Fit(Trout).Row("F[1962]").StandardError!.Value,
            held.Row("F[1962]").StandardError,
            1e-6
        );
        Assert.True((Bounded(-1, 1) with { ReportingRate = 0.12 }).Fit(Trout).Row("M").Estimate < 0);
    }

    [Fact]
    public void A_poor_start_reaches_the_same_answer()
    {
        var start = new Dictionary<string, IReadOnlyList<double>>
        {
            ["FishingMortality"] = [8],
            ["NaturalMortality"] = [0],
        };
        Near(-2101.0815, (Published with { Start = start }).Fit(Trout).LogLikelihood, 0.001);
    }

    [Fact]
    public void Too_many_parameters_are_refused()
    {
        var data = RecoveryMatrix.Create([100], [new int[30 * 52]], partsPerYear: 52);
        Refuses("LimitExceeded", () => new TagModel { Kind = ModelKind.Brownie1 }.Fit(data), "1,000 free parameters");
    }
}
