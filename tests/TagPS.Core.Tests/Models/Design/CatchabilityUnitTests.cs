namespace TagPS.Tests;

/// <summary>The units in which some effort is counted change its own q, and nothing else.</summary>
public class CatchabilityUnitTests
{
    private const double Factor = 200;

    private static readonly double[] Days = [10, 11, 12, 14, 11, 12];
    private static readonly string[] LakeNames = ["North", "South", "West"];

    [Theory]
    [InlineData("Lake", Factor)]
    [InlineData("Lake", 1e-6)]
    [InlineData("Lake*Year(1997-1999; *)", Factor)]
    [InlineData("Lake + Sex", 1e6)]
    [InlineData("Lake + Year", Factor)]
    [InlineData("Lake*Trend(Year)", Factor)]
    [InlineData("Lake + Trend(Year)", 1e-6)]
    [InlineData("Lake(North)*Year + Lake(South; West)*Sex", 1e6)]
    public void Effort_of_some_lakes_in_other_units_gives_the_same_fit(string catchability, double factor)
    {
        var equal = ByLake(catchability, 1).Fit(Lakes);
        var unequal = ByLake(catchability, factor).Fit(Lakes);

        Near(equal.LogLikelihood, unequal.LogLikelihood, 1e-6);
        Near(equal.Row("M").Estimate!.Value, unequal.Row("M").Estimate, 1e-6);
        Assert.Equal(equal.Estimates.Select(row => row.Status), unequal.Estimates.Select(row => row.Status));
        Assert.Empty(unequal.Warnings);
    }

    [Theory]
    [InlineData("Lake")]
    [InlineData("Lake + Sex")]
    [InlineData("Lake + Random(Year)")]
    public void Effort_of_some_lakes_in_other_units_gives_the_same_posterior(string catchability)
    {
        var equal = ByLake(catchability, 1).FitBayes(Lakes);
        var unequal = ByLake(catchability, Factor).FitBayes(Lakes);

        var natural = equal.Estimates.Row("M");
        Near(natural.Estimate!.Value, unequal.Estimates.Row("M").Estimate, 0.1 * natural.StandardError!.Value);
        Assert.All(equal.Priors.Zip(unequal.Priors), pair => Near(pair.First.Overlap, pair.Second.Overlap, 0.03));
        Assert.Empty(unequal.Warnings);
    }

    [Theory]
    [InlineData("Lake", IntervalMethod.Bootstrap, 1e-5)]
    [InlineData("Lake + Sex", IntervalMethod.Bootstrap, 1e-5)]
    [InlineData("Lake + Sex", IntervalMethod.Profile, 1e-5)]
    [InlineData("Lake + Sex", IntervalMethod.Profile, 1e5)]
    [InlineData("Lake + Trend(Year)", IntervalMethod.Profile, 1e-5)]
    public void Limits_of_q_go_by_its_units(string catchability, IntervalMethod method, double factor)
    {
        var options = new IntervalOptions
        {
            Method = method,
            Replicates = 40,
            Seed = 1,
        };
        TagEstimate InTheSouth(double outsideNorth) =>
            ByLake(catchability, outsideNorth)
                .Fit(Lakes)
                .GetEstimates(options, row => row.Parameter == "Catchability" && row.Name.Contains("South"))[0];

        var equal = InTheSouth(1);
        var unequal = InTheSouth(factor);

        Near(equal.Lower!.Value, unequal.Lower * factor, 1e-5);
        Near(equal.Upper!.Value, unequal.Upper * factor, 1e-5);
    }

    [Fact]
    public void Q_of_a_year_goes_by_the_effort_of_that_year()
    {
        double[] effort = [1, 1e4, 1, 1e-3, 1e4];
        var model = Published with { Effort = [.. effort.Select(days => new FishingEffort(null, days))] };

        var fit = (model with { Catchability = "Year" }).Fit(Trout);

        Near(Published.Fit(Trout).LogLikelihood, fit.LogLikelihood, 1e-6);
        Assert.Empty(fit.Warnings);
    }

    [Theory]
    [InlineData("lake-trout-halves.csv")]
    [InlineData("simulated-partial-mixing-quarters.csv")]
    public void Q_of_a_part_goes_by_the_effort_in_that_part(string file)
    {
        var data = Matrix(file);
        TagFit Fit(double inFirstPart)
        {
            var effort =
                from year in Sequences.Between(data.FirstYear, data.LastYear)
                from part in Sequences.Between(1, data.PartsPerYear)
                select new FishingEffort(year, part == 1 ? inFirstPart : 1, part);
            return new TagModel
            {
                ReportingRate = 0.5,
                Effort = [.. effort],
                Catchability = "Part",
            }.Fit(data);
        }

        Near(Fit(1).LogLikelihood, Fit(1e5).LogLikelihood, 1e-6);
    }

    [Fact]
    public void Fits_of_an_earlier_release_keep_their_ceiling_and_their_priors()
    {
        using var folder = new ScratchFolder();
        var opened = FitFile.ReadAll(DataFile("fits-version-2-effort.json"));
        FitFile.WriteAll(folder["again.json"], opened);

        foreach (var fits in new[] { opened, FitFile.ReadAll(folder["again.json"]) })
        {
            var maximised = Assert.IsType<TagFit>(fits[0]);
            Near(-6184.812439939258, maximised.LogLikelihood, 1e-6);
            Assert.Equal("AtBound", maximised.Row("q[Lake=North]").Status);
            var priors = Assert.IsType<TagBayesFit>(fits[1]).Priors.Where(prior => prior.Parameter == "Catchability");
            Assert.Single(priors.DistinctBy(prior => prior.Prior));
        }
        Assert.Equal("Estimated", opened[0].Model.Fit(opened[0].Data).Row("q[Lake=North]").Status);
    }

    [Fact]
    public void Saved_fit_keeps_the_prior_of_each_q()
    {
        using var folder = new ScratchFolder();
        var fit = ByLake("Lake", Factor).FitBayes(Lakes, new BayesOptions { Draws = 30 });
        FitFile.WriteAll(folder["fit.json"], [fit]);

        var opened = Assert.IsType<TagBayesFit>(FitFile.ReadAll(folder["fit.json"])[0]);

        Near(5 / Days.Average(), opened.Priors[0].Upper, 1e-12);
        Near(5 / Days.Average() / Factor, opened.Priors[1].Upper, 1e-12);
    }

    private static TagModel ByLake(string catchability, double outsideNorth)
    {
        var effort =
            from lake in LakeNames
            from days in Days
            select new FishingEffort(null, lake == "North" ? days : days * outsideNorth)
            {
                Labels = new Dictionary<string, string> { ["Lake"] = lake },
            };
        return new TagModel
        {
            ReportingRate = 0.5,
            Effort = [.. effort],
            Catchability = catchability,
        };
    }
}
