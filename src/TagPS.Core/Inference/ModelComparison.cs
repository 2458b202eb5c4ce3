using TagPS.Estimation;
using TagPS.Models;

namespace TagPS.Inference;

public enum InformationCriterion
{
    AIC,
    AICc,
    QAICc,

    /// <summary>For Bayesian fits, and the only one for them.</summary>
    WAIC,
}

/// <summary>One model's standing among fits of the same data.</summary>
public sealed record ComparisonRow : IComparisonRow
{
    internal ComparisonRow(string name, TagFit fit, InformationCriterion criterion, double cHat)
    {
        Name = name;
        Fit = fit;
        Criterion = criterion.ToString();
        CHat = cHat;
    }

    /// <summary>The fit's name, with the settings that set it apart from any others of that name.</summary>
    public string Name { get; }

    /// <summary>
    /// A model that lacks a rate for which its rivals have an outside estimate is charged the parameter that would fit
    /// that estimate.
    /// </summary>
    public int ParameterCount => Fit.ParameterCount + UnusedEstimates;

    public double LogLikelihood => Fit.LogLikelihood;

    public double AIC => Fit.AIC + (2 * UnusedEstimates);

    public double AICc => FitStatistics.CorrectedAic(LogLikelihood, ParameterCount, Fit.Data.TotalTagged);

    /// <summary>Overdispersion counts as a parameter when it is above 1.</summary>
    public double QAICc =>
        FitStatistics.CorrectedAic(LogLikelihood / CHat, ParameterCount + (CHat > 1 ? 1 : 0), Fit.Data.TotalTagged);

    /// <summary>What <see cref="Delta"/> and <see cref="Weight"/> are measured by.</summary>
    public string Criterion { get; }

    public double CHat { get; }

    /// <summary>The value of that criterion.</summary>
    public double Score =>
        Criterion switch
        {
            nameof(AIC) => AIC,
            nameof(AICc) => AICc,
            _ => QAICc,
        };

    public double Delta { get; internal init; }

    public double Weight { get; internal init; }

    public TagFit Fit { get; }

    FittedModel IComparisonRow.Fit => Fit;

    internal int UnusedEstimates { get; init; }

    /// <summary>The number of rows that are of its model, and share that model's weight.</summary>
    internal int Copies { get; init; } = 1;
}

/// <summary>Ranks fits of the same data.</summary>
public static class ModelComparison
{
    /// <summary>The best first. A fit that did not converge is left out, with a warning.</summary>
    /// <param name="criterion">AICc unless <paramref name="cHat"/> is given, and then QAICc.</param>
    /// <param name="cHat">For QAICc; if left out, the overdispersion of the model with most parameters.</param>
    public static IReadOnlyList<ComparisonRow> Compare(
        IEnumerable<TagFit> fits,
        InformationCriterion? criterion = null,
        double? cHat = null,
        Work? work = null
    )
    {
        var usable = Comparable(fits, work);
        var by = criterion ?? (cHat is null ? InformationCriterion.AICc : InformationCriterion.QAICc);
        ModelChecks.Require(
            by != InformationCriterion.WAIC,
            "-Criterion WAIC is for fits from Invoke-TagBayesFit. For these, use AIC, AICc or QAICc.",
            "UnusedSetting"
        );
        ModelChecks.Require(
            cHat is null || by == InformationCriterion.QAICc,
            $"-CHat does not apply to {by}. Use -Criterion QAICc, or leave -CHat out.",
            "UnusedSetting"
        );
        var overdispersion =
            by == InformationCriterion.QAICc
                ? IntervalOptions.Overdispersion(cHat ?? EstimateOverdispersion(usable, work))
                : 1;
        var estimates = usable.SelectMany(OutsideEstimates).Distinct().Count();
        var names = Names(usable);
        var repeated = new RepeatedModels(usable);
        repeated.Tell(names, work);
        ComparisonRow Row(TagFit fit, int i) =>
            new(names[i], fit, by, overdispersion)
            {
                UnusedEstimates = estimates - fit.Plan.Outside.Length,
                Copies = repeated.Copies(i),
            };
        var rows = usable.Select(Row).OrderBy(row => row.Score).ToList();
        ModelChecks.Require(
            double.IsFinite(rows[0].Score),
            $"There are too few tags for {by} with these models. Use -Criterion AIC, or simpler models."
        );
        return Weighed(rows);
    }

    /// <summary>The rows, with their differences and weights among themselves.</summary>
    internal static IReadOnlyList<ComparisonRow> Weighed(IReadOnlyList<ComparisonRow> rows)
    {
        var best = rows.Min(row => row.Score);
        double Support(ComparisonRow row) => Math.Exp((best - row.Score) / 2) / row.Copies;
        var total = rows.Sum(Support);
        return rows.Select(row => row with { Delta = row.Score - best, Weight = Support(row) / total }).ToReadOnly();
    }

    /// <summary>Ranks fits of either kind, each by the criterion that suits it.</summary>
    internal static IReadOnlyList<IComparisonRow> Rank(
        IReadOnlyList<FittedModel> fits,
        InformationCriterion? criterion,
        double? cHat,
        Work? work
    )
    {
        if (AsMaximised(fits) is { } maximised)
        {
            return Compare(maximised, criterion, cHat, work);
        }
        if (cHat is not null)
        {
            throw NotForBayesianFits("-CHat");
        }
        if (criterion is not (null or InformationCriterion.WAIC))
        {
            throw NotForBayesianFits("-Criterion");
        }
        return BayesComparison.Compare(fits.Cast<TagBayesFit>(), work);
    }

    /// <summary>The likelihood-ratio tests among the fits. Bayesian fits have none, and are refused.</summary>
    internal static IReadOnlyList<LikelihoodRatioTest> TestNested(
        IReadOnlyList<FittedModel> fits,
        double? cHat,
        Work? work
    )
    {
        var maximised = AsMaximised(fits) ?? throw NotForBayesianFits(cHat is null ? "-LikelihoodRatio" : "-CHat");
        return LikelihoodRatio.TestNested(maximised, cHat ?? 1, work);
    }

    internal static string[] Names(IEnumerable<FittedModel> fits)
    {
        var all = fits.ToList();
        return ModelSettings.DistinctNames([.. all.Select(fit => fit.Model)], i => [all[i].PriorSetting, Mark(all[i])]);

        string Mark(FittedModel fit)
        {
            var hasNamesake = all.Exists(other => other.Method != fit.Method && other.Name == fit.Name);
            return hasNamesake && fit.Method.Mark is { } mark ? $"({mark})" : "";
        }
    }

    internal static void RequireSameData(IReadOnlyList<FittedModel> fits)
    {
        for (var i = 0; i < fits.Count; i++)
        {
            var fit = fits[i];
            foreach (var earlier in fits.Take(i).DistinctBy(other => other.Model.Kind))
            {
                if (Difference(earlier, fit) is { } fault)
                {
                    throw new TagPSException(
                        "DifferentData",
                        $"{earlier.Name} and {fit.Name} cannot be compared: {fault}."
                    );
                }
            }
        }
    }

    /// <summary>The fits that converged, once it is certain that their likelihoods are of the same counts.</summary>
    internal static List<TagFit> Comparable(IEnumerable<TagFit> fits, Work? work)
    {
        var all = fits.ToList();
        RequireSameData(all);
        foreach (var failed in all.Where(fit => !fit.Converged))
        {
            if (work?.Warning is null)
            {
                throw new TagPSException("NotConverged", failed.NotConverged().Warning);
            }
            work.Warn(
                new Finding(FindingKind.NotConverged, failed.Name, $"{failed.Name} did not converge, and is left out.")
            );
        }
        all.RemoveAll(fit => !fit.Converged);
        return all.Count > 0
            ? all
            : throw new TagPSException(
                "NoFits",
                "There are no converged fits to compare. Pipe in fits from Invoke-TagModelFit."
            );
    }

    /// <summary>Why two fits are not of the same data; null if they are.</summary>
    internal static string? Difference(FittedModel first, FittedModel second)
    {
        if (first.Method != second.Method)
        {
            return "one is a Bayesian fit, and one is by maximum likelihood. "
                + "Fit both with Invoke-TagBayesFit, or both with Invoke-TagModelFit";
        }

        if (first.Data.PartsPerYear != second.Data.PartsPerYear)
        {
            return "they are tabulated by different periods. Fit both with -ByYear, or both without it";
        }
        if (
            first.Model.IgnoreMovement != second.Model.IgnoreMovement
            && first.Data.HasRecoveryRegions != second.Data.HasRecoveryRegions
        )
        {
            return "-IgnoreMovement adds up the regions of recovery, so one has other counts. "
                + "Set their estimates side by side with Get-TagEstimate";
        }
        if (!first.Data.Equals(second.Data))
        {
            return $"they are fits of different data ({first.Data}, against {second.Data}). "
                + "Compare the fits of one matrix at a time";
        }
        var hasSameCounts = first.StudyData.SequenceEqual(second.StudyData);
        var hasSamePlanted = (first.Model.PlantedTags ?? []).SequenceEqual(second.Model.PlantedTags ?? []);
        if (!hasSameCounts || !hasSamePlanted)
        {
            return "planted tags are data too, and theirs differ. Give both the same -PlantedTags and -PlantedReturned";
        }
        var unshared = Unshared(first, second).Concat(Unshared(second, first));
        return unshared.FirstOrDefault() is { } rate
            ? $"outside estimates are data too, and theirs differ. Give both the same estimates for -{rate}"
            : null;

        // An estimate for a rate that the other model does not have is no difference in the data.
        static IEnumerable<RateKind> Unshared(FittedModel fit, FittedModel other) =>
            OutsideEstimates(fit)
                .Except(OutsideEstimates(other))
                .Select(each => each.Kind)
                .Where(kind => Has(other, kind));

        static bool Has(FittedModel fit, RateKind kind) =>
            kind.IsTagLoss || fit.Plan.Paths.Design.Quantities.Any(quantity => quantity.Kind == kind);
    }

    internal static IEnumerable<(RateKind Kind, string Name, string Estimate)> OutsideEstimates(FittedModel fit) =>
        fit.Plan.Outside.Measured.Select(measured =>
            (measured.Kind, measured.Name, $"{fit.Plan.Outside.Of(measured)}")
        );

    /// <summary>Null if the fits are all Bayesian. A mixture of the two kinds is refused.</summary>
    private static List<TagFit>? AsMaximised(IReadOnlyList<FittedModel> fits)
    {
        var maximised = fits.OfType<TagFit>().ToList();
        if (maximised.Count == fits.Count)
        {
            return maximised;
        }

        RequireSameData(fits);
        return null;
    }

    private static TagPSException NotForBayesianFits(string setting) =>
        new("UnusedSetting", $"{setting} does not apply to Bayesian fits, which are ranked by WAIC. Leave it out.");

    private static double EstimateOverdispersion(List<TagFit> fits, Work? work)
    {
        var largest = fits.MaxBy(fit => (fit.FreedomFromCounts, fit.LogLikelihood))!;
        var cHat = largest.LackOfFit(work?.Cancellation ?? default).Overdispersion
            ?? throw new TagPSException(
                "MissingSetting",
                "QAICc needs -CHat here, because the largest model leaves no degrees of freedom to estimate it from."
            );
        return Math.Max(1, cHat);
    }
}
