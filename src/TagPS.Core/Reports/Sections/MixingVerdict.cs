using MathNet.Numerics.Distributions;
using TagPS.Inference;

namespace TagPS.Reports;

/// <summary>One verdict on whether new tags had mixed, from every test that bears on it.</summary>
internal static class MixingVerdict
{
    private const double Significance = Verdicts.Significance;
    private const string Lead = "Mixing.";

    /// <param name="analysis">Null if there are tests, but no fit that they belong to.</param>
    public static Verdict Of(IReadOnlyList<MixingTest> tests, Analysis? analysis)
    {
        List<Sign> signs = [.. Together(tests), .. ByGroup(tests), .. Diagonal(analysis)];
        if (signs.Count == 0)
        {
            var reason =
                analysis?.IsTooLargeToProbe == true
                    ? "was not tested in a study of this size"
                    : "cannot be tested with these counts and this model";
            return Untested($"Whether newly tagged animals had mixed with the rest {reason}.", analysis);
        }
        if (signs.Exists(sign => sign.Differs))
        {
            return Differing(signs, tests, analysis);
        }

        var restsOnFit = !tests.Any(test => test.IsSpatial);
        if (restsOnFit && analysis is not null && GoodnessOfFit.HasTooFewReturns(analysis.Best.Fit))
        {
            return Untested(
                "Too few tags came back to tell whether newly tagged animals had mixed with the rest.",
                analysis
            );
        }

        var summary =
            "There is no sign that newly tagged animals failed to mix with the rest."
            + (TreatsNewTagsApart(analysis) ? " The model allows for it all the same." : "");
        return new Verdict(Lead, summary, string.Join(' ', signs.Select(sign => sign.Text)), IsCaution: false);
    }

    private static bool TreatsNewTagsApart(Analysis? analysis) => analysis?.Best.Fit.Model.TreatsNewTagsApart == true;

    private static Verdict Untested(string summary, Analysis? analysis)
    {
        const string Evidence = "The estimates rest on what the model assumes of new tags.";
        return new Verdict(Lead, summary, Evidence, IsCaution: !TreatsNewTagsApart(analysis));
    }

    private static Verdict Differing(List<Sign> signs, IReadOnlyList<MixingTest> tests, Analysis? analysis)
    {
        var evidence = string.Join(' ', signs.OrderBy(sign => !sign.Differs).Select(sign => sign.Text));
        if (!signs.TrueForAll(sign => sign.Differs))
        {
            evidence +=
                " Each check looks for a different kind of difference, "
                + "so one that finds it outweighs one that does not.";
        }

        // New tags are bound to come back nearer their release, and a model of movement expects that.
        var ratesDiffer = Together(tests.Where(test => !test.IsSpatial)).Any(sign => sign.Differs);
        var movementExplainsIt = analysis?.Data.HasMovement == true && !ratesDiffer;
        var isAllowedFor = TreatsNewTagsApart(analysis) || movementExplainsIt;
        if (isAllowedFor && !Diagonal(analysis).Any())
        {
            const string Mended =
                "New tags came back differently from old ones, as they do before they have mixed. "
                + "The model allows for that.";
            return new Verdict(Lead, Mended, evidence, IsCaution: false);
        }

        var summary = "Mixing is in doubt: new tags came back differently from old ones.";
        if (analysis is not null)
        {
            var allowance = isAllowedFor ? "allows for only part of that" : "does not allow for that";
            summary += $" The model {allowance}, so its estimates may be biased.";
        }
        return new Verdict(Lead, summary, evidence, IsCaution: true);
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
        var found = differs ? "that new tags differ from old ones" : "no clear difference";
        return new Sign(differs, $"{Name(test)} finds {found} ({figures}).");
    }

    /// <summary>Among many years, one will differ by chance, so the least P must allow for their number.</summary>
    private static Sign YearByYear(List<MixingTest> years)
    {
        var rejected = years.FindAll(test => test.PValue < Significance);
        var all = Words.Count(years.Count, "year");
        if (rejected.Count == 0)
        {
            return new Sign(false, $"{Name(years[0])} finds no clear difference in any of {all}.");
        }

        var oneStandsOut = rejected.Exists(test => test.PValue < Significance / years.Count);
        var chanceOfSoMany = 1 - Binomial.CDF(Significance, years.Count, rejected.Count - 1);
        var differs = oneStandsOut || chanceOfSoMany < Significance;
        var which = Words.List(rejected.Select(test => $"{test.Year}"));
        var doubt = differs ? "" : ", which chance could explain";
        return new Sign(differs, $"{Name(years[0])} finds a difference in {which}, out of {all}{doubt}.");
    }

    private static IEnumerable<Sign> ByGroup(IEnumerable<MixingTest> tests)
    {
        var groups = tests.Where(test => test.Group is not null && test.Year is null).ToList();
        var rejected = groups
            .Where(test => test.PValue < Significance / groups.Count)
            .Select(test => Words.Quote(test.Group!))
            .Distinct()
            .ToList();
        if (rejected.Count > 0)
        {
            return [new Sign(true, $"Group by group, new tags differ in {Words.List(rejected, most: 6)}.")];
        }
        return groups.Count == 0 ? [] : [new Sign(false, "No single group stands out.")];
    }

    private static IEnumerable<Sign> Diagonal(Analysis? analysis) =>
        (analysis?.Patterns ?? [])
            .Where(pattern => pattern.Kind == "Diagonal")
            .Take(1)
            .Select(pattern => new Sign(
                true,
                $"The residuals show {char.ToLowerInvariant(pattern.Finding[0])}{pattern.Finding[1..]}"
            ));

    private static string Name(MixingTest test)
    {
        if (test.IsSpatial)
        {
            var since = test.After is { } after ? $" from {Words.Number(after)} of the year on" : "";
            return $"The test of where tags came back, on {test.Run.Subject}{since},";
        }
        return $"The comparison with a model that gives new tags their own rates ({test.Alternative}), "
            + $"on {test.Run.Subject},";
    }

    private sealed record Sign(bool Differs, string Text);
}
