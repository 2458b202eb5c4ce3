using MathNet.Numerics.Distributions;
using TagPS.Data;
using TagPS.Models;

namespace TagPS.Estimation;

/// <summary>
/// Estimates from outside the study, such as a reporting rate of 0.45 ± 0.06. Each is a normal observation of one
/// parameter. The data are the estimates, in reported units.
/// </summary>
internal sealed class OutsideEstimates : Component
{
    private readonly FreeParameter[] parameters;

    private OutsideEstimates(CohortPaths paths, int start)
        : base(start)
    {
        parameters = paths.Parameters;
        Measured = Array.FindAll(paths.Quantities, row =>
            row.FreeIndex >= 0 && parameters[row.FreeIndex].Outside is not null
        );
    }

    /// <summary>Every plan has this component, if only with no estimates in it.</summary>
    public static IComponentKind Kind { get; } = new OutsideKind();

    /// <summary>The rows of the parameters that have an outside estimate.</summary>
    public Quantity[] Measured { get; }

    public override int Length => Measured.Length;

    /// <summary>The estimate that the model states.</summary>
    public OutsideEstimate Of(Quantity measured) => ParameterOf(measured).Outside!;

    public FreeParameter ParameterOf(Quantity measured) => parameters[measured.FreeIndex];

    public override ComponentSum CreateSum(TapeEvaluator tape) => new OutsideSum(this, tape);

    public override IEnumerable<double> Observed() => Measured.Select(measured => Of(measured).Value);

    public override void Expect(ReadOnlySpan<double> predicted, Span<double> data) =>
        predicted[Places].CopyTo(data[Places]);

    public override IReplicator CreateReplicator(ReadOnlySpan<double> predicted) => Around(predicted[Places].ToArray());

    /// <summary>Prepares to draw the estimates afresh, around the values that are taken as true.</summary>
    public IReplicator Around(double[] truths) => new Replicator(this, truths);

    public override void AddResiduals(Evidence evidence, Labels? group, IResiduals residuals)
    {
        // An outside estimate belongs to no group.
        for (var k = 0; k < Length && group is null; k++)
        {
            var gap = evidence.Data[Start + k] - evidence.Predicted[Start + k];
            residuals.AddMeasurement(gap / Of(Measured[k]).Error);
        }
    }

    public override IEnumerable<double> Frequencies(double[] data) => Enumerable.Repeat(1.0, Length);

    public override bool IsPossible(double predicted) => true;

    /// <summary>Each model that is fitted to a scenario has outside estimates of its own.</summary>
    public override IEnumerable<int> PlacesFor(Component truth) => [];

    private sealed class OutsideKind : IComponentKind
    {
        public Component Compile(CohortPaths paths, Tape tape, int start) => new OutsideEstimates(paths, start);
    }

    private sealed class Replicator(OutsideEstimates outside, double[] truths) : IReplicator
    {
        /// <summary>
        /// Each estimate draws from a stream that goes by its name, so that rival models are given the same estimate,
        /// and the counts do not change.
        /// </summary>
        private readonly int[] streams = Array.ConvertAll(outside.Measured, measured => KeyOf(measured.Name));

        public void Draw(ref ReplicateDice dice, Span<double> data)
        {
            for (var k = 0; k < streams.Length; k++)
            {
                var error = outside.Of(outside.Measured[k]).Error;
                data[outside.Start + k] = Normal.InvCDF(truths[k], error, dice.StreamOf(streams[k]).Next());
            }
        }

        /// <summary>A string's own hash code differs from one run to the next.</summary>
        private static int KeyOf(string name) => name.Aggregate(17, (hash, letter) => unchecked((31 * hash) + letter));
    }
}
