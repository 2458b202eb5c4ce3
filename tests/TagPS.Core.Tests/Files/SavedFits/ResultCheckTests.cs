using System.Text.Json.Nodes;

namespace TagPS.Tests;

public sealed class ResultCheckTests : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly List<string> warnings = [];

    public static TheoryData<string, string, string, string> Edits =>
        new()
        {
            { "Trout", "Results.ChiSquare", "3.5", "ChiSquare" },
            { "Trout", "Results.DegreesOfFreedom", "40", "DegreesOfFreedom" },
            { "Trout", "Results.ParameterCount", "2", "ParameterCount" },
            { "Trout", "Results.Converged", "false", "status" },
            { "Trout", "Results.Estimates.0.Estimate", "0.25", "F[1960]" },
            { "Trout", "Results.Estimates.0.StandardError", "0.001", "standard error" },
            { "Trout", "Results.Estimates.0.Status", "\"Fixed\"", "status" },
            { "Bayesian", "Posterior.Estimates.0.Estimate", "0.25", "0.25" },
            { "Bayesian", "Posterior.Estimates.0.StandardError", "0.001", "standard error" },
            { "Bayesian", "Posterior.Divergences", "500", "Converged" },
            { "Bayesian groups", "Posterior.Converged", "true", "Converged" },
        };

    private static string Released => DataFile("fits-version-2.json");

    public void Dispose() => folder.Dispose();

    [Theory, MemberData(nameof(Edits))]
    public void An_edited_result_is_refused(string name, string place, string value, string phrase)
    {
        var path = Edited(Saved(Open(Only(name))), place, value);
        Refuses("InvalidFitFile", () => Open(path), "edited.json", name, phrase);
    }

    [Theory, MemberData(nameof(Edits))]
    public void An_edited_result_of_an_earlier_release_is_warned_of(
        string name,
        string place,
        string value,
        string phrase
    )
    {
        _ = Open(Edited(Only(name), place, value));
        Assert.Contains(phrase, Assert.Single(warnings));
    }

    [Theory]
    [InlineData("Results.Findings")]
    [InlineData("Results.Warnings")]
    [InlineData("Results.Estimates")]
    public void An_emptied_list_is_warned_of(string place)
    {
        var fit = Open(Edited(Saved(Open(Only("Short year"))), place, "[]")).Single();
        Assert.Contains("edited", Assert.Single(warnings));
        Assert.Contains(fit.Findings, finding => finding.Kind == FindingKind.ShortYear);
    }

    [Fact]
    public void A_failed_fit_that_is_marked_as_converged_is_refused() =>
        Refuses("InvalidFitFile", () => Open(Edited(Only("Unfinished"), "Results.Converged", "true")), "it failed");

    [Fact]
    public void A_point_that_is_no_maximum_is_a_finding_though_all_its_results_agree()
    {
        var failed = Open(Only("Unfinished")).Single();
        var fit = Open(Saved([new TagFit(failed.Plan, failed.Observed, failed.Point, converged: true)])).Single();
        Assert.Contains("Fit the model again", Assert.Single(warnings));
        Assert.Contains(FindingKind.NotAtMaximum, fit.Rows.Row("M").Cautions);
    }

    [Fact]
    public void Honest_files_of_random_studies_open_in_silence()
    {
        static TagFit FitOf(RandomStudy study)
        {
            var model = study.Plan.Model with { PlantedReturned = study.Plan.Model.PlantedTags is null ? null : [4] };
            return model.Fit(study.Plan.Paths.Data.WithCells("Random", study.Counts));
        }
        Assert.Equal(40, Open(Saved(Studies(40).Select(FitOf))).Count);
        Assert.Empty(warnings);
    }

    [Fact]
    public void Findings_come_back_with_their_kinds()
    {
        var data = Parse("Year,Tagged,Crews,2020,2021\n2020,500,1,60,35\n2021,500,2,,62");
        var saved = new TagModel().Fit(data);
        var path = Saved([saved]);
        var read = Open(path).Single();

        Assert.NotEqual(FindingKind.ReadingDoubt, Assert.Single(read.Data.Account.Findings).Kind);
        Assert.Equal(data.Account.Findings, read.Data.Account.Findings);
        Assert.Equal(saved.Findings, read.Findings);
        var listed = JsonNode.Parse(File.ReadAllText(path))!["Fits"]![0]!["Results"]!["Findings"]!.AsArray();
        Assert.Equal(
            saved.Findings.Select(finding => finding.Kind),
            listed.Select(finding => (string)finding!["Kind"]!)
        );
        Assert.Empty(warnings);
    }

    private IReadOnlyList<FittedModel> Open(string path) => FitFile.ReadAll(path, new Work { Warning = warnings.Add });

    private string Saved(IEnumerable<FittedModel> fits)
    {
        FitFile.WriteAll(folder["saved.json"], fits);
        return folder["saved.json"];
    }

    /// <summary>The release's file, cut down to one of its fits.</summary>
    private string Only(string name)
    {
        var root = JsonNode.Parse(File.ReadAllText(Released))!;
        root["Fits"]!.AsArray().RemoveAll(fit => (string?)fit!["Model"]!["Name"] != name);
        return folder.Write("one.json", root.ToJsonString());
    }

    private string Edited(string path, string place, string value)
    {
        var root = JsonNode.Parse(File.ReadAllText(path))!;
        var steps = place.Split('.');
        var node = root["Fits"]![0]!;
        foreach (var step in steps[..^1])
        {
            node = int.TryParse(step, out var index) ? node[index]! : node[step]!;
        }
        node[steps[^1]] = JsonNode.Parse(value);
        return folder.Write("edited.json", root.ToJsonString());
    }
}
