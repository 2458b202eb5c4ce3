using MathNet.Numerics.LinearAlgebra;
using TagPS.Models;

namespace TagPS.Estimation;

/// <summary>
/// Some coordinates of the posterior, as a normal distribution given those of the blocks before them.
/// </summary>
/// <param name="Start">Where they stand among the coordinates of all blocks.</param>
/// <param name="Term">The random term whose effects they are; null for the block of all other parameters.</param>
/// <param name="Axes">Turns amounts along the block's independent directions into its coordinates.</param>
/// <param name="Information">The precision along each direction, without what the term's SD adds.</param>
/// <param name="Pull">The mean along each direction times its precision, when the earlier coordinates are 0.</param>
/// <param name="Coupling">What the earlier coordinates add to that.</param>
internal sealed record NormalBlock(
    int Start,
    RandomEffects? Term,
    LinearMap Axes,
    double[] Information,
    double[] Pull,
    LinearMap? Coupling
)
{
    public int Size => Pull.Length;
}

/// <summary>
/// The posterior as the normal distribution that fits at its mode, for any SDs of the random effects. It is factored
/// into blocks: each random term, then the other parameters. Within a term, the directions are those in which the data
/// are independent, so that a change of the SD only rescales each of them.
/// </summary>
internal sealed class NormalApproximation
{
    public NormalApproximation(Plan plan, PosteriorMode mode)
    {
        var terms = plan.Paths.Design.RandomEffects;
        var others = Enumerable.Range(0, plan.Parameters.Length).Where(i => !plan.Parameters[i].IsRandom).ToArray();
        Mode = mode;
        Order = [.. terms.SelectMany(term => term.Effects), .. others];
        var precision = CreateMatrix.Dense(Order.Length, Order.Length, (i, j) => mode.Precision[Order[i], Order[j]]);
        double[] weights =
        [
            .. terms.SelectMany(term => term.Effects.Select(_ => Weight(term))),
            .. new double[others.Length],
        ];
        var centre = CreateVector.Dense(Order.Length, i => mode.Free[Order[i]]);
        var pull = (precision * centre) + centre.PointwiseMultiply(CreateVector.Dense(weights));

        // From the last block back, each is split off and then integrated out of those that remain.
        var blocks = new Stack<NormalBlock>();
        foreach (var term in terms.Append(null).Reverse().Where(term => term is not null || others.Length > 0))
        {
            var size = term?.Effects.Length ?? others.Length;
            var start = pull.Count - size;
            var (axes, information) = Directions(
                precision.SubMatrix(start, size, start, size),
                isRotation: term is not null
            );
            var own = axes.TransposeThisAndMultiply(pull.SubVector(start, size));
            var coupling =
                start == 0 ? null : -axes.TransposeThisAndMultiply(precision.SubMatrix(start, size, 0, start));
            blocks.Push(
                new NormalBlock(
                    start,
                    term,
                    new LinearMap(axes),
                    information,
                    [.. own],
                    coupling is null ? null : new LinearMap(coupling)
                )
            );
            if (coupling is not null)
            {
                var weighted =
                    CreateMatrix.Diagonal(Array.ConvertAll(information, each => 1 / (each + Weight(term)))) * coupling;
                precision = precision.SubMatrix(0, start, 0, start) - weighted.TransposeThisAndMultiply(coupling);
                pull = pull.SubVector(0, start) + weighted.TransposeThisAndMultiply(own);
            }
        }

        Blocks = [.. blocks];

        double Weight(RandomEffects? term) => term is null ? 0 : Math.Pow(term.SDAt(mode.Point), -2);
    }

    public PosteriorMode Mode { get; }

    /// <summary>For each coordinate of the blocks, its parameter.</summary>
    public int[] Order { get; }

    public NormalBlock[] Blocks { get; }

    /// <summary>
    /// About how far the coordinate of a term's SD ranges. The more effects the data determine, the less it ranges.
    /// </summary>
    public double SpreadOfSD(NormalBlock block, Coordinate coordinate)
    {
        var at = coordinate.At(Mode.Free[coordinate.Parameter]);
        var shares = block.Information.Select(information => information / (information + Math.Pow(at.Value, -2)));
        var fromEffects = 2 * shares.Sum(share => share * share) * Math.Pow(at.Slope / at.Value, 2);
        return 1 / Math.Sqrt(fromEffects + Mode.Precision[coordinate.Parameter, coordinate.Parameter]);
    }

    /// <param name="isRotation">
    /// Whether the directions must be at right angles, so that a round prior stays round. Others are quicker to find.
    /// </param>
    private static (Matrix<double> Axes, double[] Information) Directions(Matrix<double> precision, bool isRotation)
    {
        if (!isRotation)
        {
            return (precision.Cholesky().Factor.Transpose().Inverse(), [.. Enumerable.Repeat(1.0, precision.RowCount)]);
        }

        var parts = precision.Evd(Symmetricity.Symmetric);
        return (parts.EigenVectors, [.. parts.EigenValues.Select(value => Math.Max(value.Real, 0))]);
    }
}
