using TagPS.Inference;

namespace TagPS.Reports;

/// <summary>One verdict on whether new tags had mixed, from every test that bears on it.</summary>
internal static class MixingVerdict
{
    private const double Significance = Verdicts.Significance;

    /// <param name="analysis">Null if there are tests, but no fit that they belong to.</param>
    public static Verdict Of(IReadOnlyList<MixingTest> tests, Analysis? analysis)
    {
        List<Sign> signs = [.. Together(tests), .. ByGroup(tests), .. Diagonal(analysis)];
        var isAllowedFor = analysis?.Best.Fit.Model.TreatsNewTagsApart == true;
        if (signs.Count == 0)
        {
            var reason =
                analysis?.IsTooLargeToProbe == true
                    ? "was not tested in a study of this size"
                    : "cannot be tested with these counts and this model";
            return new Verdict(
                "Mixing.",
                $"Whether newly tagged animals had mixed with the rest {reason}.",
                "The estimates rest on what the model assumes of new tags.",
                IsCaution: !isAllowedFor
            );
        }
        if (
            !signs.Exists(sign => sign.Differs)
            && analysis is not null
            && !tests.Any(test => test.IsSpatial)
            && GoodnessOfFit.HasTooFewReturns(analysis.Best.Fit)
        )
        {
            const string TooFew =
                "Too few tags came back to tell whether newly tagged animals had mixed with the rest.";
            return new Verdict(
                "Mixing.",
                TooFew,
                "The estimates rest on what the model assumes of new tags.",
                IsCaution: !isAllowedFor
            );
        }

        if (!signs.Exists(sign => sign.Differs))
        {
            var summary =
                "There is no sign that newly tagged animals failed to mix with the rest."
                + (isAllowedFor ? " The model allows for it all the same." : "");
            return new Verdict("Mixing.", summary, string.Join(' ', signs.Select(sign => sign.Text)), IsCaution: false);
        }
        // New tags are bound to come back nearer their release, and a model of movement expects that.
        isAllowedFor |=
            analysis?.Data.HasMovement == true
            && !Together(tests.Where(test => !test.IsSpatial)).Any(sign => sign.Differs);
        var isMended = isAllowedFor && !Diagonal(analysis).Any();
        var consequence =
            analysis is null ? ""
            : isMended ? " The model allows for that."
            : $" The model {(isAllowedFor ? "allows for only part of that" : "does not allow for that")}, "
                + "so its estimates may be biased.";
        var evidence =
            string.Join(' ', signs.OrderBy(sign => !sign.Differs).Select(sign => sign.Text))
            + (
                signs.TrueForAll(sign => sign.Differs)
                    ? ""
                    : " Each check looks for a different kind of difference, "
                        + "so one that finds it outweighs one that does not."
            );
        var finding = isMended
            ? "New tags came back differently from old ones, as they do before they have mixed."
            : "Mixing is in doubt: new tags came back differently from old ones.";
        return new Verdict("Mixing.", finding + consequence, evidence, IsCaution: !isMended);
    }

    private static IEnumerable<Sign> Together(IEnumerable<MixingTest> tests) =>
        tests
            .Where(test => test.Group is null)
            .GroupBy(test => (test.Run, IsYearly: test.Year is not null, test.After))
            .Select(same => same.Key.IsYearly ? YearByYear([.. same]) : Overall(same.First()));

    private static Sign Overall(MixingTest test)
    {
        var figures =
            $"chi-square {Words.Fixed(test.Statistic, 2)} on {test.DegreesOfFreedom} df, {Words.PValue(test.PValue)}";
        var differs = test.PValue < Significance;
        return new Sign(
            differs,
            $"{Name(test)} finds "
                + $"{(differs ? "that new tags differ from old ones" : "no clear difference")} ({figures})."
        );
    }

    /// <summary>Among many years, one will differ by chance, so the least P must allow for their number.</summary>
    private static Sign YearByYear(List<MixingTest> years)
    {
        var rejected = years.FindAll(test => test.PValue < Significance);
        var differs =
            rejected.Exists(test => test.PValue < Significance / years.Count)
            || 1 - MathNet.Numerics.Distributions.Binomial.CDF(Significance, years.Count, rejected.Count - 1)
                < Significance;
        var found =
            rejected.Count == 0
                ? $"no clear difference in any of {Words.Count(years.Count, "year")}"
                : $"a difference in {Words.List(rejected.Select(test => $"{test.Year}"))}, "
                    + $"out of {Words.Count(years.Count, "year")}{(differs ? "" : ", which chance could explain")}";
        return new Sign(differs, $"{Name(years[0])} finds {found}.");
    }

    private static IEnumerable<Sign> ByGroup(IEnumerable<MixingTest> tests)
    {
        var groups = tests.Where(test => test.Group is not null && test.Year is null).ToList();
        var rejected = groups
            .Where(test => test.PValue < Significance / groups.Count)
            .Select(test => Words.Quote(test.Group!))
            .Distinct()
            .ToList();
        return groups.Count == 0
            ? []
            :
            [
                new Sign(
                    rejected.Count > 0,
                    rejected.Count > 0
                        ? $"Group by group, new tags differ in {Words.List(rejected, most: 6)}."
                        : "No single group stands out."
                ),
            ];
    }

    private static IEnumerable<Sign> Diagonal(Analysis? analysis) =>
        (analysis?.Patterns ?? [])
            .Where(pattern => pattern.Kind == "Diagonal")
            .Take(1)
            .Select(pattern => new Sign(
                true,
                $"The residuals show {char.ToLowerInvariant(pattern.Finding[0])}{pattern.Finding[1..]}"
            ));

    private static string Name(MixingTest test) =>
        test.IsSpatial
            ? "The test of where tags came back, on "
                + $"{test.Run.Subject}{(test.After is { } after ? $" from {Words.Number(after)} of the year on" : "")},"
            : $"The comparison with a model that gives new tags their own rates ({test.Alternative}), "
                + $"on {test.Run.Subject},";

    private sealed record Sign(bool Differs, string Text);
}
