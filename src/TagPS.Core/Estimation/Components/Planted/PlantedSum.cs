using TagPS.Data;

namespace TagPS.Estimation;

/// <summary>The binomial log-likelihood of each batch of planted tags.</summary>
internal sealed class PlantedSum(PlantedTags planted, TapeEvaluator tape) : ComponentSum
{
    private readonly PlantedBatch[] batches = planted.Batches;
    private readonly double[] returned = new double[planted.Length];
    private readonly double[] neverSeen = new double[planted.Length];

    public override bool IsExhausted => neverSeen.AsSpan().Contains(0);

    public override void Load(ReadOnlySpan<double> data, Labels? group)
    {
        Array.Clear(returned);
        Array.Clear(neverSeen);
        for (var b = 0; b < batches.Length && group is null; b++)
        {
            returned[b] = data[planted.Start + b];
            neverSeen[b] = Math.Max(0, batches[b].Planted - returned[b]);
        }
    }

    public override double Evaluate()
    {
        double sum = 0;
        for (var b = 0; b < batches.Length; b++)
        {
            var chance = ChanceOf(b);
            if (chance < 0)
            {
                return double.NaN;
            }
            sum += returned[b] > 0 ? returned[b] * Math.Log(chance) : 0;
            sum += NeverSeenTerm(Unreported(b), 1 - chance);
        }
        return sum;
    }

    public override void Differentiate(double[] sensitivities)
    {
        for (var b = 0; b < batches.Length; b++)
        {
            sensitivities[batches[b].Slot] += Slope(returned[b], ChanceOf(b)) - Slope(Unreported(b), 1 - ChanceOf(b));
        }
    }

    public override void Differentiate(double[] sensitivities, InformationKind kind, SquareMatrix half)
    {
        Differentiate(sensitivities);
        for (var b = 0; b < batches.Length; b++)
        {
            var (_, count, slot) = batches[b];
            var reported = Divisor(ChanceOf(b));
            var unreported = Math.Max(1 - ChanceOf(b), 1e-12);
            var information =
                kind == InformationKind.Observed
                    ? (returned[b] / (reported * reported)) + (Unreported(b) / (unreported * unreported))
                    : (count / reported) + (count / unreported);
            tape.AddOuter(half, 0.5 * information, slot, slot);
        }
    }

    public override void Predict(Span<double> predicted)
    {
        for (var b = 0; b < batches.Length; b++)
        {
            predicted[planted.Start + b] = ChanceOf(b);
        }
    }

    public override int Chances(ReadOnlySpan<double> predicted, Span<double> chances)
    {
        for (var b = 0; b < batches.Length; b++)
        {
            chances[b] = ChanceOf(b);
            chances[batches.Length + b] = 1 - ChanceOf(b);
        }
        return 2 * batches.Length;
    }

    private static double Slope(double count, double chance) => count > 0 ? count / chance : 0;

    private double ChanceOf(int batch) => tape.Values[batches[batch].Slot];

    private double Unreported(int batch) => Math.Max(neverSeen[batch], Barrier);
}
