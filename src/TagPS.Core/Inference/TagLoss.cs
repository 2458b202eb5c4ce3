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

    /// <summary>The places of -log ρ and of L in a pair of parameters.</summary>
    private const int Retention = 0;
    private const int Shedding = 1;

    private readonly Tally[] counts;

    /// <summary>For -log ρ and for L: its value if it is known.</summary>
    private readonly double?[] known;

    private TagLoss(IEnumerable<DoubleTagReturn> returns, double?[] known)
    {
        this.known = known;
        var byTime = returns.Where(row => row.Count > 0).GroupBy(row => row.YearsAtLarge);
        counts = [.. byTime.Select(same => new Tally(same.Key, One: With(1, same), Two: With(2, same)))];

        static double With(int tags, IEnumerable<DoubleTagReturn> rows) =>
            rows.Sum(row => row.TagsAtRecovery == tags ? row.Count : 0.0);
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
        double?[] known = [retention is { } kept ? Math.Log(1 / kept) : null, shedding];
        return new TagLoss(rows, known).Estimate(WaldInterval.Quantile(level), level, work ?? Work.Quiet);
    }

    /// <summary>The value from 0 to the ceiling at which a function that rises and then falls is highest.</summary>
    private static double Top(Func<double, double> slope)
    {
        const double Least = 1e-12;
        var risesAtFirst = slope(Least) > 0;
        if (!risesAtFirst)
        {
            return 0;
        }
        return slope(Ceiling) > 0 ? Ceiling : Brent.FindRoot(slope, Least, Ceiling, 1e-12, 500);
    }

    private static Finding? AtBound(IEnumerable<TagLossEstimate> rows)
    {
        var atBound = rows.Where(row => row.Status == EstimateStatus.AtBound).ToList();
        if (atBound.Count == 0)
        {
            return null;
        }
        var values = Words.List(atBound.Select(row => $"{row.Name} = {Words.Number(row.Estimate!.Value)}"));
        return new Finding(
            FindingKind.AtBound,
            Words.List(atBound.Select(row => row.Name)),
            $"At a bound: {values}.",
            "There is no standard error at a bound, so go by the intervals."
        );
    }

    private static Finding Undetermined(string text, string cure) =>
        new(FindingKind.Undetermined, "Tag loss", text, cure);

    private IReadOnlyList<TagLossEstimate> Estimate(double quantile, double level, Work work)
    {
        var shedding = known[Shedding] ?? Top(rate => Sum(Best(Shedding, rate), (row, q) => row.Years * Slope(row, q)));
        var top = Best(Shedding, shedding);
        var logLikelihood = LogLikelihood(top);
        ModelChecks.Suits(
            double.IsFinite(logLikelihood),
            "Some animals came back with one tag on the day of their release, "
                + "when -TagRetention 1 lets no tag have been lost. Leave it to be estimated, or check those dates."
        );
        var fault = WhyUndetermined(top);
        var rows = new[] { Retention, Shedding }.Select(Row).ToReadOnly();
        if ((fault ?? AtBound(rows)) is not { } finding)
        {
            return rows;
        }
        work.Warn(finding);
        return rows.Select(row => row.Status == EstimateStatus.Fixed ? row : row with { Findings = [finding] })
            .ToReadOnly();

        TagLossEstimate Row(int i) =>
            Describe(i, top, isUndetermined: fault is not null, quantile) with
            {
                LogLikelihood = logLikelihood,
                Returns = (long)counts.Sum(row => row.One + row.Two),
                Level = level,
            };
    }

    /// <summary>Null if the returns determine the rates.</summary>
    private Finding? WhyUndetermined(double[] top)
    {
        if (counts.All(row => row.Two == 0))
        {
            return Undetermined(
                "No animal came back with both tags, so the data set no limit to tag loss.",
                "Check the numbers of tags."
            );
        }
        if (known is [null, null] && counts is [{ One: > 0 }])
        {
            return Undetermined(
                "All the animals came back after the same time, so retention and shedding cannot be separated.",
                "Give -TagRetention or -SheddingRate."
            );
        }
        if (known[Shedding] is null && counts.All(row => row.Years == 0))
        {
            return Undetermined(
                "No animal was at large for any time, so shedding cannot be estimated.",
                "Give -SheddingRate."
            );
        }
        if (top.Contains(Ceiling))
        {
            return Undetermined(
                "Tags were lost too fast for these times at large to measure.",
                "Give -TagRetention or -SheddingRate."
            );
        }
        return null;
    }

    private TagLossEstimate Describe(int i, double[] top, bool isUndetermined, double quantile)
    {
        var isRetention = i == Retention;
        double Reported(double value) => isRetention ? Math.Exp(-value) : value;
        var kind = isRetention ? RateKind.TagRetention : RateKind.SheddingRate;
        var quantity = new Quantity(kind, Address.Everywhere, Formula.Missing);
        if (known[i] is { } given)
        {
            return new TagLossEstimate(quantity, EstimateStatus.Fixed) { Estimate = Reported(given) };
        }
        if (isUndetermined)
        {
            return new TagLossEstimate(quantity, EstimateStatus.Confounded);
        }

        var low = Limit(i, top, 0, quantile);
        var high = Limit(i, top, Ceiling, quantile);
        var isAtBound = top[i] == 0;
        var isOtherFree = known[1 - i] is null && top[1 - i] > 0;
        var isOtherAtBound = known[1 - i] is null && !isOtherFree;
        var own = Information(top, 2 * i);
        var shared = Information(top, 1);
        var other = Information(top, 2 * (1 - i));
        var error = 1 / Math.Sqrt(own - (isOtherFree ? shared * shared / other : 0));

        // The error of ρ is ρ times that of -log ρ, and its limits change places.
        var scale = isRetention ? Reported(top[i]) : 1;
        return new TagLossEstimate(quantity, isAtBound ? EstimateStatus.AtBound : EstimateStatus.Estimated)
        {
            Estimate = Reported(top[i]),
            StandardError = isAtBound || !double.IsFinite(error) ? null : error * scale,
            Lower = Reported(isRetention ? high : low),
            Upper = Reported(isRetention ? low : high),
            Interval = DefaultIntervals.Profile,
            Note = !isAtBound && isOtherAtBound ? FitNotes.Leans : null,
        };
    }

    /// <summary>The end of a parameter's profile interval that lies towards one edge of its range.</summary>
    private double Limit(int i, double[] top, double edge, double quantile)
    {
        var floor = LogLikelihood(top) - (quantile * quantile / 2);
        double Excess(double value) => Math.Max(LogLikelihood(Best(i, value)) - floor, -1e6);
        if (Excess(edge) >= 0)
        {
            return edge == 0 ? 0 : double.PositiveInfinity;
        }
        return Brent.FindRoot(Excess, Math.Min(edge, top[i]), Math.Max(edge, top[i]), 1e-9, 500);
    }

    /// <summary>Both parameters, with one held at a value and the other at its best.</summary>
    private double[] Best(int held, double value)
    {
        double[] At(double other) => held == Retention ? [value, other] : [other, value];
        double SlopeAt(double other) => Sum(At(other), (row, q) => (held == Retention ? row.Years : 1) * Slope(row, q));
        return At(known[1 - held] ?? Top(SlopeAt));
    }

    private double LogLikelihood(double[] point) =>
        Sum(point, (row, q) =>
            (row.Two > 0 ? row.Two * Math.Log(q / (2 - q)) : 0)
            + (row.One > 0 ? row.One * Math.Log(2 * (1 - q) / (2 - q)) : 0)
        );

    /// <summary>The observed information in -log Q, times a power of the time.</summary>
    private double Information(double[] point, int power) =>
        Sum(point, (row, q) => Math.Pow(row.Years, power) * Curvature(row, q));

    private static double Curvature(Tally row, double q)
    {
        var ofLosses = row.One > 0 ? row.One * q / Math.Pow(1 - q, 2) : 0;
        return ofLosses - (2 * (row.One + row.Two) * q / Math.Pow(2 - q, 2));
    }

    /// <summary>The slope of one time's log-likelihood in -log Q.</summary>
    private static double Slope(Tally row, double q) =>
        (row.One * q / Math.Max(1 - q, 1e-300) / (2 - q)) - (2 * row.Two / (2 - q));

    private double Sum(double[] point, Func<Tally, double, double> term) =>
        counts.Sum(row => term(row, Math.Exp(-point[Retention] - (point[Shedding] * row.Years))));

    /// <summary>The animals that came back after one time at large, with one tag and with two.</summary>
    private readonly record struct Tally(double Years, double One, double Two);
}
