using System.Runtime.CompilerServices;
using TagPS.Models;

namespace TagPS.Estimation;

/// <summary>Where the sums and trends behind a value have run off to.</summary>
[Flags]
internal enum HeldLinks : byte
{
    None = 0,
    AtBound = 1,
    AtCeiling = 2,
}

/// <summary>
/// Runs a tape: values and sparse gradients forwards, and sensitivities backwards. Together these give exact second
/// derivatives, as the sum over operations of sensitivity × curvature × the operands' gradients.
/// </summary>
internal sealed class TapeEvaluator
{
    /// <summary>A slope of the log-likelihood below this does not press a rate against its bound.</summary>
    public const double Flat = 1e-5;

    /// <summary>A climb that runs off ends with rates far below this, and no study can measure one so small.</summary>
    private const double Negligible = 1e-6;

    private readonly Instruction[] instructions;
    private readonly GradientEntry[] entries;
    private readonly int[] entryStart;
    private readonly Partials[] partials;
    private readonly double[] gradients;
    private readonly bool[] held;
    private readonly HeldLinks[] beneath;
    private readonly int parameters;

    public TapeEvaluator(Tape tape)
    {
        instructions = [.. tape.Instructions];
        entries = [.. tape.Entries];
        entryStart = [.. tape.EntryStart];
        parameters = tape.Parameters;
        Values = new double[tape.Slots];
        held = new bool[tape.Slots];
        beneath = new HeldLinks[tape.Slots];
        partials = new Partials[tape.Slots];
        gradients = new double[entries.Length];
        gradients.AsSpan(1, parameters).Fill(1);
    }

    public int Parameters => parameters;

    public double[] Values { get; }

    /// <summary>
    /// A sum or a trend reaches a bound only as its coefficients go to infinity. This puts each rate that has all but
    /// arrived, and that the data press there, on its bound and holds it, as a parameter on the natural scale would be.
    /// </summary>
    /// <param name="pressure">For each slot, the slope of the log-likelihood in it.</param>
    /// <param name="marks">Receives the parameters of those rates.</param>
    public void HoldLinksAtBounds(ReadOnlySpan<double> pressure, Span<bool> marks)
    {
        for (var slot = parameters + 1; slot < held.Length; slot++)
        {
            var link = instructions[slot].Operation;
            held[slot] =
                link is Operation.Exp or Operation.Logistic
                && BoundOfLink(link, Values[slot]) is { } bound
                && (bound > 1 || pressure[slot] * (bound == 0 ? -1 : 1) > Flat);
            for (var entry = entryStart[slot]; held[slot] && entry < entryStart[slot + 1]; entry++)
            {
                marks[entries[entry].Parameter] = true;
            }
            var end = Values[slot] > 1 ? HeldLinks.AtCeiling : HeldLinks.AtBound;
            var own = held[slot] ? end : HeldLinks.None;
            beneath[slot] = own | beneath[instructions[slot].Left] | beneath[instructions[slot].Right];
        }
    }

    /// <summary>The links that a slot rests on, among those that were last held.</summary>
    public HeldLinks LinksBeneath(int slot) => beneath[slot];

    public void ReleaseLinks() => Array.Clear(held);

    /// <summary>Computes the values of the first <paramref name="slots"/> slots.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(ReadOnlySpan<double> point, int slots)
    {
        var values = Values;
        point.CopyTo(values.AsSpan(1));
        for (var slot = parameters + 1; slot < slots; slot++)
        {
            ref readonly var op = ref instructions[slot];
            var x = op.LeftOffset + (op.LeftScale * values[op.Left]);
            var y = op.RightOffset + (op.RightScale * values[op.Right]);
            double value,
                slope,
                rightSlope = 0,
                curvature;
            switch (op.Operation)
            {
                case Operation.Add:
                    value = x + y;
                    slope = 1;
                    rightSlope = 1;
                    curvature = 0;
                    break;
                case Operation.Multiply:
                    value = x * y;
                    slope = y;
                    rightSlope = x;
                    curvature = 1;
                    break;
                case Operation.Decay:
                    value = Math.Exp(-x);
                    slope = -value;
                    curvature = value;
                    break;
                case Operation.MeanSurvival:
                    // The right operand is exp(-x), which survival needs too; the slopes already allow for it.
                    (value, slope, curvature) = Formula.MeanSurvival(x, y);
                    break;
                case Operation.Exp or Operation.Logistic:
                    (value, slope, curvature) = Link(op.Operation, x, held[slot]);
                    break;
                default:
                    value = Math.Log(x);
                    slope = 1 / x;
                    curvature = -1 / (x * x);
                    break;
            }
            values[slot] = value;
            partials[slot] = new Partials(slope * op.LeftScale, rightSlope * op.RightScale, curvature * op.LeftScale);
        }
    }

    /// <summary>Computes the gradients of the first slots, at the point last evaluated.</summary>
    public void Differentiate(int slots)
    {
        var result = gradients;
        var sources = entries;
        var entry = entryStart[parameters + 1];
        for (var slot = parameters + 1; slot < slots; slot++)
        {
            var (left, right, _) = partials[slot];
            for (var end = entryStart[slot + 1]; entry < end; entry++)
            {
                result[entry] = (left * result[sources[entry].Left]) + (right * result[sources[entry].Right]);
            }
        }
    }

    /// <summary>
    /// Carries sensitivities back to the parameters. Given a matrix, also adds half of the second derivative of minus
    /// the weighted slots: the matrix plus its transpose is the whole.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Backward(double[] sensitivities, int slots, SquareMatrix? half)
    {
        for (var slot = slots - 1; slot > parameters; slot--)
        {
            var sensitivity = sensitivities[slot];
            if (sensitivity == 0)
            {
                continue;
            }
            ref readonly var op = ref instructions[slot];
            var (left, right, curvature) = partials[slot];
            sensitivities[op.Left] += sensitivity * left;
            sensitivities[op.Right] += sensitivity * right;
            if (half is not null && op.Operation == Operation.Multiply)
            {
                AddOuter(half, -sensitivity * curvature * op.RightScale, op.Left, op.Right);
            }
            else if (half is not null && curvature != 0)
            {
                AddOuter(half, -0.5 * sensitivity * curvature * op.LeftScale, op.Left, op.Left);
            }
        }
    }

    /// <summary>Adds weight × (gradient of one slot) × (gradient of another)ᵀ.</summary>
    public void AddOuter(SquareMatrix matrix, double weight, int first, int second)
    {
        for (int entry = entryStart[first], end = entryStart[first + 1]; entry < end; entry++)
        {
            AddGradient(matrix.Row(entries[entry].Parameter), weight * gradients[entry], second);
        }
    }

    /// <summary>Adds weight × (gradient of a slot) × vectorᵀ.</summary>
    public void AddOuter(SquareMatrix matrix, double weight, int slot, ReadOnlySpan<double> vector)
    {
        for (int entry = entryStart[slot], end = entryStart[slot + 1]; entry < end; entry++)
        {
            Vectors.AddScaled(matrix.Row(entries[entry].Parameter), weight * gradients[entry], vector);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddGradient(Span<double> sum, double weight, int slot)
    {
        for (int entry = entryStart[slot], end = entryStart[slot + 1]; entry < end; entry++)
        {
            sum[entries[entry].Parameter] += weight * gradients[entry];
        }
    }

    /// <summary>The rate at which a slot changes in the given direction.</summary>
    public double Along(int slot, ReadOnlySpan<double> direction)
    {
        double sum = 0;
        for (int entry = entryStart[slot], end = entryStart[slot + 1]; entry < end; entry++)
        {
            sum += gradients[entry] * direction[entries[entry].Parameter];
        }
        return sum;
    }

    /// <summary>The most that a slot can change when each parameter moves by at most the given amount.</summary>
    public double Reach(int slot, ReadOnlySpan<double> amounts)
    {
        double sum = 0;
        for (int entry = entryStart[slot], end = entryStart[slot + 1]; entry < end; entry++)
        {
            sum += Math.Abs(gradients[entry] * amounts[entries[entry].Parameter]);
        }
        return sum;
    }

    /// <summary>The covariance of two slots by the delta method.</summary>
    public double Covariance(int first, int second, SquareMatrix covariance)
    {
        double sum = 0;
        for (int entry = entryStart[first], end = entryStart[first + 1]; entry < end; entry++)
        {
            sum += gradients[entry] * Along(second, covariance.Row(entries[entry].Parameter));
        }
        return sum;
    }

    /// <summary>The bound that a linked rate has all but reached, or null.</summary>
    private static double? BoundOfLink(Operation link, double value)
    {
        if (value < Negligible)
        {
            return 0;
        }
        if (link == Operation.Logistic)
        {
            return value > 1 - Negligible ? 1 : null;
        }
        return value >= FreeParameter.Ceiling * (1 - Negligible) ? value : null;
    }

    private static (double Value, double Slope, double Curvature) Link(Operation link, double x, bool isHeld)
    {
        var value = link == Operation.Exp ? Math.Exp(x) : 1 / (1 + Math.Exp(-x));
        if (isHeld && BoundOfLink(link, value) is { } bound)
        {
            return (bound, 0, 0);
        }
        var slope = link == Operation.Exp ? value : value * (1 - value);
        return (value, slope, link == Operation.Exp ? value : slope * (1 - (2 * value)));
    }

    private readonly record struct Partials(double Left, double Right, double Curvature);
}
