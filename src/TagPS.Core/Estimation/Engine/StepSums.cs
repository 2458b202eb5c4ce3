using System.Runtime.CompilerServices;

namespace TagPS.Estimation;

/// <summary>
/// The short cut for a tag with one state. A cell's log probability is then a sum over steps, so the counts reduce to
/// one exponent for each survival or recovery probability, and the cost of an iteration grows with the steps, not the
/// cells.
/// </summary>
internal sealed class StepSums : CellSums
{
    private readonly Plan plan;
    private readonly StepTable steps;
    private readonly TapeEvaluator tape;
    private readonly int stride;
    private readonly double[] exponents;
    private readonly double[] outerWeights;
    private readonly double[] atLarge;

    // For a tag at large at the start of each step: its chance of ever being returned, and the gradient of that chance.
    private readonly double[] everReturned;
    private readonly double[] everReturnedGradients;
    private double retentionTerm;

    public StepSums(Plan plan, TapeEvaluator tape)
        : base(plan)
    {
        this.plan = plan;
        this.tape = tape;
        steps = plan.Steps!;
        stride = Vectors.Padded(plan.Parameters.Length);
        exponents = new double[plan.LikelihoodSlots];
        outerWeights = new double[plan.LikelihoodSlots];
        atLarge = new double[steps.Count + 1];
        everReturned = new double[steps.Count + 1];
        everReturnedGradients = new double[(steps.Count + 1) * stride];
    }

    public override void Load(ReadOnlySpan<double> counts, bool[]? only)
    {
        Array.Clear(exponents);
        retentionTerm = 0;
        for (var r = 0; r < NeverSeen.Length; r++)
        {
            if (only?[r] == false)
            {
                NeverSeen[r] = 0;
                continue;
            }
            var cells = counts[plan.CellStart[r]..plan.CellStart[r + 1]];
            cells = cells[..(cells.LastIndexOfAnyExcept(0.0) + 1)];
            double later = 0;
            foreach (var count in cells)
            {
                later += count;
            }
            var release = plan.Releases[r];
            NeverSeen[r] = Math.Max(0, release.Tagged - later);
            retentionTerm += release.Retention == 1 ? 0 : later * Math.Log(release.Retention);
            for (int cell = 0, step = steps.FirstSteps[r]; cell < cells.Length; step = steps.Next[step])
            {
                for (var outcome = 0; outcome < plan.Outcomes && cell < cells.Length; outcome++, cell++)
                {
                    exponents[steps.RecoverySlots[(step * plan.Outcomes) + outcome]] += cells[cell];
                    later -= cells[cell];
                }
                exponents[steps.SurvivalSlots[step]] += cell < cells.Length ? later : 0;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Evaluate()
    {
        var values = tape.Values;
        for (int step = steps.Count - 1, cell = steps.RecoverySlots.Length; step >= 0; step--)
        {
            var chance = values[steps.SurvivalSlots[step]] * everReturned[steps.Next[step]];
            for (var outcome = 0; outcome < plan.Outcomes; outcome++)
            {
                chance += values[steps.RecoverySlots[--cell]];
            }
            everReturned[step] = chance;
        }
        var sum = retentionTerm;
        foreach (var slot in steps.ProbabilitySlots)
        {
            sum +=
                exponents[slot] > 0 ? exponents[slot] * Math.Log(values[slot])
                : values[slot] < 0 ? double.NaN
                : 0;
        }
        for (var r = 0; r < NeverSeen.Length; r++)
        {
            sum += NeverSeenTerm(Math.Max(NeverSeen[r], LeastNeverSeen), NeverSeenChance(r));
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Differentiate(double[] sensitivities)
    {
        var values = tape.Values;
        foreach (var slot in steps.ProbabilitySlots)
        {
            sensitivities[slot] = exponents[slot] > 0 ? exponents[slot] / values[slot] : 0;
        }

        AddNeverSeenSensitivities(sensitivities, null);
    }

    public override void Differentiate(double[] sensitivities, InformationKind kind, SquareMatrix half)
    {
        Array.Clear(outerWeights);
        DifferentiateEverReturned();
        var values = tape.Values;
        var observed = kind == InformationKind.Observed;

        foreach (var slot in steps.ProbabilitySlots)
        {
            sensitivities[slot] = exponents[slot] > 0 ? exponents[slot] / values[slot] : 0;
            outerWeights[slot] = observed ? sensitivities[slot] : 0;
        }
        AddNeverSeenSensitivities(sensitivities, observed ? half : null);
        if (!observed)
        {
            AddExpectedWeights(half);
        }
        foreach (var slot in steps.ProbabilitySlots)
        {
            if (outerWeights[slot] != 0)
            {
                // Expected information is infinite at a probability of 0; a large number says as much.
                tape.AddOuter(
                    half,
                    0.5 * outerWeights[slot] / (values[slot] > 1e-100 ? values[slot] : 1e-10),
                    slot,
                    slot
                );
            }
        }
        AddNeverSeenInformation(observed, half);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void CellProbabilities(Span<double> probabilities)
    {
        for (int r = 0, cell = 0; r < NeverSeen.Length; r++)
        {
            var alive = plan.Releases[r].Retention;
            for (var step = steps.FirstSteps[r]; step < steps.Count; step = steps.Next[step])
            {
                for (var outcome = 0; outcome < plan.Outcomes; outcome++)
                {
                    probabilities[cell++] = alive * tape.Values[steps.RecoverySlots[(step * plan.Outcomes) + outcome]];
                }
                alive *= tape.Values[steps.SurvivalSlots[step]];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override double NeverSeenChance(int release) =>
        1 - (plan.Releases[release].Retention * everReturned[steps.FirstSteps[release]]);

    private Span<double> EverReturnedGradient(int step) => everReturnedGradients.AsSpan(step * stride, stride);

    private void DifferentiateEverReturned()
    {
        for (int step = steps.Count - 1, cell = steps.RecoverySlots.Length; step >= 0; step--)
        {
            var gradient = EverReturnedGradient(step);
            var survival = steps.SurvivalSlots[step];
            var next = steps.Next[step];
            Vectors.Scale(gradient, tape.Values[survival], EverReturnedGradient(next));
            tape.AddGradient(gradient, everReturned[next], survival);
            for (var outcome = 0; outcome < plan.Outcomes; outcome++)
            {
                tape.AddGradient(gradient, 1, steps.RecoverySlots[--cell]);
            }
        }
    }

    /// <summary>The tags never seen again pull on every step that they might have passed through.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddNeverSeenSensitivities(double[] sensitivities, SquareMatrix? half)
    {
        Array.Clear(atLarge);
        for (var r = 0; r < NeverSeen.Length; r++)
        {
            var count = Math.Max(NeverSeen[r], LeastNeverSeen);
            atLarge[steps.FirstSteps[r]] += count > 0 ? count * plan.Releases[r].Retention / NeverSeenChance(r) : 0;
        }
        Spread(sensitivities, -1, half);
    }

    /// <summary>
    /// With expected counts in place of the observed ones, the second derivatives of the steps cancel.
    /// </summary>
    private void AddExpectedWeights(SquareMatrix half)
    {
        Array.Clear(atLarge);
        for (var r = 0; r < NeverSeen.Length; r++)
        {
            atLarge[steps.FirstSteps[r]] += plan.Releases[r].Tagged * plan.Releases[r].Retention;
        }
        Spread(outerWeights, 1, half);
    }

    /// <summary>
    /// Walks <see cref="atLarge"/> forward, adding to each slot the returns that one more unit of it would bring.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Spread(double[] bySlot, double sign, SquareMatrix? half)
    {
        for (int step = 0, cell = 0; step < steps.Count; step++)
        {
            var tags = atLarge[step];
            var survival = steps.SurvivalSlots[step];
            var next = steps.Next[step];
            atLarge[next] += tags * tape.Values[survival];
            bySlot[survival] += sign * tags * everReturned[next];
            for (var outcome = 0; outcome < plan.Outcomes; outcome++)
            {
                bySlot[steps.RecoverySlots[cell++]] += sign * tags;
            }
            if (half is not null)
            {
                tape.AddOuter(half, tags, survival, EverReturnedGradient(next));
            }
        }
    }

    private void AddNeverSeenInformation(bool observed, SquareMatrix half)
    {
        for (var r = 0; r < NeverSeen.Length; r++)
        {
            var release = plan.Releases[r];
            var chance = Math.Max(NeverSeenChance(r), 1e-12);
            var count = observed ? Math.Max(NeverSeen[r], LeastNeverSeen) : release.Tagged * chance;
            var weight = 0.5 * count * release.Retention * release.Retention / (chance * chance);
            var gradient = EverReturnedGradient(steps.FirstSteps[r]);
            for (var i = 0; i < half.Size; i++)
            {
                if (gradient[i] != 0)
                {
                    Vectors.AddScaled(half.Row(i), weight * gradient[i], gradient);
                }
            }
        }
    }
}
