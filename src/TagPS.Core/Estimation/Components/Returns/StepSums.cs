using System.Runtime.CompilerServices;
using TagPS.Data;

namespace TagPS.Estimation;

/// <summary>
/// The short cut for a tag with one state. A cell's log probability is then a sum over steps, so the counts reduce to
/// one exponent for each survival or recovery probability, and the cost of an iteration grows with the steps, not the
/// cells.
/// </summary>
internal sealed class StepSums : CellSums
{
    private readonly TagReturns returns;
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

    public StepSums(TagReturns returns, TapeEvaluator tape)
        : base(returns)
    {
        this.returns = returns;
        this.tape = tape;
        steps = returns.Steps!;
        stride = Vectors.Padded(tape.Parameters);
        var slots = steps.ProbabilitySlots.Max() + 1;
        exponents = new double[slots];
        outerWeights = new double[slots];
        atLarge = new double[steps.Count + 1];
        everReturned = new double[steps.Count + 1];
        everReturnedGradients = new double[(steps.Count + 1) * stride];
    }

    public override void Load(ReadOnlySpan<double> data, Labels? group)
    {
        Array.Clear(exponents);
        Array.Clear(NeverSeen);
        retentionTerm = 0;
        foreach (var r in returns.ReleasesOf(group))
        {
            var cells = data[returns.CellsOf(r)];
            cells = cells[..(cells.LastIndexOfAnyExcept(0.0) + 1)];
            double later = 0;
            foreach (var count in cells)
            {
                later += count;
            }
            var release = returns.Releases[r];
            NeverSeen[r] = Math.Max(0, release.Tagged - later);
            retentionTerm += release.Retention == 1 ? 0 : later * Math.Log(release.Retention);
            for (int cell = 0, step = steps.FirstSteps[r]; cell < cells.Length; step = steps.Next[step])
            {
                for (var outcome = 0; outcome < returns.Outcomes && cell < cells.Length; outcome++, cell++)
                {
                    exponents[steps.RecoverySlots[(step * returns.Outcomes) + outcome]] += cells[cell];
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
            for (var outcome = 0; outcome < returns.Outcomes; outcome++)
            {
                chance += values[steps.RecoverySlots[--cell]];
            }
            everReturned[step] = chance;
        }
        var sum = retentionTerm;
        foreach (var slot in steps.ProbabilitySlots)
        {
            if (exponents[slot] > 0)
            {
                sum += exponents[slot] * Math.Log(values[slot]);
            }
            else if (values[slot] < 0)
            {
                return double.NaN;
            }
        }
        for (var r = 0; r < NeverSeen.Length; r++)
        {
            sum += NeverSeenTerm(Math.Max(NeverSeen[r], Barrier), NeverSeenChance(r));
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Differentiate(double[] sensitivities)
    {
        var values = tape.Values;
        foreach (var slot in steps.ProbabilitySlots)
        {
            sensitivities[slot] += exponents[slot] > 0 ? exponents[slot] / values[slot] : 0;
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
            var slope = exponents[slot] > 0 ? exponents[slot] / values[slot] : 0;
            sensitivities[slot] += slope;
            outerWeights[slot] = observed ? slope : 0;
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
                tape.AddOuter(half, 0.5 * outerWeights[slot] / Divisor(values[slot]), slot, slot);
            }
        }
        AddNeverSeenInformation(observed, half);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Predict(Span<double> predicted)
    {
        var cell = returns.Start;
        for (var r = 0; r < NeverSeen.Length; r++)
        {
            var alive = returns.Releases[r].Retention;
            for (var step = steps.FirstSteps[r]; step < steps.Count; step = steps.Next[step])
            {
                for (var outcome = 0; outcome < returns.Outcomes; outcome++)
                {
                    predicted[cell++] = alive * tape.Values[steps.RecoverySlots[(step * returns.Outcomes) + outcome]];
                }
                alive *= tape.Values[steps.SurvivalSlots[step]];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override double NeverSeenChance(int release) =>
        1 - (returns.Releases[release].Retention * everReturned[steps.FirstSteps[release]]);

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
            for (var outcome = 0; outcome < returns.Outcomes; outcome++)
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
            var count = Math.Max(NeverSeen[r], Barrier);
            atLarge[steps.FirstSteps[r]] += count > 0 ? count * returns.Releases[r].Retention / NeverSeenChance(r) : 0;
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
            atLarge[steps.FirstSteps[r]] += returns.Releases[r].Tagged * returns.Releases[r].Retention;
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
            for (var outcome = 0; outcome < returns.Outcomes; outcome++)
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
            var release = returns.Releases[r];
            var chance = Math.Max(NeverSeenChance(r), 1e-12);
            var count = observed ? Math.Max(NeverSeen[r], Barrier) : release.Tagged * chance;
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
