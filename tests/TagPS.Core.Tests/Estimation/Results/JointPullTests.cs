namespace TagPS.Tests;

/// <summary>Many flat priors on rare events.</summary>
public class JointPullTests
{
    private static readonly TagModel ConstantF = new() { ReportingRate = 0.5, FishingMortality = "Constant" };

    /// <summary>Simulated: five regions, from each of which 2% stray.</summary>
    private static RecoveryMatrix RareStraying =>
        MatrixFile.Read(DataFile(Path.Combine("cautions", "rare-straying.csv"))).Single();

    [Theory]
    [InlineData("Constant", "Movement", "Dirichlet(0.25, 1)")]
    [InlineData("Trend(Year)", "MovementIntercept", "Normal(-5, 3)")]
    public void Rare_moves_are_said_to_be_raised_and_the_cure_works(string movement, string rate, string prior)
    {
        var model = ConstantF with { Movement = movement };
        var flat = model.FitBayes(RareStraying);
        var cured = model.FitBayes(RareStraying, WithPrior(rate, prior));

        Assert.Contains(flat.Warnings, warning => warning.Contains($"{rate} = '{prior}'", StringComparison.Ordinal));
        Assert.All(Staying(flat), row => Assert.Contains("PriorsPull", row.Cautions));
        Assert.True(cured.Converged);
        Assert.DoesNotContain(cured.Findings, finding => finding.Kind == "PriorsPull");
        Near(0.98, Staying(cured).Average(row => row.Estimate), 0.01);
        Assert.InRange(Staying(cured).Average(row => row.Lower <= 0.98 && row.Upper >= 0.98 ? 1 : 0), 0.9, 1);
    }

    [Theory]
    [InlineData("simulated-regions.csv")]
    [InlineData("simulated-regions-and-sexes.csv")]
    public void Moves_that_are_often_seen_draw_nothing(string file)
    {
        var fit = (ConstantF with { FishingMortality = "Region" }).FitBayes(Matrix(file));

        Assert.DoesNotContain(fit.Findings, finding => finding.Kind == "PriorsPull");
    }

    [Fact]
    public void Rare_loss_of_tags_is_said_to_be_raised_and_the_cure_works()
    {
        // Made up: 3 of some 200 returns have lost a tag.
        var data = Parse(
            """
            Year,TagsAtRelease,TagsAtRecovery,Tagged,2015,2016,2017,2018,2019,2020
            2015,2,2,150,19,11,7,4,2,1
            2015,2,1,150,0,0,0,0,0,0
            2016,2,2,150,,19,11,7,4,2
            2016,2,1,150,,1,0,0,0,0
            2017,2,2,150,,,19,11,7,4
            2017,2,1,150,,,0,0,0,0
            2018,2,2,150,,,,19,11,7
            2018,2,1,150,,,,1,0,0
            2019,2,2,150,,,,,19,11
            2019,2,1,150,,,,,0,0
            2020,2,2,150,,,,,,19
            2020,2,1,150,,,,,,1
            """
        );
        TagBayesFit Fit(string retention) =>
            (ConstantF with { TagRetentionFormula = retention, SheddingRate = 0 }).FitBayes(data);

        Assert.Contains("-TagRetention Constant", Assert.Single(Fit("Year").Warnings));
        Assert.Empty(Fit("Constant").Warnings);
    }

    [Fact]
    public void Dirichlet_prior_gives_each_share_its_beta()
    {
        var priors = PriorChoice.For(new Plan(ConstantF, RareStraying), WithPrior("psi", "Dirichlet(0.5, 3)").Priors);

        // Each of four moves is set against the moves after it, and staying.
        var fromFirst = priors.Where(prior => prior.Quantity.Name.Contains("From=A", StringComparison.Ordinal));
        Assert.Equal(
            ["Beta(0.5, 4.5)", "Beta(0.5, 4)", "Beta(0.5, 3.5)", "Beta(0.5, 3)"],
            fromFirst.Select(prior => $"{prior.Prior}")
        );
    }

    [Theory]
    [InlineData("M")]
    [InlineData("psi[From=A, To=B]")]
    public void Dirichlet_prior_is_only_for_all_the_moves(string key) =>
        Refuses(
            "InvalidPrior",
            () => ConstantF.FitBayes(RareStraying, WithPrior(key, "Dirichlet(1, 1)")),
            "Movement ="
        );

    [Fact]
    public void Pull_through_an_uncertain_reporting_rate_is_on_the_rows_and_in_plain_words()
    {
        var fit = new TagModel { ReportingRate = "0.18 +- 0.06" }.FitBayes(Matrix("lake-trout.csv"));

        var finding = Assert.Single(fit.Findings, each => each.Kind == "PriorsPull");
        Assert.StartsWith("The estimate of fishing mortality (F) is probably too high", finding.PlainText);
        Assert.Contains("PriorsPull", fit.Estimates.Row("M").Cautions);
    }

    private static BayesOptions WithPrior(string key, string prior) =>
        new() { Priors = new Dictionary<string, string> { [key] = prior } };

    private static IEnumerable<BayesEstimate> Staying(TagBayesFit fit) =>
        fit.Estimates.Where(row =>
            row.Parameter == "Movement" && row.Source.Quantity.Address.Group is var ends && ends["From"] == ends["To"]
        );
}
