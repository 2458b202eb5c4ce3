// Programs know these two types by this namespace. They lie here because every fit takes them.
namespace TagPS.Inference;

public enum IntervalMethod
{
    Wald,
    Profile,
    Bootstrap,
}

public sealed record IntervalOptions
{
    /// <summary>
    /// If it is not set, intervals are Wald's, except that a row that is at a bound, leans on one or is near one
    /// gets the profile.
    /// </summary>
    public IntervalMethod Method
    {
        get => ChosenMethod ?? IntervalMethod.Wald;
        init => ChosenMethod = value;
    }

    public double Level { get; init; } = 0.95;

    /// <summary>The overdispersion by which variances are multiplied. Values below 1 count as 1.</summary>
    public double CHat { get; init; } = 1;

    /// <summary>For the bootstrap.</summary>
    public int Replicates { get; init; } = 1000;

    /// <summary>For the bootstrap.</summary>
    public int Seed { get; init; } = 1;

    internal IntervalMethod? ChosenMethod { get; init; }

    /// <summary>The factor by which overdispersion widens a standard error.</summary>
    internal double Widening => Math.Sqrt(Overdispersion(CHat));

    internal static double Overdispersion(double cHat)
    {
        if (cHat is not (> 0 and < double.PositiveInfinity))
        {
            throw new TagPSException(
                "InvalidSetting",
                $"-CHat {Words.Number(cHat)} is out of range. "
                    + "Give the overdispersion from Test-TagModelFit, such as 1.8."
            );
        }
        return Math.Max(cHat, 1);
    }
}
