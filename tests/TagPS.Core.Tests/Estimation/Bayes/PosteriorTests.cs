using System.Text.Json.Nodes;
using MathNet.Numerics.Distributions;

namespace TagPS.Tests;

/// <summary>Posteriors against long runs of Stan, closed forms and numerical integration.</summary>
public class PosteriorTests
{
    public static TheoryData<string> Reference => Names(DataFile("reference"));

    public static TheoryData<string> Outside => Names(OutsideData.Folder);

    [Theory, MemberData(nameof(Reference))]
    public void Reference_posterior_is_reproduced(string name) => Check(DataFile("reference"), name);

    [OutsideTheory, MemberData(nameof(Outside))]
    public void Outside_posterior_is_reproduced(string name) => Check(OutsideData.Folder!, name);

    [Theory]
    [InlineData(null, 1, 1)]
    [InlineData("Beta(4.2, 2.8)", 4.2, 2.8)]
    [InlineData("beta(0.5, 0.5)", 0.5, 0.5)]
    public void One_binomial_has_a_beta_posterior(string? prior, double a, double b)
    {
        var f = OneYear(3, 20, prior is null ? [] : new() { ["RecoveryRate"] = prior }).Estimates.Row("f");
        var exact = new Beta(a + 3, b + 17);

        Agrees(
            f,
            exact.Mean,
            exact.StdDev,
            exact.InverseCumulativeDistribution(0.025),
            exact.InverseCumulativeDistribution(0.975)
        );
    }

    [Theory]
    [InlineData("Uniform(0.1, 0.2)")]
    [InlineData("Normal(0.5, 0.2)")]
    [InlineData("HalfNormal(0.1)")]
    [InlineData("LogNormal(-1, 0.4)")]
    [InlineData("Logistic(0.4, 0.05)")]
    [InlineData("Gamma(3, 40)")]
    [InlineData("Exponential(20)")]
    public void Each_family_of_prior_is_cut_to_the_range_of_its_rate(string prior)
    {
        IContinuousDistribution density = prior[..4] switch
        {
            "Unif" => new ContinuousUniform(0.1, 0.2),
            "Norm" => new Normal(0.5, 0.2),
            "Half" => new Normal(0, 0.1),
            "LogN" => new LogNormal(-1, 0.4),
            "Logi" => new Logistic(0.4, 0.05),
            "Gamm" => new Gamma(3, 40),
            _ => new Exponential(20),
        };

        Agrees(OneYear(3, 20, new() { ["f"] = prior }).Estimates.Row("f"), Grid(0, 1, 4000), f =>
            density.Density(f) * Binomial.PMF(f, 20, 3)
        );
    }

    /// <summary>A few lakes that say little make a funnel, and lakes that say much make the opposite.</summary>
    [Theory]
    [InlineData(30, new[] { 3, 5, 4, 2 })]
    [InlineData(500, new[] { 50, 55, 48, 52, 51 })]
    [InlineData(500, new[] { 20, 150, 60 })]
    public void Random_effects_agree_with_numerical_integration(int tagged, int[] returned)
    {
        var data = Parse(
            "Year,Lake,Tagged,2000\n"
                + string.Join('\n', returned.Select((count, lake) => $"2000,L{lake},{tagged},{count}"))
        );
        var fit = new TagModel { Kind = ModelKind.Brownie1, RecoveryRate = "Random(Lake)" }.FitBayes(
            data,
            new BayesOptions { Draws = 10_000 }
        );
        var standard = Grid(-5, 5, 150).Select(z => (Z: z, Weight: Normal.PDF(0, 1, z))).ToArray();
        double Lake(int count, double mean, double sd) =>
            standard.Sum(each => each.Weight * Binomial.PMF(Logistic.CDF(0, 1, mean + (sd * each.Z)), tagged, count));

        Assert.True(fit.Converged);
        Agrees(fit.Estimates.Row("f SD"), Grid(0, 3.6, 120), sd =>
            Normal.PDF(0, 1, sd)
            * Grid(-5, 2, 120)
                .Sum(mean =>
                    returned.Aggregate(Logistic.PDF(0, 1, mean), (product, count) => product * Lake(count, mean, sd))
                )
        );
    }

    [Fact]
    public void Waic_of_one_binomial_has_its_closed_form()
    {
        var fit = OneYear(30, 200, []);

        // Under Beta(31, 171), the variance of log f is the trigamma function at 31 less that at 202.
        static double Trigamma(double x) => (1 / x) + (1 / (2 * x * x)) + (1 / (6 * x * x * x));
        var penalty = (30 * (Trigamma(31) - Trigamma(202))) + (170 * (Trigamma(171) - Trigamma(202)));
        Near(penalty, fit.EffectiveParameters, 0.04);
        Near(-2 * ((30 * Math.Log(31.0 / 202)) + (170 * Math.Log(171.0 / 202)) - penalty), fit.WAIC, 0.08);
    }

    [Fact]
    public void Gradient_of_the_posterior_is_its_slope_in_random_studies()
    {
        foreach (var study in Enumerable.Range(1, 60).Select(seed => new RandomStudy(seed)))
        {
            var model = study.Plan.Model is { Family.SplitsMortality: true } own
                ? own with
                {
                    NaturalMortality = "Random(Year)",
                    Covariate = null,
                    ReportingRate = own.PlantedTags is null ? "Random(AtLarge) + Random(Year)" : own.ReportingRate,
                }
                : study.Plan.Model with
                {
                    Survival = "Trend(Year) + Random(Year; SD=0.3)",
                };
            var plan = new Plan(model, study.Plan.Paths.Data);
            double[] counts = [.. study.Counts[..plan.Outside.Start], .. plan.Outside.Observed()];
            var posterior = new PosteriorSampler(
                plan,
                counts,
                PriorChoice.For(plan, new BayesOptions().Priors),
                new BayesOptions(),
                Work.Quiet
            ).CreatePosterior();
            double[] position = [.. Enumerable.Range(0, posterior.Size).Select(i => 0.2 * (Scatter.Of(3, i) - 0.5))];
            var gradient = new double[posterior.Size];
            double Height(int i, double nudge) =>
                posterior.Evaluate(
                    [.. position.Select((value, j) => j == i ? value + nudge : value)],
                    new double[posterior.Size]
                );

            Assert.True(double.IsFinite(posterior.Evaluate(position, gradient)), $"{study}");
            Assert.All(Enumerable.Range(0, posterior.Size), i =>
                Near((Height(i, 1e-4) - Height(i, -1e-4)) / 2e-4, gradient[i], 1e-4 * (1 + Math.Abs(gradient[i])))
            );
        }
    }

    private static TagBayesFit OneYear(int returned, int tagged, Dictionary<string, string> priors) =>
        new TagModel { Kind = ModelKind.Brownie1, RecoveryRate = Rate.Constant }.FitBayes(
            RecoveryMatrix.Create(
                [tagged],
                [
                    [returned],
                ]
            ),
            new BayesOptions { Draws = 10_000, Priors = priors }
        );

    private static double[] Grid(double from, double to, int points) =>
        [.. Enumerable.Range(0, points).Select(i => from + ((i + 0.5) * (to - from) / points))];

    private static void Agrees(TagEstimate actual, double[] grid, Func<double, double> density)
    {
        var heights = Array.ConvertAll(grid, x => density(x));
        var shares = Array.ConvertAll(heights, height => height / heights.Sum());
        var mean = Vectors.Dot(grid, shares);
        double Quantile(double share)
        {
            var i = 0;
            for (; share > shares[i]; i++)
            {
                share -= shares[i];
            }

            return grid[i] + (((share / shares[i]) - 0.5) * (grid[1] - grid[0]));
        }

        Agrees(
            actual,
            mean,
            Math.Sqrt(grid.Zip(shares, (x, share) => share * (x - mean) * (x - mean)).Sum()),
            Quantile(0.025),
            Quantile(0.975)
        );
    }

    private static void Agrees(TagEstimate actual, double mean, double sd, double lower, double upper)
    {
        Near(mean, actual.Estimate, 0.08 * sd);
        Near(sd, actual.StandardError, 0.08 * sd);
        Near(lower, actual.Lower, 0.25 * sd);
        Near(upper, actual.Upper, 0.25 * sd);
    }

    private static IEnumerable<JsonNode> Cases(string folder) =>
        JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "posteriors.json")))!.AsArray().OfType<JsonNode>();

    private static TheoryData<string> Names(string? folder) =>
        [.. folder is null ? [] : Cases(folder).Select(each => (string)each["Name"]!)];

    private static void Check(string folder, string name)
    {
        var expected = Cases(folder).Single(each => (string)each["Name"]! == name);
        var priors = expected["Arguments"]!
            ["Prior"]
            ?.AsObject()
            .ToDictionary(prior => prior.Key, prior => (string)prior.Value!)
            ?? [];
        var fit = CaseModels
            .Of(expected)
            .FitBayes(
                MatrixFile.Read(Path.Combine(folder, (string)expected["Data"]!)).Single(),
                new BayesOptions { Draws = 10_000, Priors = priors }
            );

        Assert.True(fit.Converged);
        Assert.Equal(priors.Count, fit.Warnings.Count);
        foreach (var row in expected["Estimates"]!.AsArray().OfType<JsonNode>())
        {
            var actual = fit.Estimates.Single(estimate =>
                (estimate.Parameter, estimate.Year, estimate.Age)
                == ((string)row["Parameter"]!, (int?)row["Year"], (int?)row["Age"])
            );
            Agrees(
                actual,
                (double)row["Estimate"]!,
                (double)row["StandardError"]!,
                (double)row["Lower"]!,
                (double)row["Upper"]!
            );
        }
    }
}
