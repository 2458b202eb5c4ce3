using System.Diagnostics;
using TagPS.Tests;

namespace TagPS.Benchmarks;

/// <summary>
/// Fits seeded random studies of every kind, and checks each answer against the truth and a second optimiser.
/// </summary>
internal static class Robustness
{
    private const int Studies = 10_000;

    public static bool Run(int firstSeed)
    {
        var clock = Stopwatch.StartNew();
        var faults = ParallelEnumerable
            .Range(firstSeed, Studies)
            .AsOrdered()
            .Select(seed => new RandomStudy(seed))
            .Select(study => (Study: study, Fault: study.Audit()))
            .Where(each => each.Fault is not null)
            .ToList();
        faults.ForEach(each => Console.WriteLine($"{each.Fault}: {each.Study}"));
        var failed = faults.Count(each => each.Fault == "did not converge");
        Console.WriteLine(
            $"{Studies} studies from seed {firstSeed} in {clock.Elapsed.TotalSeconds:F0} s: "
                + $"{failed} did not converge, {faults.Count - failed} were beaten or had a NaN."
        );
        return failed <= Studies / 1000 && faults.Count == failed;
    }
}
