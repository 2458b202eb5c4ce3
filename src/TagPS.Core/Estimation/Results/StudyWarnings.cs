using TagPS.Data;
using TagPS.Models;

namespace TagPS.Estimation;

/// <summary>
/// Says when a model ignores something that the matrix knows of its study, and that would change the answer.
/// </summary>
internal static class StudyWarnings
{
    /// <summary>
    /// Releases this far from the time that the model takes, in years, move F and M by a tenth or more.
    /// </summary>
    private const double TellingLateness = 0.2;

    private const double TellingLoss = 0.05;

    private static readonly string[] FaultsOfReturns =
    [
        "MissingRecoveryDate",
        "RecoveryBeforeRelease",
        "UnknownTag",
        "UnknownRelease",
        "UnknownFate",
        "TooManyReturns",
        "MissingRegion",
        "UnknownTagCount",
        "TooManyTags",
    ];

    public static IEnumerable<Caution> Of(FittedModel fit) =>
        new[]
        {
            LateReleases(fit),
            ShortYear(fit),
            PooledFates(fit),
            UncountedLoss(fit),
            SkippedReturns(fit.Data),
        }.OfType<Caution>();

    /// <summary>The last year, if its records stop early and the model does not know that.</summary>
    public static ShortYear? UnallowedShortYear(FittedModel fit)
    {
        if (fit.Data.Origin.Facts.ShortYear is not { } last || last.Year != fit.Data.LastYear)
        {
            return null;
        }

        // Effort, or a season that closes in time, already tells the model that nothing more could come back.
        var isAllowedFor =
            fit.Model.Family.SplitsMortality
            && (
                fit.Model.Effort is not null
                || new Study(fit.Model, fit.Data)
                    .Schedule.Stretches(new Cell(last.Year), last.Time, 1, 0)
                    .All(stretch => stretch.Share == 0)
            );
        return isAllowedFor ? null : last;
    }

    private static Caution? LateReleases(FittedModel fit)
    {
        var data = fit.Data;
        var model = fit.Model;
        var byYear = data.Releases.ToLookup(cohort => cohort.Year);
        var timings = Array.FindAll(data.Origin.Facts.Timings, timing =>
            !data.HasReleaseTimes && byYear[timing.Year].Any(timing.AreIn)
        );
        var animals = timings.Sum(timing => timing.Animals);
        var years = model.Years ?? StudyYears.Of(data);
        double Assumed(ReleaseTiming timing) =>
            model is { Family.SplitsMortality: true, ReleaseTime: { } times }
                ? years.InReleaseYear(times, timing.Year, "-ReleaseTime")
                : 0;
        var lateness = Math.Sqrt(
            timings.Sum(timing =>
                timing.Animals
                * (timing.MeanSquare - (2 * timing.Mean * Assumed(timing)) + Math.Pow(Assumed(timing), 2))
            ) / animals
        );
        if (!(lateness > TellingLateness))
        {
            return null;
        }
        var mean = timings.Sum(timing => timing.Animals * timing.Mean) / animals;
        var spread = Math.Sqrt(
            Math.Max(0, (timings.Sum(timing => timing.Animals * timing.MeanSquare) / animals) - (mean * mean))
        );
        var isTogether = spread < TellingLateness / 2;
        // Evenly spread releases begin this far before their mean. The slack allows for months of unequal length.
        var monthsToFirst = (int)((12 * Math.Max(0, mean - (Math.Sqrt(3) * spread))) + 0.25);
        var month =
            data.Account.YearStartMonth is { } start && isTogether ? $" {((start - 1 + monthsToFirst) % 12) + 1}" : "";
        var assumed = model is { Family.SplitsMortality: true, ReleaseTime: not null }
            ? "at another time"
            : "at its start";
        return Caution.Cured(
            $"Releases fall late in the study year, {Words.Fixed(12 * mean, 1)} months in on average, "
                + $"but the model takes them all to be {assumed}. That biases its rates.",
            $"Count the records with -ByReleaseMonth{(model.Family.SplitsMortality ? "" : " and use -Model Mixed")}, "
                + $"or {(isTogether ? "" : "if the releases lie within a season, ")}start the year with them: "
                + $"-YearStartMonth{month}."
        );
    }

    private static Caution? ShortYear(FittedModel fit)
    {
        return UnallowedShortYear(fit) is not { } last
            ? null
            : Caution.Cured(
                $"The last year, {last.Year}, is cut short: its returns end on {last.LastDate}, "
                    + $"and in other years {Words.Fixed(100 * last.MissingShare, 0)}% came later than that. "
                    + $"So its {(fit.Model.Family.SplitsMortality ? "F" : "recovery rate")} is too low.",
                $"End the study with -ToYear {last.Year - 1}."
            );
    }

    private static Caution? PooledFates(FittedModel fit) =>
        !fit.Data.Origin.Facts.PoolsReleased
            ? null
            : Caution.Cured(
                "Animals that were caught and let go are counted with those that were kept. "
                    + "So S is the survival of tags, which is lower than that of animals"
                    + $"{(fit.Model.Family.SplitsMortality ? ", and F includes catch and release" : "")}.",
                "For the animals' own rates, keep the fates apart and use -Model Mixed."
            );

    private static Caution? UncountedLoss(FittedModel fit)
    {
        const int FewestLost = 5;
        if (
            fit.Data.Origin.Facts.UncountedLoss is not (var lost, var kept)
            || lost < Math.Max(FewestLost, TellingLoss * (lost + kept))
        )
        {
            return null;
        }
        if (fit.Model.AllowsForTagLoss && fit.Data.HasDoubleTags)
        {
            return null;
        }

        var fault = fit.Model.AllowsForTagLoss
            ? "takes each of them to have had one tag only. So it overstates their loss"
            : "takes no tag as lost. So lost tags count as deaths";
        return Caution.Cured(
            $"Of the study's {Words.Count(lost + kept)} double-tagged animals that came back, "
                + $"{Words.Count(lost)} had lost a tag, but the model {fault}.",
            "Count the records with -ByTagCount, and do not pool TagsAtRelease. The fit then estimates the loss."
        );
    }

    private static Caution? SkippedReturns(RecoveryMatrix data)
    {
        var lost = data
            .Skipped.Where(row =>
                FaultsOfReturns.Contains(row.Kind)
                || row.Message.Contains("the recovery date", StringComparison.Ordinal)
            )
            .DistinctBy(row => (row.File, row.Line))
            .Count();
        var counted = Math.Max(
            data.TotalRecovered,
            data.Account.Files.Where(file => file.Holds == "Returns").Sum(file => file.Counted)
        );
        var share = lost / (double)Math.Max(1, lost + counted);
        return share < TellingLoss
            ? null
            : Caution.Cured(
                $"{Words.Count(lost)} of {Words.Count(lost + counted, "return")} {(lost == 1 ? "was" : "were")} "
                    + "skipped for faults, and the model takes such tags as never reported. "
                    + $"So F and the recovery rates are about {Words.Fixed(100 * share, 0)}% too low.",
                "Mend the faults that Test-TagRecord lists, or lower -ReportingRate by as much."
            );
    }
}
