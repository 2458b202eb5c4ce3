namespace TagPS.Tests;

public class RecoveryMatrixTests
{
    [Fact]
    public void Rows_may_start_at_release_or_be_padded()
    {
        var expected = Matrix("lake-trout-3-years.csv");
        Assert.Equal(
            expected,
            RecoveryMatrix.Create(
                [1048, 844, 989],
                [
                    [72, 44, 8],
                    [74, 30],
                    [0, 0, 54],
                ],
                1960
            )
        );
        Assert.Equal(expected.Hash, Trout.SelectYears(toYear: 1962).Hash);
        Assert.NotEqual(expected.Hash, Trout.Hash);
    }

    [Fact]
    public void Faulty_arrays_are_refused()
    {
        Refuses(
            "TooManyRecoveries",
            () =>
                RecoveryMatrix.Create(
                    [10, 10],
                    [
                        [7, 4],
                        [1],
                    ]
                ),
            "row 1",
            "11 recoveries"
        );
        Refuses(
            "RecoveryBeforeRelease",
            () =>
                RecoveryMatrix.Create(
                    [10, 10],
                    [
                        [1, 1],
                        [1, 1],
                    ]
                ),
            "row 2"
        );
        Refuses(
            "InvalidCount",
            () =>
                RecoveryMatrix.Create(
                    [10],
                    [
                        [-1],
                    ]
                ),
            "row 1"
        );
        Refuses(
            "InvalidShape",
            () =>
                RecoveryMatrix.Create(
                    [10, 10],
                    [
                        [1, 1, 1],
                        [1],
                    ]
                ),
            "row 2"
        );
        Refuses("NoReleases", () => RecoveryMatrix.Create(
                [0],
                [
                    [0],
                ]
            ));
    }

    [Fact]
    public void Parts_fates_and_ages_add_up()
    {
        Assert.Equal(Trout, Matrix("lake-trout-halves.csv").ByYear());
        var first = Matrix("simulated-ages-and-catch-release.csv").SelectAges(2, 3).PoolFates().PoolAges().Cohorts[0];
        Assert.Equal((2589 + 3385, 191 + 33 + 302 + 40), (first.Tagged, first.Recovered[0]));
    }

    [Fact]
    public void Joining_undoes_selecting()
    {
        var (ages, rewards) = (Matrix("simulated-selectivity.csv"), Matrix("simulated-high-reward.csv"));
        Assert.Equal(ages, MatrixOperations.Join(ages.SelectAges(2), ages.SelectAges(1)));
        Assert.Equal(
            rewards,
            MatrixOperations.Join(rewards.SelectReward(Reward.High), rewards.SelectReward(Reward.Standard))
        );
        Refuses("DuplicateCohort", () => MatrixOperations.Join(Trout, Trout), "Age, Reward or Fate");
        Refuses("DifferentPeriods", () => MatrixOperations.Join(Trout, Matrix("lake-trout.csv")), "-ToYear 1964");
        Refuses("EmptySelection", () => Trout.SelectYears(1990), "1960-1964");
        Refuses("EmptySelection", () => ages.SelectAges(9), "1 and 2");
    }

    [Fact]
    public void A_wide_matrix_prints_in_blocks_within_the_width()
    {
        var lines = Matrix("simulated-partial-mixing-quarters.csv").ToText(80).Split(Environment.NewLine);
        Assert.All(lines, line => Assert.InRange(line.Length, 0, 79));
        Assert.Contains(lines, line => line.EndsWith("2002d", StringComparison.Ordinal));
    }
}
