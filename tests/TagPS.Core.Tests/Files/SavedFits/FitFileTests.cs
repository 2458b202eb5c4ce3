namespace TagPS.Tests;

public sealed class FitFileTests : IDisposable
{
    private static readonly string Frozen = DataFile("fits-version-1.json");
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_frozen_sample_of_version_1_opens_with_its_reference_answers()
    {
        var fits = FitFile.Read(Frozen);
        Assert.Equal(Trout, fits[0].Data);
        Near(-2101.0815, fits[0].LogLikelihood, 0.001);
        Near(
            0.1804,
            fits[0].GetEstimates(new IntervalOptions { Method = IntervalMethod.Profile }).Row("M").Upper,
            0.00005
        );
        Near(-4526.5659, fits[1].LogLikelihood, 0.001);
        Assert.Equal(("Every setting 1997-2002", ModelKind.PartialMixing), (fits[2].Name, fits[2].Model.Kind));
    }

    [Fact]
    public void Random_fits_round_trip()
    {
        var fits = Enumerable
            .Range(1, 80)
            .Select(seed => new RandomStudy(seed))
            .Select(study =>
                (study.Plan.Model with { PlantedReturned = study.Plan.Model.PlantedTags is null ? null : [4] }).Fit(
                    study.Plan.Paths.Data.WithCells("=Odd \"name\"", study.Counts)
                )
            );
        RoundTrips([.. fits]);
    }

    [Fact]
    public void Windows_bounds_adjusted_seasons_skipped_records_and_failures_round_trip()
    {
        var halves = Matrix("lake-trout-halves.csv")
            .WithSkipped([new RecordProblem("UnknownTag", null, "a.csv", 3, "Not known.")]);
        var model = new TagModel
        {
            ReportingRate = Rate.Known(0.18, 0.2, 0.19, 0.18, 0.21),
            Season = TagSeason.FromReturns(halves, adjustForSurvival: true),
            Bound = new Dictionary<string, RateBound> { ["NaturalMortality"] = new(0.2, double.PositiveInfinity) },
            Start = new Dictionary<string, IReadOnlyList<double>> { ["FishingMortality"] = [0.5] },
            ByYear = true,
        };
        RoundTrips([
            .. model.Windows(halves, 4).Select(window => window.Model.Fit(window.Data)),
            (Published with { MaxIterations = 1 }).Fit(Trout),
        ]);
    }

    [Theory]
    [InlineData("\"Version\": 1", "\"Version\": 99", "NewerFormat", "version 99")]
    [InlineData("TagPS fits", "Other", "InvalidFitFile", "Format")]
    [InlineData("1048", "1084", "InvalidFitFile", "do not give its log-likelihood")]
    [InlineData("\"Tagged\": 844,", "", "InvalidFitFile", "line")]
    [InlineData("\"Mixed\"", "null", "InvalidFitFile", "null")]
    public void A_newer_or_altered_file_is_refused_by_name(string from, string to, string id, string phrase) =>
        Refuses(
            id,
            () => FitFile.Read(folder.Write("fits.json", File.ReadAllText(Frozen).Replace(from, to))),
            "fits.json",
            phrase
        );

    private void RoundTrips(TagFit[] fits)
    {
        FitFile.Write(folder["fits.json"], fits);
        Assert.All(fits.Zip(FitFile.Read(folder["fits.json"])), pair =>
        {
            var (saved, read) = pair;
            Assert.Equal(
                (saved.Name, saved.Model.Settings, saved.Data, saved.Data.Name, saved.Converged),
                (read.Name, read.Model.Settings, read.Data, read.Data.Name, read.Converged)
            );
            Assert.Equal(saved.Data.Skipped, read.Data.Skipped);
            Assert.Equal(saved.ToText(), read.ToText());
        });
    }
}
