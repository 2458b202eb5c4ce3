using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Toolchains.InProcess.Emit;

namespace TagPS.Benchmarks;

/// <summary>Short runs in this process, which is how the library runs inside PowerShell.</summary>
internal sealed class ShortRuns : ManualConfig
{
    public ShortRuns() => AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance));
}

/// <summary>
/// How cost grows with the years of a study, when the parameters grow with them and when they do not.
/// </summary>
[Config(typeof(ShortRuns)), MemoryDiagnoser]
public class EngineBenchmarks
{
    private TagModel model = null!;
    private RecoveryMatrix data = null!;
    private DataSampler sampler = null!;
    private Fitter fitter = null!;
    private double[] counts = [];
    private long replicate;

    [Params(10, 40, 200)]
    public int Years { get; set; }

    [Params("Constant", "Year")]
    public string FishingMortality { get; set; } = "";

    [GlobalSetup]
    public void Setup()
    {
        var scenario = TagScenario.Create(
            new TagModel
            {
                FishingMortality = 0.3,
                NaturalMortality = 0.2,
                ReportingRate = 0.5,
            },
            new StudyDesign { Tagged = [1000], Years = Years }
        );
        (model, data) = (
            new TagModel { FishingMortality = FishingMortality, ReportingRate = 0.5 },
            Simulator.Draw(scenario, new SimulationOptions()).First().Data
        );
        (sampler, fitter, counts) = (
            new DataSampler(scenario.Plan, scenario.Predicted),
            new Fitter(new Plan(model, data)),
            data.Cells()
        );
    }

    [Benchmark]
    public void Draw() => sampler.Draw(1, ++replicate, counts);

    /// <summary>
    /// What each replicate of a simulation pays: the maximum and its errors, on a plan that is already compiled.
    /// </summary>
    [Benchmark]
    public bool Refit() => fitter.Fit(counts, default);

    /// <summary>What one call of Invoke-TagModelFit pays: compiling, fitting and the result's tables.</summary>
    [Benchmark]
    public TagFit Fit() => model.Fit(data);
}

/// <summary>
/// How cost grows with the groups of a ten-year study, when their rates are shared, added and crossed.
/// </summary>
[Config(typeof(ShortRuns)), MemoryDiagnoser]
public class GroupBenchmarks
{
    private TagModel model = null!;
    private RecoveryMatrix data = null!;
    private Fitter fitter = null!;
    private double[] counts = [];

    [Params(4, 40)]
    public int Groups { get; set; }

    [Params("Year", "Lake + Year", "Lake*Year")]
    public string FishingMortality { get; set; } = "";

    [GlobalSetup]
    public void Setup()
    {
        var lakes = new Dictionary<string, IReadOnlyList<string>>
        {
            ["Lake"] = [.. Enumerable.Range(1, Groups).Select(lake => $"L{lake}")],
        };
        var truth = new TagModel
        {
            FishingMortality = 0.3,
            NaturalMortality = 0.2,
            ReportingRate = 0.5,
        };
        var scenario = TagScenario.Create(
            truth,
            new StudyDesign
            {
                Tagged = [1000 * Groups],
                Years = 10,
                Groups = lakes,
            }
        );
        (model, data) = (
            new TagModel { FishingMortality = FishingMortality, ReportingRate = 0.5 },
            Simulator.Draw(scenario, new SimulationOptions()).First().Data
        );
        (fitter, counts) = (new Fitter(new Plan(model, data)), data.Cells());
    }

    [Benchmark]
    public bool Refit() => fitter.Fit(counts, default);

    [Benchmark]
    public TagFit Fit() => model.Fit(data);
}

/// <summary>How cost grows with the regions of a ten-year study, in which every move happens.</summary>
[Config(typeof(ShortRuns)), MemoryDiagnoser]
public class RegionBenchmarks
{
    private TagModel model = null!;
    private RecoveryMatrix data = null!;
    private Fitter fitter = null!;
    private double[] counts = [];

    [Params(3, 12)]
    public int Regions { get; set; }

    [Params("Region", "Year*Region")]
    public string FishingMortality { get; set; } = "";

    [GlobalSetup]
    public void Setup()
    {
        var truth = new TagModel
        {
            FishingMortality = 0.3,
            NaturalMortality = 0.2,
            ReportingRate = 0.5,
            Movement = 0.3 / (Regions - 1),
        };
        var design = new StudyDesign
        {
            Tagged = [2000 * Regions],
            Years = 10,
            Regions = [.. Enumerable.Range(1, Regions).Select(region => $"R{region}")],
        };
        data = Simulator.Draw(TagScenario.Create(truth, design), new SimulationOptions()).First().Data;
        model = new TagModel { FishingMortality = FishingMortality, ReportingRate = 0.5 };
        (fitter, counts) = (new Fitter(new Plan(model, data)), data.Cells());
    }

    [Benchmark]
    public bool Refit() => fitter.Fit(counts, default);

    [Benchmark]
    public TagFit Fit() => model.Fit(data);
}

[Config(typeof(ShortRuns))]
public class SamplerBenchmarks
{
    private readonly BinomialSampler sampler = new(0.2);
    private RandomStream random = new(1, 1);

    [Params(20, 1000, 1_000_000_000)]
    public int Trials { get; set; }

    [Benchmark]
    public int Binomial() => sampler.Draw(Trials, ref random);
}
