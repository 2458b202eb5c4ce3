namespace TagPS.Estimation;

/// <summary>The source of all chance in one replicate, which depends only on the seed and the replicate's number.</summary>
internal struct ReplicateDice(int seed, long number)
{
    /// <summary>The components draw their counts from it in turn.</summary>
    public RandomStream Counts = new(seed, number);

    /// <summary>A stream that goes by its key alone, whatever else the replicate draws.</summary>
    public readonly RandomStream StreamOf(int key) => new(seed ^ key, -number);
}

/// <summary>Draws one component's data afresh. It does not change, so threads may share it.</summary>
internal interface IReplicator
{
    /// <param name="data">The vector of all data, of which it fills its own places.</param>
    void Draw(ref ReplicateDice dice, Span<double> data);
}
