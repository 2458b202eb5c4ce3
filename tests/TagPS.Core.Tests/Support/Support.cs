namespace TagPS.Tests;

internal static class Support
{
    /// <summary>The settings of Hoenig et al. (1998b) for the lake trout.</summary>
    public static readonly TagModel Published = new() { ReportingRate = 0.18, Season = TagSeason.FromEffort(0, 1) };

    public static RecoveryMatrix Trout => Matrix("lake-trout-5-years.csv");

    public static RecoveryMatrix Lakes => Matrix("simulated-lakes-and-sexes.csv");

    public static RecoveryMatrix Sexes => Matrix("simulated-sexes.csv");

    public static IEnumerable<RandomStudy> Studies(int count) =>
        Enumerable.Range(1, count).Select(seed => new RandomStudy(seed));

    public static Dictionary<string, IReadOnlyList<string>> Levels(string label, params string[] levels) =>
        new() { [label] = levels };

    public static string DataFile(string name) => Path.Combine(AppContext.BaseDirectory, "data", name);

    public static string ReferenceFile(string name) => DataFile(Path.Combine("reference", "data", name));

    public static RecoveryMatrix Matrix(string name) => MatrixFile.Read(ReferenceFile(name)).Single();

    public static RecoveryMatrix Parse(string text) => MatrixFile.Parse(text).Single();

    public static TagEstimate Row(this IEnumerable<TagEstimate> estimates, string name) =>
        estimates.Single(estimate => estimate.Name == name);

    public static TagEstimate Row(this TagFit fit, string name) => fit.Estimates.Row(name);

    public static void Near(double expected, double? actual, double tolerance) =>
        Assert.True(
            Math.Abs(expected - (actual ?? double.NaN)) <= tolerance,
            $"Expected {expected} within {tolerance}, but got {actual}."
        );

    /// <summary>
    /// The least of a few runs, since a collection that another test sets off adds to this thread's count.
    /// </summary>
    public static long BytesAllocatedBy(Action action) =>
        Enumerable
            .Range(0, 5)
            .Min(_ =>
            {
                var before = GC.GetAllocatedBytesForCurrentThread();
                action();
                return GC.GetAllocatedBytesForCurrentThread() - before;
            });

    /// <summary>Asserts a fault with the given id, whose message has each of the given phrases.</summary>
    public static void Refuses(string id, Func<object> action, params string[] phrases)
    {
        var fault = Assert.Throws<TagPSException>(action);
        Assert.True(id == fault.Id, $"Expected {id}, but got {fault.Id}: {fault.Message}");
        Assert.All(phrases, phrase => Assert.Contains(phrase, fault.Message));
    }
}
