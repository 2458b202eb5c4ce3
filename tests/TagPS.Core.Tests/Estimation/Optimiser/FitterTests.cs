namespace TagPS.Tests;

public class FitterTests
{
    [Fact]
    public void Random_studies_reach_their_maximum()
    {
        Assert.Empty(
            Studies(300).Select(study => study.Audit() is { } fault ? $"{study} {fault}" : null).OfType<string>()
        );
    }

    [Fact]
    public void A_trend_with_a_second_top_finds_the_higher() => Assert.Null(new RandomStudy(47527).Audit());

    [Fact]
    public void Brownie1_equals_its_closed_form()
    {
        // Brownie et al. (1985), section 2.2, from row totals R, column totals C, and the totals T still to come back.
        var random = new Random(7);
        for (var design = 0; design < 50; design++)
        {
            var (releases, extra) = (random.Next(2, 8), random.Next(3));
            var tagged = Enumerable.Range(0, releases).Select(_ => random.Next(3000, 6000)).ToArray();
            var counts = tagged
                .Select(
                    (n, i) =>
                        Enumerable
                            .Range(0, releases + extra - i)
                            .Select(lag =>
                                1 + (int)(n * 0.1 * Math.Pow(0.5, lag) * (0.9 + (0.2 * random.NextDouble())))
                            )
                            .ToArray()
                )
                .ToArray();
            var fit = new TagModel { Kind = ModelKind.Brownie1 }.Fit(RecoveryMatrix.Create(tagged, counts));
            double Rate(int i) => (double)counts[i].Sum() / tagged[i];
            for (var j = 0; j < releases; j++)
            {
                var share =
                    (double)Enumerable.Range(0, j + 1).Sum(i => counts[i][j - i])
                    / Enumerable.Range(0, j + 1).Sum(i => counts[i][(j - i)..].Sum());
                Near(Rate(j) * share, fit.Row($"f[{j + 1}]").Estimate, 1e-8);
                if (j + 1 < releases)
                {
                    Near(Rate(j) * (1 - share) / Rate(j + 1), fit.Row($"S[{j + 1}]").Estimate, 1e-8);
                }
            }
        }
    }

    [Theory]
    [InlineData("lake-trout-5-years.csv")]
    [InlineData("simulated-regions.csv")]
    public void Fitting_allocates_nothing(string file)
    {
        var plan = new Plan(new TagModel { ReportingRate = 0.5 }, Matrix(file));
        var (fitter, counts) = (new Fitter(plan), plan.ObservedData());
        Assert.Equal(0, BytesAllocatedBy(() => fitter.Fit(counts, default)));
    }

    [Fact]
    public void A_cancelled_fit_stops() =>
        Assert.Throws<OperationCanceledException>(() => Published.Fit(Trout, new CancellationToken(canceled: true)));

    [Fact]
    public void Without_recoveries_F_is_at_zero_and_M_gets_no_number()
    {
        var fit = Published.Fit(
            RecoveryMatrix.Create(
                [50, 50, 50],
                [
                    [0, 0, 0],
                    [0, 0],
                    [0],
                ]
            )
        );
        Assert.True(fit.Converged);
        Assert.Equal((0, "AtBound"), (fit.Row("F[1]").Estimate, fit.Row("F[1]").Status));
        Assert.Equal((null, "Confounded"), (fit.Row("M").Estimate, fit.Row("M").Status));
        Assert.Equal(4, fit.ParameterCount);
    }

    [Fact]
    public void A_cohort_that_all_came_back_keeps_its_probabilities_within_1()
    {
        var fit = new TagModel { Kind = ModelKind.Brownie1 }.Fit(
            RecoveryMatrix.Create(
                [4, 100],
                [
                    [3, 1],
                    [30],
                ]
            )
        );
        Assert.True(fit.Converged);
        Near(0.75, fit.Row("f[1]").Estimate, 1e-4);
        Near(0.25 / 0.3, fit.Row("S[1]").Estimate, 1e-4);
        Assert.Contains(fit.Warnings, warning => warning.Contains("every tag of cohort 1"));
        Assert.Equal(
            "AtBound",
            new TagModel { Kind = ModelKind.Brownie1 }
                .Fit(
                    RecoveryMatrix.Create(
                        [10],
                        [
                            [10],
                        ]
                    )
                )
                .Row("f[1]")
                .Status
        );
    }
}
