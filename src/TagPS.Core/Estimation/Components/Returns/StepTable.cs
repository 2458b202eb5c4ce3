using TagPS.Models;

namespace TagPS.Estimation;

/// <summary>The steps of a model with one state, as slots of the tape.</summary>
internal sealed class StepTable
{
    public StepTable(CohortPaths paths, Tape tape)
    {
        var steps = paths.Steps;
        var index = new Dictionary<Step, int>();
        foreach (var step in steps)
        {
            index.Add(step, index.Count);
        }

        Next = Array.ConvertAll(steps, step => step.Next is null ? steps.Length : index[step.Next]);
        SurvivalSlots = Array.ConvertAll(steps, step => step.Next is null ? 0 : tape.Add(step.Survival));
        RecoverySlots = [.. steps.SelectMany(step => step.Recovery).Select(tape.Add)];
        ProbabilitySlots = [.. SurvivalSlots.Concat(RecoverySlots).Distinct()];
        FirstSteps = Array.ConvertAll(paths.Releases, release => index[release.First!]);
    }

    public int Count => Next.Length;

    /// <summary>Each step's successor; <see cref="Count"/> after the last.</summary>
    public int[] Next { get; }

    public int[] SurvivalSlots { get; }

    /// <summary>Step by step, and outcome by outcome within a step.</summary>
    public int[] RecoverySlots { get; }

    /// <summary>The distinct slots among the survival and recovery slots.</summary>
    public int[] ProbabilitySlots { get; }

    /// <summary>For each release.</summary>
    public int[] FirstSteps { get; }
}
