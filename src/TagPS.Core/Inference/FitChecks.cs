using TagPS.Estimation;
using TagPS.Models;

namespace TagPS.Inference;

/// <summary>Checks a fit against its data, in the way that suits how it was made.</summary>
internal static class FitChecks
{
    /// <param name="bootstrap">The number of replicates; null if none was given.</param>
    /// <returns>Rows of <see cref="FitTest"/>, or of <see cref="PredictiveCheck"/> for a Bayesian fit.</returns>
    public static IEnumerable<object> Of(FittedModel fit, bool byGroup, int? bootstrap, int seed, Work work) =>
        fit is TagBayesFit sampled
            ? Check(sampled, byGroup, bootstrap, work)
            : Test((TagFit)fit, byGroup, bootstrap ?? 0, seed, work);

    private static IReadOnlyList<FitTest> Test(TagFit fit, bool byGroup, int bootstrap, int seed, Work work) =>
        byGroup ? fit.TestFitByGroup(bootstrap, seed, work) : [fit.TestFit(bootstrap, seed, work)];

    private static IReadOnlyList<PredictiveCheck> Check(TagBayesFit fit, bool byGroup, int? bootstrap, Work work)
    {
        ModelChecks.Require(
            bootstrap is null,
            "-Bootstrap does not apply to a Bayesian fit, which is checked against its own draws. Leave it out.",
            "UnusedSetting"
        );
        return byGroup ? fit.TestFitByGroup(work) : [fit.TestFit(work)];
    }
}
