namespace TagPS.Tests;

/// <summary>Rates by label, sums and trends. Special cases are tested as equalities.</summary>
public class RateDesignTests
{
    private static readonly TagModel Half = new() { ReportingRate = 0.5 };
    private static readonly TagModel Brownie = new() { Kind = ModelKind.Brownie1 };

    [Theory]
    [InlineData(ModelKind.Mixed)]
    [InlineData(ModelKind.NonMixed)]
    [InlineData(ModelKind.Brownie0)]
    [InlineData(ModelKind.Seber)]
    public void A_label_that_no_rate_names_changes_nothing(ModelKind kind)
    {
        var model = new TagModel { Kind = kind, ReportingRate = kind <= ModelKind.PartialMixing ? (Rate)0.5 : null };
        var (split, pooled) = (model.Fit(Lakes), model.Fit(Lakes.PoolGroups("*")));
        Near(pooled.LogLikelihood, split.LogLikelihood, 1e-7);
        Assert.Equal(
            pooled.Estimates.Select(row => (row.Name, row.Status, row.Group)),
            split.Estimates.Select(row => (row.Name, row.Status, row.Group))
        );
        Assert.All(pooled.Estimates.Zip(split.Estimates), pair =>
            Near(pair.First.Estimate ?? 0, pair.Second.Estimate ?? 0, 1e-7)
        );
        Assert.All(pooled.Estimates.Zip(split.Estimates), pair =>
            Near(pair.First.StandardError ?? 0, pair.Second.StandardError ?? 0, 1e-7)
        );
    }

    [Fact]
    public void Every_rate_by_sex_is_a_separate_fit_of_each_sex()
    {
        var together = (Half with { FishingMortality = "Sex*Year", NaturalMortality = "sex" }).Fit(Sexes);
        var (females, males) = (
            Half.Fit(Sexes.SelectGroups(Levels("Sex", "F"))),
            Half.Fit(Sexes.SelectGroups(Levels("Sex", "M")))
        );
        Near(females.LogLikelihood + males.LogLikelihood, together.LogLikelihood, 1e-7);
        Near(males.Row("F[1999]").Estimate!.Value, together.Row("F[1999, Sex=M]").Estimate, 1e-7);
        Near(males.Row("u[1999]").StandardError!.Value, together.Row("u[1999, Sex=M]").StandardError, 1e-7);
        Assert.Equal("Sex=F", together.Row("M[Sex=F]").Group);
    }

    [Theory]
    [InlineData("Sex*Year", "Sex + Year + Sex*Year")]
    [InlineData("Sex*Year", "Year*Sex(F) + Year*Sex(M)")]
    [InlineData("Lake*Sex", "Lake*Sex + Lake + Constant")]
    [InlineData("Lake(North,South; *)", "Constant + Lake(West)")]
    [InlineData("Year + Sex", "Sex(M) + Year + Year(1997-1999; *)")]
    [InlineData("Sex*Trend(Year)", "Sex + Trend(Year) + Sex*Trend(Year)")]
    [InlineData("Year + ReleaseYear", "Year + ReleaseYear + Year(1999)")]
    public void Two_ways_to_write_one_model_give_one_fit_and_redundant_columns_are_no_fault(
        string plain,
        string redundant
    )
    {
        var (first, second) = (
            (Half with { FishingMortality = plain }).Fit(Lakes),
            (Half with { FishingMortality = redundant }).Fit(Lakes)
        );
        Near(first.LogLikelihood, second.LogLikelihood, 1e-6);
        Near(first.Row("M").StandardError!.Value, second.Row("M").StandardError, 1e-7);
        Assert.Equal((first.ParameterCount, first.ParameterCount), (second.ParameterCount, second.Point.Length));
        Assert.Empty(second.Warnings);
    }

    [Fact]
    public void A_sum_is_additive_in_the_log_from_its_first_levels()
    {
        var fit = (Half with { FishingMortality = "Lake + Sex + Year" }).Fit(Lakes);
        double Value(string name) => fit.Row(name).Estimate!.Value;
        Near(Math.Exp(Value("F intercept")), Value("F[1997, Lake=North, Sex=F]"), 1e-12);
        Near(
            Math.Exp(
                Value("F intercept") + Value("F effect[Lake=West]") + Value("F effect[Sex=M]") + Value("F effect[1999]")
            ),
            Value("F[1999, Lake=West, Sex=M]"),
            1e-12
        );
        Assert.Equal(
            ("FishingMortalityEffect", "Lake=West"),
            (fit.Row("F effect[Lake=West]").Parameter, fit.Row("F effect[Lake=West]").Group)
        );
        Assert.Equal(36, fit.Estimates.Count(row => row is { Parameter: "FishingMortality", Status: "Derived" }));
    }

    [Fact]
    public void A_term_adds_nothing_outside_its_groups_and_each_distinct_cell_is_reported_once()
    {
        var data = Matrix("simulated-young-by-year.csv");
        var fit = new TagModel
        {
            Kind = ModelKind.Seber,
            Survival = "Year*Age(0) + Age(1+)",
            ReportingRate = "Constant",
        }.Fit(data);
        Assert.Equal(
            ["S[age 1+]", .. Enumerable.Range(1997, 6).Select(year => $"S[{year}, age 0]")],
            fit.Estimates.Where(row => row.Parameter == "Survival").Select(row => row.Name)
        );
        var offset = (fit.Model with { Survival = "Year + Age(0)" }).Fit(data);
        Assert.Equal(1, offset.Row("S[1999, age 1+]").Age);
    }

    [Fact]
    public void Terms_that_do_not_add_up_to_a_constant_get_no_intercept()
    {
        // One year each: the cells are a, b and a + b in the logit, and 10%, 20% and 1/37 fit that exactly.
        var data = Parse("Year,Lake,Sex,Tagged,1\n1,N,M,1000,100\n1,S,F,1000,200\n1,N,F,3700,100");
        var fit = (Brownie with { RecoveryRate = "Lake(N) + Sex(F)" }).Fit(data);
        Assert.Equal(2, fit.ParameterCount);
        Near(1.0 / 37, fit.Row("f[Lake=N, Sex=F]").Estimate, 1e-8);
    }

    [Fact]
    public void A_known_group_settles_its_cells_in_a_sum()
    {
        var sum = (Half with { NaturalMortality = "Lake*Sex(F) + Sex(M=0.3)" }).Fit(Lakes);
        Near((Half with { NaturalMortality = "Lake*Sex(F; M=0.3)" }).Fit(Lakes).LogLikelihood, sum.LogLikelihood, 1e-6);
        Assert.Equal("Fixed", sum.Row("M[Sex=M]").Status);
    }

    [Fact]
    public void New_tags_by_AtLarge_are_Brownie0_and_NonMixed()
    {
        Near(
            new TagModel { Kind = ModelKind.Brownie0 }
                .Fit(Trout)
                .LogLikelihood,
            (Brownie with { RecoveryRate = "Year*AtLarge(0; 1+)" }).Fit(Trout).LogLikelihood,
            1e-6
        );
        Near(
            (Published with { Kind = ModelKind.NonMixed }).Fit(Trout).LogLikelihood,
            (Published with { FishingMortality = "Year*AtLarge(0; 1+)" }).Fit(Trout).LogLikelihood,
            1e-6
        );
    }

    [Fact]
    public void F_by_part_is_a_season_and_its_year_is_their_mean()
    {
        var halves = Matrix("lake-trout-halves.csv");
        var byPart = new TagModel { ReportingRate = 0.18, FishingMortality = "Part(a=0.2; b=0.8)" }.Fit(halves);
        var season = new TagModel
        {
            ReportingRate = 0.18,
            FishingMortality = 0.5,
            Season = TagSeason.FromEffort(1, 4),
        }.Fit(halves);
        Near(season.LogLikelihood, byPart.LogLikelihood, 1e-8);
        Near(0.5, byPart.Row("F[1962]").Estimate, 1e-12);
        Assert.All(["Z[1962]", "u[1962]", "f[1962]"], name =>
            Near(season.Row(name).Estimate!.Value, byPart.Row(name).Estimate, 1e-8)
        );
        Assert.Equal(5 + 1 + 4, (Brownie with { RecoveryRate = "Year + Part" }).Fit(halves).ParameterCount);
    }

    [Theory]
    [InlineData("F")]
    [InlineData("M")]
    public void A_group_without_returns_puts_its_rates_at_a_bound(string silent)
    {
        var data = Sexes.Rebuild(
            Sexes
                .Rows()
                .Select(row => row.Labels["Sex"] == silent ? row with { Counts = new int[row.Counts.Length] } : row)
        );
        var other = silent == "F" ? "M" : "F";
        var (fit, alone) = (
            (Half with { FishingMortality = "Sex + Year" }).Fit(data),
            Half.Fit(data.SelectGroups(Levels("Sex", other)))
        );
        Assert.True(fit.Converged);
        Assert.All(
            fit.Estimates.Where(row =>
                row.Parameter is "FishingMortality" or "Exploitation" && row.Group == $"Sex={silent}"
            ),
            row => Assert.Equal((0, "AtBound"), (row.Estimate, row.Status))
        );
        Assert.Equal((null, "AtBound"), (fit.Row("F effect[Sex=M]").Estimate, fit.Row("F effect[Sex=M]").Status));
        Near(alone.Row("F[1999]").StandardError!.Value, fit.Row($"F[1999, Sex={other}]").StandardError, 1e-6);
        Assert.StartsWith("At a bound", Assert.Single(fit.Warnings));
    }

    [Fact]
    public void A_rate_that_has_run_off_has_the_profile_limit_of_a_binomial_with_no_successes()
    {
        var fit = (Brownie with { RecoveryRate = "Constant + Sex(M)" }).Fit(
            Parse("Year,Sex,Tagged,1\n1,F,500,60\n1,M,200,0")
        );
        var row = fit.GetEstimates(new IntervalOptions { Method = IntervalMethod.Profile }).Row("f[Sex=M]");
        Assert.Equal(0, row.Lower);
        Near(1 - Math.Exp(-3.841459 / 2 / 200), row.Upper, 2e-5);
    }

    [Fact]
    public void Effort_and_covariates_may_differ_by_group()
    {
        // With a covariate that is the log of effort and a slope of 1, the two models are one.
        static double Effort(int year, string sex) => sex == "F" ? 10 + year : 50 - (4 * year);
        var cells = (
            from year in Enumerable.Range(1, 5)
            from sex in new[] { "F", "M" }
            select (year, sex, Labels: new Dictionary<string, string> { ["sex"] = sex, ["Note"] = $"{year}" })
        ).ToList();
        var truth = Half with
        {
            Catchability = 0.01,
            NaturalMortality = 0.2,
            Effort =
            [
                .. cells.Select(cell => new FishingEffort(cell.year, Effort(cell.year, cell.sex))
                {
                    Labels = cell.Labels,
                }),
            ],
        };
        var scenario = TagScenario.Create(truth, new StudyDesign { Tagged = [2000], Groups = Levels("Sex", "F", "M") });
        var series = new YearSeries([])
        {
            Rows =
            [
                .. cells.Select(cell => new CovariateValue(
                    cell.year,
                    Math.Log(Effort(cell.year, cell.sex)),
                    cell.Labels
                )),
            ],
        };
        var rows = scenario.Measure([
            Half with
            {
                FishingMortality = "Trend(Days)",
                Covariate = new Dictionary<string, YearSeries> { ["Days"] = series },
            },
        ]);
        Near(1, rows.Single(row => row.Name == "F slope").Mean, 1e-6);
        Near(0.42, rows.Single(row => row.Name == "F[2, Sex=M]").Truth, 1e-12);
        Refuses(
            "WrongLength",
            () => (truth with { Effort = [.. truth.Effort.Where((_, i) => i % 2 == 0)] }).Fit(scenario.Expected),
            "nothing for Sex=M"
        );
    }

    [Fact]
    public void A_cohorts_own_release_time_acts_as_the_setting_does()
    {
        var timed = Trout.Rebuild(Trout.Rows().Select(row => row with { ReleaseTime = 0.3 }));
        var model = Published with { Kind = ModelKind.PartialMixing, MixingTime = [0.5] };
        Near((model with { ReleaseTime = [0.3] }).Fit(Trout).LogLikelihood, model.Fit(timed).LogLikelihood, 1e-9);
        Refuses(
            "ModelDoesNotSuitData",
            () => (model with { ReleaseTime = [0.3] }).Fit(timed),
            "-ReleaseTime",
            "of their own"
        );
        Assert.Contains(Brownie.Fit(timed).Warnings, warning => warning.Contains("cannot allow for release times"));
    }

    [Theory]
    [InlineData("Sx + Year", "InvalidRate", "'Sx'", "Lake and Sex")]
    [InlineData("Lake(Nrth; *)", "InvalidRate", "'Nrth'", "North, South or West")]
    [InlineData("Lake(North; South)", "InvalidRate", "leaves out Lake=West", "; *")]
    [InlineData("Lake(North,West; west)", "InvalidRate", "Lake=West twice", "one group")]
    [InlineData("Year*Sex(F) + Lake(North)", "InvalidRate", "Sex=M with Lake=South", "+ Sex(M)*Lake(South)")]
    [InlineData("Year + Trend(Lake)", "InvalidRate", "trend in text", "without Trend")]
    [InlineData("Year*Trend(Year)", "InvalidRate", "cannot be crossed", "Sex*Trend(Year)")]
    [InlineData("Trend(Lenght)", "MissingSetting", "-Covariate", "Lake and Sex")]
    [InlineData("Sex(F=0.2; M=0.3) + Lake(North=0.1; *)", "InvalidRate", "two known values", "Give each cell one")]
    [InlineData("Year + Part", "ModelDoesNotSuitData", "parts of the year", "-PartsPerYear")]
    public void A_formula_that_does_not_suit_the_data_is_refused_with_its_cure(
        string formula,
        string id,
        string fault,
        string cure
    ) => Refuses(id, () => (Half with { FishingMortality = formula }).Fit(Lakes), fault, cure);

    [Fact]
    public void Combinations_that_cannot_work_are_named()
    {
        Refuses(
            "InvalidSetting",
            () =>
                new TagModel
                {
                    ReportingRate = "Sex",
                    PlantedTags = [50],
                    PlantedReturned = [20],
                }.Fit(Sexes),
            "Planted tags have no Sex"
        );
        Refuses(
            "InvalidSetting",
            () =>
                (
                    Half with
                    {
                        FishingMortality = "Sex + Year",
                        Bound = new Dictionary<string, RateBound> { ["FishingMortality"] = new(0, 1) },
                    }
                ).Fit(Sexes),
            "sum"
        );
        Refuses(
            "ModelDoesNotSuitData",
            () => (Brownie with { Survival = "Part" }).Fit(Matrix("lake-trout-halves.csv")),
            "one survival"
        );
        Assert.Contains(
            "no slope for Year",
            Assert.Single((Half with { FishingMortality = "Year + Trend(Year)" }).Fit(Sexes).Warnings)
        );
    }

    [OutsideTheory]
    [InlineData("Constant", 65396.247)]
    [InlineData("Trend(Year)", 65299.056)]
    [InlineData("Year", 65196.072)]
    public void The_California_mallards_agree_with_MARK(string survival, double deviance) =>
        Near(
            deviance,
            -2 * (Brownie with { Survival = survival }).Fit(OutsideData.Matrix("california-mallard.csv")).LogLikelihood,
            0.001
        );
}
