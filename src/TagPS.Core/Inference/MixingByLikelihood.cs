using MathNet.Numerics.Distributions;
using TagPS.Data;
using TagPS.Estimation;
using TagPS.Models;

namespace TagPS.Inference;

/// <summary>The likelihood-ratio test for non-mixing of Hoenig et al. (1998b).</summary>
public static class MixingByLikelihood
{
    private const double Significance = 0.05;

    private const double TellingDispersion = 1.2;

    /// <summary>
    /// Fits a model in which new tags differ, and the same model with complete mixing, and tests one against the other.
    /// </summary>
    public static MixingTest Test(RecoveryMatrix data, TagModel alternative, Work? work = null) =>
        Test(
            alternative.WithCompleteMixing().Fit(data, work?.Cancellation ?? default),
            alternative.Fit(data, work?.Cancellation ?? default),
            work
        );

    /// <summary>
    /// The test on each group's cohorts alone, and last on all together. A group that allows no test gets a warning.
    /// </summary>
    public static IReadOnlyList<MixingTest> TestByGroup(RecoveryMatrix data, TagModel alternative, Work? work = null)
    {
        ModelChecks.Require(data.Labels.Count > 0, $"-ByGroup needs groups. {data.DescribeLabels()}", "UnusedSetting");
        ModelChecks.Require(
            GroupsOf(data, alternative) is not [{ IsEmpty: true }],
            $"-ByGroup cannot split {data.Name} by {Words.List(data.Labels)}, "
                + "since movement and tag loss are estimated from all those cohorts together. Leave it out.",
            "UnusedSetting"
        );
        var together = Test(data, alternative, work);
        return TestEachGroup(data, alternative, together.Run, work).Append(together).ToReadOnly();
    }

    /// <summary>Tests two fits of the same data, given in either order.</summary>
    public static MixingTest Test(TagFit first, TagFit second, Work? work = null)
    {
        var isInOrder = first.FreedomFromCounts <= second.FreedomFromCounts;
        var mixed = isInOrder ? first : second;
        var unmixed = isInOrder ? second : first;
        mixed.RequireConverged();
        unmixed.RequireConverged();
        ModelComparison.Comparable([mixed, unmixed], null);
        ModelChecks.Require(
            first.Model.Kind != second.Model.Kind
                && (first.Model.TreatsNewTagsApart || second.Model.TreatsNewTagsApart),
            $"{first.Name} and {second.Name} do not differ in how they treat new tags. "
                + "Give a Mixed fit and a NonMixed or PartialMixing one, or use Compare-TagModel -LikelihoodRatio.",
            "NotNested"
        );
        var test = LikelihoodRatio.TestNested([mixed, unmixed], 1, work).Single();
        var settings = $"-Model {unmixed.Model.Kind} {ModelSettings.InFull(unmixed.Model)}".TrimEnd();
        var dispersion = test.PValue < Significance ? DoubtOfDispersion(unmixed, test, work) : null;
        return new MixingTest(
            "LikelihoodRatio",
            () => Tabulate(mixed, cell => cell.Observed),
            () => Tabulate(mixed, cell => cell.Expected)
        )
        {
            Statistic = test.Statistic,
            DegreesOfFreedom = test.DegreesOfFreedom,
            PValue = test.PValue,
            Alternative = unmixed.Name,
            Run = new MixingRun(mixed.Data, mixed.Data.Name, settings),
            Findings = FindingsOf([mixed, unmixed]).Concat(dispersion is null ? [] : [dispersion]).ToReadOnly(),
        };
    }

    internal static IEnumerable<MixingTest> TestEachGroup(
        RecoveryMatrix data,
        TagModel alternative,
        MixingRun run,
        Work? work
    )
    {
        // The model's lists and levels are those of the whole study, and one group may need only some of its rates.
        var model = alternative with { Years = alternative.Years ?? StudyYears.Of(data), Start = null };
        return GroupsOf(data, alternative).Select(TestGroup).OfType<MixingTest>();

        MixingTest? TestGroup(Labels group)
        {
            try
            {
                var test = Test(data.SelectGroup(group), model, work);
                return test with
                {
                    Group = group.Text,
                    Run = run,
                    Findings = test
                        .Findings.Select(finding => finding with { Text = $"{group}, {finding.Text}" })
                        .ToReadOnly(),
                };
            }
            catch (TagPSException fault) when (fault.Id is "NotNested" or "NotConverged")
            {
                work?.Warn(new Finding(FindingKind.NoMixingTest, $"{group}", $"No test for {group}. {fault.Message}"));
                return null;
            }
        }
    }

    /// <summary>The cohorts of all regions stay together, and so do single and double tags.</summary>
    internal static Labels[] GroupsOf(RecoveryMatrix data, TagModel model)
    {
        string?[] joined =
        [
            data.HasMovement && model.IgnoreMovement is null ? LabelText.ReleaseRegion : null,
            data.ShowsTagLoss ? LabelText.TagsAtRelease : null,
        ];
        return [.. data.GroupLabels.Select(group => group.Without([.. joined.OfType<string>()])).Distinct()];
    }

    private static IEnumerable<Finding> FindingsOf(TagFit[] fits)
    {
        var own = fits.SelectMany(
            fit => fit.Findings,
            (fit, finding) => finding with { Text = $"{fit.Name}: {finding.Text}" }
        );
        var bounded = fits.Where(fit => fit.Rows.Any(estimate => estimate.Status == EstimateStatus.AtBound));
        return own.Concat(bounded.Select(AtBound));

        static Finding AtBound(TagFit fit) =>
            new(
                FindingKind.TestAtBound,
                fit.Name,
                $"{fit.Name} has an estimate at a bound, so the P-value is only approximate."
            );
    }

    /// <summary>
    /// Animals that school are not independent, which makes any test reject too often. The lack of fit of the larger
    /// model shows whether that is so.
    /// </summary>
    private static Finding? DoubtOfDispersion(TagFit unmixed, LikelihoodRatioTest test, Work? work)
    {
        var unexplained = unmixed.LackOfFit(work?.Cancellation ?? default);
        if (unexplained is not { PValue: { } lackOfFit, Overdispersion: > TellingDispersion and var cHat })
        {
            return null;
        }
        // With few degrees of freedom, c-hat can be far from significant and still overturn the test, as the F test of
        // quasi-likelihood shows.
        var ratio = test.Statistic / test.DegreesOfFreedom / cHat;
        var isOverturned =
            FisherSnedecor.CDF(test.DegreesOfFreedom, unmixed.DegreesOfFreedom, ratio) < 1 - Significance;
        if (lackOfFit >= Significance && !isOverturned)
        {
            return null;
        }
        return new Finding(
            FindingKind.TestOverdispersed,
            unmixed.Name,
            $"Even under {unmixed.Name}, "
                + $"the returns vary {Words.Fixed(cHat, 1)} times as much as those of independent animals, "
                + "so this P-value may be far too small.",
            $"To allow for that overdispersion, give -CHat {Words.Fixed(cHat, 2)}."
        );
    }

    private static LabelledTable Tabulate(TagFit fit, Func<TagResidual, double> value)
    {
        var data = fit.Data;
        var cells = fit.GetResiduals();
        var rows = cells
            .GroupBy(cell => cell.Cohort.ToString())
            .Select(row =>
                (row.Key, Cells: row.ToLookup(cell => data.PeriodName(cell.RecoveryYear!.Value, cell.Part ?? 1)))
            )
            .ToList();
        var columns = data.PeriodNames().ToList();
        return new LabelledTable(rows.Select(row => row.Key), columns, (r, c) => rows[r].Cells[columns[c]].Sum(value));
    }
}
