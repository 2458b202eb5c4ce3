namespace TagPS.Models;

/// <summary>A rate as a family of models sees it.</summary>
internal interface IRate
{
    Resolution Resolution { get; }

    /// <summary>Missing if the rate has no value there.</summary>
    Formula At(Cell cell);

    Standing StandingAt(Cell cell);
}

/// <summary>
/// Gives a family its rates: first a survey of where they are asked for, and then the design made from that survey.
/// </summary>
internal interface IRateSource
{
    IRate Use(RateUse use);
}
