namespace TagPS.Simulation;

/// <summary>One quantity of one model under one scenario, and how far its estimate lies from the truth.</summary>
public abstract record ScenarioResult
{
    private protected ScenarioResult(string scenario, string model, Target target) => (Scenario, Model, Parameter, Year, Age, Part, Gear, Name, Truth) =
        (scenario, model, target.Parameter, target.Year, target.Age, target.Part, target.Gear, target.Name, target.Truth);

    public string Scenario { get; }

    public string Model { get; }

    public string Parameter { get; }

    public int? Year { get; }

    public int? Age { get; }

    public int? Part { get; }

    public string? Gear { get; }

    public string Name { get; }

    /// <summary>The truth's mean over the years and ages that the estimate covers; null if the truth has no such rate.</summary>
    public double? Truth { get; }

    public double? Mean { get; internal init; }

    public double? Bias => Mean - Truth;

    public double? PercentBias => Percent(Bias);

    private protected double? Percent(double? amount) => Truth is { } truth and not 0 ? 100 * amount / Math.Abs(truth) : null;
}

/// <summary>How an estimate behaved over the replicates of a simulation. Estimates at a bound are included.</summary>
public sealed record SimulationSummary : ScenarioResult
{
    internal SimulationSummary(string scenario, string model, Target target) : base(scenario, model, target)
    {
    }

    public double? StandardDeviation { get; internal init; }

    /// <summary>The standard deviation as a percentage of the truth.</summary>
    public double? RelativeSE => Percent(StandardDeviation);

    public double? MeanStandardError { get; internal init; }

    public double? Rmse { get; internal init; }

    /// <summary>The share of 95% Wald intervals that held the truth. An estimate at a bound has no interval.</summary>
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
}
