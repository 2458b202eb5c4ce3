namespace TagPS.Tests;

/// <summary>
/// Expected counts, worked out here from equation 5a of Hoenig et al. (1998a), must give back the true parameters.
/// </summary>
public class ExpectedCountTests
{
    private const int Tags = 1_000_000_000;
    private const int Years = 6;
    private const double Reporting = 0.5;
    private static readonly double[] F = [0.2, 0.5, 0.3, 0.4, 0.6, 0.35];
    private static readonly double[] Trawl = [100, 40, 170, 90, 20, 140];
    private static readonly double[] Gillnet = [10, 60, 20, 5, 70, 30];
    private static readonly TagModel Known = new() { ReportingRate = Reporting };

    /// <summary>
    /// The periods of one year for one cohort: length, fishing hazard, yearly M, and the part that counts the returns.
    /// </summary>
    private delegate IEnumerable<(double Length, double Fishing, double M, int Part)> Year(
        int year,
        int release,
        int age
    );

    [Fact]
    public void Two_gears_with_effort_by_period()
    {
        var data = Expected(
            (y, _, _) =>
                [(0.5, (0.002 * Trawl[y]) + (0.005 * 3), 0.2, 0), (0.5, (0.002 * 10) + (0.005 * Gillnet[y]), 0.2, 0)]
        );
        var model = Known with
        {
            Effort =
            [
                .. Enumerable
                    .Range(0, Years)
                    .SelectMany(y =>
                        new FishingEffort[]
                        {
                            new(y + 1, Trawl[y], 1, "Trawl"),
                            new(y + 1, 3, 1, "Net"),
                            new(y + 1, 10, 2, "Trawl"),
                            new(y + 1, Gillnet[y], 2, "Net"),
                        }
                    ),
            ],
        };
        Recovers(
            model,
            data,
            ("q[Trawl]", 0.002),
            ("q[Net]", 0.005),
            ("M", 0.2),
            ("F[2]", (0.002 * 50) + (0.005 * 63))
        );
        var ratio = model with { RelativeCatchability = new Dictionary<string, double> { ["Net"] = 2.5 } };
        Assert.Equal(2, Recovers(ratio, data, ("q", 0.002), ("M", 0.2)).ParameterCount);
    }

    [Fact]
    public void Catchability_by_group_of_years_from_a_single_release()
    {
        var data = Expected((y, _, _) => [(1, (y < 3 ? 0.002 : 0.003) * Trawl[y], 0.2, 0)], releases: 1);
        var model = Known with
        {
            Effort = [.. Trawl.Select(effort => new FishingEffort(null, effort))],
            Catchability = "Year(1-3; 4+)",
        };
        Recovers(model, data, ("q[1-3]", 0.002), ("q[4+]", 0.003), ("M", 0.2));
    }

    [Fact]
    public void A_different_season_each_year_in_unequal_periods()
    {
        double Early(int year) => 0.1 + (0.15 * year);
        var data = Expected((y, _, _) => [(0.25, F[y] * Early(y), 0.3, 0), (0.75, F[y] * (1 - Early(y)), 0.3, 0)]);
        var season = TagSeason.FromPatterns(
            [.. F.Select((_, y) => new[] { 7 * Early(y), 7 * (1 - Early(y)) })],
            [3, 9]
        );
        Recovers(Known with { Season = season }, data, ("F[1]", F[0]), ("F[6]", F[5]), ("M", 0.3));
    }

    [Fact]
    public void Two_pulses()
    {
        var data = Expected(
            (y, _, _) =>
                [(0.2, 0, 0.3, 0), (0, F[y] / 4, 0.3, 0), (0.5, 0, 0.3, 0), (0, F[y] * 3 / 4, 0.3, 0), (0.3, 0, 0.3, 0)]
        );
        Recovers(
            Known with
            {
                Season = TagSeason.FromPulses(
                    [0.2, 0.7],
                    [
                        [1, 3],
                    ]
                ),
            },
            data,
            ("F[3]", F[2]),
            ("M", 0.3)
        );
    }

    [Fact]
    public void Catch_adjusted_for_survival_stands_in_for_effort()
    {
        // With one F, Brownie1 gives S = exp(-0.7) in every year, and catches of share x S^((k-1)/K) adjust back to the
        // shares.
        double[] shares = [0.1, 0.4, 0.3, 0.2];
        var data = Expected((_, _, _) => shares.Select(share => (0.25, 0.4 * share, 0.3, 0)));
        var season = TagSeason.FromPatterns(
            [
                [.. shares.Select((share, k) => 900 * share * Math.Exp(-0.7 * k / 4))],
            ],
            adjustForSurvival: true
        );
        Recovers(Known with { Season = season }, data, ("F[6]", 0.4), ("M", 0.3));
    }

    [Fact]
    public void Tag_returns_give_each_year_its_pattern()
    {
        var season = TagSeason.FromReturns(Matrix("lake-trout-halves.csv"));
        Assert.Equal([42.0, 30], season.Patterns[0]);
        Assert.Equal([26.0 + 44, 18 + 30], season.Patterns[1]);
    }

    [Fact]
    public void Trends_in_year_and_in_a_covariate()
    {
        double[] heat = [11, 14, 10, 12, 15, 10];
        var data = Expected((y, _, _) => [(1, 0.2 * Math.Exp(0.15 * y), 0.25 * Math.Exp(0.1 * (heat[y] - 12)), 0)]);
        var model = Known with
        {
            FishingMortality = "Trend(Year)",
            NaturalMortality = "Trend(Heat)",
            Covariate = new Dictionary<string, YearSeries> { ["heat"] = new(heat) },
        };
        var fit = Recovers(
            model,
            data,
            ("F slope", 0.15),
            ("F[1]", 0.2),
            ("M slope", 0.1),
            ("M intercept", Math.Log(0.25)),
            ("M[4]", 0.25)
        );
        Assert.Equal(4, fit.ParameterCount);
    }

    [Fact]
    public void A_trend_in_survival_is_linear_in_the_logit()
    {
        double S(int year) => 1 / (1 + Math.Exp(0.3 - (0.2 * year)));
        var rows = Enumerable
            .Range(0, Years)
            .Select(i =>
                Enumerable
                    .Range(i, Years - i)
                    .Select(j =>
                        (int)
                            Math.Round(
                                Tags
                                    * 0.08
                                    * Enumerable.Range(i, j - i).Aggregate(1.0, (alive, year) => alive * S(year))
                            )
                    )
                    .ToArray()
            );
        var data = RecoveryMatrix.Create([.. Enumerable.Repeat(Tags, Years)], [.. rows]);
        Recovers(
            new TagModel { Kind = ModelKind.Brownie3, Survival = "Trend(Year)" },
            data,
            ("S slope", 0.2),
            ("S[2]", S(1)),
            ("f", 0.08)
        );
    }

    [Fact]
    public void Domed_selectivity_with_M_by_crossed_groups()
    {
        double Selectivity(int age) =>
            age switch
            {
                1 => 0.3,
                2 => 0.7,
                3 or 4 => 1,
                _ => 0.6,
            };
        var data = Expected(
            (y, _, age) =>
                [
                    (
                        1,
                        F[y] * Selectivity(age),
                        age < 3 ? 0.4
                        : y < 3 ? 0.15
                        : 0.25,
                        0
                    ),
                ],
            ages: [1, 2, 3, 4]
        );
        var model = Known with
        {
            Selectivity = "Age(1; 2; 3-4=1; 5+)",
            NaturalMortality = "Year(1-3; *)*Age(1-2=0.4; 3+)",
        };
        Recovers(
            model,
            data,
            ("Sel[age 1]", 0.3),
            ("Sel[age 2]", 0.7),
            ("Sel[age 5+]", 0.6),
            ("M[1-3, age 3+]", 0.15),
            ("M[other, age 3+]", 0.25),
            ("Z[2, age 1]", (0.3 * F[1]) + 0.4)
        );
    }

    [Fact]
    public void A_trend_in_age_follows_animals_past_the_oldest_age_tagged()
    {
        var data = Expected((y, _, age) => [(1, F[y], 0.5 * Math.Exp(-0.2 * age), 0)], ages: [1, 2]);
        Recovers(
            Known with
            {
                NaturalMortality = "Trend(Age)",
            },
            data,
            ("M slope", -0.2),
            ("M[age 5]", 0.5 * Math.Exp(-1))
        );
    }

    [Fact]
    public void Delayed_mixing_in_unequal_parts_recovers_the_first_F()
    {
        var data = Expected(
            (y, release, _) =>
                [
                    (0.2, 0.2 * (y == release ? 1.1 : F[y]), 0.2, 0),
                    (0.3, 0.3 * F[y], 0.2, 1),
                    (0.5, 0.5 * F[y], 0.2, 2),
                ],
            parts: [0.2, 0.3, 0.5]
        );
        Recovers(
            Known with
            {
                Kind = ModelKind.PartialMixing,
                MixingTime = [0.2],
            },
            data,
            ("F[1]", F[0]),
            ("F*[1]", 1.1),
            ("F*[6]", 1.1),
            ("M", 0.2)
        );
    }

    [Fact]
    public void Uneven_gaps_between_taggings()
    {
        double[] times = [0, 0.3, 0.1, 0.5, 0.2, 0.4];
        var data = Expected(
            (y, release, _) => y == release ? [(1 - times[y], F[y] * (1 - times[y]), 0.2, 0)] : [(1, F[y], 0.2, 0)]
        );
        Recovers(Known with { ReleaseTime = times }, data, ("F[2]", F[1]), ("F[6]", F[5]), ("M", 0.2));
    }

    [Fact]
    public void Mixing_that_runs_into_the_next_year_keeps_the_release_year_s_rate()
    {
        double Unmixed(int release) => 0.8 + (0.1 * release);
        var data = Expected(
            (y, release, _) =>
                (y - release) switch
                {
                    0 => [(0.25, 0.25 * Unmixed(release), 0.2, 1)],
                    1 =>
                    [
                        (0.25, 0.25 * Unmixed(release), 0.2, 0),
                        (0.25, 0.25 * F[y], 0.2, 0),
                        (0.5, 0.5 * F[y], 0.2, 1),
                    ],
                    _ => [(0.5, 0.5 * F[y], 0.2, 0), (0.5, 0.5 * F[y], 0.2, 1)],
                },
            parts: [0.5, 0.5]
        );
        Recovers(
            Known with
            {
                Kind = ModelKind.PartialMixing,
                MixingTime = [0.5],
                ReleaseTime = [0.75],
            },
            data,
            ("F*[3]", 1.0),
            ("F[2]", F[1]),
            ("M", 0.2)
        );
    }

    [Fact]
    public void Age_non_mixing_high_reward_planted_tags_and_a_monthly_season_combine()
    {
        double[] months = [5, 7, 8, 1, 2, 7, 8, 2, 3, 7, 4, 3];
        Year year = (y, release, age) =>
            months.Select(effort =>
                (1.0 / 12, (age == 1 ? 0.5 : 1) * (y == release ? 0.7 * F[y] : F[y]) * effort / months.Sum(), 0.2, 0)
            );
        var data = MatrixOperations.Join(
            Expected(year, ages: [1, 2]),
            Expected(year, ages: [1, 2], reward: Reward.High)
        );
        var model = new TagModel
        {
            Kind = ModelKind.NonMixed,
            FullyRecruitedAge = 2,
            Season = TagSeason.FromEffort(months),
            PlantedTags = [100],
            PlantedReturned = [50],
        };
        Assert.Empty(
            Recovers(
                model,
                data,
                ("lambda", Reporting),
                ("Sel[age 1]", 0.5),
                ("F*[2]", 0.7 * F[1]),
                ("F[2]", F[1]),
                ("M", 0.2)
            ).Warnings
        );
    }

    [Fact]
    public void An_open_oldest_age_is_one_class_that_cannot_be_split()
    {
        var data = Parse(File.ReadAllText(ReferenceFile("simulated-selectivity.csv")).Replace(",2,", ",2+,"));
        Assert.Equal(
            ["M[age 1]", "M[age 2+]"],
            (Known with { NaturalMortality = "Age" })
                .Fit(data)
                .Estimates.Where(row => row.Parameter == "NaturalMortality")
                .Select(row => row.Name)
        );
        Refuses(
            "ModelDoesNotSuitData",
            () => (Known with { NaturalMortality = "Age(1-3; 4+)" }).Fit(data),
            "open-ended"
        );
        Refuses("ModelDoesNotSuitData", () => (Known with { FullyRecruitedAge = 4 }).Fit(data), "open-ended");
    }

    [Fact]
    public void Hooking_mortality_enters_only_total_mortality()
    {
        var data = Matrix("simulated-ages-and-catch-release.csv").PoolAges();
        var (plain, hooked) = (Known.Fit(data), (Known with { HookingMortality = 0.1 }).Fit(data));
        Near(plain.LogLikelihood, hooked.LogLikelihood, 1e-9);
        Near(
            (
                hooked.Row("F[1998]").Estimate + (0.1 * hooked.Row("F'[1998]").Estimate) + hooked.Row("M").Estimate
            )!.Value,
            hooked.Row("Z[1998]").Estimate,
            1e-12
        );
    }

    private static TagFit Recovers(TagModel model, RecoveryMatrix data, params (string Name, double Value)[] truth)
    {
        var fit = model.Fit(data);
        Assert.All(truth, each => Near(each.Value, fit.Row(each.Name).Estimate, 1e-5 * Math.Abs(each.Value)));
        return fit;
    }

    private static RecoveryMatrix Expected(
        Year periods,
        int releases = Years,
        int[]? ages = null,
        double[]? parts = null,
        Reward reward = Reward.Standard
    )
    {
        parts ??= [1];
        return MatrixBuilder.Build(
            "Expected counts",
            1,
            Years,
            parts,
            from release in Enumerable.Range(0, releases)
            from age in ages ?? [0]
            select new MatrixRow(release + 1, Tags, Counts(release, age))
            {
                Age = ages is null ? null : age,
                Reward = reward,
            }
        );

        int[] Counts(int release, int age)
        {
            var (counts, alive) = (new double[(Years - release) * parts.Length], (double)Tags);
            for (var year = release; year < Years; year++)
            {
                foreach (var (length, fishing, m, part) in periods(year, release, age + year - release))
                {
                    var total = fishing + (m * length);
                    counts[((year - release) * parts.Length) + part] +=
                        alive * (1 - Math.Exp(-total)) * fishing / total * (reward == Reward.High ? 1 : Reporting);
                    alive *= Math.Exp(-total);
                }
            }
            return Array.ConvertAll(counts, count => (int)Math.Round(count));
        }
    }
}
