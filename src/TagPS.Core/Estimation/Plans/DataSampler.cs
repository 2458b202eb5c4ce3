namespace TagPS.Estimation;

/// <summary>Draws whole data sets from what a model predicts. It does not change, so threads may share it.</summary>
internal sealed class DataSampler(Plan plan, double[] predicted)
{
    private readonly IReplicator[] replicators = Array.ConvertAll(plan.Components, component =>
        component.CreateReplicator(predicted)
    );

    public void Draw(int seed, long replicate, Span<double> data)
    {
        var dice = new ReplicateDice(seed, replicate);
        foreach (var replicator in replicators)
        {
            replicator.Draw(ref dice, data);
        }
    }
}
