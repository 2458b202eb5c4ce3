using TagPS.Data;
using TagPS.Models;

namespace TagPS.Estimation;

/// <summary>
/// Finds where a model ignores something that the matrix knows of its study, and that would change the answer.
/// </summary>
internal static class StudyFindings
{
    public static IEnumerable<Caution> Of(FittedModel fit)
    {
        var data = fit.Data;
        Caution?[] ofStudy =
        [
            OfEveryRow(LateReleases.Of(data, AssumedReleases(fit))),
            ShortYear(fit),
            OfEveryRow(MatrixFindings.PooledFates(data, fit.Model.Family.SplitsMortality)),
            OfEveryRow(MatrixFindings.UncountedLoss(data, fit.Model.AllowsForTagLoss)),
            OfEveryRow(SkippedReturns.Of(data)),
            OfEveryRow(UnmatchedRegions.Of(data)),
        ];

        // The doubts of the reading were warned of as the files were read.
        var ofReading = data.Account.Findings.Select(doubt => Caution.Of(doubt with { IsWarning = false }));
        return ofStudy.OfType<Caution>().Concat(ofReading);
    }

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

    private static Caution? OfEveryRow(Finding? finding) => finding is null ? null : Caution.Of(finding);

    private static ReleaseAssumption AssumedReleases(FittedModel fit)
    {
        var model = fit.Model;
        if (!model.Family.FollowsTimeWithinYear)
        {
            return new ReleaseAssumption { FollowsTimeWithinYear = false };
        }
        var study = fit.Plan.Paths.Study;
        double TimeIn(int year) => study.Years.InReleaseYear(model.ReleaseTime!, year, "-ReleaseTime");
        double FishingBetween(int year, double from, double to) =>
            study.Schedule.Stretches(new Cell(year), from, to, 0).Sum(stretch => stretch.Share);
        return new ReleaseAssumption
        {
            TimeIn = model.ReleaseTime is null ? null : TimeIn,
            FishingBetween = FishingBetween,
        };
    }

    private static Caution? ShortYear(FittedModel fit)
    {
        if (UnallowedShortYear(fit) is not { } last)
        {
            return null;
        }
        var finding = MatrixFindings.ShortYear(fit.Data, fit.Model.Family.SplitsMortality ? "F" : "recovery rate")!;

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
}
