using TagPS.Data;
using TagPS.Estimation;
using TagPS.Inference;
using TagPS.Models;

namespace TagPS.Reports;

/// <summary>A fit as a report speaks of it.</summary>
/// <param name="Name">Its own, with a number if others share it.</param>
/// <param name="Rank">Null if it did not converge.</param>
internal sealed record ReportedModel(string Name, FittedModel Fit, Rank? Rank)
{
    public MethodSections Sections { get; } = MethodSections.Of(Fit);
}

/// <summary>
/// The fits of one data set, ranked and tested. Every part of a report takes its figures from here, so that none is
/// given in two versions.
/// </summary>
internal sealed class Analysis
{
    /// <summary>
    /// Beyond this many steps times parameters, a model takes too much memory to be refitted unasked.
    /// </summary>
    private const long MostToRefit = 1_000_000;

    /// <summary>More cells than this are not searched for patterns.</summary>
    private const int MostCells = 2_500_000;

    private const int MostGroupTests = 12;

    private readonly Dictionary<FittedModel, List<TagEstimate>> estimates = [];
    private readonly Work work;

    private Analysis(List<FittedModel> fits, Results results, Work work)
    {
        this.work = work;
        var converged = fits.FindAll(fit => fit.Converged);
        var ranking =
            converged.Count == 0 ? [] : MethodSections.Of(converged[0]).Compare(converged, results, work).ToList();
        Rank? RankOf(FittedModel fit) => ranking.Find(row => row.Fit == fit);
        Models = [.. fits.Select((fit, i) => new ReportedModel(NameOf(fits, i), fit, RankOf(fit)))];
        Ranked = [.. ranking.Select(row => Models.Find(model => model.Fit == row.Fit)!)];
        Intervals = new IntervalOptions { CHat = ranking is [var first, ..] ? first.CHat : 1 };
        if (Ranked.Count == 0)
        {
            return;
        }

        var repeated = new RepeatedModels([.. Ranked.Select(model => model.Fit)]);
        Repeats = [.. repeated.Findings([.. Ranked.Select(model => model.Name)])];
        BestForms = [.. Ranked.Where((_, place) => repeated.AreSame(0, place))];

        var best = Best.Fit;
        var hasTooManyCells = best.Plan.Returns.Length > MostCells;
        var steps = best.Plan.Returns.Steps?.Count ?? (best.Plan.Links / 10);
        IsTooLargeToProbe = hasTooManyCells || steps * best.Point.Length > MostToRefit;
        Patterns = hasTooManyCells ? [] : [.. ResidualPatterns.Find(best, Intervals.CHat)];
        GroupTests = TestGroups(best);
        Mixing = MixingTests(results);
    }

    /// <summary>All of them as they were given, those that failed too.</summary>
    public List<ReportedModel> Models { get; }

    /// <summary>Those that converged, best first.</summary>
    public List<ReportedModel> Ranked { get; }

    public ReportedModel Best => Ranked[0];

    /// <summary>The best model, and any others that are the same model and so share its weight.</summary>
    public List<ReportedModel> BestForms { get; } = [];

    /// <summary>A finding for each model that was given more than once.</summary>
    public List<Finding> Repeats { get; } = [];

    public RecoveryMatrix Data => Models[0].Fit.Data;

    public FitMethod Method => Models[0].Fit.Method;

    /// <summary>That of the best model.</summary>
    public Family Family => Best.Fit.Model.Family;

    public IntervalOptions Intervals { get; }

    public bool IsTooLargeToProbe { get; }

    /// <summary>In the residuals of the best model.</summary>
    public List<ResidualPattern> Patterns { get; } = [];

    /// <summary>The best model's fit in each group; empty in a study without groups, or with very many.</summary>
    public List<(string Group, LackOfFit Test)> GroupTests { get; } = [];

    /// <summary>
    /// The tests of mixing that were supplied for these data, or else those of the best model. Those of all groups
    /// together come first.
    /// </summary>
    public List<MixingTest> Mixing { get; } = [];

    /// <summary>An analysis for each set of fits that can be compared.</summary>
    public static List<Analysis> Of(Results results, Work work)
    {
        var sets = new List<List<FittedModel>>();
        foreach (var fit in results.AllFits.Except(results.Windows))
        {
            var own = sets.Find(set => set.TrueForAll(other => ModelComparison.Difference(other, fit) is null));
            if (own is null)
            {
                own = [];
                sets.Add(own);
            }
            own.Add(fit);
        }
        return sets.ConvertAll(fits => new Analysis(fits, results, work));
    }

    public List<TagEstimate> EstimatesOf(ReportedModel model)
    {
        if (!estimates.TryGetValue(model.Fit, out var rows))
        {
            rows = [.. Intervals.CHat == 1 ? model.Fit.UsualEstimates : model.Fit.EstimatesWith(Intervals, null, work)];
            estimates[model.Fit] = rows;
        }
        return rows;
    }

    /// <summary>The best model's rows of one rate, for whole years.</summary>
    public List<TagEstimate> Rate(RateKind kind) =>
        EstimatesOf(Best)
            .FindAll(row => row.Source.Quantity.Kind == kind && row.Parameter == kind.Word && row.Part is null);

    public List<PlottedRate> Plotted(params RateKind[] kinds) =>
        [
            .. kinds
                .SelectMany(Rate)
                .Where(row => row.Estimate is not null)
                .Select(row => PlottedRate.Of(row, Best.Name)),
        ];

    /// <summary>
    /// The best model's rows of one rate that have a number, without those of a last year that is cut short.
    /// </summary>
    public List<TagEstimate> Quotable(RateKind kind)
    {
        var shortYear = StudyFindings.UnallowedShortYear(Best.Fit)?.Year;
        return Rate(kind).FindAll(row => row.Estimate is not null && (shortYear is null || row.Year != shortYear));
    }

    /// <summary>A handful of returns can show a gross misfit, but cannot show that a model fits.</summary>
    public double? FitPValue(ReportedModel model) =>
        FitOf(model).PValue is { } p && (p < Verdicts.Significance || !GoodnessOfFit.HasTooFewReturns(model.Fit))
            ? p
            : null;

    public LackOfFit FitOf(ReportedModel model) => model.Fit.LackOfFit(work.Cancellation);

    private static string NameOf(List<FittedModel> fits, int i)
    {
        var name = fits[i].Name;
        var number = fits.Take(i + 1).Count(fit => fit.Name == name);
        return fits.Count(fit => fit.Name == name) == 1 ? name : $"{name} ({number})";
    }

    /// <summary>The warnings of a model that the reader never asked for would only mislead.</summary>
    private static MixingTest WithoutModelWarnings(MixingTest test) =>
        test.Keeping(finding =>
            test.Group is null && finding.Kind is FindingKind.TestAtBound or FindingKind.TestOverdispersed
        );

    private List<(string Group, LackOfFit Test)> TestGroups(FittedModel best)
    {
        var hasFewGroups = Data.GroupLabels.Length is > 1 and <= MostGroupTests;
        var scopes = hasFewGroups && !IsTooLargeToProbe ? GroupFit.Each(best).ToArray() : [];
        var byGroup = best.LackOfFitOf(scopes, work.Cancellation);
        return [.. scopes.Select(scope => scope.Group!).Zip(byGroup)];
    }

    private List<MixingTest> MixingTests(Results results)
    {
        var tests = results.MixingTests.Where(test => Data.Equals(test.Run.Data)).ToList();
        if (tests.Count == 0 && !IsTooLargeToProbe)
        {
            tests = TestMixing(Best.Fit.Model.WithFixedEffects());
        }
        var togetherFirst = tests.OrderBy(test => test.Group is not null);
        return [.. togetherFirst.Select(test => Intervals.CHat > 1 ? test.AllowFor(Intervals.CHat) : test)];
    }

    /// <summary>The test compares maximum-likelihood fits, even if the best fit is Bayesian.</summary>
    private List<MixingTest> TestMixing(TagModel best)
    {
        if (best.Kind == ModelKind.Seber)
        {
            return [];
        }
        var alternative = best.TreatsNewTagsApart ? best : best.WithNewTagsApart(Data);
        try
        {
            var rival = best.TreatsNewTagsApart ? best.WithCompleteMixing() : alternative;
            var other = rival.Fit(Data, work.Cancellation);
            var own = Best.Sections.ByLikelihood ?? best.Fit(Data, work.Cancellation);
            var test = MixingByLikelihood.Test(own, other, work);

            var hasFewGroups = MixingByLikelihood.GroupsOf(Data, alternative).Length is > 1 and <= MostGroupTests;
            var byGroup = hasFewGroups
                ? MixingByLikelihood.TestEachGroup(Data, alternative, test.Run, work with { Warning = null })
                : [];
            return [.. byGroup.Prepend(test).Select(WithoutModelWarnings)];
        }
        catch (TagPSException fault)
            when (fault.Id is "NotNested" or "NotConverged" or "LimitExceeded" or "WrongLength" or "InvalidRate")
        {
            // The design, such as a single release, does not allow the test. The verdict says that mixing is untested.
            return [];
        }
    }
}
