using System.Globalization;
using BenchmarkDotNet.Running;
using TagPS.Benchmarks;

switch (args)
{
    case ["robustness"]:
        return Robustness.Run(Random.Shared.Next(1_000_000, 1_000_000_000)) ? 0 : 1;
    case ["robustness", var seed]:
        return Robustness.Run(int.Parse(seed, CultureInfo.InvariantCulture)) ? 0 : 1;
    case ["calibration"]:
        return Calibration.Run() ? 0 : 1;
    case ["coverage"]:
        return Coverage.Run(Random.Shared.Next(1_000_000, 1_000_000_000), 10_000) ? 0 : 1;
    case ["coverage", var firstSeed, var studies]:
        return Coverage.Run(
            int.Parse(firstSeed, CultureInfo.InvariantCulture),
            int.Parse(studies, CultureInfo.InvariantCulture)
        )
            ? 0
            : 1;
    case ["fit-test"]:
        return FitTestSizes.Run(2000) ? 0 : 1;
    case ["sampler"]:
        SamplerCalibration.Convergence(Random.Shared.Next(1_000_000, 1_000_000_000), 200);
        return SamplerCalibration.Run(2000) ? 0 : 1;
    default:
        BenchmarkSwitcher.FromAssembly(typeof(Robustness).Assembly).Run(args);
        return 0;
}
