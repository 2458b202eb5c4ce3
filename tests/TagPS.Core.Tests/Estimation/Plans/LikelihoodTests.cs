namespace TagPS.Tests;

public class LikelihoodTests
{
    [Fact]
    public void Probabilities_lie_between_0_and_1_for_random_combinations_of_features()
    {
        foreach (var study in Studies(300))
        {
            Assert.All(study.Probabilities, probability => Assert.InRange(probability, 0, 1));
            Assert.All(study.Releases, release => Assert.InRange(study.Probabilities[release.Cells].Sum(), 0, 1));
        }
    }

    [Fact]
    public void Log_likelihood_is_the_sum_over_the_cells()
    {
        foreach (var study in Studies(300))
        {
            var plan = study.Plan;
            var multinomials = plan.Compare(study.Counts, study.Predicted, new Residuals()).Multinomials;
            double plain = 0;
            foreach (var (cells, release) in multinomials.Zip(study.Releases))
            {
                plain += cells
                    .Where(cell => cell.Observed > 0)
                    .Sum(cell => cell.Observed * Math.Log(cell.Expected / release.Tagged));
            }
            foreach (var (measured, estimate) in plan.Outside.Measured.Zip(study.Counts[plan.Outside.Places]))
            {
                var truth = study.Truth[measured.FreeIndex] * plan.Parameters[measured.FreeIndex].Unit;
                plain -= Math.Pow((truth - estimate) / plan.Outside.Of(measured).Error, 2) / 2;
            }
            Near(plain, Loaded(study, study.Counts).Evaluate(study.Truth), 1e-9 * (1 + Math.Abs(plain)));
        }
    }

    [Fact]
    public void Exact_gradient_and_information_match_numerical_ones()
    {
        foreach (var study in Studies(300))
        {
            var likelihood = Loaded(study, study.Counts);
            var size = study.Truth.Length;
            (double Value, double[] Gradient) At(int i, double shift)
            {
                var point = study.Truth.ToArray();
                point[i] += shift;
                var value = likelihood.Evaluate(point);
                likelihood.Differentiate(InformationKind.Observed);
                return (value, likelihood.Gradient.ToArray());
            }
            for (var i = 0; i < size; i++)
            {
                var step =
                    1e-5
                    * Math.Max(Math.Abs(study.Truth[i]), study.Plan.Parameters[i].Role == ParameterRole.Rate ? 0 : 1);
                var (up, down, here) = (At(i, step), At(i, -step), At(i, 0));
                // A central difference is good to about the square of its step, plus rounding over its step.
                Near(
                    (up.Value - down.Value) / (2 * step),
                    here.Gradient[i],
                    (1e-6 * Math.Abs(here.Gradient[i]))
                        + (1e-14 * (Math.Abs(here.Value) + study.Plan.Paths.Data.TotalTagged) / step)
                );
                for (var j = 0; j < size; j++)
                {
                    var exact = likelihood.Information[i, j];
                    Near(
                        (down.Gradient[j] - up.Gradient[j]) / (2 * step),
                        exact,
                        (1e-6 * Math.Abs(exact))
                            + (1e-13 * (Math.Abs(here.Gradient[j]) + study.Plan.Paths.Data.TotalTagged) / step)
                    );
                }
            }
        }
    }

    [Fact]
    public void Expected_information_is_the_observed_information_of_expected_counts()
    {
        foreach (var study in Studies(100))
        {
            var likelihood = Loaded(study, study.Plan.ExpectedData(study.Predicted));
            var observed = new SquareMatrix(study.Truth.Length);
            likelihood.Evaluate(study.Truth);
            likelihood.Differentiate(InformationKind.Observed);
            likelihood.Information.CopyTo(observed);
            likelihood.Differentiate(InformationKind.Expected);
            Assert.All(study.Truth, (_, i) =>
                Assert.All(study.Truth, (_, j) =>
                    Near(
                        observed[i, j],
                        likelihood.Information[i, j],
                        1e-7 * (1 + Math.Sqrt(Math.Abs(observed[i, i] * observed[j, j])))
                    )
                )
            );
        }
    }

    private static Likelihood Loaded(RandomStudy study, double[] counts)
    {
        var likelihood = new Likelihood(study.Plan);
        likelihood.Load(counts);
        return likelihood;
    }
}
