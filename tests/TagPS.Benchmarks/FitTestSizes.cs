using TagPS.Inference;

namespace TagPS.Benchmarks;

/// <summary>
/// The fit test should reject 3 to 7% of true models, and c-hat should average about 1, or 2 for animals that go in
/// pairs.
/// </summary>
internal static class FitTestSizes
{
    private static readonly TagModel[] Truths =
    [
        new()
        {
            Kind = ModelKind.Brownie1,
            Survival = 0.6,
            RecoveryRate = 0.1,
        },
        new()
        {
            FishingMortality = 0.3,
            NaturalMortality = 0.2,
            ReportingRate = 0.3,
        },
    ];

    public static bool Run(int replicates)
    {
        Console.WriteLine("Model      Tags  Rejects  Pearson   Pooled  c-hat  In pairs");
        var holds = true;
        foreach (
            var (truth, tags) in Truths.SelectMany(truth =>
                new[] { 50, 100, 200, 500, 1000, 5000 }.Select(tags => (truth, tags))
            )
        )
        {
            var (single, paired) = (
                Tests(truth, tags, inPairs: false, replicates),
                Tests(truth, tags, inPairs: true, replicates)
            );
            double Rejects(Func<FitTest, double?> pValue) => single.Average(test => pValue(test) < 0.05 ? 1 : 0);
            var (size, cHat, cHatOfPairs) = (
                Rejects(test => test.LackOfFitPValue),
                single.Average(test => test.Overdispersion),
                paired.Average(test => test.Overdispersion)
            );
            Console.WriteLine(
                $"{truth.Kind, -9}{tags, 6}{size, 9:P1}{Rejects(test => test.PValue), 9:P1}{Rejects(test => test.PooledPValue), 9:P1}{cHat, 7:F2}{cHatOfPairs, 10:F2}"
            );
            holds &= size is >= 0.03 and <= 0.07 && cHat is >= 0.9 and <= 1.15 && cHatOfPairs is >= 1.7 and <= 2.3;
        }
        return holds;
    }

    private static List<FitTest> Tests(TagModel truth, int tags, bool inPairs, int replicates)
    {
        var scenario = TagScenario.Create(truth, new StudyDesign { Tagged = [inPairs ? tags / 2 : tags], Years = 6 });
        var model = new TagModel { Kind = truth.Kind, ReportingRate = truth.ReportingRate };
        return
        [
            .. Simulator
                .Draw(scenario, new SimulationOptions { Replicates = replicates, Seed = tags })
                .ToList()
                .AsParallel()
                .Select(draw => model.Fit(inPairs ? MatrixOperations.Add(draw.Data, draw.Data) : draw.Data))
                .Where(fit => fit.Converged)
                .Select(fit => fit.TestFit()),
        ];
    }
}
