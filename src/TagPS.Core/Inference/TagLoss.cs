using MathNet.Numerics.RootFinding;
using TagPS.Data;
using TagPS.Estimation;
using TagPS.Models;

namespace TagPS.Inference;

/// <summary>Tag retention or shedding, estimated from double-tagged animals alone.</summary>
public sealed record TagLossEstimate : TagEstimate
{
    internal TagLossEstimate(Quantity quantity, string status)
        : base("Tag loss", quantity, status) { }

    /// <summary>Without the binomial constants.</summary>
    public double LogLikelihood { get; internal init; }

    /// <summary>The double-tagged animals that came back.</summary>
    public long Returns { get; internal init; }
}

/// <summary>
/// The usual separate estimate of tag loss. A tag is still on after time t with chance Q = ρ exp(-Lt). Given that an
/// animal came back, it has both tags with chance Q / (2 - Q), whatever its mortality and however tags are reported.
/// </summary>
public sealed class TagLoss
{
    /// <summary>The search runs over -log ρ and L, each from 0 to this.</summary>
    private const double Ceiling = FreeParameter.Ceiling;

    private readonly (double Years, double One, double Two)[] counts;

    /// <summary>For -log ρ and for L: its value if it is known.</summary>
    private readonly double?[] known;

    private TagLoss(IEnumerable<DoubleTagReturn> returns, double?[] known)
    {
        this.known = known;
        counts =
        [
            .. returns
                .Where(row => row.Count > 0)
                .GroupBy(row => row.YearsAtLarge)
                .Select(same =>
                    (
                        same.Key,
                        same.Sum(row => row.TagsAtRecovery == 1 ? row.Count : 0.0),
                        same.Sum(row => row.TagsAtRecovery == 2 ? row.Count : 0.0)
                    )
                ),
        ];
    }

    /// <summary>A row for each of the two rates, with a profile interval.</summary>
    /// <param name="retention">Given if it is known, as is <paramref name="shedding"/>.</param>
    public static IReadOnlyList<TagLossEstimate> Measure(
        IEnumerable<DoubleTagReturn> returns,
        double? retention = null,
        double? shedding = null,
        double level = 0.95,
        Work? work = null
    )
    {
        var rows = returns.ToList();
        ModelChecks.Require(
            rows.TrueForAll(row =>
                row is { YearsAtLarge: >= 0 and <= Limits.Years, TagsAtRecovery: 1 or 2, Count: >= 0 }
            ),
            "Each return needs a time at large from 0 up, 1 or 2 tags, and a count from 0 up.",
            "InvalidInput"
        );
        ModelChecks.Require(
            rows.Exists(row => row.Count > 0),
            "No double-tagged animal came back, so there is nothing to measure tag loss by. "
                + "Check the columns with Get-TagColumn.",
            "NoData"
        );
        ModelChecks.Require(
            retention is null or (> 0 and <= 1),
            "-TagRetention must be a fraction above 0 and up to 1, such as 0.9."
        );
        ModelChecks.Require(
            shedding is null or (>= 0 and <= Ceiling),
            "-SheddingRate must be a yearly rate from 0 up, such as 0.05."
        );
        ModelChecks.Require(
            retention is null || shedding is null,
            "With both -TagRetention and -SheddingRate given, nothing is left to estimate. Give one of them."
        );
        return new TagLoss(rows, [retention is { } kept ? Math.Log(1 / kept) : null, shedding]).Estimate(
            WaldInterval.Quantile(level),
            level,
            work ?? Work.Quiet
        );
    }

    /// <summary>The value from 0 to the ceiling at which a function that rises and then falls is highest.</summary>
    private static double Top(Func<double, double> slope)
    {
        const double Least = 1e-12;
        return !(slope(Least) > 0) ? 0
            : slope(Ceiling) > 0 ? Ceiling
            : Brent.FindRoot(slope, Least, Ceiling, 1e-12, 500);
    }

    private IReadOnlyList<TagLossEstimate> Estimate(double quantile, double level, Work work)
    {
        var shedding = known[1] ?? Top(rate => Sum(Best(1, rate), (row, q) => row.Years * Slope(row, q)));
        var top = Best(1, shedding);
        var logLikelihood = LogLikelihood(top);
        ModelChecks.Suits(
            double.IsFinite(logLikelihood),
            "Some animals came back with one tag on the day of their release, "
                + "when -TagRetention 1 lets no tag have been lost. Leave it to be estimated, or check those dates."
        );
        var fault =
            counts.All(row => row.Two == 0)
                ? "No animal came back with both tags, so the data set no limit to tag loss. Check the numbers of tags."
            : known is [null, null] && counts.Length == 1 && counts[0].One > 0
                ? "All the animals came back after the same time, so retention and shedding cannot be separated. "
                    + "Give -TagRetention or -SheddingRate."
            : known[1] is null && counts.All(row => row.Years == 0)
                ? "No animal was at large for any time, so shedding cannot be estimated. Give -SheddingRate."
            : top.Contains(Ceiling)
                ? "Tags were lost too fast for these times at large to measure. Give -TagRetention or -SheddingRate."
            : null;
        var rows = Enumerable
            .Range(0, 2)
            .Select(i =>
                Describe(i, top, fault is not null, quantile) with
                {
                    LogLikelihood = logLikelihood,
                    Returns = (long)counts.Sum(row => row.One + row.Two),
                    Level = level,
                }
            )
            .ToReadOnly();
        var atBound = rows.Where(row => row.Status == EstimateStatus.AtBound)
            .Select(row => $"{row.Name} = {Words.Number(row.Estimate!.Value)}")
            .ToList();
        if (
            (
                fault
                ?? (
                    atBound.Count == 0
                        ? null
                        : $"At a bound: {Words.List(atBound)}. "
                            + "There is no standard error at a bound, so go by the intervals."
                )
            ) is
            { } warning
        )
        {
            work.Warning?.Invoke(warning);
        }

        return rows;
    }

    private TagLossEstimate Describe(int i, double[] top, bool isUndetermined, double quantile)
    {
        double Reported(double value) => i == 0 ? Math.Exp(-value) : value;
        var quantity = new Quantity(
            i == 0 ? RateKind.TagRetention : RateKind.SheddingRate,
            Address.Everywhere,
            Formula.Missing
        );
        if (known[i] is not null || isUndetermined)
        {
            return new TagLossEstimate(quantity, known[i] is null ? EstimateStatus.Confounded : EstimateStatus.Fixed)
            {
                Estimate = known[i] is { } value ? Reported(value) : null,
            };
        }

        var low = Limit(i, top, 0, quantile);
        var high = Limit(i, top, Ceiling, quantile);
        var isOtherFree = known[1 - i] is null && top[1 - i] > 0;
        var own = Information(top, 2 * i);
        var shared = Information(top, 1);
        var other = Information(top, 2 * (1 - i));
        var error = 1 / Math.Sqrt(own - (isOtherFree ? shared * shared / other : 0));
        return new TagLossEstimate(quantity, top[i] == 0 ? EstimateStatus.AtBound : EstimateStatus.Estimated)
        {
            Estimate = Reported(top[i]),
            StandardError = top[i] == 0 || !double.IsFinite(error) ? null : error * (i == 0 ? Reported(top[i]) : 1),
            Lower = Reported(i == 0 ? high : low),
            Upper = Reported(i == 0 ? low : high),
            Interval = DefaultIntervals.Profile,
            Note = top[i] > 0 && known[1 - i] is null && !isOtherFree ? FitNotes.Leans : null,
        };
    }

    private double Limit(int i, double[] top, double edge, double quantile)
    {
        var floor = LogLikelihood(top) - (quantile * quantile / 2);
        double Excess(double value) => Math.Max(LogLikelihood(Best(i, value)) - floor, -1e6);
        return Excess(edge) >= 0
            ? edge == 0
                ? 0
                : double.PositiveInfinity
            : Brent.FindRoot(Excess, Math.Min(edge, top[i]), Math.Max(edge, top[i]), 1e-9, 500);
    }

    /// <summary>Both parameters, with one held at a value and the other at its best.</summary>
    private double[] Best(int held, double value)
    {
        double[] At(double other) => held == 0 ? [value, other] : [other, value];
        return At(
            known[1 - held] ?? Top(other => Sum(At(other), (row, q) => (held == 0 ? row.Years : 1) * Slope(row, q)))
        );
    }

    private double LogLikelihood(double[] point) =>
        Sum(point, (row, q) =>
            (row.Two > 0 ? row.Two * Math.Log(q / (2 - q)) : 0)
            + (row.One > 0 ? row.One * Math.Log(2 * (1 - q) / (2 - q)) : 0)
        );

    /// <summary>The observed information in -log Q, times a power of the time.</summary>
    private double Information(double[] point, int power) =>
        Sum(point, (row, q) =>
            Math.Pow(row.Years, power)
            * (
                (row.One > 0 ? row.One * q / Math.Pow(1 - q, 2) : 0)
                - (2 * (row.One + row.Two) * q / Math.Pow(2 - q, 2))
            )
        );

    /// <summary>The slope of one time's log-likelihood in -log Q.</summary>
    private static double Slope((double Years, double One, double Two) row, double q) =>
        (row.One * q / Math.Max(1 - q, 1e-300) / (2 - q)) - (2 * row.Two / (2 - q));

    private double Sum(double[] point, Func<(double Years, double One, double Two), double, double> term) =>
        counts.Sum(row => term(row, Math.Exp(-point[0] - (point[1] * row.Years))));
}
