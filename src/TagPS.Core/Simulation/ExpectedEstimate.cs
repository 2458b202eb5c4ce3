namespace TagPS.Simulation;

/// <summary>
/// What a planned study can expect of one estimate, to first order. It shares no base class with
/// <see cref="SimulationSummary"/>, because PowerShell would then export the columns that name a row last.
/// </summary>
public sealed record ExpectedEstimate
{
    private readonly Target target;

    internal ExpectedEstimate(string scenario, string model, Target target, string status)
    {
        Scenario = scenario;
        Model = model;
        this.target = target;
        Status = status;
    }

    public string Scenario { get; }

    public string Model { get; }

    public string Parameter => target.Parameter;

    public int? Year => target.Year;

    public int? Age => target.Age;

    public int? Part => target.Part;

    public string? Gear => target.Gear;

    public string Name => target.Name;

    /// <summary>
    /// The truth's mean over the years, ages and groups that the estimate covers; null if the truth has no such rate.
    /// </summary>
    public double? Truth => target.Truth;

    public double? Mean { get; internal init; }

    public double? Bias => Mean - Truth;

    public double? PercentBias => target.Percent(Bias);

    public double? StandardError { get; internal init; }

    /// <summary>The standard error as a percentage of the truth.</summary>
    public double? RelativeSE => target.Percent(StandardError);

    /// <summary>One of <see cref="Estimation.EstimateStatus"/>.</summary>
    public string Status { get; }

    /// <summary>The target, as a percentage.</summary>
    public double? TargetRelativeSE { get; internal init; }

    /// <summary>
    /// The standard tags in each release year, on average, that would reach the target; null if no number would.
    /// </summary>
    public long? TagsNeeded =>
        TagsByYear?.Where(tags => tags > 0).DefaultIfEmpty().Average() is { } mean ? (long)Math.Ceiling(mean) : null;

    /// <summary>The scenario's standard releases, all scaled by one factor so as to reach the target.</summary>
    public IReadOnlyList<long>? TagsByYear { get; internal init; }

    public IReadOnlyList<long>? HighRewardByYear { get; internal init; }

    /// <summary>The labels that the rate depends on; null if all groups share it.</summary>
    public string? Group => target.Group;
}
