using TagPS.Data;
using TagPS.Models;

namespace TagPS.Estimation;

/// <summary>
/// Finds where a model ignores something that the matrix knows of its study, and that would change the answer.
/// </summary>
internal static class StudyFindings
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
        if (!fit.Model.Family.FollowsTimeWithinYear)
        {
            return last;
        }

        // Effort, or a season that closes in time, already tells the model that nothing more could come back.
        var restOfYear = fit.Plan.Paths.Study.Schedule.Stretches(new Cell(last.Year), last.Time, 1, 0);
        return fit.Model.Effort is not null || restOfYear.All(stretch => stretch.Share == 0) ? null : last;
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
        var times = model.Family.FollowsTimeWithinYear ? model.ReleaseTime : null;
        double Assumed(ReleaseTiming timing) =>
            times is null ? 0 : years.InReleaseYear(times, timing.Year, "-ReleaseTime");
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
        var assumed = times is null ? "at its start" : "at another time";
        var otherModel = model.Family.FollowsTimeWithinYear ? "" : " and use -Model Mixed";
        var condition = isTogether ? "" : "if the releases lie within a season, ";
        return Caution.Of(
            new Finding(
                FindingKind.LateReleases,
                data.Name,
                $"Releases fall late in the study year, {Words.Fixed(12 * mean, 1)} months in on average, "
                    + $"but the model takes them all to be {assumed}. That biases its rates.",
                $"Count the records with -ByReleaseMonth{otherModel}, "
                    + $"or {condition}start the year with them: -YearStartMonth{month}."
            )
        );
    }

    private static Caution? ShortYear(FittedModel fit)
    {
        if (UnallowedShortYear(fit) is not { } last)
        {
            return null;
        }
        var rate = fit.Model.Family.SplitsMortality ? "F" : "recovery rate";
        var finding = new Finding(
            FindingKind.ShortYear,
            $"{last.Year}",
            $"The last year, {last.Year}, is cut short: its returns end on {last.LastDate}, "
                + $"and in other years {Words.Fixed(100 * last.MissingShare, 0)}% came later than that. "
                + $"So its {rate} is too low.",
            $"End the study with -ToYear {last.Year - 1}."
        );

        // Fishing rates of that year's own take up the shortfall. Otherwise it spreads to every rate.
        var own = FishingParameters(fit.Plan, year => year == last.Year);
        var isConfined = own.Count > 0 && !own.Overlaps(FishingParameters(fit.Plan, year => year != last.Year));
        var caution = isConfined ? Caution.Through(finding, own) : Caution.Of(finding);
        return caution with { NoteFor = _ => $"The year {last.Year} is cut short." };
    }

    /// <summary>The free parameters behind the rates at which tags are caught in some years.</summary>
    private static HashSet<int> FishingParameters(Plan plan, Func<int, bool> isWanted)
    {
        var parameters = new HashSet<int>();
        foreach (var (row, slot) in plan.Quantities.Zip(plan.QuantitySlots))
        {
            if (row.Kind.IsOfFishing && row.Cells.Any(cell => isWanted(cell.Year)))
            {
                parameters.UnionWith(plan.Tape.ParametersOf(slot).Where(i => plan.Parameters[i].Kind.IsOfFishing));
            }
        }
        return parameters;
    }

    private static Caution? PooledFates(FittedModel fit)
    {
        if (!fit.Data.Origin.Facts.PoolsReleased)
        {
            return null;
        }
        var ofFishing = fit.Model.Family.SplitsMortality ? ", and F includes catch and release" : "";
        return Caution.Of(
            new Finding(
                FindingKind.PooledFates,
                fit.Data.Name,
                "Animals that were caught and let go are counted with those that were kept. "
                    + $"So S is the survival of tags, which is lower than that of animals{ofFishing}.",
                "For the animals' own rates, keep the fates apart and use -Model Mixed."
            )
        );
    }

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
        return Caution.Of(
            new Finding(
                FindingKind.UncountedTagLoss,
                fit.Data.Name,
                $"Of the study's {Words.Count(lost + kept)} double-tagged animals that came back, "
                    + $"{Words.Count(lost)} had lost a tag, but the model {fault}.",
                "Count the records with -ByTagCount, and do not pool TagsAtRelease. The fit then estimates the loss."
            )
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
        if (share < TellingLoss)
        {
            return null;
        }
        var were = lost == 1 ? "was" : "were";
        return Caution.Of(
            new Finding(
                FindingKind.SkippedReturns,
                data.Name,
                $"{Words.Count(lost)} of {Words.Count(lost + counted, "return")} {were} skipped for faults, "
                    + "and the model takes such tags as never reported. "
                    + $"So F and the recovery rates are about {Words.Fixed(100 * share, 0)}% too low.",
                "Mend the faults that Test-TagRecord lists, or lower -ReportingRate by as much."
            )
        );
    }
}
