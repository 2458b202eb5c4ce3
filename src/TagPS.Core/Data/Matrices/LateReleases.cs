namespace TagPS.Data;

/// <summary>When a model takes animals to be released, and how it spreads fishing over the year.</summary>
internal sealed record ReleaseAssumption
{
    /// <summary>All at the start of a year that is fished evenly.</summary>
    public static ReleaseAssumption AtStart { get; } = new();

    /// <summary>The time of release in each year; null for its start.</summary>
    public Func<int, double>? TimeIn { get; init; }

    /// <summary>The share of a year's fishing that falls between an earlier time and a later one.</summary>
    public Func<int, double, double, double> FishingBetween { get; init; } = (_, from, to) => to - from;

    /// <summary>Whether the model could use the month of each release.</summary>
    public bool FollowsTimeWithinYear { get; init; } = true;
}

/// <summary>Finds releases that lie far enough from the time that a model takes to bias its rates.</summary>
internal static class LateReleases
{
    /// <summary>Releases this far from that time, in years, move F and M by a tenth or more.</summary>
    private const double TellingDistance = 0.2;

    /// <summary>
    /// Where fishing is even, this is three weeks late. It makes F about 5% too low, and M about 8%.
    /// </summary>
    private const double TellingBias = 0.07;

    /// <summary>Ten days. No tagging is quicker, and no season is known more closely.</summary>
    private const double Grace = 10 / 365.25;

    /// <summary>It only weighs the deaths that late animals escape against the fishing that they miss.</summary>
    private const double TypicalMortality = 0.2;

    public static Finding? Of(RecoveryMatrix data, ReleaseAssumption assumed)
    {
        var timings = TimingsOf(data);
        if (!AreTelling(timings, assumed))
        {
            return null;
        }
        var mean = Average(timings, timing => timing.Mean);
        var spread = Math.Sqrt(Math.Max(0, Average(timings, timing => timing.MeanSquare) - (mean * mean)));
        var when = assumed.TimeIn is null ? "at its start" : "at another time";
        var otherModel = assumed.FollowsTimeWithinYear ? "" : " and use -Model Mixed";
        return new Finding(
            FindingKind.LateReleases,
            data.Name,
            $"Releases fall late in the study year, {Words.Fixed(12 * mean, 1)} months in on average, "
                + $"but the model takes them all to be {when}. That biases its rates.",
            $"Count the records with -ByReleaseMonth{otherModel}{OtherStart(data, mean, spread)}."
        );
    }

    /// <summary>The timings of the cohorts that the matrix still has, unless they have times of their own.</summary>
    public static ReleaseTiming[] TimingsOf(RecoveryMatrix data)
    {
        if (data.HasReleaseTimes || data.Origin.Facts.Timings.Length == 0)
        {
            return [];
        }
        var byYear = data.Releases.ToLookup(cohort => cohort.Year);
        return Array.FindAll(data.Origin.Facts.Timings, timing => byYear[timing.Year].Any(timing.AreIn));
    }

    public static bool AreTelling(ReleaseTiming[] timings, ReleaseAssumption assumed)
    {
        if (timings.Length == 0)
        {
            return false;
        }
        var distance = Math.Sqrt(Average(timings, timing => SquaredDistance(timing, assumed)));
        var bias = Math.Sqrt(Average(timings, timing => Math.Pow(Bias(timing, assumed), 2)));
        return distance > TellingDistance || bias > TellingBias;
    }

    private static double SquaredDistance(ReleaseTiming timing, ReleaseAssumption assumed)
    {
        var time = assumed.TimeIn?.Invoke(timing.Year) ?? 0;
        return timing.MeanSquare - (2 * timing.Mean * time) + (time * time);
    }

    /// <summary>
    /// By what share the first year's returns are out, beside the later ones. Animals that come late miss some fishing
    /// and escape some deaths, and the model takes both for low mortality.
    /// </summary>
    private static double Bias(ReleaseTiming timing, ReleaseAssumption assumed)
    {
        var time = assumed.TimeIn?.Invoke(timing.Year) ?? 0;
        var gap = Math.Abs(timing.Mean - time);
        if (gap <= Grace)
        {
            return 0;
        }
        var missed = assumed.FishingBetween(timing.Year, Math.Min(time, timing.Mean), Math.Max(time, timing.Mean));
        return missed + (TypicalMortality * gap);
    }

    /// <summary>The cure of starting the year elsewhere; empty if it already starts as the tagging does.</summary>
    private static string OtherStart(RecoveryMatrix data, double mean, double spread)
    {
        const string Cure = "start the year with them: -YearStartMonth";
        if (spread >= TellingDistance / 2)
        {
            return $", or if the releases lie within a season, {Cure}";
        }

        // Evenly spread releases begin this far before their mean. The slack allows for months of unequal length.
        var monthsToFirst = (int)((12 * Math.Max(0, mean - (Math.Sqrt(3) * spread))) + 0.25);
        if (monthsToFirst == 0)
        {
            return "";
        }
        return data.Account.YearStartMonth is { } start
            ? $", or {Cure} {((start - 1 + monthsToFirst) % 12) + 1}"
            : $", or {Cure}";
    }

    private static double Average(ReleaseTiming[] timings, Func<ReleaseTiming, double> value) =>
        timings.Sum(timing => timing.Animals * value(timing)) / timings.Sum(timing => timing.Animals);
}
