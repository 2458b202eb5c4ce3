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
        var splitsMortality = fit.Model.Family.SplitsMortality;
        Caution?[] ofStudy =
        [
            OfEveryRow(LateReleases.Of(data, AssumedReleases(fit))),
            ShortYear(fit),
            OfItsGroups(fit, MatrixFindings.PooledFates(data, splitsMortality)),
            OfItsGroups(fit, MatrixFindings.UncountedLoss(data, fit.Model.AllowsForTagLoss)),
            .. SkippedReturns.Of(data).Select(loss => OfItsGroups(fit, loss)),
            OfEveryRow(UnmatchedRegions.Of(data)),
        ];

        // The doubts of the reading were warned of as the files were read.
        var ofReading = MatrixFindings
            .Doubts(data)
            .Select(doubt => OfItsGroups(fit, doubt with { Finding = doubt.Finding with { IsWarning = false } }));
        return ofStudy.Concat(ofReading).OfType<Caution>();
    }

    /// <summary>The last year, if the records of any group stop early and the model does not know that.</summary>
    public static ShortYear? UnallowedShortYear(FittedModel fit) =>
        UnallowedShortGroups(fit).FirstOrDefault()?.ShortYear;

    private static List<GroupFacts> UnallowedShortGroups(FittedModel fit)
    {
        var cut = MatrixFindings.ShortGroups(fit.Data);
        if (cut.Count == 0 || !fit.Model.Family.FollowsTimeWithinYear)
        {
            return cut;
        }

        // Effort, or a season that closes in time, already tells the model that nothing more could come back.
        if (fit.Model.Effort is not null)
        {
            return SharesLastYear(fit, GroupScope.Union(cut.Select(part => part.Scope))) ? cut : [];
        }
        var schedule = fit.Plan.Paths.Study.Schedule;
        bool IsFishedAfter(ShortYear last) =>
            schedule.Stretches(new Cell(last.Year), last.Time, 1, 0).Any(stretch => stretch.Share != 0);
        return cut.FindAll(part => IsFishedAfter(part.ShortYear!));
    }

    /// <summary>Whether other groups have the same F in the last year, so that no effort can set these apart.</summary>
    private static bool SharesLastYear(FittedModel fit, GroupScope scope)
    {
        var others = scope.Outside(fit.Data);
        bool IsOf(Quantity row, GroupScope groups) => row.Cells.Any(cell => groups.Meets(cell.Labels));
        var rates = fit.Plan.Quantities.Where(row => row.Kind.IsOfFishing && row.Year == fit.Data.LastYear);
        return rates.Any(row => IsOf(row, scope) && IsOf(row, others));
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
        var rate = fit.Model.Family.SplitsMortality ? "F" : "recovery rate";
        if (MatrixFindings.ShortYear(fit.Data, UnallowedShortGroups(fit), rate) is not { } cut)
        {
            return null;
        }
        var note = $"The year {fit.Data.LastYear} is cut short{cut.Scope.For(fit.Data)}.";
        return OfItsGroups(fit, cut)! with { NoteFor = _ => note };
    }

    /// <summary>A caution for the rows that rest on the rates of the groups that a finding is about.</summary>
    private static Caution? OfItsGroups(FittedModel fit, ScopedFinding? found)
    {
        if (found is not (var finding, var scope))
        {
            return null;
        }
        var plan = fit.Plan;
        var lastYear = fit.Data.LastYear;
        if (found.IsOfLastYear)
        {
            // Fishing rates of that year's own take up the shortfall. Otherwise it spreads to the other rates.
            var ofYear = FishingParameters(plan, cell => cell.Year == lastYear && scope.Meets(cell.Labels));
            if (ofYear.Count > 0 && !ofYear.Overlaps(FishingParameters(plan, cell => cell.Year != lastYear)))
            {
                return Caution.Through(finding, ofYear);
            }
        }

        var others = scope.Outside(fit.Data);
        bool IsOwn(Cell cell) => scope.Meets(cell.Labels);
        bool IsOthers(Cell cell) => others.Meets(cell.Labels);
        if (others.Groups.Length == 0 || FishingParameters(plan, IsOwn).Overlaps(FishingParameters(plan, IsOthers)))
        {
            return Caution.Of(finding);
        }
        var spared = Parameters(plan, row => row.Cells.Any(IsOthers));
        spared.ExceptWith(Parameters(plan, row => row.Cells.Any(IsOwn)));
        return Caution.Of(finding).Where(row => !row.Parameters.All(spared.Contains));
    }

    /// <summary>The free parameters behind the rates at which tags are caught in some cells.</summary>
    private static HashSet<int> FishingParameters(Plan plan, Func<Cell, bool> isWanted)
    {
        var parameters = Parameters(plan, row => row.Kind.IsOfFishing && row.Cells.Any(isWanted));
        parameters.RemoveWhere(i => !plan.Parameters[i].Kind.IsOfFishing);
        return parameters;
    }

    private static HashSet<int> Parameters(Plan plan, Func<Quantity, bool> isWanted) =>
        [
            .. plan
                .Quantities.Zip(plan.QuantitySlots)
                .Where(each => isWanted(each.First))
                .SelectMany(each => plan.Tape.ParametersOf(each.Second)),
        ];
}
