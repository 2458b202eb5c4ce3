using TagPS.Inference;

namespace TagPS.Benchmarks;

/// <summary>
/// On well-behaved designs, 95% intervals should cover 94 to 96% of the time, and tests reject a true null 4 to 6% of
/// the time.
/// </summary>
internal static class Calibration
{
    private const int Replicates = 10_000;

    public static bool Run()
    {
        var design = new StudyDesign { Tagged = [2000], Years = 6 };
        var mixed = TagScenario.Create(
            new TagModel
            {
                FishingMortality = Rate.Known(0.2, 0.3, 0.25, 0.45, 0.3, 0.35),
                NaturalMortality = 0.2,
                ReportingRate = 0.5,
            },
            design
        );
        var brownie = TagScenario.Create(
            new TagModel
            {
                Kind = ModelKind.Brownie1,
                Survival = 0.6,
                RecoveryRate = 0.1,
            },
            design
        );
        var model = mixed.DefaultModel();
        (string Name, double Share, double Target)[] results =
        [
            .. Wald("Mixed", mixed),
            .. Wald("Brownie1", brownie),
            (
                "Profile, M",
                Share(mixed, (data, _) =>
                    Covers(model.Fit(data), new IntervalOptions { Method = IntervalMethod.Profile }, "M", 0.2)
                ),
                0.95
            ),
            (
                "Profile, S[3]",
                Share(mixed, (data, _) =>
                    Covers(
                        model.Fit(data),
                        new IntervalOptions { Method = IntervalMethod.Profile },
                        "S[3]",
                        Math.Exp(-0.45)
                    )
                ),
                0.95
            ),
            ("Bootstrap, M", Share(mixed, (data, seed) => Covers(
                        model.Fit(data),
                        new IntervalOptions
                        {
                            Method = IntervalMethod.Bootstrap,
                            Seed = seed,
                            Replicates = 500,
                        },
                        "M",
                        0.2
                    )), 0.95),
            ("Goodness of fit", Share(mixed, (data, _) => model.Fit(data).PValue < 0.05), 0.05),
            (
                "Mixing, NonMixed",
                Share(mixed, (data, _) =>
                    MixingByLikelihood.Test(data, model with { Kind = ModelKind.NonMixed }).PValue < 0.05
                ),
                0.05
            ),
            (
                "Mixing, PartialMixing",
                Share(mixed, (data, _) =>
                    MixingByLikelihood
                        .Test(data, model with { Kind = ModelKind.PartialMixing, MixingTime = [0.5] })
                        .PValue < 0.05
                ),
                0.05
            ),
            ("Mixing, spatial", Spatial(200, new SpatialOptions()), 0.05),
            ("Mixing, spatial, combined", Spatial(200, new SpatialOptions { Combined = true }), 0.05),
            (
                "Mixing, spatial, exact, 20 returns",
                Spatial(20, new SpatialOptions { Exact = true, Replicates = 399 }),
                0.05
            ),
        ];
        foreach (var (name, share, target) in results)
        {
            Console.WriteLine(
                $"{name, -36}{share, 8:P2}  {(Math.Abs(share - target) <= 0.01 ? "" : "outside its range")}"
            );
        }
        return results.All(result => Math.Abs(result.Share - result.Target) <= 0.01);
    }

    private static (string, double, double)[] Wald(string name, TagScenario scenario)
    {
        var coverage = Simulator
            .Run(scenario, options: new SimulationOptions { Replicates = 10 * Replicates })
            .Select(row => row.Coverage!.Value)
            .ToList();
        return [($"Wald, {name}, lowest", coverage.Min(), 0.95), ($"Wald, {name}, highest", coverage.Max(), 0.95)];
    }

    private static bool Covers(TagFit fit, IntervalOptions options, string name, double truth) =>
        fit.GetEstimates(options, row => row.Name == name).Single() is var row
        && row.Lower <= truth
        && truth <= row.Upper;

    private static double Share(TagScenario scenario, Func<RecoveryMatrix, int, bool> test) =>
        Simulator
            .Draw(scenario, new SimulationOptions { Replicates = Replicates })
            .Select((draw, i) => test(draw.Data, i + 2) ? 1 : 0)
            .Average();

    /// <summary>New and old tags come back from four regions with the same chances, in each of three years.</summary>
    private static double Spatial(int returns, SpatialOptions options)
    {
        var random = new Random(1);
        return Enumerable
            .Range(1, Replicates)
            .Average(seed =>
            {
                var tags = Enumerable
                    .Range(0, 6 * returns)
                    .Select(i => new RegionReturn(
                        i % 2 == 0 ? null : i % 3,
                        i % 3,
                        $"{"AAAABBBCCD"[random.Next(10)]}"
                    ));
                return MixingByRegion.Test(tags, options with { Seed = seed })[0].PValue <= 0.05 ? 1 : 0;
            });
    }
}
