namespace TagPS.Estimation;

/// <summary>
/// The sweep operator with pivoting: inverts as much of a symmetric matrix as can be inverted, and leaves the rest as
/// its null space. It works on the correlation scale, so the units of the parameters do not affect the rank.
/// </summary>
internal sealed class Sweep(int size)
{
    private readonly SquareMatrix work = new(size);
    private readonly bool[] included = new bool[size];

    /// <summary>One over the square root of each parameter's information: a natural unit for it.</summary>
    public double[] Units { get; } = new double[size];

    /// <summary>The parameters of a largest set that the matrix determines.</summary>
    public bool[] Swept { get; } = new bool[size];

    public int Rank { get; private set; }

    public bool IsFullRank { get; private set; }

    /// <param name="tolerance">The share of a parameter's information that must be its own.</param>
    /// <param name="leastInformation">Information up to this counts as none.</param>
    public void Run(SquareMatrix information, ReadOnlySpan<bool> include, double tolerance, double leastInformation)
    {
        include.CopyTo(included);
        Array.Clear(Swept);
        for (var i = 0; i < size; i++)
        {
            Units[i] = include[i] && information[i, i] > leastInformation ? 1 / Math.Sqrt(information[i, i]) : 0;
        }
        for (var i = 0; i < size; i++)
        {
            var from = information.Row(i);
            var to = work.Row(i);
            for (var j = 0; j < size; j++)
            {
                to[j] = from[j] * Units[i] * Units[j];
            }
        }
        for (Rank = 0; Rank < size && LargestPivot(tolerance) is >= 0 and var pivot; Rank++)
        {
            SweepOn(pivot);
        }
        IsFullRank = Rank == include.Count(true);
        for (var i = 0; i < size; i++)
        {
            Units[i] = Units[i] == 0 ? 1 : Units[i];
        }
    }

    /// <summary>
    /// The inverse over the swept parameters, with zeros elsewhere. It is right for every estimable quantity.
    /// </summary>
    public void Invert(SquareMatrix inverse)
    {
        for (var i = 0; i < size; i++)
        {
            var from = work.Row(i);
            var to = inverse.Row(i);
            for (var j = 0; j < size; j++)
            {
                to[j] = Swept[i] && Swept[j] ? from[j] * Units[i] * Units[j] : 0;
            }
        }
    }

    /// <summary>Whether two parameters trade off along the null direction of the first, which was not swept.</summary>
    public bool AreLinked(int dependent, int other) =>
        included[dependent] && !Swept[dependent] && Swept[other] && Math.Abs(work[other, dependent]) > 1e-6;

    /// <summary>
    /// An arbitrary mixture of all the null directions. Whatever moves along any of them moves along this.
    /// </summary>
    public void NullDirection(Span<double> direction)
    {
        direction.Clear();
        for (var dependent = 0; dependent < size; dependent++)
        {
            if (included[dependent] && !Swept[dependent])
            {
                var weight = 1 + Scatter.Of(0, dependent);
                direction[dependent] = weight * Units[dependent];
                for (var i = 0; i < size; i++)
                {
                    direction[i] -= Swept[i] ? weight * work[i, dependent] * Units[i] : 0;
                }
            }
        }
    }

    /// <summary>Whether a slot changes along a null direction by more than rounding can explain.</summary>
    public bool Moves(TapeEvaluator tape, int slot, ReadOnlySpan<double> direction) =>
        !IsFullRank && Math.Abs(tape.Along(slot, direction)) > 1e-6 * tape.Reach(slot, Units);

    private int LargestPivot(double tolerance)
    {
        var best = -1;
        for (var i = 0; i < size; i++)
        {
            if (!Swept[i] && work[i, i] > tolerance)
            {
                best = i;
                tolerance = work[i, i];
            }
        }
        return best;
    }

    private void SweepOn(int pivot)
    {
        var pivotRow = work.Row(pivot);
        var inverse = 1 / pivotRow[pivot];
        pivotRow[pivot] = 1;
        Vectors.Scale(pivotRow, inverse, pivotRow);
        for (var i = 0; i < size; i++)
        {
            var row = work.Row(i);
            var ratio = row[pivot];
            if (i != pivot && ratio != 0)
            {
                row[pivot] = 0;
                Vectors.AddScaled(row, -ratio, pivotRow);
            }
        }
        Swept[pivot] = true;
    }
}
