using TagPS.Data;
using TagPS.Models;

namespace TagPS.Estimation;

/// <summary>Tags that were planted in the catch at one time.</summary>
/// <param name="Index">Where the batch stands in the model's list.</param>
/// <param name="Slot">That of the reporting rate which it measures.</param>
internal readonly record struct PlantedBatch(int Index, int Planted, int Slot);

/// <summary>
/// Tags planted in the catch. Each batch is a binomial, in which the chance of a return is the reporting rate. The data
/// are the numbers that came back.
/// </summary>
internal sealed class PlantedTags(CohortPaths paths, PlantedBatch[] batches, int start) : Component(start)
{
    public static IComponentKind Kind { get; } = new PlantedKind();

    public PlantedBatch[] Batches => batches;

    public override int Length => batches.Length;

    public override long Links => 2 * batches.Length;

    public override ComponentSum CreateSum(TapeEvaluator tape) => new PlantedSum(this, tape);

    public override IEnumerable<double> Observed()
    {
        var returned = paths.Model.PlantedReturned;
        ModelChecks.Require(
            returned is not null,
            "-PlantedTags needs -PlantedReturned: how many of them were reported.",
            "MissingSetting"
        );
        return batches.Select(batch => (double)returned![batch.Index]);
    }

    public override void Expect(ReadOnlySpan<double> predicted, Span<double> data)
    {
        for (var b = 0; b < batches.Length; b++)
        {
            data[Start + b] = batches[b].Planted * predicted[Start + b];
        }
    }

    public override IReplicator CreateReplicator(ReadOnlySpan<double> predicted)
    {
        var binomials = Array.ConvertAll(predicted[Places].ToArray(), chance => BinomialSampler.OfShare(chance, 1));
        return new Replicator(this, binomials, paths.Data.Outcomes.Length - 1);
    }

    public override void AddResiduals(Evidence evidence, Labels? group, IResiduals residuals)
    {
        // Planted tags belong to no group.
        for (var b = 0; b < batches.Length && group is null; b++)
        {
            var returned = evidence.Data[Start + b];
            var expected = batches[b].Planted * evidence.Predicted[Start + b];
            if (evidence.IsPossible[Start + b])
            {
                residuals.AddCell(returned, expected);
            }
            residuals.AddNeverSeen(batches[b].Planted - returned, Math.Max(batches[b].Planted - expected, 0));
        }
    }

    /// <summary>
    /// Each planted tag is one observation: those that came back from each batch, and then those that did not.
    /// </summary>
    public override IEnumerable<double> Frequencies(double[] data) =>
        [.. data[Places], .. batches.Zip(data[Places], (batch, returned) => batch.Planted - returned)];

    public override TagPSException? FindImpossible(double[] data, bool[] isPossible) =>
        Enumerable.Range(Start, Length).Any(place => data[place] > 0 && !isPossible[place])
            ? new TagPSException(
                "ModelDoesNotSuitData",
                "Planted tags came back, but -ReportingRate is 0. Change one of them."
            )
            : null;

    /// <summary>The numbers that came back, as -PlantedReturned takes them: with 0 where none were planted.</summary>
    public int[] AsSetting(double[] data)
    {
        var returned = new int[paths.Model.PlantedTags!.Count];
        for (var b = 0; b < batches.Length; b++)
        {
            returned[batches[b].Index] = (int)data[Start + b];
        }
        return returned;
    }

    /// <param name="skipped">
    /// The random numbers that are passed over after each batch, so that a seed gives the replicates that it gave in
    /// every release.
    /// </param>
    private sealed class Replicator(PlantedTags planted, BinomialSampler[] binomials, int skipped) : IReplicator
    {
        public void Draw(ref ReplicateDice dice, Span<double> data)
        {
            for (var b = 0; b < binomials.Length; b++)
            {
                data[planted.Start + b] = binomials[b].Draw(planted.Batches[b].Planted, ref dice.Counts);
                for (var i = 0; i < skipped; i++)
                {
                    _ = dice.Counts.Next();
                }
            }
        }
    }
}
