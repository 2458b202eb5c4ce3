using System.Text.Json.Nodes;

namespace TagPS.Tests;

/// <summary>Answers from a separate implementation, with a numerical optimiser and a numerical Hessian.</summary>
public class ReferenceFitTests
{
    public static TheoryData<string> Reference => Names(DataFile("reference"));

    public static TheoryData<string> Outside => Names(OutsideData.Folder);

    [Theory, MemberData(nameof(Reference))]
    public void Reference_case_is_reproduced(string name) => Check(DataFile("reference"), name);

    [OutsideTheory, MemberData(nameof(Outside))]
    public void Outside_case_is_reproduced(string name) => Check(OutsideData.Folder!, name);

    private static IEnumerable<JsonNode> Cases(string folder) =>
        new[] { "cases.json", "studies.json" }.SelectMany(file =>
            JsonNode.Parse(File.ReadAllText(Path.Combine(folder, file)))!.AsArray().OfType<JsonNode>()
        );

    private static TheoryData<string> Names(string? folder) =>
        [.. folder is null ? [] : Cases(folder).Select(each => (string)each["Name"]!)];

    private static void Check(string folder, string name)
    {
        var expected = Cases(folder).Single(each => (string)each["Name"]! == name);
        var import = new MatrixImport
        {
            GroupBy = expected["GroupBy"]?.AsArray().Select(label => new MatrixLabel((string)label!)).ToList(),
        };
        var fit = CaseModels
            .Of(expected)
            .Fit(MatrixFile.Read(Path.Combine(folder, (string)expected["Data"]!), import).Single());

        Assert.True(fit.Converged);
        Near((double)expected["LogLikelihood"]!, fit.LogLikelihood, 0.001);
        Assert.Equal((int)expected["ParameterCount"]!, fit.ParameterCount);
        if (expected["ChiSquare"] is { } chiSquare)
        {
            Near((double)chiSquare, fit.ChiSquare, 0.05);
            Assert.Equal((int)expected["DegreesOfFreedom"]!, fit.DegreesOfFreedom);
        }
        var isStudy = (string?)expected["Stage"] is "groups" or "honesty" or "states";
        var rows = expected["Estimates"]!.AsArray();
        foreach (var row in rows)
        {
            var actual = fit.Estimates.Single(estimate =>
                (estimate.Parameter, estimate.Year, estimate.Age, estimate.Part, estimate.Group)
                == (
                    (string)row!["Parameter"]!,
                    (int?)row["Year"],
                    (int?)row["Age"],
                    (int?)row["Part"],
                    (string?)row["Group"]
                )
            );
            var error = (double?)row!["StandardError"] ?? 0;
            var isOfSum =
                expected["Arguments"]![actual.Parameter]?.ToString() is { } formula
                && isStudy
                && Rate.Parse(formula).IsLinear;
            Assert.Equal(
                (string?)row["Status"]
                    ?? (
                        isOfSum || actual.Source.Quantity is { Parameter: "Movement", ParameterIndex: < 0 }
                            ? "Derived"
                            : "Estimated"
                    ),
                actual.Status
            );
            Near((double)row["Estimate"]!, actual.Estimate, 0.01 * error);
            Near(error, actual.StandardError ?? 0, 0.01 * error);
        }
        if (isStudy)
        {
            Assert.DoesNotContain(fit.Estimates, estimate => estimate.Status == "Confounded");
            Assert.Empty(fit.Warnings);
            return;
        }
        // A case from the papers lists every parameter that is not confounded.
        Assert.Equal(
            rows.Count,
            fit.Estimates.Where(
                    (estimate, q) => fit.Plan.Quantities[q].FreeIndex >= 0 && estimate.Status != "Confounded"
                )
                .Count()
        );
    }
}
