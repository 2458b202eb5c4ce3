using System.Text.RegularExpressions;

namespace TagPS.Tests;

public class FindingTests
{
    [Fact]
    public void The_manual_explains_every_kind_and_no_other()
    {
        var kinds = typeof(FindingKind).GetFields().Select(field => (string)field.GetRawConstantValue()!);
        var page = File.ReadAllText(Path.Combine(Checkout.Root, "docs/findings.md"));
        var tables = page[page.IndexOf("\n## ", StringComparison.Ordinal)..];
        var explained = Regex
            .Matches(tables, @"^\| `(\w+)`", RegexOptions.Multiline)
            .Select(row => row.Groups[1].Value);
        Assert.Equal(kinds.Order(), explained.Order());
    }

    [Fact]
    public void A_finding_prints_its_kind_and_its_words_whole_on_a_narrow_screen()
    {
        var finding = new Finding(
            "ShortYear",
            "2021",
            "The last year, 2021, is cut short.",
            "End the study with -ToYear 2020."
        );
        string[] expected =
        [
            "ShortYear: 2021",
            "  The last year, 2021, is cut short.",
            "  End the study with -ToYear 2020.",
        ];
        Assert.Equal(expected, finding.ToText(width: 40).Split(Environment.NewLine));
    }

    [Fact]
    public void A_fit_that_fails_keeps_the_findings_of_its_data_without_warning_of_them()
    {
        var pooled = Trout.WithFacts(new StudyFacts { PoolsReleased = true });
        var fit = (Published with { MaxIterations = 1 }).Fit(pooled);
        Assert.Equal([FindingKind.NotConverged, FindingKind.PooledFates], fit.Findings.Select(finding => finding.Kind));
        Assert.Single(fit.Warnings);
    }
}
