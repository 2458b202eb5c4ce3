namespace TagPS.Inference;

/// <summary>The settings of the spatial test for non-mixing.</summary>
public sealed record SpatialOptions
{
    /// <summary>Compares all cohorts, instead of newly with previously tagged animals.</summary>
    public bool ByCohort { get; init; }

    /// <summary>Gives one result across the years, instead of one for each.</summary>
    public bool Combined { get; init; }

    /// <summary>Applies the continuity correction to tables of two rows and two regions.</summary>
    public bool Yates { get; init; }

    /// <summary>Takes the P-value from random tables with the same margins.</summary>
    public bool Exact { get; init; }

    public int Replicates { get; init; } = 10_000;

    public int Seed { get; init; } = 1;

    /// <summary>New regions, each with the regions that it replaces.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<string>>? MergeRegion { get; init; }

    /// <summary>Repeats the test with only the returns from each of these fractions of the year on.</summary>
    public IReadOnlyList<double>? After { get; init; }

    internal string Describe()
    {
        string?[] settings =
        [
            ByCohort ? "-ByCohort" : null,
            Combined ? "-Combined" : null,
            Yates ? "-Yates" : null,
            Exact ? $"-Exact -Replicates {Replicates} -Seed {Seed}" : null,
            After is null ? null : "-After " + Words.Numbers(After),
            MergeRegion is null ? null : "-MergeRegion " + Typed(MergeRegion),
        ];
        return string.Join(' ', settings.OfType<string>());
    }

    private static string Typed(IReadOnlyDictionary<string, IReadOnlyList<string>> regions)
    {
        static string Members(IEnumerable<string> names) => string.Join(", ", names.Select(Words.Literal));
        var entries = regions.Select(region => $"{Words.Literal(region.Key)} = {Members(region.Value)}");
        return "@{ " + string.Join("; ", entries) + " }";
    }
}
