using TagPS.Data;
using TagPS.Models;

namespace TagPS.Estimation;

/// <summary>
/// The tags that came back from each cohort, as one multinomial a cohort. The data are the counts of its cells, period
/// by period, and within a period outcome by outcome.
/// </summary>
internal sealed class TagReturns : Component
{
    private readonly int[] allReleases;

    private TagReturns(CohortPaths paths, Tape tape, int start)
        : base(start)
    {
        Paths = paths;
        Releases = paths.Releases;
        Outcomes = Data.Outcomes.Length;
        Tree = paths.States > 1 ? new PathTree(paths, tape) : null;
        Steps = Tree is null ? new StepTable(paths, tape) : null;
        Links = Tree?.Nodes.Sum(node => (long)node.Links.Length) ?? (Steps!.Count * (Outcomes + 1L));
        allReleases = [.. Enumerable.Range(0, Releases.Length)];
        CellStart = new int[Releases.Length + 1];
        CellStart[0] = start;
        for (var r = 0; r < Releases.Length; r++)
        {
            CellStart[r + 1] = CellStart[r] + Data.Releases[r].Counts.Length;
        }
    }

    /// <summary>The cohorts ask for their rates as they walk, in <see cref="CohortPaths"/>.</summary>
    public static IComponentKind Kind { get; } = new ReturnsKind();

    public CohortPaths Paths { get; }

    public RecoveryMatrix Data => Paths.Data;

    /// <summary>The cohorts, in the order of the data.</summary>
    public Release[] Releases { get; }

    /// <summary>The cells of one release in one period.</summary>
    public int Outcomes { get; }

    /// <summary>If a tag has one state; otherwise null.</summary>
    public StepTable? Steps { get; }

    /// <summary>If it has several; otherwise null.</summary>
    public PathTree? Tree { get; }

    /// <summary>Where each release's cells start in the vector of all data; one more marks the end.</summary>
    public int[] CellStart { get; }

    public override int Length => CellStart[^1] - Start;

    public override long SampleSize => Data.TotalTagged;

    public override long Links { get; }

    private Dictionary<Labels, int[]> ReleasesByGroup =>
        field ??= allReleases
            .GroupBy(r => Data.Releases[r].Key.Labels)
            .ToDictionary(group => group.Key, group => group.ToArray());

    /// <param name="group">Null for all.</param>
    public int[] ReleasesOf(Labels? group) => group is null ? allReleases : ReleasesByGroup[group];

    public Range CellsOf(int release) => CellStart[release]..CellStart[release + 1];

    public (int Year, int Part, Outcome Outcome) Locate(int release, int cell)
    {
        var (period, outcome) = Math.DivRem(cell - CellStart[release], Outcomes);
        var (years, part) = Math.DivRem(period, Data.PartsPerYear);
        return (Data.Releases[release].Year + years, part + 1, Data.Outcomes[outcome]);
    }

    public override double IterationCost(int parameters)
    {
        var outerProducts = Tree is null ? Releases.Length : 0.08 * Tree.Values;
        var outerCost = outerProducts * 0.3 * parameters * parameters;
        var linkCost = Tree is null ? parameters : (0.4 * parameters) + 12;
        return outerCost + (Links * linkCost);
    }

    public override ComponentSum CreateSum(TapeEvaluator tape) =>
        Tree is null ? new StepSums(this, tape) : new PathSums(this, Tree, tape);

    public override IEnumerable<double> Observed() => Data.Cells();

    public override void Expect(ReadOnlySpan<double> predicted, Span<double> data)
    {
        for (var r = 0; r < Releases.Length; r++)
        {
            for (var cell = CellStart[r]; cell < CellStart[r + 1]; cell++)
            {
                data[cell] = Releases[r].Tagged * predicted[cell];
            }
        }
    }

    public override IReplicator CreateReplicator(ReadOnlySpan<double> predicted) => new CountSampler(this, predicted);

    public override void AddResiduals(Evidence evidence, Labels? group, IResiduals residuals)
    {
        var (counts, probabilities, isPossible) = evidence;
        foreach (var r in ReleasesOf(group))
        {
            double tagged = Releases[r].Tagged;
            var unseen = tagged;
            var expectedUnseen = tagged;
            for (var cell = CellStart[r]; cell < CellStart[r + 1]; cell++)
            {
                if (isPossible[cell])
                {
                    var expected = tagged * probabilities[cell];
                    residuals.AddCell(counts[cell], expected);
                    unseen -= counts[cell];
                    expectedUnseen -= expected;
                }
            }
            residuals.AddNeverSeen(unseen, Math.Max(expectedUnseen, 0));
        }
    }

    /// <summary>
    /// Each tagged animal is one observation: the cells come first, and then each release's tags never seen again.
    /// </summary>
    public override IEnumerable<double> Frequencies(double[] data) =>
        [.. data[Places], .. Releases.Select((release, r) => release.Tagged - data[CellsOf(r)].Sum())];

    public override TagPSException? FindImpossible(double[] data, bool[] isPossible) =>
        ImpossibleReturns.Find(this, data, isPossible);

    /// <summary>
    /// A model may add up the parts of the year, and the regions of recovery, that the truth keeps apart.
    /// </summary>
    public override IEnumerable<int> PlacesFor(Component truth)
    {
        var drawn = (TagReturns)truth;
        var periodsTogether = drawn.Data.PartsPerYear / Data.PartsPerYear;
        var outcomes = Array.ConvertAll(drawn.Data.Outcomes, OwnOutcome);
        for (var r = 0; r < Releases.Length; r++)
        {
            for (var cell = 0; cell < drawn.CellStart[r + 1] - drawn.CellStart[r]; cell++)
            {
                var (period, outcome) = Math.DivRem(cell, drawn.Outcomes);
                yield return CellStart[r] + (period / periodsTogether * Outcomes) + outcomes[outcome];
            }
        }

        int OwnOutcome(Outcome outcome) =>
            Array.IndexOf(Data.Outcomes, Data.HasRecoveryRegions ? outcome : outcome with { Region = null });
    }

    public override IRoughRates CreateRoughRates() => new ReturnMoments(this);

    public override Quantity[] FindProducts(Func<int, double> drift, Func<RateKind, bool> isConfounded) =>
        Steps is null ? [] : new EstimableProducts(Paths, Steps, drift).Find(isConfounded(RateKind.ReportingRate));

    private sealed class ReturnsKind : IComponentKind
    {
        public Component Compile(CohortPaths paths, Tape tape, int start) => new TagReturns(paths, tape, start);
    }
}
