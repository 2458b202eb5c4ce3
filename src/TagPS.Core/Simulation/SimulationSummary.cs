namespace TagPS.Simulation;

/// <summary>How an estimate behaved over the replicates of a simulation. Estimates at a bound are included.</summary>
public sealed record SimulationSummary
{
    private readonly Target target;

    internal SimulationSummary(string scenario, string model, Target target)
    {
        Scenario = scenario;
        Model = model;
        this.target = target;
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

    public double? StandardDeviation { get; internal init; }

    /// <summary>The standard deviation as a percentage of the truth.</summary>
    public double? RelativeSE => target.Percent(StandardDeviation);

    public double? MeanStandardError { get; internal init; }

    public double? Rmse { get; internal init; }

    /// <summary>
    /// The share of 95% Wald intervals that held the truth. It is out of <see cref="CoverageOutOf"/>.
    /// </summary>
    public double? Coverage { get; internal init; }

    public long Replicates { get; internal init; }

    /// <summary>Replicates without an estimate: the fit failed, or could not determine this quantity.</summary>
    public long Failed { get; internal init; }

    /// <summary>Replicates in which this estimate lay at a bound.</summary>
    public long AtBound { get; internal init; }

    /// <summary>Replicates in which any estimate of the model lay at a bound.</summary>
    public long FitsAtBound { get; internal init; }

    /// <summary>The share of replicates in which AIC picked this model; null if it had no rival.</summary>
    public double? Selected { get; internal init; }

    /// <summary>The labels that the rate depends on; null if all groups share it.</summary>
    public string? Group => target.Group;

    /// <summary>
    /// Replicates in which the estimate had no finite value, or rested on a rate that had none. They are in none of the
    /// means.
    /// </summary>
    public long AtCeiling { get; internal init; }

    /// <summary>
    /// The replicates that had a Wald interval: those that neither failed, nor lay at a bound or the ceiling.
    /// </summary>
    public long CoverageOutOf { get; internal init; }

    /// <summary>The model, the truth and the seed, for a report.</summary>
    internal string Settings { get; init; } = "";
}
