using TagPS.Models;

namespace TagPS.Estimation;

/// <summary>
/// One rate of a fit. Year, age and part are the first of a group, or null where the rate does not vary that way.
/// </summary>
public record TagEstimate
{
    internal TagEstimate(string model, Quantity quantity, string status)
    {
        Model = model;
        Parameter = quantity.Parameter;
        Name = quantity.Name;
        Status = status;
        Year = quantity.Year;
        Age = quantity.Age;
        Part = quantity.Part;
        Gear = quantity.Gear;
        Group = quantity.Group;
        Source = new EstimateSource(quantity);
    }

    public string Model { get; }

    /// <summary>The rate's word, such as NaturalMortality.</summary>
    public string Parameter { get; }

    public int? Year { get; }

    public int? Age { get; }

    public int? Part { get; }

    public string? Gear { get; }

    /// <summary>The rate's symbol and group, such as M[1991-1999].</summary>
    public string Name { get; }

    public double? Estimate { get; internal init; }

    public double? StandardError { get; internal init; }

    public double? Lower { get; internal init; }

    /// <summary>Infinite where the data set no upper limit.</summary>
    public double? Upper { get; internal init; }

    /// <summary>One of <see cref="EstimateStatus"/>.</summary>
    public string Status { get; }

    /// <summary>The labels that the rate depends on, such as "Lake=West, Sex=M"; null if all groups share it.</summary>
    public string? Group { get; }

    /// <summary>The name of the matrix that was fitted.</summary>
    public string Data { get; internal init; } = "";

    /// <summary>The model's settings, much as they would be typed.</summary>
    public string Settings { get; internal init; } = "";

    /// <summary>How the limits were found: Wald, Profile, Bootstrap or Credible; null if there are none.</summary>
    public string? Interval { get; internal init; }

    /// <summary>
    /// What the status does not say: that the row leans on a bound, or why a number is missing. Otherwise null.
    /// </summary>
    public string? Note { get; internal init; }

    /// <summary>
    /// The kinds of finding that touch this row, such as "ShortYear; SkippedReturns"; empty if none does.
    /// </summary>
    public string Cautions { get; private init; } = "";

    /// <summary>The findings behind <see cref="Cautions"/>.</summary>
    internal IReadOnlyList<Finding> Findings
    {
        get => Source.Findings;
        init
        {
            Source = Source with { Findings = value };
            Cautions = Finding.KindsOf(value);
        }
    }

    internal EstimateSource Source { get; private init; }

    /// <summary>The confidence level of the interval.</summary>
    internal double Level { get; init; } = 0.95;

    /// <summary>Whether its standard error takes some rate at a bound as known.</summary>
    internal bool LeansOnBound { get; init; }

    public sealed override string ToString() =>
        Estimate is null ? $"{Name} ({Status})" : $"{Name} = {Words.Rate(Estimate)}";
}

/// <summary>
/// What an estimate is of, which tells a plot the years and groups that it covers. It plays no part in comparing
/// estimates.
/// </summary>
internal sealed record EstimateSource(Quantity Quantity)
{
    public IReadOnlyList<Finding> Findings { get; init; } = [];

    public bool Equals(EstimateSource? other) => other is not null;

    public override int GetHashCode() => 0;
}
