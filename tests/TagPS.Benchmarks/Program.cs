using BenchmarkDotNet.Running;
using TagPS.Benchmarks;

switch (args)
{
    case ["robustness"]:
        return Robustness.Run() ? 0 : 1;
    case ["calibration"]:
        return Calibration.Run() ? 0 : 1;
    default:
        BenchmarkSwitcher.FromAssembly(typeof(Robustness).Assembly).Run(args);
        return 0;
}
