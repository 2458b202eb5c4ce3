namespace TagPS.Tests;

/// <summary>
/// Models with regions, against the simpler models that they must equal, and against sums written out by hand.
/// </summary>
public class MovementTests
{
    private const string Header = "Year,ReleaseRegion,RecoveryRegion,Tagged,1,2\n";
    private static readonly TagModel Half = new() { ReportingRate = 0.5 };

    private static RecoveryMatrix Regions => Matrix("simulated-regions.csv");

    public static TheoryData<ModelKind> Kinds =>
        [ModelKind.Mixed, ModelKind.NonMixed, ModelKind.Brownie1, ModelKind.Brownie0];

    [Theory, MemberData(nameof(Kinds))]
    public void One_region_is_the_plain_model(ModelKind kind)
    {
        var model = Of(kind);
        var (plain, single) = (model.Fit(Trout), model.Fit(Placed(Trout, _ => "Lake", "Lake")));

        Near(plain.LogLikelihood, single.LogLikelihood, 1e-7);
        Assert.Equal((plain.ParameterCount, plain.DegreesOfFreedom), (single.ParameterCount, single.DegreesOfFreedom));
        AssertSameRates(plain, single, row => row.Name.Replace(", Region=Lake", "", StringComparison.Ordinal));
    }

    [Fact]
    public void No_movement_is_separate_groups()
    {
        var separate = (Half with { FishingMortality = "Year*Sex", NaturalMortality = "Sex" }).Fit(Sexes);
        var apart = Placed(Sexes, cohort => cohort.Labels["Sex"]!, "F", "M");
        var (known, free) = (
            (Half with { NaturalMortality = "Region", Movement = 0 }).Fit(apart),
            (Half with { NaturalMortality = "Region" }).Fit(apart)
        );

        Near(separate.LogLikelihood, known.LogLikelihood, 1e-6);
        AssertSameRates(separate, known, row => row.Name.Replace("Region", "Sex", StringComparison.Ordinal));
        Near(separate.LogLikelihood, free.LogLikelihood, 1e-6);
        Assert.Equal((0, "AtBound"), (free.Row("psi[From=F, To=M]").Estimate, free.Row("psi[From=F, To=M]").Status));
    }

    [Theory, MemberData(nameof(Kinds))]
    public void Equal_rates_in_all_regions_give_the_pooled_estimates(ModelKind kind)
    {
        var model = Of(kind);
        var shared = model.Family.SplitsMortality
            ? model with
            {
                FishingMortality = "Year",
            }
            : model with
            {
                RecoveryRate = "Year",
                NewTagRecoveryRate = kind == ModelKind.Brownie0 ? "Year" : (Rate?)null,
            };

        AssertSameRates(model.Fit(Regions.PoolGroups("Region")), shared.Fit(Regions), row => row.Name);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_cell_is_the_sum_over_paths(bool homing)
    {
        var truth = new TagModel
        {
            Kind = ModelKind.Brownie1,
            Survival = "Region(A=0.5; B=0.8)",
            RecoveryRate = "Region(A=0.2; B=0.1)",
            Movement = "Route(A>B=0.3; B>A=0.4)",
            Homing = homing,
        };
        var expected = TagScenario
            .Create(
                truth,
                new StudyDesign
                {
                    Tagged = [2_000_000],
                    Years = 2,
                    ReleaseYears = 1,
                    Regions = ["A", "B"],
                }
            )
            .Expected;
        var fromAToB = expected.Rows().Single(row => row.Key.Region == "A" && row.RecoveryRegion == "B").Counts;

        Near(1e6 * 0.3 * 0.1, fromAToB[0], 1e-6);
        Near(1e6 * ((0.7 * 0.5 * 0.3) + (0.3 * 0.8 * (homing ? 0.3 : 0.6))) * 0.1, fromAToB[1], 1e-6);
    }

    [Fact]
    public void A_region_without_releases_leaves_its_rates_named_as_confounded()
    {
        // In one year, few returns from B could be few arrivals or little fishing.
        var data = Parse("Year,ReleaseRegion,RecoveryRegion,Tagged,1\n1,A,A,1000,100\n1,A,B,1000,30");
        var fit = new TagModel { Kind = ModelKind.Brownie1 }.Fit(data);

        Assert.Equal("Confounded", fit.Row("psi[From=A, To=B]").Status);
        Assert.Contains(fit.Warnings, warning => warning.Contains("psi[From=A, To=B]", StringComparison.Ordinal));
        Near(
            30.0 / 130,
            new TagModel { Kind = ModelKind.Brownie1, RecoveryRate = "Constant" }
                .Fit(data)
                .Row("psi[From=A, To=B]")
                .Estimate,
            1e-7
        );
    }

    [Fact]
    public void Posterior_of_moves_with_one_recovery_rate_is_Dirichlet()
    {
        var data = Parse("Year,ReleaseRegion,RecoveryRegion,Tagged,1\n1,A,A,100,11\n1,A,B,100,5\n1,A,C,100,1");
        var fit = new TagModel { Kind = ModelKind.Brownie1, RecoveryRate = "Constant" }.FitBayes(
            data,
            new BayesOptions { Draws = 4000 }
        );

        Assert.True(fit.Converged);
        foreach (var (to, share) in new[] { ("A", 12.0 / 20), ("B", 6.0 / 20), ("C", 2.0 / 20) })
        {
            var (row, error) = (fit.Estimates.Row($"psi[From=A, To={to}]"), Math.Sqrt(share * (1 - share) / 21));
            Near(share, row.Estimate, 0.05 * error);
            Near(error, row.StandardError, 0.05 * error);
        }
    }

    [Theory]
    [InlineData("Bay>Sea", "InvalidRoute", "Bay, Coast and River")]
    [InlineData("Bay", "InvalidRoute", "one move")]
    public void A_bad_route_lists_the_regions(string route, string id, string phrase) =>
        Refuses(id, () => (Half with { Route = [route] }).Fit(Regions), route, phrase);

    [Fact]
    public void Counts_that_no_route_reaches_are_refused_with_their_line()
    {
        var fault = Assert.Throws<TagPSException>(() => (Half with { Route = ["Bay<>Coast"] }).Fit(Regions));

        Assert.Contains("simulated-regions.csv, line 4", fault.Message);
        Assert.Contains("-Route", fault.Message);
    }

    [Theory]
    [InlineData("1,A,,100,5,3", "InvalidRegion", "line 2")]
    [InlineData("1,A,A,100,5,3\n1,A,B,90,1,1", "TaggedMismatch", "line 3")]
    [InlineData("1,A,A,100,50,30\n1,A,B,100,20,10", "TooManyRecoveries", "line")]
    public void A_bad_table_names_its_line(string rows, string id, string phrase) =>
        Refuses(id, () => Parse(Header + rows), phrase);

    [Fact]
    public void There_is_a_limit_on_regions() =>
        Refuses(
            "LimitExceeded",
            () =>
                Parse(Header + string.Join('\n', Enumerable.Range(1, 31).Select(region => $"1,R1,R{region},100,1,0"))),
            "30 regions",
            "-MergeRegion"
        );

    private static TagModel Of(ModelKind kind) =>
        kind <= ModelKind.PartialMixing ? Half with { Kind = kind } : new TagModel { Kind = kind };

    /// <summary>The same counts, with each cohort released and recovered in one region.</summary>
    private static RecoveryMatrix Placed(RecoveryMatrix data, Func<CohortKey, string> home, params string[] regions) =>
        MatrixBuilder.Build(
            "Placed",
            data.FirstYear,
            data.LastYear,
            data.PartLengths,
            from row in data.Rows()
            from region in regions
            let key = row.Key with
            {
                Labels = Labels.None.With(LabelText.ReleaseRegion, home(row.Key)),
            }
            select MatrixRow.Of(
                key,
                row.Tagged,
                [.. row.Counts.Select(count => region == home(row.Key) ? (int)count : 0)]
            ) with
            {
                RecoveryRegion = region,
            }
        );

    private static void AssertSameRates(TagFit simple, TagFit withRegions, Func<TagEstimate, string> simpleName)
    {
        var rows = withRegions
            .Estimates.Where(row => row is { Status: "Estimated", Parameter: not "Movement" })
            .ToList();
        Assert.Equal(simple.Estimates.Count(row => row.Status == "Estimated"), rows.Count);
        foreach (var row in rows)
        {
            var expected = simple.Row(simpleName(row));
            Near(expected.Estimate!.Value, row.Estimate, 1e-4 * expected.StandardError!.Value);
            Near(expected.StandardError.Value, row.StandardError, 1e-4 * expected.StandardError.Value);
        }
    }
}
