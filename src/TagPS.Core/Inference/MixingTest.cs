namespace TagPS.Inference;

/// <summary>
/// A test of whether newly tagged animals have mixed with the rest. A small P-value says that they have not.
/// </summary>
public sealed record MixingTest
{
    // The tables are made only when asked for, since those of a long study in weeks have millions of cells.
    private readonly Lazy<LabelledTable> observed;
    private readonly Lazy<LabelledTable> expected;
    private readonly Lazy<LabelledTable> residual;

    internal MixingTest(string method, Func<LabelledTable> observed, Func<LabelledTable> expected)
    {
        Method = method;
        this.observed = new(observed);
        this.expected = new(expected);
        residual = new(() =>
            new LabelledTable(Observed.Rows, Observed.Columns, (r, c) =>
                Expected[r, c] > 0 ? (Observed[r, c] - Expected[r, c]) / Math.Sqrt(Expected[r, c]) : 0
            )
        );
    }

    internal MixingTest(string method, LabelledTable observed, LabelledTable expected)
        : this(method, () => observed, () => expected) { }

    /// <summary>LikelihoodRatio, Spatial, SpatialYates or SpatialExact.</summary>
    public string Method { get; }

    /// <summary>The recovery year; null for a test of the whole study.</summary>
    public int? Year { get; internal init; }

    /// <summary>The fraction of the year from which returns were counted, if not all were.</summary>
    public double? After { get; internal init; }

    public double Statistic { get; internal init; }

    public int DegreesOfFreedom { get; internal init; }

    public double PValue { get; internal init; }

    /// <summary>For the likelihood-ratio test, the model that was set against complete mixing.</summary>
    public string? Alternative { get; internal init; }

    /// <summary>
    /// Cohorts by regions; for a combined test, the new tags by year and region; for the likelihood-ratio test, cohorts
    /// by periods.
    /// </summary>
    public LabelledTable Observed => observed.Value;

    /// <summary>What complete mixing would give.</summary>
    public LabelledTable Expected => expected.Value;

    /// <summary>Pearson's residuals.</summary>
    public LabelledTable Residual => residual.Value;

    /// <summary>For a combined test, the sign (1, -1 or 0) of the new tags' residual by year and region.</summary>
    public LabelledTable? Signs { get; internal init; }

    /// <summary>For a combined test, each region's count of signs and its two-sided sign test.</summary>
    public LabelledTable? SignTests { get; internal init; }

    /// <summary>The least of the regions' sign-test P-values, multiplied by the number of regions tested.</summary>
    public double? SignPValue { get; internal init; }

    /// <summary>
    /// The call that made the test, by which a report tells the years of one study from those of another.
    /// </summary>
    internal MixingRun Run { get; init; } = null!;

    internal bool IsSpatial => Run.Data is null;

    /// <summary>What the test cannot be trusted for, or calls for, as values that a script can go by.</summary>
    public IReadOnlyList<Finding> Findings { get; internal init; } = Array.Empty<Finding>().ToReadOnly();

    public IReadOnlyList<string> Warnings => Finding.WarningsOf(Findings);

    /// <summary>The group that was tested; null for all animals together.</summary>
    public string? Group { get; internal init; }

    /// <summary>The overdispersion by which the statistic has been divided.</summary>
    public double CHat { get; private init; } = 1;

    /// <summary>Whether the counts look overdispersed, and the test does not allow for it.</summary>
    internal bool LooksOverdispersed => Findings.Any(finding => finding.Kind == FindingKind.TestOverdispersed);

    /// <summary>
    /// The test with its statistic divided by an overdispersion, in place of any that it already allows for. Values
    /// below 1 count as 1.
    /// </summary>
    public MixingTest AllowFor(double cHat)
    {
        var statistic = Statistic * CHat / IntervalOptions.Overdispersion(cHat);
        Models.ModelChecks.Require(
            Method != "SpatialExact" || cHat <= 1,
            "-CHat does not apply to -Exact, which takes every return as independent. Give one of them.",
            "UnusedSetting"
        );
        var pValue = statistic == Statistic ? PValue : Estimation.FitStatistics.PValue(statistic, DegreesOfFreedom);
        return WithoutDispersionWarning() with
        {
            Statistic = statistic,
            PValue = pValue ?? PValue,
            CHat = IntervalOptions.Overdispersion(cHat),
        };
    }

    internal MixingTest WithoutDispersionWarning() => Keeping(finding => finding.Kind != FindingKind.TestOverdispersed);

    /// <summary>The same test, with only those of its findings that are wanted.</summary>
    internal MixingTest Keeping(Func<Finding, bool> isWanted) =>
        this with
        {
            Findings = Findings.Where(isWanted).ToReadOnly(),
        };

    /// <summary>
    /// The tests' warnings. Those of one kind from the tests of single years become one that names all the years.
    /// </summary>
    internal static IEnumerable<string> WarningsOf(IEnumerable<MixingTest> tests)
    {
        var all = tests.ToList();
        var yearly = all.Where(test => test.Year is not null)
            .SelectMany(test => test.Findings, (test, finding) => (finding.Kind, Year: test.Year!.Value))
            .GroupBy(each => each.Kind, each => each.Year)
            .Select(years => RegionFindings.Of(years.Key, years));
        var overall = all.Where(test => test.Year is null).SelectMany(test => test.Findings);
        return Finding.WarningsOf(yearly.Concat(overall)).Distinct();
    }
}

/// <param name="Data">The matrix of a likelihood-ratio test; null for the spatial test.</param>
/// <param name="Subject">What was tested, in a few words.</param>
internal sealed record MixingRun(Data.RecoveryMatrix? Data, string Subject, string Settings);
